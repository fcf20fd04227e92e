"""It acts on what is so now, and on what still pays."""

import pytest
from teaching import Problem, Teacher, function

from agent import Reasoner, Settings, Shell


def operations(*lines):
    shell = Shell(Reasoner(Settings(motor_babbling=0)))
    replies = [reply for line in lines for reply in shell.feed(line)]
    return [reply.split()[0] for reply in replies if reply.startswith("^")]


HABITS = "<(cold &/ ^heat) =/> G>. {1 0.9}", "<(warm &/ ^rest) =/> G>. {1 0.3}"


def test_the_present_state_beats_an_old_one():
    assert operations(*HABITS, "cold. :|:", "5", "warm. :|:", "G! :|:") == ["^rest"]


def test_an_old_state_counts_if_nothing_newer_calls_for_anything():
    assert operations(*HABITS, "cold. :|:", "5", "noise. :|:", "G! :|:") == ["^heat"]


def test_a_newer_report_replaces_one_that_was_asked_about():
    both = "<((<lamp --> [red]> &/ <lamp --> [green]>) &/ ^go) =/> G>."
    assert not operations(
        both, "<lamp --> [red]>. :|:", "G! :|:", "<lamp --> [green]>. :|:", "G! :|:"
    )


@pytest.mark.parametrize(("thing", "plan"), [("plum", ["^reach", "^bite"]), ("stone", [])])
def test_a_plan_passes_through_contingencies_that_rules_give(thing, plan):
    rules = [
        "<<$x --> food> ==> <(<$x --> [high]> &/ ^reach) =/> <$x --> [held]>>>.",
        "<<$x --> food> ==> <(<$x --> [held]> &/ ^bite) =/> G>>.",
    ]
    events = f"<{thing} --> [high]>. :|:", "G! :|:", f"<{thing} --> [held]>. :|:"
    assert operations(*rules, "<plum --> food>.", *events) == plan


def test_an_outcome_that_is_equivalent_to_the_goal_is_worth_acting_for():
    learned = "bell. :|:", "^come. :|:", "token. :|:", "100"
    told = "<money <=> food>.", "<money <=> token>."
    assert operations(*told, *learned, "bell. :|:", "food! :|:") == ["^come"]


@pytest.mark.parametrize("form", ["<{1} --> [{0}]>", "{0}_{1}"])
def test_a_conditional_discrimination_with_no_places(form, seed):
    problems = [
        Problem(
            tuple(form.format(*card) for card in zip(("top", "west", "east"), cards, strict=True)),
            "^west" if cards[0][1] == cards[1][1] else "^east",
        )
        for cards in (
            ("A1", "B1", "B2"),
            ("A1", "B2", "B1"),
            ("A2", "B1", "B2"),
            ("A2", "B2", "B1"),
        )
    ]
    teacher = Teacher(seed)
    teacher.score(problems * 5)  # a baseline, in which each card comes to predict the next
    assert teacher.train(problems * 2).score(problems) == 1


def test_a_bare_cue_is_found_among_ever_new_noises(seed):
    teacher = Teacher(seed, extra=lambda rng: [f"noise{rng.getrandbits(30)}"])
    problems = [Problem(("bell",), "^come"), Problem(("horn",), "^flee")]
    assert teacher.train(problems * 4).score(problems) == 1


def test_a_response_that_no_longer_pays_dies_out_and_soon_comes_back(seed):
    (problem,) = function("B1", "clap")
    teacher = Teacher(seed).show([problem] * 4)
    responses = [teacher.present(problem) for _ in range(300)]
    assert all(responses[:30]) and sum(responses[-100:]) < 30
    assert not teacher.responds([problem])
    teacher.agent.configure(motor_babbling=0.9)
    rewards = 0
    while rewards < 3:
        rewards += teacher.present(problem, feedback=True)
    assert teacher.score([problem]) == 1


@pytest.mark.parametrize(
    "told",
    [
        ["<(a &/ ^op) =/> <#x --> got>>."],
        ["<(a &/ ^op) =/> b>.", "<b ==> <#x --> got>>."],
        ["<p ==> <(a &/ ^op) =/> <#x --> got>>>.", "p."],
    ],
)
def test_getting_something_is_no_way_to_get_the_cat(told):
    assert not operations(*told, "a. :|:", "<cat --> got>! :|:")
    assert operations(*told, "a. :|:", "<?what --> got>! :|:") == ["^op"]


@pytest.mark.parametrize(("budget", "acts"), [(60, False), (200, True)])
def test_a_plan_that_ends_at_its_limit_says_so(budget, acts):
    reasoner = Reasoner(Settings(motor_babbling=0, budget=budget))
    for n in range(6):
        reasoner.tell(f"<(s{n} &/ ^on) =/> s{n + 1}>.")
    reasoner.tell("s0. :|:")
    assert bool(reasoner.pursue("s6")) == acts
    assert any("'budget'" in remark for remark in reasoner.remarks) != acts
