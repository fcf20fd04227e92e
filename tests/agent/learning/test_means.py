"""A choice need not be one response that names its card and is paid at once."""

from itertools import permutations

import pytest
from procedures import contest, fresh, weighed
from teaching import ROWS, Problem, Teacher, classes, event, matching

LEVERS = dict(zip(["^red", "^green", "^blue"], ROWS[3], strict=True))


def pull(teacher, problem):
    """Whether it got the right card. Each lever drops what lies at one place into the tray."""
    agent = teacher.agent
    teacher.lay(problem)
    decision = agent.pursue("G! :|:")
    place = decision and LEVERS.get(decision.operator)
    right = place == problem.arguments[-1]
    if place and agent.settings.motor_babbling:
        agent.tell(f"{event('tray', dict(problem.cards)[place])}. :|:")
        agent.tell(f"G. :|: {{{int(right)} 0.9}}")
    agent.wait(100)
    return right


def puller(seed):
    teacher = Teacher(seed, motor_babbling=0.9)
    for lever in LEVERS:
        teacher.agent.register(lever)
    return teacher


def twins():
    sample, *others = fresh(3)
    return matching(sample, sample, *others)


def odd_ones():
    one, many = fresh(2)
    return contest(one, many, many)


@pytest.mark.parametrize("problems", [twins, odd_ones])
def test_a_lever_that_fetches_a_card_is_a_choice_of_it(problems, seed):
    teacher = puller(seed)
    for _ in range(90):
        pull(teacher, teacher.rng.choice(problems()))
    teacher.agent.configure(motor_babbling=0)
    assert all(pull(teacher, problem) for problem in problems() + problems())


def test_classes_form_among_cards_that_levers_fetch(seed):
    teacher = puller(seed)
    for pair in ("XY", "YX", "YZ", "XZ", "AB", "AC"):
        for problem in classes(pair, count=3) * 5:
            pull(teacher, problem)
    teacher.agent.configure(motor_babbling=0)
    assert all(pull(teacher, problem) for problem in classes("BC CB", count=3))


def clear(teacher, order, row, *, above=(), weights=()):
    """Whether it took the cards in this order. Only the last is paid for, and a slip ends it."""
    agent, table = teacher.agent, dict(zip(ROWS[len(row)], row, strict=True))
    for card in order:
        teacher.lay(weighed(Problem((*above, *table.items()), None), weights))
        decision = agent.pursue("G! :|:")
        right = bool(decision) and table.pop(decision.arguments[0], None) == card
        if not right:
            break
    if agent.settings.motor_babbling:
        agent.tell(f"G. :|: {{{int(right)} 0.9}}")
    agent.wait(100)
    return right


def taker(seed):
    teacher = Teacher(seed, motor_babbling=0.9)
    teacher.agent.register("^take", arguments=ROWS[3])
    return teacher


def test_it_spells_words_from_letters_that_lie_as_they_never_did(seed):
    teacher = taker(seed)
    *practised, new = permutations("art")
    for row in practised * 15:
        for word in ("art", "tar"):
            clear(teacher, word, row, above=[("sample", word)])
    teacher.agent.configure(motor_babbling=0)
    assert all(clear(teacher, word, new, above=[("sample", word)]) for word in ("art", "tar"))


def test_it_packs_new_things_from_the_heaviest_down(seed):
    teacher = taker(seed)
    for _ in range(120):
        things = fresh(3)
        clear(teacher, things[::-1], teacher.rng.sample(things, 3), weights=things)
    teacher.agent.configure(motor_babbling=0)
    things = fresh(3)
    assert all(clear(teacher, things[::-1], row, weights=things) for row in permutations(things))
