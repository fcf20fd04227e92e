"""Participant-defined classes: choices that are wrong, but too consistent to be guesses."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from math import ceil, exp, lgamma, log
from typing import NamedTuple

from scenarios.report.style import natural
from scenarios.study.analysis.answers import Answer
from scenarios.study.analysis.estimates import Row

CONSISTENT = 0.8  # of a question's trials, on which one card was chosen
MOST_BY_CHANCE = 0.05


class Question(NamedTuple):
    """Trials that differ only in the places of their comparisons."""

    cue: str
    sample: str
    comparisons: tuple[str, ...]
    target: str


Repeated = dict[Question, list[Answer]]


def repeated_questions(answers: Sequence[Answer]) -> Repeated:
    """The matching trials on which a subject could be consistent."""
    asked: defaultdict[Question, list[Answer]] = defaultdict(list)
    for each in answers:
        if each.sample and len(each.comparisons) > 1:
            asked[Question(each.cue, each.sample, each.comparisons, each.target)].append(each)
    return {question: trials for question, trials in asked.items() if len(trials) > 1}


def own_classes(asked: Repeated) -> Row | None:
    """What a subject made of the cards, if it meets the criterion.

    Of the questions on which it erred, half or more must have one consistent wrong answer, and a
    blind chooser who erred on those would seldom have as many.
    """
    missed = [q for q, trials in asked.items() if not all(each.correct for each in trials)]
    habits = _conditional({question: _habit(trials) for question, trials in asked.items()})
    wrong = {question: habit.choice for question, habit in habits.items() if not habit.correct}
    if not wrong or 2 * len(wrong) < len(missed):
        return None
    odds = [_chance_of_a_wrong_habit(len(asked[q]), len(q.comparisons)) for q in missed]
    chance = _chance_of_at_least(len(wrong), odds)
    if chance >= MOST_BY_CHANCE:
        return None
    right = {question: habit.choice for question, habit in habits.items() if habit.correct}
    links = sorted({f"{asked[q][0].prompt} → {card}" for q, card in wrong.items()}, key=natural)
    return {
        "missed": len(missed),
        "consistent": len(wrong),
        "chance": float(f"{chance:.3g}"),
        "classes": _classes(wrong, right, asked) or None,
        "wrong_choices": "; ".join(links),
    }


def _habit(trials: Sequence[Answer]) -> Answer | None:
    """A trial with the card that was nearly always chosen. Silence is no habit."""
    ((choice, times),) = Counter(each.choice for each in trials).most_common(1)
    if choice in trials[0].comparisons and times >= _enough(len(trials)):
        return next(each for each in trials if each.choice == choice)
    return None


def _conditional(habits: dict[Question, Answer | None]) -> dict[Question, Answer]:
    """Without a liking for one card whatever the sample, which relates nothing."""
    among: defaultdict[tuple[str, ...], list[str | None]] = defaultdict(list)
    for question, habit in habits.items():
        among[question.comparisons].append(habit.choice if habit else None)
    liked = {cards for cards, chosen in among.items() if chosen[1:] and len(set(chosen)) == 1}
    return {q: habit for q, habit in habits.items() if habit and q.comparisons not in liked}


def _enough(trials: int) -> int:
    return ceil(round(CONSISTENT * trials, 6))


def _chance_of_a_wrong_habit(trials: int, cards: int) -> float:
    """For a blind chooser, given that it erred at least once."""

    def exactly(times: int) -> float:
        ways = lgamma(trials + 1) - lgamma(times + 1) - lgamma(trials - times + 1)
        return exp(ways + (trials - times) * log(cards - 1) - trials * log(cards))

    one_card = sum(map(exactly, range(_enough(trials), trials + 1)))
    return (cards - 1) * one_card / (1 - exactly(trials))


def _chance_of_at_least(count: int, odds: Iterable[float]) -> float:
    import numpy

    counts = numpy.ones(1)
    for chance in odds:
        counts = numpy.convolve(counts, [1 - chance, chance])
    return float(counts[count:].sum())


def _classes(
    wrong: dict[Question, str], right: dict[Question, str], asked: Iterable[Question]
) -> str:
    """The cards that the wrong habits join, with those that right habits add to them.

    No class holds two cards that were offered side by side. If the wrong habits would make one that
    does, or depend on a cue, they form no classes, and this is empty.
    """
    rivals: defaultdict[str, set[str]] = defaultdict(set)
    for question in asked:
        for card in question.comparisons:
            rivals[card].update(set(question.comparisons) - {card})
    classes: dict[str, frozenset[str]] = {}

    def join(question: Question, card: str) -> bool:
        one, other = (classes.get(each, frozenset([each])) for each in (question.sample, card))
        if question.cue or any(rivals[each] & other for each in one):
            return False
        classes.update(dict.fromkeys(one | other, one | other))
        return True

    if not all(join(question, card) for question, card in wrong.items()):
        return ""
    for question in sorted(right):
        join(question, right[question])
    own = {", ".join(sorted(classes[card], key=natural)) for card in wrong.values()}
    return " ".join(f"{{{cards}}}" for cards in sorted(own, key=natural))
