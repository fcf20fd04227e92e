from collections import Counter

import pytest

from scenarios.protocols import Response, preview
from scenarios.session.procedure import Procedure

AB = '{ relation = "A-B" }'
WRONG = Response("shrug")


def play(protocol, policy, seed=1):
    procedure, history = Procedure(protocol, seed), []
    while turn := procedure.turn:
        history.append((turn, procedure.score(policy(turn))))
    return history


def right(turn):
    return turn.trial.answer


def consequences(history):
    return Counter(outcome.consequence for _, outcome in history)


def test_training_ends_with_the_first_block_at_criterion(one_phase):
    history = play(one_phase(AB), lambda turn: right(turn) if turn.block == 3 else WRONG)
    assert [outcome.mastered for _, outcome in history] == [None] * 11 + [True]
    assert consequences(history) == {"punishment": 8, "reward": 4}


def test_consecutive_blocks_must_be_in_a_row(one_phase):
    history = play(one_phase(AB, "consecutive = 2"), lambda t: WRONG if t.block == 2 else right(t))
    assert history[-1][0].block == 4


def test_training_gives_up_after_its_last_block(one_phase):
    history = play(one_phase(AB, "max_blocks = 2"), lambda turn: None)
    assert (len(history), history[-1][1].mastered) == (8, False)
    assert consequences(history) == {None: 8}


def test_a_test_has_no_consequences(one_phase):
    assert consequences(play(one_phase(AB, "blocks = 3", kind="test"), right)) == {None: 12}


def test_probes_get_no_feedback_and_do_not_count_towards_mastery(one_phase):
    protocol = one_phase(AB + ', { relation = "B-A", probe = true }')
    history = play(protocol, lambda turn: WRONG if turn.trial.probe else right(turn))
    assert Counter((t.kind, o.consequence) for t, o in history) == {
        ("train", "reward"): 4,
        ("test", None): 4,
    }


def test_feedback_can_be_thinned_noisy_or_without_punishment(one_phase):
    thinned = consequences(play(one_phase(AB, "blocks = 500", "feedback = 0.25"), right))
    noisy = consequences(play(one_phase(AB, "blocks = 500", "noise = 0.1"), right))
    assert thinned["reward"] / 2000 == pytest.approx(0.25, abs=0.03)
    assert noisy["punishment"] / 2000 == pytest.approx(0.1, abs=0.03)
    assert consequences(play(one_phase(AB, "punish = false"), lambda turn: WRONG)) == {None: 60}


def test_the_seed_alone_fixes_the_order(one_phase):
    def order(seed, *lines):
        return [turn.trial for turn, _ in play(one_phase(AB, "blocks = 5", *lines), right, seed)]

    assert order(1) == order(1, "feedback = 0.5") != order(2)
    assert order(1, "shuffle = false") == list(one_phase(AB).phases[0].trials) * 5


@pytest.mark.parametrize(
    ("answer", "response", "attempted", "expected"),
    [
        ("none", None, False, (True, "reward")),
        ("none", None, True, (False, "punishment")),
        ("none", WRONG, True, (False, "punishment")),
        ("clap", None, False, (False, None)),
        ("clap", None, True, (False, "punishment")),
    ],
)
def test_doing_nothing(one_phase, answer, response, attempted, expected):
    procedure = Procedure(one_phase(f'{{ sample = "A1", response = "{answer}" }}'), seed=1)
    outcome = procedure.score(response, attempted)
    assert (outcome.correct, outcome.consequence) == expected


def test_a_reinforcer_is_earned_without_a_reward_and_never_without_feedback(one_phase):
    def outcomes(*lines):
        protocol = one_phase('{ relation = "A-B", reinforcer = "R" }', "blocks = 1", *lines)
        procedure, found = Procedure(protocol, 1), set()
        while turn := procedure.turn:
            outcome = procedure.score(turn.trial.answer)
            found.add((outcome.consequence, outcome.reinforcer and outcome.reinforcer.name))
        return found, "earns R1" in "".join(preview.as_lines(protocol, [], [], None))

    assert outcomes("reward = false") == ({(None, "R1"), (None, "R2")}, True)
    assert outcomes("feedback = 0") == ({(None, None)}, False)
