"""A group's statistics. Scores are counted by value, so memory does not grow with the subjects."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from math import ceil, fsum, sqrt
from statistics import NormalDist
from typing import NamedTuple

from scenarios.report.nodality import KINDS, Tested
from scenarios.study.design import Group
from scenarios.study.result import PhaseResult, Result

Z = NormalDist().inv_cdf(0.975)


class Estimate(NamedTuple):
    """A value, and the ends of its 95% interval."""

    value: float
    low: float
    high: float


def wilson(successes: int, count: int) -> Estimate:
    """SciPy has it too, but takes longer to import than a short study takes to run."""
    centre = (successes + Z**2 / 2) / (count + Z**2)
    reach = Z * sqrt(successes * (count - successes) / count + Z**2 / 4) / (count + Z**2)
    low = centre - reach if successes else 0.0
    high = centre + reach if successes < count else 1.0
    return Estimate(successes / count, low, high)


def subjects_needed(one: float, other: float) -> int | None:
    """The size of two groups that tells these yields apart, with 80% power at a two-sided 5%.

    It is Fleiss's formula, whose correction for continuity brings it near to Fisher's exact test.
    """
    gap, mean = abs(one - other), (one + other) / 2
    if not gap:
        return None
    by_chance = Z * sqrt(2 * mean * (1 - mean))
    in_truth = NormalDist().inv_cdf(0.8) * sqrt(one * (1 - one) + other * (1 - other))
    plain = ((by_chance + in_truth) / gap) ** 2
    return ceil(plain / 4 * (1 + sqrt(1 + 4 / (plain * gap))) ** 2)


class Distribution(Counter[float]):
    """How many subjects had each score."""

    @property
    def mean(self) -> float | None:
        return fsum(x * n for x, n in self.items()) / self.total() if self else None

    @property
    def deviation(self) -> float | None:
        if (mean := self.mean) is None or self.total() < 2:
            return None
        return sqrt(fsum(n * (x - mean) ** 2 for x, n in self.items()) / (self.total() - 1))

    def share(self) -> Estimate:
        """The mean of shares, with its normal interval cut at 0 and 1."""
        mean = self.mean or 0.0
        reach = Z * (self.deviation or 0.0) / sqrt(self.total())
        return Estimate(mean, max(0.0, mean - reach), min(1.0, mean + reach))


class PhaseStatistics:
    """How a group did in one phase."""

    def __init__(self) -> None:
        self.passed = 0
        self.to_criterion = Distribution()
        self.scores = Distribution()  # of its test trials
        self._blocks: defaultdict[int, Distribution] = defaultdict(Distribution)
        self._left_after: defaultdict[int, Distribution] = defaultdict(Distribution)

    def add(self, phase: PhaseResult) -> None:
        if phase.passed:
            self.passed += 1
        for block, share in enumerate(phase.curve):
            self._blocks[block][share] += 1
        if phase.test_trials:
            self.scores[phase.test_correct / phase.test_trials] += 1
        if phase.mastered:
            self.to_criterion[phase.trials] += 1
            self._left_after[len(phase.curve) - 1][phase.curve[-1]] += 1

    def curve(self) -> Iterator[Estimate]:
        return (scores.share() for scores in self.blocks())

    def blocks(self) -> Iterator[Distribution]:
        """Each block's scores. Subjects keep their last after mastery, or only the slow count."""
        gone = Distribution()
        for block in range(len(self._blocks)):
            yield Distribution(self._blocks[block] + gone)
            gone.update(self._left_after[block])


class GroupStatistics:
    """How a group did. Give it each subject's result with `add`."""

    def __init__(self, group: Group) -> None:
        self.group = group
        self.subjects = self.passed = self.lost = 0
        self.test_trials = self.misread_subjects = self.passed_cleanly = 0
        self.to_criterion, self.scores = Distribution(), Distribution()
        phases = group.episode.protocol.phases
        self.phases = {phase.name: PhaseStatistics() for phase in phases}
        self._block_sizes = {phase.name: len(phase.asked) or 1 for phase in phases}
        self._relations: defaultdict[Tested, Counter[str]] = defaultdict(Counter)

    def add(self, result: Result) -> None:
        self.subjects += 1
        if result.passed:
            self.passed += 1
        if result.lost is not None:
            self.lost += 1
        if result.misreads:
            self.misread_subjects += 1
        elif result.passed:
            self.passed_cleanly += 1
        if (trials := result.trials_to_criterion) is not None:
            self.to_criterion[trials] += 1
        correct, given = result.test_score
        self.test_trials += given
        if given:
            self.scores[correct / given] += 1
        for phase in result.phases:
            whole = phase.trials // self._block_sizes[phase.name]
            if whole < len(phase.curve):  # a block that was only begun has no score yet
                phase = phase.model_copy(update={"curve": phase.curve[:whole]})
            self.phases[phase.name].add(phase)
        for each in result.relations:
            counts = each.model_dump(exclude={"relation", "nodes"})
            self._relations[Tested(each.relation, each.nodes)].update(counts)

    @property
    def share(self) -> Estimate:
        return wilson(self.passed, self.subjects)

    def by_relation(self) -> list[dict[str, object]]:
        """Accuracy and mean effort over all test trials, by kind of relation and nodal distance."""
        rows = []
        for tested in sorted(self._relations, key=lambda t: (KINDS.index(t.relation), t.nodes)):
            counts = self._relations[tested]
            effort = counts["effort"] / counts["efforts"] if counts["efforts"] else None
            scores = {
                "trials": counts["trials"],
                "correct": counts["correct"],
                "accuracy": round(counts["correct"] / counts["trials"], 6),
                "effort": effort and round(effort, 3),
            }
            rows.append({**tested._asdict(), **scores})
        return rows

    def needed_beside(self, other: "GroupStatistics") -> int | None:
        return subjects_needed(self.share.value, other.share.value)

    def caveats(self) -> dict[str, int]:
        """The counts that say how far the passes can be trusted."""
        return {
            "test_trials": self.test_trials,
            "misread_subjects": self.misread_subjects,
            "passed_cleanly": self.passed_cleanly,
        }

    def warnings(self) -> Iterator[str]:
        """A sentence for each reason to doubt the passes."""
        if not self.test_trials:
            yield f"{self.group.name}: no test trial was given, so only its training counts."
        if self.misread_subjects:
            yield (
                f"{self.group.name}: not a clean result. Misread cards reached "
                f"{self.misread_subjects} of its subjects, and {self.passed_cleanly} passed "
                "without one."
            )
        if self.lost:
            yield (
                f"{self.group.name}: subjects lost before the end: {self.lost}. "
                "With --out, subjects.csv gives each cause."
            )

    def as_row(self) -> dict[str, object]:
        share, low, high = self.share if self.subjects else (None, None, None)
        measures = {
            "share": share,
            "share_low": low,
            "share_high": high,
            "test_score": self.scores.mean,
            "trials_to_criterion": self.to_criterion.mean,
            "trials_to_criterion_sd": self.to_criterion.deviation,
        }
        return {
            "group": self.group.name,
            "scenario": self.group.episode.protocol.name,
            "condition": self.group.condition,
            **dict(self.group.levels),
            "subjects": self.subjects,
            "passed": self.passed,
            "lost": self.lost,
            "reached_criterion": self.to_criterion.total(),
            **{name: None if x is None else round(x, 6) for name, x in measures.items()},
        }
