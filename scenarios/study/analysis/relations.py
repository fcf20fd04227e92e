"""Accuracy and latency by type of relation and by nodes, with the subject as the unit."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Any

from scenarios.report.nodality import KINDS, Tested
from scenarios.study.analysis.answers import Answer
from scenarios.study.analysis.estimates import Distribution, Row, rounded


@dataclass
class _Scores:
    """A group's results at one level."""

    trials: int = 0
    correct: int = 0
    efforts: Distribution = field(default_factory=Distribution)  # of each trial
    shares: Distribution = field(default_factory=Distribution)  # of each subject
    latencies: Distribution = field(default_factory=Distribution)  # each subject's median

    def add(self, answers: Sequence[Answer]) -> None:
        right = [answer for answer in answers if answer.correct]
        self.trials += len(answers)
        self.correct += len(right)
        self.shares[len(right) / len(answers)] += 1
        self.efforts.update(answer.effort for answer in answers if answer.effort is not None)
        if times := [answer.latency for answer in right if answer.latency is not None]:
            self.latencies[median(times)] += 1

    def as_row(self) -> Row:
        effort = self.efforts.mean
        return {
            "trials": self.trials,
            "correct": self.correct,
            "accuracy": self.correct / self.trials,
            "effort": effort and round(effort, 3),
            "subjects": self.shares.total(),
            "mean_accuracy": self.shares.mean,
            "accuracy_sd": self.shares.deviation,
            "timed_subjects": self.latencies.total(),
            "latency_ms": self.latencies.mean,
            "latency_sd": self.latencies.deviation,
        }


class Breakdown:
    """Test trials by some of the fields of `Tested`. Give it each subject's with `add`."""

    def __init__(self, *by: str, takes: Callable[[Tested], bool] = lambda _: True) -> None:
        self._by, self._takes = by, takes
        self._levels: defaultdict[Tested, _Scores] = defaultdict(_Scores)

    def add(self, answers: Sequence[Answer]) -> None:
        own: defaultdict[Tested, list[Answer]] = defaultdict(list)
        for answer in answers:
            if answer.tested and self._takes(answer.tested):
                own[Tested(**self._named(answer.tested))].append(answer)
        for level, alike in own.items():
            self._levels[level].add(alike)

    def rows(self) -> Iterator[Row]:
        for level in sorted(self._levels, key=_rank):
            yield rounded(self._named(level) | self._levels[level].as_row())

    def _named(self, tested: Tested) -> dict[str, Any]:
        return {name: getattr(tested, name) for name in self._by}


def is_derived_relation(tested: Tested) -> bool:
    """Only these differ in nodes alone. Trained pairs would flatter the row of no nodes."""
    return tested.relation not in ("baseline", "reflexivity", "function", "other")


def _rank(level: Tested) -> tuple[int, str, int]:
    """A user may have named relations of their own, which come last."""
    place = KINDS.index(level.relation) if level.relation in KINDS else len(KINDS)
    return place, level.relation, level.nodes or 0
