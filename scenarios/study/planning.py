"""What a study's size can show, if people's yields are its simulated ones."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from scenarios.study.analysis.power import power, subjects_for_margin, subjects_needed
from scenarios.study.statistics import GroupStatistics

MARGIN = 0.1  # to either side of a yield


class Plan(NamedTuple):
    """Of one group. The first two are against the study's first, and None if the yields agree."""

    subjects_needed: int | None
    power: float | None
    margin: float  # half the width of its yield's interval
    subjects_for_margin: int


def plan(group: GroupStatistics, first: GroupStatistics) -> Plan:
    share, low, high = group.share
    return Plan(
        subjects_needed(share, first.share.value),
        power(share, first.share.value, group.subjects),
        (high - low) / 2,
        subjects_for_margin(share, MARGIN),
    )


def in_words(statistics: Sequence[GroupStatistics]) -> Iterator[str]:
    """Of each group against the first, or of the only one."""
    first, *others = statistics
    if not others:
        own = plan(first, first)
        yield (
            f"If people's yield is this simulated one, a group of {first.subjects:,} gives it a "
            f"95% interval {200 * own.margin:.1f} points wide. A width of "
            f"{200 * MARGIN:.0f} takes about {own.subjects_for_margin:,} participants."
        )
    for each in others:
        own, pair = plan(each, first), f"{first.group.name} and {each.group.name}"
        if own.power is None:
            yield f"The simulated yields of {pair} are equal, so no power can be given."
            continue
        shown = f"{own.power:.0%}"
        shown = {"0%": "under 1%", "100%": "over 99%"}.get(shown, shown)
        yield (
            f"To tell the yields of {pair} apart, with a power of 80%, takes about "
            f"{own.subjects_needed:,} participants in each. With {each.subjects:,} in each, the "
            f"power is {shown}, if people's yields are these simulated ones."
        )
