"""A real table's cards on the simulated one: where each lies, how it is turned, what it shows."""

from cmath import phase
from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations
from math import inf, pi, sqrt
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np

from perception import CardReading, Reading
from perception.wiring import Image, Layout
from scenarios.protocols import Protocol, Stimulus
from scenarios.protocols.appearance.cards import card_for
from sim import Card, SimulationError
from sim.wiring import CARD_HEIGHT, CARD_WIDTH, Lie, draw_face, extent

# In metres. These bound a card's middle, so that a hand can touch it however it is turned.
SIDE, NEAR, FAR = 0.31, -0.19, 0.24
AISLE, SHORT_OF_AN_ARM = 0.2, 0.1  # only between the arms may a card lie as far as FAR
GAP = 0.002  # between two cards

CROP = 240  # pixels of the short side of a picture that is cut out


class _Seen(NamedTuple):
    """A card in the upright picture. Its spot is in pixels from the middle, rightward and up."""

    spot: complex
    turn: float
    area: float


def faces(layout: Layout, protocol: Protocol) -> dict[str, Card]:
    """By place. A word or a colour is printed anew, and all else is cut out of the frame."""
    cards = _by_place(layout.reading).items()
    pixels = layout.frame.pixels
    return {place: _printed(card, protocol) or _cropped(card, pixels) for place, card in cards}


def lies(layout: Layout) -> dict[str, Lie]:
    """By place, after one scale and shift. A card that leaves no such fit is left out."""
    height, width = layout.frame.pixels.shape[:2]
    kept: dict[str, _Seen] = {}
    fitted: list[Lie] = []
    for place, card in _by_place(layout.reading).items():
        seen = _see(card, layout.reading, complex(width, height) / 2)
        if fit := _fit([*kept.values(), seen]):
            kept[place], fitted = seen, fit
    return dict(zip(kept, fitted, strict=True))


def _by_place(reading: Reading) -> dict[str, CardReading]:
    """A card without a place is given a name. Strays come last, and so are left out first."""
    cards = sorted(reading.cards, key=lambda card: card.stray)
    return {card.location or f"unplaced {number}": card for number, card in enumerate(cards)}


def _printed(card: CardReading, protocol: Protocol) -> Card | None:
    if card.text:
        stimulus = Stimulus("", card.text, parts=card.parts, ground=card.ground or "")
    elif card.color and not card.picture:
        stimulus = Stimulus("", card.color, "color")
    else:
        return None
    with suppress(SimulationError):  # too long, or not in the typeface
        printed = card_for(stimulus, protocol)
        draw_face(printed, CROP)
        return printed
    return None


def _cropped(card: CardReading, pixels: Image) -> Card:
    corners = _corners(card)
    rightward, downward = _sides(corners)
    width, height = round(CROP * abs(rightward / downward)), CROP
    source = np.array([(corner.real, corner.imag) for corner in corners], np.float32)
    target = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32)
    crop = cv2.warpPerspective(pixels, cv2.getPerspectiveTransform(source, target), (width, height))
    return Card(picture=cv2.imencode(".png", crop)[1].tobytes())


def _corners(card: CardReading) -> list[complex]:
    """A simulated card is wide. For a tall picture it is laid on its side, and painted so."""
    corners = [complex(*corner) for corner in card.outline]
    rightward, downward = _sides(corners)
    is_tall = abs(downward) > abs(rightward) and not card.text
    return [corners[-1], *corners[:-1]] if is_tall else corners


def _sides(corners: Sequence[complex]) -> tuple[complex, complex]:
    """The step along a card's top, and that down its side."""
    top_left, top_right, bottom_right, bottom_left = corners
    rightward = top_right - top_left + bottom_right - bottom_left
    downward = bottom_left - top_left + bottom_right - top_right
    return rightward / 2, downward / 2


def _see(card: CardReading, reading: Reading, middle: complex) -> _Seen:
    corners, upright = _corners(card), 1j ** _quarters(reading)
    rightward, downward = _sides(corners)
    spot = _unmirrored(sum(corners) / 4 - middle, reading) * upright
    turn = phase(_unmirrored(rightward, reading) * upright)
    # Rows of pixels count downwards, and the table's y counts away from the reader.
    return _Seen(spot.conjugate(), -turn, abs(rightward * downward))


def _unmirrored(step: complex, reading: Reading) -> complex:
    return -step.conjugate() if reading.mirrored else step


def _quarters(reading: Reading) -> int:
    """The clockwise turns that put the picture upright. On a mat only the outlines tell."""
    if not reading.on_mat:
        return reading.rotation // 90
    rightward = sum(complex(*card.outline[1]) - complex(*card.outline[0]) for card in reading.cards)
    return -round(phase(_unmirrored(rightward, reading)) / (pi / 2))


def _fit(cards: Sequence[_Seen]) -> list[Lie] | None:
    """As near as may be to cards of the true size, around the middle of the picture."""
    xs, ys = [card.spot.real for card in cards], [card.spot.imag for card in cards]
    least = max((_scale_to_part(*pair) for pair in combinations(cards, 2)), default=0)
    most = min(_ratio(2 * SIDE, max(xs) - min(xs)), _ratio(FAR - NEAR, max(ys) - min(ys)))
    if least >= most:
        return None
    true = sqrt(CARD_WIDTH * CARD_HEIGHT / median(card.area for card in cards))
    scale = min(max(true, least), most)
    xs = _shifted([scale * x for x in xs], -SIDE, [SIDE] * len(cards))
    limits = [FAR if abs(x) < AISLE else SHORT_OF_AN_ARM for x in xs]
    ys = _shifted([scale * y for y in ys], NEAR, limits)
    if min(ys) < NEAR - GAP:
        return None
    return [Lie((x, y), card.turn) for x, y, card in zip(xs, ys, cards, strict=True)]


def _scale_to_part(one: _Seen, other: _Seen) -> float:
    """The least metres to a pixel at which two cards are clear of each other."""
    width, height = np.add(extent(one.turn), extent(other.turn)) / 2 + GAP
    step = one.spot - other.spot
    return min(_ratio(width, abs(step.real)), _ratio(height, abs(step.imag)))


def _ratio(metres: float, pixels: float) -> float:
    return float(metres / pixels) if pixels else inf


def _shifted(metres: Sequence[float], least: float, limits: Sequence[float]) -> list[float]:
    """All by one step, no longer than it takes to bring them to the `least`, within the limits."""
    room = min(limit - each for each, limit in zip(metres, limits, strict=True))
    step = min(max(0, least - min(metres)), room)
    return [each + step for each in metres]
