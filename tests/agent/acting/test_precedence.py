"""Which of two reasons wins."""

import pytest
from teaching import Teacher, classes, function, matching, pretrain

from agent import Reasoner, Settings

FRUIT = "<(here * $x) --> (at * seen)>"


@pytest.mark.parametrize(("confidence", "expected"), [(0.6, "^peel"), (0.9, "^eat")])
def test_a_rule_yields_to_a_far_better_one_that_takes_more_thought(confidence, expected):
    reasoner = Reasoner(Settings(motor_babbling=0))
    reasoner.tell(f"<<$x --> [sweet]> ==> <({FRUIT} &/ ^eat) =/> joy>>. {{1 {confidence}}}")
    reasoner.tell(f"<<$x --> fruit> ==> <({FRUIT} &/ ^peel) =/> joy>>.")
    for fact in "<lime --> [sweet]>", "<lime --> citrus>", "<citrus --> fruit>":
        reasoner.tell(f"{fact}.")
    reasoner.tell("<(here * lime) --> (at * seen)>. :|:")
    assert reasoner.pursue("joy").operator == expected


def test_of_two_related_cards_it_takes_the_nearer(seed):
    teacher = pretrain(Teacher(seed)).train(classes("AB BC CD"))
    assert teacher.score(matching("B1", "A1", "D1") + matching("A1", "B1", "C1")) == 1


def test_a_card_calls_for_no_gesture_where_a_choice_is_due(seed):
    teacher = Teacher(seed).train(classes("XY") + function("A1", "clap") + function("A2", "wave"))
    assert teacher.responds(function("A1", "clap"))
    assert not teacher.responds(matching("A1", "P", "Q"))


@pytest.mark.parametrize("limits", [{}, {"choice_noise": 1.0}], ids=["ideal", "limited"])
def test_a_guess_is_of_the_kind_that_has_paid_in_such_a_layout(limits, seed):
    teacher = Teacher(seed).train(function("A1", "clap") + function("A1", "nod", cue="NOW"))
    teacher.agent.configure(forced_choice=1, **limits)
    teacher.lay(function("stranger", "clap")[0])
    chances = teacher.agent.pursue("G! :|:").probabilities
    assert chances["^action clap"] > 0.9
