"""Name the cards' places by row and column, where there is no mat and no map in pixels.

The middle of the picture is taken for the sample's place, and each card's own size for the scale.
"""

from collections.abc import Mapping
from dataclasses import replace
from math import dist, prod, sqrt
from statistics import fmean, median

from perception.geometry import Image
from perception.places.assigning import claim
from perception.places.standard import STANDARD
from perception.reading import CardReading, Point, Reading

ROW_PITCH, COLUMN_PITCH = 1.44, 1.17  # to the next row in card heights, and column in widths
ASTRAY = 1.2  # rows or columns from every place, beyond which a card was meant for none


def place_around_centre(reading: Reading, frame: Image, places: Mapping[str, Point]) -> Reading:
    """The reading with its cards on these places, each of which is a row and a column."""
    if not reading.cards:
        return reading
    # One card may lie across the others, so the shape that sets the grid is that of most.
    shape = median(width / height for width, height in map(_sides, reading.cards))
    positions = [_position(card, shape, reading, frame) for card in reading.cards]
    names = claim(positions, [ASTRAY] * len(positions), places)
    cards = []
    for card, position, name in zip(reading.cards, positions, names, strict=True):
        is_stray = all(dist(position, at) > ASTRAY for at in places.values())
        cards.append(replace(card, location=name, stray=is_stray))
    return reading.with_cards(cards)


def _position(card: CardReading, shape: float, reading: Reading, frame: Image) -> Point:
    """Its row and column, once the frame is upright. `shape` is a width over a height."""
    height, width = frame.shape[:2]
    x, y = map(fmean, zip(*card.outline, strict=True))
    offset = complex(x - width / 2, y - height / 2)
    if reading.mirrored:
        offset = -offset.conjugate()
    quarter_turns = reading.rotation // 90
    offset *= 1j**quarter_turns
    area = prod(_sides(card))
    row = offset.imag / sqrt(area / shape) / ROW_PITCH
    column = offset.real / sqrt(area * shape) / COLUMN_PITCH
    sample_row, _ = STANDARD["sample"]
    return sample_row + row, column


def _sides(card: CardReading) -> tuple[float, float]:
    top_left, top_right, _, bottom_left = card.outline
    return dist(top_left, top_right), dist(top_left, bottom_left)
