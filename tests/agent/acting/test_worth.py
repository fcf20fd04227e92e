"""What a card is worth travels along its relations, as far as a history has borne that out."""

from itertools import pairwise, permutations

import pytest
from procedures import contest, fresh, statement
from teaching import OPPOSED, Problem, Teacher, classes, event, matching


def meet(teacher, **worths):
    """Each card is only watched, and then the goal comes with this frequency."""
    for card, worth in [*worths.items()] * 4:
        teacher.agent.tell(f"{event('tray', card)}. :|:")
        teacher.agent.tell(f"G. :|: {{{worth} 0.9}}")
        teacher.agent.wait(100)
    return teacher


def worked_for(teacher, *tokens):
    """The token that it takes a new key for. Nothing but the tokens ever follows."""
    keys, agent = dict(zip(fresh(2), tokens, strict=True)), teacher.agent
    for _ in range(3):
        teacher.train(contest(*fresh(2)))

    def take(problem):
        teacher.lay(problem)
        decision = agent.pursue("G! :|:")
        chose = decision and decision.operator == "^take"
        token = keys[dict(problem.cards)[decision.arguments[0]]] if chose else None
        if token and agent.settings.motor_babbling:
            agent.tell(f"{event('tray', token)}. :|:")
        agent.wait(100)
        return token

    for problem in contest(*keys) * 5:
        take(problem)
    agent.configure(motor_babbling=0)
    (token,) = {take(problem) for problem in contest(*keys)}
    return token


def framed(seed, pairs="XY YX YZ XZ", cues=None):
    teacher = Teacher(seed)
    for pair in pairs.split():
        teacher.train(classes(pair, cues=cues))
    return teacher


def test_a_card_that_came_before_the_goal_is_worked_for(seed):
    assert worked_for(meet(Teacher(seed), coin=1, slug=0), "slug", "coin") == "coin"


def test_of_two_poor_tokens_it_takes_the_better(seed):
    assert worked_for(meet(Teacher(seed), penny=0.4, slug=0.1), "slug", "penny") == "penny"


def test_a_card_that_was_never_met_is_worked_for_and_it_says_why(seed):
    teacher = meet(framed(seed), X1=1, Y1=1, Z1=1, X2=0, Y2=0, Z2=0)
    meet(teacher.train(classes("AB AC")), B1=1, B2=0)
    assert worked_for(teacher, "C2", "C1") == "C1"
    rules = {step.rule for _, step in teacher.agent.decision.why.walk()}
    assert "transformation of function" in rules
    assert teacher.agent.ask("<C1 =/> G>?").truth.frequency == 1

    for _ in range(3):
        meet(teacher, B1=0, B2=1)
    assert worked_for(teacher, "C1", "C2") == "C2"


@pytest.mark.parametrize("history", [{}, {"X1": 1, "Y1": 0, "Z1": 1, "X2": 0, "Y2": 0, "Z2": 1}])
def test_without_a_history_that_bears_it_out_no_worth_travels(history, seed):
    teacher = meet(meet(framed(seed), **history).train(classes("AB AC")), B1=1, B2=0)
    assert worked_for(teacher, "C2", "C1") is None


def test_where_partners_were_always_of_opposite_worth_it_expects_that(seed):
    teacher = meet(framed(seed, "XY YX"), X1=1, Y1=0, X2=0, Y2=1)
    meet(teacher.train(classes("AB")), A1=1, A2=0)
    assert worked_for(teacher, "B1", "B2") == "B2"


def test_the_opposite_of_a_punisher_is_sought(seed):
    teacher = meet(framed(seed, cues=OPPOSED), X1=1, Y1=1, Z1=1, X2=0, Y2=0, Z2=0)
    meet(teacher.train(classes("AB AC", cues=OPPOSED)), B2=0)
    assert worked_for(teacher, "blank", "C1") == "C1"
    assert worked_for(teacher, "C2", "blank") == "blank"


@pytest.mark.parametrize("rising", [True, False])
def test_worth_grows_or_shrinks_along_an_order_as_it_did_before(rising, seed):
    teacher, known = Teacher(seed), "NPQRSN"
    for i, j in permutations(range(1, 5), 2):
        cue, foil = ("MORE", i - 1) if j > i else ("LESS", i + 1)
        teacher.train(matching(known[i], known[j], known[foil], cue=cue))
    meet(teacher, **{card: i / 3 if rising else 1 - i / 3 for i, card in enumerate("PQRS")})
    for below, (low, high) in zip("NAB", pairwise("ABCD"), strict=True):
        teacher.train(matching(low, high, below, cue="MORE"))
    assert worked_for(meet(teacher, B=0.5), "C", "D") == ("D" if rising else "C")


@pytest.mark.parametrize(("lower", "higher"), ["AB", "BC", "CD", "DE"])
def test_an_order_of_worth_goes_on_beyond_a_card_that_has_always_paid(lower, higher):
    teacher, known = Teacher(), "NPQRSN"
    for i, j in permutations(range(1, 5), 2):
        cue, foil = ("MORE", i - 1) if j > i else ("LESS", i + 1)
        teacher.train(matching(known[i], known[j], known[foil], cue=cue))
    meet(teacher, **{card: i / 3 for i, card in enumerate("PQRS")})
    for below, (low, high) in zip("NABC", pairwise("ABCDE"), strict=True):
        teacher.train(matching(low, high, below, cue="MORE"))
    assert worked_for(meet(teacher, C=1), lower, higher) == higher


def test_a_signal_of_the_goal_teaches_which_cards_go_together(seed):
    teacher = meet(framed(seed), coin=1)
    for problem in classes("AB") * 6:
        teacher.lay(problem)
        decision = teacher.agent.pursue("G! :|:")
        if decision and decision.arguments == problem.arguments:
            teacher.agent.tell(f"{event('tray', 'coin')}. :|:")
        teacher.agent.wait(100)
    assert teacher.score(classes("BA")) == 1


def warnings_of(*cards):
    return [Problem((("sample", card),), "^press", (f"key{card[-1]}",)) for card in cards]


def threaten(teacher, problems):
    """The right response brings nothing, and any other a punishment."""
    teacher.score(problems)
    teacher.agent.configure(motor_babbling=0.9)
    for problem in problems * 8:
        teacher.lay(problem)
        decision = teacher.agent.pursue("G! :|:")
        if not decision or decision.arguments != problem.arguments:
            teacher.agent.tell("G. :|: {0.0 0.9}")
        teacher.agent.wait(100)
    return teacher


@pytest.mark.parametrize("history", [True, False])
def test_a_warning_that_was_never_followed_by_harm_is_heeded_after_a_history(history, seed):
    teacher = framed(seed)
    if history:
        threaten(teacher, warnings_of("X1", "X2", "Y1", "Y2", "Z1", "Z2"))
    threaten(teacher.train(classes("AB AC")), warnings_of("B1", "B2"))
    assert teacher.score(warnings_of("B1", "B2")) == 1
    assert teacher.score(warnings_of("C1", "C2")) == history


def walk(teacher, good, bad):
    """Whether it gets to the good card. Each lies two steps away, and there is no pause."""
    agent, at = teacher.agent, 0
    ends = dict(zip(teacher.rng.sample([-2, 2], 2), (good, bad), strict=True))
    for _ in range(40):
        for line in (event("left", ends[-2]), event("right", ends[2]), f"<robot --> [at{at + 2}]>"):
            agent.tell(f"{line}. :|:")
        decision = agent.pursue("G! :|:")
        at += {"^west": -1, "^east": 1}.get(decision and decision.operator, 0)
        if at in ends:
            agent.tell(f"{event('tray', ends[at])}. :|:")
            agent.tell(f"G. :|: {{{int(ends[at] == good)} 0.9}}")
            return ends[at] == good
    return False


@pytest.mark.slow
def test_it_walks_at_first_sight_to_a_card_that_is_equivalent_to_food(seed):
    teacher = framed(seed)
    teacher.agent.register("^west"), teacher.agent.register("^east")
    for name in "XYZ" * 16:
        walk(teacher, f"{name}1", f"{name}2")
    for _ in range(4):
        middle, new = (f"{name}_" for name in fresh(2))
        teacher.agent.wait(100)
        teacher.train(classes(f"{middle}-X {middle}-{new}"))
        teacher.agent.configure(motor_babbling=0)
        assert walk(teacher, f"{new}1", f"{new}2")


def test_what_a_response_earned_is_no_part_of_what_is_seen_next():
    teacher = Teacher().train(contest("gem", "mud"))
    teacher.lay(contest("key", "stone")[0])
    for line in ["<({SELF} * left) --> ^take>", event("tray", "coin"), "G"]:
        teacher.agent.tell(f"{line}. :|:")
    teacher.watch([statement(None, "cat", "gato")])
    assert teacher.believes("<(cat * gato) --> seen_with>?")
    assert teacher.agent.ask("<(coin * (cat * gato)) --> seen_with>?") is None


@pytest.mark.parametrize("earned", ["apple", "key", "zinc"])
def test_a_card_is_followed_by_what_it_earned_unless_that_is_itself(earned):
    teacher = Teacher()
    teacher.outcome = lambda _: earned
    teacher.train(contest("key", "stone"))
    assert teacher.believes(f"<(key * {earned}) --> followed_by>?") == (earned != "key")
