"""Name the cards' places from how they lie to one another."""

from collections.abc import Collection, Mapping, Sequence
from itertools import combinations, pairwise
from math import dist
from statistics import fmean

import numpy as np

from perception.geometry import Quad
from perception.places.standard import COLUMN, ROWS
from perception.reading import Point

ROW_SLOPE = 0.45  # the most that a row may rise over its run, about 25 degrees
COLUMN_LEAN = 0.65  # the same for the column's drift over its drop
ROW_SLACK = 0.55  # card heights by which a card may stray from its row
UNEVEN_ROW = 1.8  # widest step over narrowest; at 2, a card is missing
CLEAR_LEAD = 1.5  # how many times as far from the picture's middle a small layout's strays lie
MOST_STRAYS = 4
# Card heights within which a card may have been meant as a part of the layout.
BESIDE_COLUMN, BESIDE_ROW, BEYOND = 2.0, 3.5, 3.0


def arrange(cards: Sequence[Quad]) -> dict[Quad, str | None]:
    """The cards in reading order, each with its place, or None if they form no trial layout."""
    if not cards:
        return {}
    spots = _spots(cards)
    downward = sorted(cards, key=lambda card: spots[card].imag)
    for above in range(len(COLUMN) + 1):
        column = downward[:above]
        row = sorted(downward[above:], key=lambda card: spots[card].real)
        if len(row) in ROWS and _fits([spots[c] for c in column], [spots[c] for c in row]):
            places = COLUMN[len(COLUMN) - len(column) :] + ROWS[len(row)]
            return dict(zip(column + row, places, strict=True))
    return dict.fromkeys(card for row in _rows(spots) for card in row)


def find_strays(
    cards: Sequence[Quad], middle: Point, doubtful: Collection[Quad] = ()
) -> list[Quad]:
    """The fewest cards without which the rest form a layout, if they all lie well away from it.

    A layout of one or two cards must also be clearly nearer the picture's `middle` than they are.
    Where there is a choice, the strays are among the `doubtful` shapes.
    """
    if len(cards) > len(COLUMN) + max(ROWS) + MOST_STRAYS:
        return []
    for count in range(min(MOST_STRAYS, len(cards) - 1) + 1):
        choices = [list(s) for s in combinations(cards, count) if _are_strays(s, cards, middle)]
        choices = [strays for strays in choices if set(strays) <= set(doubtful)] or choices
        if choices:
            return choices[0] if len(choices) == 1 else []
    return []


def _are_strays(strays: Sequence[Quad], cards: Sequence[Quad], middle: Point) -> bool:
    places = arrange([card for card in cards if card not in strays])
    if not (all(places.values()) and all(_is_astray(stray, places) for stray in strays)):
        return False
    off_centre = dist(np.mean([card.centre for card in places], axis=0), middle)
    further = (dist(stray.centre, middle) > CLEAR_LEAD * off_centre for stray in strays)
    return len(places) > 2 or all(further)


def _is_astray(card: Quad, places: Mapping[Quad, str | None]) -> bool:
    """Whether it lies where no card of this layout, or of a fuller one, could belong."""
    unit = _unit(places)
    spots = {place: complex(*(m.centre - card.centre)) / unit for m, place in places.items()}
    row = [spot for place, spot in spots.items() if place not in COLUMN]
    # Each is where the layout lies from the card: its axis, its top, and its last line.
    axis = abs(fmean(spot.real for spot in row or spots.values()))
    top = min(spot.imag for spot in spots.values())
    bottom = max(spot.imag for spot in spots.values())
    if row:
        in_row = abs(bottom) < 1.2 and min(map(abs, row)) < BESIDE_ROW
    else:
        in_row = ROW_SLACK < -bottom < BEYOND and axis < BESIDE_ROW + 1
    in_column = axis < BESIDE_COLUMN and top < BEYOND and bottom > -1.2
    return not (in_row or in_column) and min(map(abs, spots.values())) > BESIDE_COLUMN


def _unit(cards: Collection[Quad]) -> complex:
    """A step of one card's height to the right, as the cards lie in the picture."""
    rightward = sum(card.rightward for card in cards)
    return rightward / abs(rightward) * fmean(card.height for card in cards)


def _spots(cards: Sequence[Quad]) -> dict[Quad, complex]:
    """The cards' centres in card heights, with the camera's roll taken out."""
    unit = _unit(cards)
    return {card: complex(*card.centre) / unit for card in cards}


def _fits(column: list[complex], row: list[complex]) -> bool:
    if any(abs((b - a).real) > COLUMN_LEAN * (b - a).imag for a, b in pairwise(column)):
        return False
    if not row:
        return True
    span = row[-1] - row[0]
    steps = [abs(b - a) for a, b in pairwise(row)]
    if abs(span.imag) >= ROW_SLOPE * span.real or max(steps) > UNEVEN_ROW * min(steps):
        return False

    def along(spot: complex) -> float:
        return ((spot - row[0]) / span).real

    def above(spot: complex) -> float:
        return -((spot - row[0]) / span).imag * abs(span)

    is_straight = all(abs(above(spot)) < ROW_SLACK for spot in row)
    if not (is_straight and column):
        return is_straight
    sample = column[-1]
    return above(sample) > ROW_SLACK and 0.15 < along(sample) < 0.85


def _rows(spots: dict[Quad, complex]) -> list[list[Quad]]:
    """Rows grown from the left, card by card, so that they may converge in perspective."""
    rows: list[list[Quad]] = []
    for card in sorted(spots, key=lambda card: spots[card].real):
        steps = [abs((spots[card] - spots[row[-1]]).imag) for row in rows]
        if steps and min(steps) < ROW_SLACK:
            rows[steps.index(min(steps))].append(card)
        else:
            rows.append([card])
    return sorted(rows, key=lambda row: fmean(spots[card].imag for card in row))
