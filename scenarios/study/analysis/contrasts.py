"""Tests between groups, from SciPy, each with its effect size and a 95% interval."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import hypot, sqrt
from typing import NamedTuple

from scenarios.study.analysis.estimates import Distribution, Estimate, Row, Z, rounded, wilson

MOST_CROSSED = 8  # groups, all of whose pairs are compared; with more, each is with the first
YIELD, SCORE = "yield", "test_score"
METHODS = {
    YIELD: ("Fisher's exact", "difference"),
    SCORE: ("Mann-Whitney U", "probability of superiority"),
}


class Sample(NamedTuple):
    """One group's values of a measure. A pass is 1, and a failure 0."""

    group: str
    values: Distribution


class _Test(NamedTuple):
    """Without a `p`, the note says why there is none."""

    p: float | None = None
    effect: Estimate | None = None
    statistic: float | None = None
    note: str | None = None


def contrasts(measure: str, samples: Sequence[Sample]) -> Iterator[Row]:
    """A row for each pair of the groups that have the measure."""
    pairs = _pairs([sample for sample in samples if sample.values])
    compare = _yields if measure == YIELD else _scores
    tests = [compare(one.values, other.values) for one, other in pairs]
    adjusted = _holm([1.0 if test.p is None else test.p for test in tests])
    for (one, other), test, p_holm in zip(pairs, tests, adjusted, strict=True):
        effect, low, high = test.effect or (None, None, None)
        described: Row = {
            "group": one.group,
            "against": other.group,
            "measure": measure,
            "subjects": one.values.total(),
            "against_subjects": other.values.total(),
            "mean": one.values.mean,
            "against_mean": other.values.mean,
            "effect_size": METHODS[measure][1],
            "effect": effect,
            "effect_low": low,
            "effect_high": high,
            "test": METHODS[measure][0],
            "statistic": test.statistic,
        }
        chances = {"p": test.p, "p_holm": None if test.p is None else p_holm}
        yield {**rounded(described), **chances, "note": test.note}


def _pairs(samples: list[Sample]) -> list[tuple[Sample, Sample]]:
    if len(samples) <= MOST_CROSSED:
        return list(combinations(samples, 2))
    return [(samples[0], other) for other in samples[1:]]


def _yields(one: Distribution, other: Distribution) -> _Test:
    """The interval is Newcombe's, which joins the two of Wilson."""
    import numpy
    from scipy.stats import fisher_exact  # it is slow to load

    first, second = wilson(one[1], one.total()), wilson(other[1], other.total())
    gap = first.value - second.value
    low = gap - hypot(first.value - first.low, second.high - second.value)
    high = gap + hypot(first.high - first.value, second.value - second.low)
    p = fisher_exact(numpy.array([[one[1], one[0]], [other[1], other[0]]])).pvalue
    return _Test(float(p), Estimate(gap, low, high))


def _scores(one: Distribution, other: Distribution) -> _Test:
    """By ranks, since scores crowd at the ceiling and at chance."""
    if len({*one, *other}) == 1:
        return _Test(note="Every subject has the same score, so there is nothing to test.")
    from scipy.stats import mannwhitneyu

    found = mannwhitneyu(list(one.elements()), list(other.elements()))
    wins = float(found.statistic)
    return _Test(float(found.pvalue), _superiority(wins, one.total(), other.total()), wins)


def _superiority(wins: float, one: int, other: int) -> Estimate:
    """The share of pairs that the first group wins, with Newcombe's score interval.

    Like Wilson's, it has a width even where the groups do not overlap.
    """
    from scipy.optimize import brentq

    share, others = wins / (one * other), (one + other) / 2 - 1

    def error(true: float) -> float:
        dependence = 1 + others * ((1 - true) / (2 - true) + true / (1 + true))
        return Z * sqrt(true * (1 - true) * dependence / (one * other))

    tiny = 1e-12  # an error of 0 would make either end a root
    low = brentq(lambda true: true + error(true) - share, 0, 1 - tiny) if share else 0.0
    high = brentq(lambda true: true - error(true) - share, tiny, 1) if share < 1 else 1.0
    return Estimate(share, float(low), float(high))


def _holm(chances: Sequence[float]) -> list[float]:
    """Each p, raised for the number of comparisons."""
    adjusted, highest = [1.0] * len(chances), 0.0
    for rank, index in enumerate(sorted(range(len(chances)), key=chances.__getitem__)):
        highest = max(highest, (len(chances) - rank) * chances[index])
        adjusted[index] = min(highest, 1.0)
    return adjusted
