"""Tells which tests are pretests, in a file that does not say."""

from collections.abc import Hashable, Iterator, Sequence

from scenarios.protocols.model import Phase, Trial, captions
from scenarios.protocols.places import CUE


def pretests(phases: Sequence[Phase]) -> Iterator[str]:
    """The tests whose cards nothing has taught yet, and that are asked again once it has."""
    taught: set[str] = set()
    early: dict[Hashable, list[str]] = {}  # by each question, the tests that asked it untaught
    for phase in phases:
        lessons = (t for t in phase.trials if t.task == "watch" or phase.teaches(t))
        taught.update(*map(_cards, lessons))
        if phase.kind == "test" and all(taught.isdisjoint(_cards(t)) for t in phase.trials):
            for question in set(map(_question, phase.asked)):
                early.setdefault(question, []).append(phase.name)
        for trial in phase.asked if early else ():
            if not taught.isdisjoint(_cards(trial)):
                yield from early.pop(_question(trial), ())


def _cards(trial: Trial) -> set[str]:
    return {name for card in trial.scene if card.place != CUE for name in card.names}


def _question(trial: Trial) -> Hashable:
    """What is asked, whatever the foils and wherever the right card lies."""
    target = trial.answer.arguments[-1] if trial.answer and trial.answer.arguments else ""
    return trial.above, captions(trial.row).get(target, trial.answer)
