"""Change from test to test: delayed emergence, and the gain since a pretest."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from math import sqrt
from operator import attrgetter
from statistics import fmean

from scenarios.study.analysis.answers import Answer
from scenarios.study.analysis.estimates import Distribution, Row, rounded

OUTCOMES = "immediate", "delayed", "never"
_BLOCK = attrgetter("phase", "attempt", "block")


class Emergence:
    """In which block of each test a subject first reached the pass mark."""

    def __init__(self) -> None:
        self._tests: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._most_blocks: Counter[str] = Counter()

    def add(self, answers: Sequence[Answer], finished: bool) -> None:
        """`answers` are those of every attempt. Who did not finish may have left within a block."""
        blocks = [list(block) for _, block in groupby(answers, key=_BLOCK)]
        marks: defaultdict[str, list[bool]] = defaultdict(list)
        for block in blocks if finished else blocks[:-1]:
            is_trained = all(each.tested and each.tested.relation == "baseline" for each in block)
            if block[0].pass_mark is not None and not is_trained:
                marks[block[0].phase].append(round(share_right(block), 9) >= block[0].pass_mark)
        for test, met in marks.items():
            self._tests[test]["immediate" if met[0] else "delayed" if any(met) else "never"] += 1
            self._most_blocks[test] = max(self._most_blocks[test], len(met))

    def rows(self) -> Iterator[Row]:
        for test, counts in self._tests.items():
            outcomes = {outcome: counts[outcome] for outcome in OUTCOMES}
            most = self._most_blocks[test]
            yield {"phase": test, "subjects": counts.total(), **outcomes, "most_blocks": most}


class Gain:
    """Each subject's score before and after the training."""

    def __init__(self) -> None:
        self._before, self._after, self._gains = Distribution(), Distribution(), Distribution()

    def add(self, pretest: Sequence[Answer], posttest: Sequence[Answer]) -> None:
        """Only what both tests ask is compared, unless they have nothing in common."""
        if not (pretest and posttest):
            return
        early, late = ({(each.prompt, each.target) for each in t} for t in (pretest, posttest))
        compared = (early & late) or (early | late)
        before, after = (
            share_right([each for each in test if (each.prompt, each.target) in compared])
            for test in (pretest, posttest)
        )
        self._before[before] += 1
        self._after[after] += 1
        self._gains[round(after - before, 12)] += 1

    def rows(self) -> Iterator[Row]:
        if (gain := self._gains.mean) is None:
            return
        subjects, deviation = self._gains.total(), self._gains.deviation
        low = high = None
        if deviation and len(self._gains) > 1:
            from scipy.special import stdtrit  # it is slow to load

            reach = float(stdtrit(subjects - 1, 0.975)) * deviation / sqrt(subjects)
            low, high = max(gain - reach, -1.0), min(gain + reach, 1.0)
        means = {"before": self._before.mean, "after": self._after.mean, "gain": gain}
        spread = {"gain_sd": deviation, "gain_low": low, "gain_high": high}
        yield rounded({"subjects": subjects, **means, **spread})


def share_right(answers: Sequence[Answer]) -> float:
    return fmean(answer.correct for answer in answers)
