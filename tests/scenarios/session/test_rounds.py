"""Sorting and collecting: trials that go on at one table."""

from random import Random

import pytest

from scenarios.protocols import Response
from scenarios.protocols.presentation.options import Options
from scenarios.session.procedure import Procedure
from scenarios.support.errors import ScenarioError

SORT = '{ task = "sort", relation = ["A-B", "A-C"] }'
PATCH = '{ task = "collect", correct = ["A1", "B1"], foils = ["A2", "B2"] }'


def play(protocol, policy, seed=1):
    procedure, history = Procedure(protocol, seed), []
    while turn := procedure.turn:
        history.append((turn, procedure.score(policy(turn))))
    return history


def names(turn):
    return {card.place: card.name for card in turn.trial.scene}


@pytest.mark.parametrize("classes", [2, 3, 4])
def test_a_sort_is_passed_just_when_the_piles_end_as_the_classes(one_phase, classes):
    protocol = one_phase(SORT, kind="test", top=f"classes = {classes}")
    options, verdicts = Options(protocol), set()
    for seed in range(60):
        rng, piles = Random(seed), {}

        def sorter(turn, rng=rng, piles=piles):
            """It sometimes errs, and keeps its own account of the piles."""
            offered = options.of(turn.trial, turn.phase)
            choice = rng.choice(offered) if rng.random() < 0.15 else turn.trial.answer
            tops = names(turn)
            card = tops.pop("sample")
            assert sorted(tops.values()) == sorted(piles)
            if choice or len(piles) < classes:
                below = piles.pop(tops[choice.arguments[-1]]) if choice else []
                piles[card] = [*below, card]
            return choice

        outcomes = [outcome.correct for _, outcome in play(protocol, sorter, seed)]
        due = [[f"{name}{number + 1}" for name in "ABC"] for number in range(classes)]
        is_sorted = sorted(map(sorted, piles.values())) == due
        assert (len(outcomes), all(outcomes), outcomes[-1]) == (3 * classes, is_sorted, is_sorted)
        verdicts.add(is_sorted)
    assert verdicts == {True, False}


def test_each_sort_has_its_own_order(one_phase):
    history = play(one_phase(SORT, "blocks = 2", kind="test"), lambda turn: turn.trial.answer)
    dealt = [names(turn)["sample"] for turn, _ in history]
    assert sorted(dealt[:6]) == sorted(dealt[6:]) and dealt[:6] != dealt[6:]


def test_whatever_is_collected_is_seen_and_brings_its_own_consequence(one_phase):
    def greedy(turn):
        return Response("select", (max(names(turn), key=lambda place: names(turn)[place][1]),))

    history = play(one_phase(PATCH, "blocks = 1"), greedy)[:3]
    assert [len(turn.trial.scene) for turn, _ in history] == [4, 3, 2]
    earned = [(outcome.reinforcer.name[1], outcome.consequence) for _, outcome in history]
    assert earned == [("2", "punishment"), ("2", "punishment"), ("1", "reward")]


def test_leaving_has_no_consequence_and_is_right_only_when_nothing_good_is_left(one_phase):
    protocol = one_phase(PATCH, "blocks = 1")
    assert {(o.correct, o.consequence) for _, o in play(protocol, lambda _: None)} == {
        (False, None)
    }
    history = play(protocol, lambda turn: turn.trial.answers[-1])
    assert [o.consequence for _, o in history if o.correct] == ["reward", "reward", None] * 6


def test_a_void_trial_is_never_right_and_has_no_consequence(one_phase):
    procedure = Procedure(one_phase('{ sample = "A1", response = "none" }'), seed=1)
    outcome = procedure.score(None, void=True)
    assert (outcome.correct, outcome.consequence) == (False, None)


@pytest.mark.parametrize(
    ("entry", "lines", "top", "message"),
    [
        (SORT, [], "classes = 9", "from 2 to 8 classes"),
        (SORT, [], "classes = 1000000000", "limit|from 2 to 4 classes"),
        (SORT, ["demonstrate = true"], "classes = 2", "not demonstrated"),
        ('{ task = "sort", relation = "A-A" }', [], "classes = 2", "two or more sets"),
        ('{ task = "sort", relation = "A-B", cue = "SAME" }', [], "classes = 2", "has no cue"),
        ('{ task = "sort", correct = "A1" }', [], "classes = 2", "has no correct"),
        (
            SORT,
            [],
            'sets = { A = ["a", "b"], B = ["c", "d"], C = ["e", "a"] }',
            "in the deck twice",
        ),
        (
            '{ task = "sort", relation = ["A-B", "C-D", "E-F", "A-G"] }',
            [],
            "classes = 4",
            "most 24",
        ),
        ('{ task = "collect", correct = "A1", foils = "A1" }', [], "", "different cards"),
        ('{ task = "collect", foils = ["a", "b", "c", "d", "e", "f", "g"] }', [], "", "up to 6"),
        ('{ task = "collect", correct = "A1", sample = "B1" }', [], "", "has no sample"),
    ],
)
def test_a_round_that_cannot_be_played_is_refused(one_phase, entry, lines, top, message):
    with pytest.raises(ScenarioError, match=message):
        one_phase(entry, *lines, top=top)
