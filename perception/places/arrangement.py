"""Name the cards' places from how they lie to one another."""

from cmath import phase, rect
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from math import copysign, dist
from statistics import fmean, median

import numpy as np

from perception.geometry import Quad
from perception.places.standard import COLUMN, ROWS
from perception.reading import Point

ROW_SLOPE = 0.45  # the most that a row may rise over its run, about 25 degrees
COLUMN_LEAN = 0.65  # the same for the column's drift over its drop
LOOSE = 1.5  # times as much is allowed where the cards could not be part of a fuller layout
ROW_SLACK = 0.55  # card heights by which a card may stray from its row
ABOVE_ROW = 0.7  # and from which it is the sample; between the two, nobody can tell
OFF_CENTRE = 0.38  # of the row's length; a sample above its end says that a card is missing
UNEVEN_ROW = 1.8  # widest step over narrowest; at 2, a card is missing
SPACING = 1.15  # card widths that a card takes up in a row
CLEAR_LEAD = 1.5  # how many times as far from the picture's middle a small layout's strays lie
MOST_STRAYS = 4
# Card heights within which a card may have been meant as a part of the layout.
BESIDE_COLUMN, BESIDE_ROW, BEYOND = 2.0, 3.5, 3.0


def arrange(cards: Sequence[Quad]) -> dict[Quad, str | None]:
    """The cards in reading order, each with its place, or None if they form no trial layout."""
    if not cards:
        return {}
    spots = _spots(cards)
    layouts = list(_layouts(spots))
    if len(layouts) == 1:  # of two ways to take the cards, either may be wrong
        return layouts[0]
    return dict.fromkeys(card for row in _rows(spots) for card in row)


def _layouts(spots: Mapping[Quad, complex]) -> Iterator[dict[Quad, str | None]]:
    """Every way to take the cards for a column above a row."""
    downward = sorted(spots, key=lambda card: spots[card].imag)
    rightward = sorted(spots, key=lambda card: spots[card].real)
    width = SPACING * median(card.width / card.height for card in spots)
    for above in range(len(COLUMN) + 1):
        if (names := ROWS.get(len(spots) - above)) is None:
            continue
        for column in combinations(downward, above):
            row = [card for card in rightward if card not in column]
            if _fits([spots[card] for card in column], [spots[card] for card in row], width):
                places = COLUMN[len(COLUMN) - above :] + names
                yield dict(zip([*column, *row], places, strict=True))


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
        in_row = abs(bottom) < BESIDE_COLUMN and min(map(abs, row)) < BESIDE_ROW + 1
    else:
        in_row = -1.2 < -bottom < BEYOND and axis < BESIDE_ROW + 1
    in_column = axis < BESIDE_COLUMN and top < BEYOND and bottom > -1.2
    return not (in_row or in_column) and min(map(abs, spots.values())) > BESIDE_COLUMN


def _unit(cards: Collection[Quad]) -> complex:
    """A step of one card's height to the right, as the table lies in the picture."""
    # Any card may lie askew, so the camera is taken to be rolled only as far as the cards agree.
    turns = [phase(card.rightward) for card in cards]
    usual = median(turns)
    dissent = fmean(abs(turn - usual) for turn in turns)
    roll = copysign(max(0, abs(usual) - 2 * dissent), usual)
    return rect(median(card.height for card in cards), roll)


def _spots(cards: Sequence[Quad]) -> dict[Quad, complex]:
    """The cards' centres in card heights, with the camera's roll taken out."""
    unit = _unit(cards)
    return {card: complex(*card.centre) / unit for card in cards}


def _fits(column: list[complex], row: list[complex], width: float) -> bool:
    # Few cards could be a part of another layout, so they must lie more neatly than a whole trial.
    is_whole = bool(column and row)
    lean, slope = (LOOSE * COLUMN_LEAN, LOOSE * ROW_SLOPE) if is_whole else (COLUMN_LEAN, ROW_SLOPE)
    if any(abs((b - a).real) > lean * (b - a).imag for a, b in pairwise(column)):
        return False
    if not row:
        return True
    span = row[-1] - row[0]
    if abs(span.imag) >= slope * span.real:
        return False

    def along(spot: complex) -> float:
        return ((spot - row[0]) / span).real

    def above(spot: complex) -> float:
        return -((spot - row[0]) / span).imag * abs(span)

    steps = [along(b) - along(a) for a, b in pairwise(row)]
    # A gap says that a card is missing, if it has room for one and the row is not yet full.
    usual = max(min(steps), width / abs(span))
    if max(steps) > UNEVEN_ROW * usual * (LOOSE if len(row) == max(ROWS) else 1):
        return False
    crookedness = max(abs(above(spot)) for spot in row)
    if not column:
        return crookedness < ROW_SLACK
    sample = column[-1]
    is_straight = crookedness < max(ROW_SLACK, above(sample) / 3)
    return is_straight and above(sample) > ABOVE_ROW and abs(along(sample) - 0.5) < OFF_CENTRE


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
