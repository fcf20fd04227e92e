"""The contract of every built-in scenario, with the real reasoner as the subject."""

import re
from functools import cache
from itertools import product
from random import Random
from statistics import mean

import pytest

from scenarios import protocols, runner
from scenarios.episode import Episode
from scenarios.protocols.loading import BUILTIN, PRETRAINING
from scenarios.summary import Summary

SEEDS = range(1, 6)

# The paper's Table 1: each rung needs its own mechanism, and none of those above it.
LADDER = {
    None: ["discrimination", "reversal", "conditional"],
    "abstraction": ["identity"],
    "implications": ["functional-equivalence"],
    "acquired-relations": ["equivalence", "opposition"],
}
MECHANISMS = list(LADDER)[1:]

load = cache(protocols.load)
PRETRAINED = [n for n in protocols.builtin_names() if any(p.pretraining for p in load(n).phases)]


def run(protocol, seed, world="symbolic", without=()):
    summary = Summary(Episode(protocol, world=world, seed=seed, without=tuple(without)))
    with runner.start(summary.episode) as records:
        for record in records:
            summary.add(record)
    return summary


def failures(summary):
    return {n: f"{t.correct}/{t.trials}" for n, t in summary.tallies.items() if not t.passed}


def is_novel(phase, protocol):
    """Whether a phase asks only about scenes that were never trained."""
    trained = {trial.scene for p in protocol.phases if p.kind == "train" for trial in p.trials}
    return trained.isdisjoint(trial.scene for trial in phase.trials)


def episodes():
    for name in protocols.builtin_names():
        for seed in SEEDS:
            yield pytest.param(name, "symbolic", seed)
    for mechanism, names in LADDER.items():
        for name, seed in product(names, (1, 2) if mechanism == "acquired-relations" else (1,)):
            yield pytest.param(name, "sim", seed, marks=pytest.mark.slow)


@pytest.mark.parametrize(("name", "world", "seed"), list(episodes()))
def test_a_builtin_is_passed_by_training_and_derivation_alone(name, world, seed):
    protocol = load(name)
    summary = run(protocol, seed, world)
    assert (failures(summary), summary.misreads) == ({}, 0)
    tests = [phase for phase in protocol.phases if phase.kind == "test"]
    assert tests
    for phase in tests:
        rehearsed = phase.name == "baseline" or name in LADDER[None]
        assert is_novel(phase, protocol) != rehearsed, phase.name
        basis = "trained" if rehearsed else "derived"
        assert set(summary.tallies[phase.name].bases) == {basis}, phase.name


@pytest.mark.parametrize(("mechanism", "name"), [(m, n) for m in MECHANISMS for n in LADDER[m]])
def test_without_its_mechanism_a_rung_is_trained_but_nothing_new_is_passed(mechanism, name):
    protocol = load(name)
    failed = failures(run(protocol, 1, without=[mechanism]))
    assert set(failed) == {phase.name for phase in protocol.phases if is_novel(phase, protocol)}
    assert failed


@pytest.mark.parametrize("rung", range(len(MECHANISMS)))
def test_a_rung_needs_none_of_the_mechanisms_above_it(rung):
    above = MECHANISMS[rung:]
    for name, without in product(list(LADDER.values())[rung], [above, *([m] for m in above)]):
        assert failures(run(load(name), 1, without=without)) == {}, (name, without)


@pytest.mark.parametrize("name", PRETRAINED)
def test_without_pretraining_the_baseline_is_mastered_and_nothing_is_derived(name):
    protocol = load(name).without_pretraining()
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
