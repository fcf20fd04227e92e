"""Means and intervals. Scores are counted by value, so memory does not grow with the subjects."""

from collections import Counter
from math import fsum, sqrt
from statistics import NormalDist
from typing import NamedTuple

Row = dict[str, object]  # of a table of results

Z = NormalDist().inv_cdf(0.975)


class Estimate(NamedTuple):
    """A value, and the ends of its 95% interval."""

    value: float
    low: float
    high: float


def wilson(successes: float, count: int) -> Estimate:
    """SciPy has it too, but takes longer to import than a short study takes to run."""
    centre = (successes + Z**2 / 2) / (count + Z**2)
    reach = Z * sqrt(successes * (count - successes) / count + Z**2 / 4) / (count + Z**2)
    low = centre - reach if successes else 0.0
    high = centre + reach if successes < count else 1.0
    return Estimate(successes / count, low, high)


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


def rounded(row: Row) -> Row:
    return {name: round(x, 6) if isinstance(x, float) else x for name, x in row.items()}
