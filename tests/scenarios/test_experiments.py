"""The paper's claims, with the real reasoner as the subject."""

import re
from random import Random
from statistics import mean

import pytest

from scenarios import protocols, runner
from scenarios.episode import Episode
from scenarios.protocols.loading import BUILTIN, PRETRAINING
from scenarios.summary import Summary

SEEDS = range(1, 6)
every_scenario = pytest.mark.parametrize("name", protocols.builtin_names())


def run(protocol, seed, world="symbolic"):
    summary = Summary(Episode(protocol, world=world, seed=seed))
    with runner.start(summary.episode) as records:
        for record in records:
            summary.add(record)
    return summary


def failures(summary):
    return {n: f"{t.correct}/{t.trials}" for n, t in summary.tallies.items() if not t.passed}


@every_scenario
@pytest.mark.parametrize("seed", SEEDS)
def test_a_pretrained_subject_derives_every_probe(name, seed):
    summary = run(protocols.load(name), seed)
    assert failures(summary) == {}
    assert set(summary.tallies["combinatorial entailment"].bases) == {"derived"}


@every_scenario
def test_without_pretraining_the_baseline_is_mastered_and_nothing_is_derived(name):
    protocol = protocols.load(name).without_pretraining()
    subjects = [run(protocol, seed).tallies for seed in SEEDS]
    for phase in protocol.phases:
        tallies = [subject[phase.name] for subject in subjects]
        if phase.kind == "train" or phase.name == "baseline":
            assert all(tally.passed for tally in tallies), phase.name
        else:
            assert mean(tally.correct / tally.trials for tally in tallies) <= 0.7, phase.name


def test_no_word_matters(load_text):
    history = (PRETRAINING / "opposition.toml").read_text()
    history = re.sub(r"(?m)^(format|title) .*", "", history)
    history = "[[pretraining]]\n" + re.sub(r"(?m)^(\[+)", r"\1pretraining.", history)
    text = (BUILTIN / "opposition.toml").read_text().replace('pretraining = "opposition"', "")
    text = re.sub(
        r"\b([ABCXYZ]\d|SAME|OPPOSITE|op\d|action( clap| wave)?)\b",
        lambda word: "".join(Random(word[0]).choices("bdfgklmnprstvz", k=6)),
        text + history,
    )
    protocol = load_text(text)
    assert not {"SAME", "A1", "X1"} & {stimulus.name for stimulus in protocol.stimuli()}
    assert failures(run(protocol, seed=1)) == {}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["equivalence", "opposition"])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_robot_passes_through_camera_and_arms(name, seed):
    summary = run(protocols.load(name), seed, world="sim")
    assert (failures(summary), summary.misreads) == ({}, 0)
