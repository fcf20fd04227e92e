"""The location sensor: name the cards' places from how they lie to one another."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from perception.geometry import Quad

COLUMN = ("rel", "sample")
ROWS = {
    2: ("left", "right"),
    3: ("left", "middle", "right"),
    4: ("left", "inner", "outer", "right"),
}
STEEPEST_ROW = 0.45  # rise over run between neighbours, about 25 degrees
ROW_SLACK = 0.7  # card heights by which neighbours may differ in any case


def arrange(cards: Sequence[Quad]) -> list[tuple[Quad, str | None]]:
    """The cards in reading order, each with its place in the standard layout, if they form it."""
    for rows in _ways_to_split(cards):
        if places := _places(rows):
            return list(zip((card for row in rows for card in row), places, strict=True))
    return [(card, None) for row in _rows(cards) for card in row]


def _ways_to_split(cards: Sequence[Quad]) -> list[list[list[Quad]]]:
    return [_rows(cards)]


def _rows(cards: Sequence[Quad]) -> list[list[Quad]]:
    rows: list[list[Quad]] = []
    for card in sorted(cards, key=lambda card: card.centre[0]):
        row = min(rows, key=lambda row: _step(row[-1], card), default=None)
        if row and _step(row[-1], card) < ROW_SLACK:
            row.append(card)
        else:
            rows.append([card])
    return sorted(rows, key=lambda row: fmean(card.centre[1] for card in row))


def _step(one: Quad, other: Quad) -> float:
    return float(abs(one.centre[1] - other.centre[1])) / fmean((one.height, other.height))


def _places(rows: list[list[Quad]]) -> tuple[str, ...] | None:
    if not rows:
        return None
    comparisons = ROWS.get(len(rows[-1]), ())
    column = rows[:-1] if comparisons else rows
    if len(column) > len(COLUMN) or any(len(row) > 1 for row in column):
        return None
    if any(abs(a.centre[0] - b.centre[0]) > a.width for (a,), (b,) in pairwise(column)):
        return None
    return COLUMN[len(COLUMN) - len(column) :] + comparisons
