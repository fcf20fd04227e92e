"""Tries strategies that know no relation. A phase that one of them passes shows nothing.

A strategy describes each answer on offer by one feature, such as its place. It counts how often
answers with that feature were right, and chooses the answer with the best record.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

from scenarios.protocols.checks.flaw import Flaw
from scenarios.protocols.model import CARRYING, JUDGING, Phase, Protocol, Trial
from scenarios.protocols.places import PARTNER, ROW, SAMPLE
from scenarios.protocols.presentation.made_up import as_seen, shared_spelling

TOO_GOOD = 0.9  # of a phase's trials; a phase's own mark counts down to LOWEST_MARK
LOWEST_MARK = 0.8
NO_FLUKE = 5  # different problems, or trials in a row, that a simple rule will seldom fit by luck


class Answer(NamedTuple):
    """A card that can be chosen, or a verdict on the one card that is judged."""

    card: str
    verdict: str = ""


class Question(NamedTuple):
    """A trial as a choice. The answers stand from left to right."""

    trial: Trial
    cues: tuple[str, ...]
    sample: str
    answers: tuple[Answer, ...]
    right: frozenset[Answer]
    number: int  # in its block

    @property
    def problem(self) -> Hashable:
        """What is asked, wherever the cards lie."""
        return self.cues, self.sample, self.right


Features = Callable[[Question], Sequence[Hashable]]  # one for each answer


class Strategy:
    """The record of each feature, over the questions that it has learned from."""

    def __init__(self, features: Features, questions: Iterable[Question] = ()) -> None:
        self._features = features
        self._offered: Counter[Hashable] = Counter()
        self._right: Counter[Hashable] = Counter()
        self.learn(questions)

    def learn(self, questions: Iterable[Question]) -> None:
        for question in questions:
            for answer, feature in zip(question.answers, self._features(question), strict=True):
                self._offered[feature] += 1
                self._right[feature] += answer in question.right

    def score(self, questions: Sequence[Question]) -> float:
        """The share that it can expect to get right."""
        return fmean(map(self._chance, questions)) if questions else 0.0

    def _chance(self, question: Question) -> float:
        unknown = 1 / len(question.answers)
        records = [self._record(feature, unknown) for feature in self._features(question)]
        rated, highest = zip(question.answers, records, strict=True), max(records)
        best = [answer for answer, record in rated if record == highest]
        return sum(answer in question.right for answer in best) / len(best)

    def _record(self, feature: Hashable, unknown: float) -> float:
        offered = self._offered.get(feature)
        return self._right[feature] / offered if offered else unknown


def _company(question: Question) -> list[Hashable]:
    company = frozenset(question.answers)
    return [(question.cues, company, answer) for answer in question.answers]


def _layout(question: Question) -> list[Hashable]:
    return [(question.cues, question.answers, answer) for answer in question.answers]


def _card(question: Question) -> list[Hashable]:
    return [(question.cues, answer) for answer in question.answers]


def _place(question: Question) -> list[Hashable]:
    width = len(question.answers)
    return [(question.cues, width, place) for place in range(width)]


def _place_in_turn(question: Question) -> list[Hashable]:
    width = len(question.answers)
    return [(question.number % width, width, place) for place in range(width)]


def _likeness(question: Question) -> list[Hashable]:
    """Whether an answer goes by likeness: it is the card most like the sample, or says so."""
    counts = _shared_spelling(question)
    alike = zip(question.answers, (0 < count == max(counts) for count in counts), strict=True)
    return [(question.cues, is_alike != (answer.verdict == "no")) for answer, is_alike in alike]


def _shared_spelling(question: Question) -> list[int]:
    return [shared_spelling(question.sample, answer.card) for answer in question.answers]


def _alphabet(question: Question) -> list[Hashable]:
    """A card's rank among the others. Of two numbered labels, the shorter has the lower."""
    cards = [answer.card.casefold() for answer in question.answers]
    is_numbered = all(card[-1].isdigit() for card in cards)
    ranked = sorted(cards, key=lambda card: (len(card) if is_numbered else 0, card))
    return [(question.cues, len(cards), ranked.index(card)) for card in cards]


def blind_flaws(protocol: Protocol) -> Iterator[Flaw]:
    """Phases that can be passed without a look at the sample."""
    learners = [Strategy(feature) for feature in (_company, _layout, _card)]
    taught: set[Hashable] = set()
    for phase in protocol.without_pretraining().phases:
        questions = list(_questions(phase, protocol, {}))
        matching = [question for question in questions if question.sample]
        lessons = [question for question in matching if phase.teaches(question.trial)]
        taught.update(question.problem for question in lessons)
        for learner in learners:
            learner.learn(lessons)

        derived = [question for question in matching if question.problem not in taught]
        scores = [learner.score(derived) for learner in learners]
        # Under a cue such as MORE, the relation itself may leave each set one right card.
        plain = [question for question in matching if question.trial.recurs and not question.cues]
        if _has_two_samples(plain):
            scores.append(Strategy(_company, plain).score(plain))
        yield from _flaw(
            "solved-by-comparisons",
            phase,
            max(scores),
            "by the comparisons alone, without a look at the sample; "
            "show each set of comparisons with every sample that it can answer",
        )

        features = [_place] if phase.shuffle else [_place, _place_in_turn]
        if len(questions) >= NO_FLUKE * len({question.cues for question in questions}):
            yield from _flaw(
                "solved-by-place",
                phase,
                max(Strategy(feature, questions).score(questions) for feature in features),
                "by place alone; shuffle the trials, and give each problem in every place",
            )


def spelling_flaws(protocol: Protocol, made_up: Mapping[str, str]) -> Iterator[Flaw]:
    """Phases that people can pass by the spelling of the labels that they see."""
    printed = {}
    for phase in protocol.phases:
        asked = _questions(phase, protocol, made_up)
        printed[phase.name] = [question for question in asked if _is_arbitrary(question.trial)]
    everything = [question for questions in printed.values() for question in questions]
    alphabet = Strategy(_alphabet, everything)
    problems = {(question.problem, frozenset(question.answers)) for question in everything}
    follows_alphabet = len(problems) >= NO_FLUKE and alphabet.score(everything) >= TOO_GOOD
    for phase in protocol.phases:
        questions = printed[phase.name]
        matching = [question for question in questions if question.sample]
        scores = [alphabet.score(questions) if follows_alphabet else 0.0]
        alike = [question for question in matching if any(_shared_spelling(question))]
        if _has_two_samples(alike):
            scores.append(Strategy(_likeness, matching).score(matching))
        yield from _flaw(
            "solved-by-spelling",
            phase,
            max(scores),
            "by the spelling of the labels; rename them, or list them in made_up under [page]",
        )


def _has_two_samples(questions: Sequence[Question]) -> bool:
    return len({question.sample for question in questions}) > 1


def _flaw(code: str, phase: Phase, score: float, how: str) -> Iterator[Flaw]:
    own_mark = phase.criterion or phase.pass_mark
    if score >= min(max(own_mark, LOWEST_MARK), TOO_GOOD):
        yield Flaw(code, phase.name, f"a subject can get {score:.0%} right {how}")


def _is_arbitrary(trial: Trial) -> bool:
    """Whether it is all in print, and is no trial of identity or oddity, where spelling counts."""
    choice = [card for card in trial.scene if card.place in ROW or card.place == SAMPLE]
    names = [name for card in choice for name in card.names]
    return all(card.sensor == "ocr" for card in choice) and len(set(names)) == len(names)


def _questions(phase: Phase, protocol: Protocol, made_up: Mapping[str, str]) -> Iterator[Question]:
    """The phase's trials that offer a real choice, of a card or of a verdict."""
    for number, trial in enumerate(phase.asked):
        if trial.task in (*CARRYING, "type"):  # the cards depend on the subject, or are not shown
            continue
        cards = {card.place: as_seen(card, made_up).caption for card in trial.scene}
        sample = cards.pop(SAMPLE, "")
        cues = tuple(card for place, card in cards.items() if place not in ROW)
        if trial.task in JUDGING:
            yes, no = offered = [Answer(cards[PARTNER], "yes"), Answer(cards[PARTNER], "no")]
            right = {yes if trial.pairing else no}
        else:
            row = {place: Answer(card) for place, card in cards.items() if place in ROW}
            offered = list(row.values())
            right = {row[place] for place in map(protocol.target, trial.answers) if place in row}
        if right and right != set(offered):
            yield Question(trial, cues, sample, tuple(offered), frozenset(right), number)
