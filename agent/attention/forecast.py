"""How well one column of a table can be foretold from others, by Bayesian evidence.

This is statistics, and no part of NAL.

>>> light, noise = ["green", "red", "red", "green"] * 10, ["hum", "buzz"] * 20
>>> food = [colour == "green" for colour in light]
>>> forecast = Forecast(food, ["^peck"] * 40, [()] * 40, {"light": light, "noise": noise})
>>> forecast.causes(presumed=[]), forecast.spoilers(["light"], attended=["noise"])
(['light'], [])
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from math import lgamma, log
from typing import Generic, TypeAlias, TypeVar

Name = TypeVar("Name", bound=Hashable)
Column: TypeAlias = Sequence[Hashable]
Counts: TypeAlias = Counter[tuple[Hashable, ...]]  # of a value of the target, and then its context

LEAD = 3.0  # the logarithm of the odds that count as evidence: 20 to 1
_STEADY = 0.75  # a tenth of wrong feedback leaves 0.82
_LONG = 300  # rows


class Forecast(Generic[Name]):
    """Each row starts from what is usual for its `kind`. What is `given` is always known."""

    def __init__(
        self, target: Column, kinds: Column, given: Column, columns: Mapping[Name, Column]
    ) -> None:
        self._fixed, self._columns = (target, kinds, given), columns
        self._usual: Counts = Counter(zip(target, kinds, strict=True))
        self._counted: dict[tuple[Name, ...], Counts] = {}

    def score(self, names: Sequence[Name]) -> float:
        """The log probability of the target, had each row been foretold from the earlier ones."""
        return _evidence(self._counts(names), self._usual, shared=1)

    def gain(self, name: Name, beside: Sequence[Name]) -> float:
        """The log odds that a column tells what others leave open. Where they are sure, it is 0."""
        known = [each for each in beside if each != name]
        coarse = self._counts(known)
        totals = _totals(coarse)
        if len(totals) == len(coarse):
            return 0.0
        without = sum(count * log(count / totals[row[1:]]) for row, count in coarse.items())
        return _evidence(self._counts([*known, name]), coarse, shared=len(known) + 2) - without

    def causes(self, presumed: Sequence[Name]) -> list[Name]:
        """Some tell only together, so each that is presumed is first tried beside the others."""
        lead = LEAD + log(len(self._columns) or 1)  # the more are tried, the likelier a fluke
        found = self._extended([], lead, presumed)
        others = [name for name in presumed if name not in found]
        if together := [name for name in others if self.gain(name, found + others) > lead]:
            found = self._extended(found + together, lead, presumed)
        for name in found[:-1]:  # a later one may have made it needless
            if self.gain(name, found) <= 0:
                found.remove(name)
        return found

    def spoilers(self, causes: Sequence[Name], attended: Sequence[Name]) -> list[Name]:
        """The columns that only split what the causes would pool."""
        if not (others := [name for name in attended if name not in causes]):
            return []
        least = self.score(causes) - LEAD
        if self.score([*causes, *others]) > least:
            return []
        costly = [name for name in others if self.score([*causes, name]) < least]
        return [name for name in costly if self._is_idle(name, causes, others)]

    def _is_idle(self, name: Name, causes: Sequence[Name], others: Sequence[Name]) -> bool:
        """Where much is left open that takes long to tell, since a reversal looks like chance."""
        gain, (steady, rows) = self.gain(name, causes), self._steadiness(causes, name)
        if gain > 1e-9 or (steady < _STEADY and (gain > -LEAD or rows < _LONG)):
            return False
        with_all, rows = self._steadiness([*causes, *others], name)
        return rows < _LONG / 10 or with_all < steady + 0.1

    def _extended(self, found: list[Name], lead: float, presumed: Sequence[Name]) -> list[Name]:
        left = [name for name in self._columns if name not in found]
        while left:
            gains = {name: self.gain(name, found) for name in left}
            best = max(left, key=gains.__getitem__)
            if gains[best] <= lead:
                break
            left.remove(best)
            if best in presumed or self._beside_the_last(found).gain(best, found) > lead:
                found = [*found, best]
        return found

    def _beside_the_last(self, names: Sequence[Name]) -> Forecast[Name]:
        """When the world changes, all that is new since then seems a cause. This tells it apart."""
        target, kinds, given = self._fixed
        return Forecast(target, kinds, [*zip(given, self._last(names), strict=True)], self._columns)

    def _steadiness(self, names: Sequence[Name], where: Name) -> tuple[float, int]:
        """How often a context that recurs ends as it last did, in how many rows with a report."""
        rows = zip(self._fixed[0], self._last(names), self._columns[where], strict=True)
        hits = [last == (value,) for value, last, report in rows if last and report is not None]
        return sum(hits) / (len(hits) or 1), len(hits)

    def _last(self, names: Sequence[Name]) -> list[tuple[Hashable, ...]]:
        """For each row, how its context ended the time before, if there was one."""
        target, *fixed = self._fixed
        contexts = zip(*fixed, *(self._columns[name] for name in names), strict=True)
        latest: dict[Hashable, tuple[Hashable, ...]] = {}
        endings = []
        for value, context in zip(target, contexts, strict=True):
            endings.append(latest.get(context, ()))
            latest[context] = (value,)
        return endings

    def _counts(self, names: Sequence[Name]) -> Counts:
        if (key := tuple(names)) not in self._counted:
            columns = *self._fixed, *(self._columns[name] for name in names)
            self._counted[key] = Counter(zip(*columns, strict=True))
        return self._counted[key]


def _totals(counts: Counts) -> dict[tuple[Hashable, ...], int]:
    totals: dict[tuple[Hashable, ...], int] = {}
    for row, count in counts.items():
        context = row[1:]
        totals[context] = totals.get(context, 0) + count
    return totals


def _evidence(counts: Counts, usual: Counts, shared: int) -> float:
    """The prior of a context is what is usual wherever its first parts are `shared`."""
    totals = _totals(usual)
    score = -sum(lgamma(total + 1) for total in _totals(counts).values())
    for row, count in counts.items():
        prior = usual[row[: shared + 1]] / totals[row[1 : shared + 1]]
        score += lgamma(count + prior) - lgamma(prior)
    return score
