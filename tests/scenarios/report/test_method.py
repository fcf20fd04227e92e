"""The draft of a method section says what its protocol does, and no more."""

import re

import pytest

from scenarios import protocols
from scenarios.episode import Episode
from scenarios.report.curriculum import Curriculum
from scenarios.report.method.draft import method
from scenarios.report.nodality import Nodality

EVERYTHING = """
format = 1
pretraining = "adult"
classes = 2
counterbalance = true
exchange = 5
tokens = { STAR = 1 }
stand_in = { speech = "print", typing = "choice", effort_ms = 50 }
cards = { A = { says = ["dog", "cat"] } }

[[phase]]
name = "before"
kind = "test"
trials = [{ relation = "B-C" }]

[[phase]]
name = "train"
kind = "train"
correction = true
feedback = "6 of 8"
max_run = { sample = 2 }
observe = true
then = { right = "STAR" }
trials = [{ relation = ["A-B", "A-C"] }]

[[phase]]
name = "after"
kind = "test"
on_fail = "train"
attempts = 3
pass_mark = 0.875
deadline = 1.5
trials = [{ relation = "B-C", delay = 2 }, { relation = "C-B", task = "type" }]
"""


def draft(name):
    return method(Episode(protocols.load(name), "symbolic"), 20)


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        ("equivalence", "2 potential classes of 3 members.* one-to-many", "cue|probe"),
        ("equivalence-linear", "linear-series.*8 trials of B-A and C-B \\(symmetry\\)", "delay"),
        ("sidman-tailby", "3 potential classes of 4 members", "structure"),
        ("opposition", "SAME and OPPOSITE served as contextual cues", "potential classes"),
        ("reversal", "2 colours.*100% right in 2 consecutive blocks", "matching"),
        ("pairing", "9 pictures.*showed 3 blocks of 6 trials", "criterion|positive"),
        ("syllogisms", "each block had new stimuli; trials came in a fixed order", "random order"),
    ],
)
def test_a_scenario_is_described(name, said, unsaid):
    assert re.search(said, draft(name), re.DOTALL) and not re.search(unsaid, draft(name))


def test_every_feature_is_told_of_those_whom_it_concerns(load_text):
    protocol = load_text(EVERYTHING)
    robots = method(Episode(protocol, "symbolic"), 8)
    people = method(Episode(protocol, "browser", "person"), 1, made_up=True)
    for words in (
        *("2 sounds (A1 and A2)", "counterbalanced", "was a pretest", "exactly 6 of every 8"),
        *("at most 2 trials in a row", "had been touched", "only its first try was scored"),
        *("a right response was followed by STAR", "for 5 tokens", "after 1.5 s", "87.5% right"),
        *("went back to “train” and on from there, for up to 3 attempts", "typing the name"),
    ):
        assert words in robots and words in people
    assert "positive feedback" not in robots
    for words in ("verbal adult", "stood in for each sound", "for typing", "50 ms", "2 time steps"):
        assert words in robots and words not in people
    for words in ("by one participant", "removed 2 s before", "made-up word"):
        assert words in people and words not in robots


def test_a_card_has_a_position_in_a_sequence_and_a_typed_name_is_a_match(load_text):
    protocol = load_text("""
        format = 1
        classes = 3
        stand_in = { typing = "choice" }
        [[phase]]
        name = "train"
        kind = "train"
        trials = [{ relation = "A-B" }, { task = "order", ranked = "A" }]
        [[phase]]
        name = "test"
        kind = "test"
        trials = [{ task = "order", ranked = ["A", "B"] }, { relation = "B-A", task = "type" }]
    """)
    nodality, test = Nodality(protocol), protocol.phases[1]
    kinds = {(trial.label, *nodality.of(trial, test)) for trial in test.trials}
    assert kinds == {("A", "baseline", 0), ("B", "function", 0), ("B-A", "symmetry", 0)}
    assert Curriculum(protocol).link(test.trials[1])[1:3] == ("A2", "position 2")
