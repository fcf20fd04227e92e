"""Guess where pictures lie whose cards show no edge, as in deep shadow, by the other cards' size.

A card that went unseen would give its neighbours the wrong places.
"""

from collections.abc import Iterator
from itertools import product
from statistics import median

import cv2
import numpy as np

from perception.faces.noise import BEYOND_NOISE
from perception.finding.cards import SEARCH_SIZE, Card
from perception.geometry import Image, Points, Quad, blacked_out, shrink, square

INK = 0.8  # of the light around it, which a mark reflects at most
MOST_MARKS = 12
OVERLAP = 0.1  # of a guessed card, that may lie on another
# How a card may differ from the others: by a turn in radians, a scale, and a drop in its height.
POSES = list(product((0, -0.14, 0.14), (1, 0.88, 1.13), (0, -0.09, 0.09)))


def guess_edgeless(cards: list[Card], frame: Image) -> list[Quad]:
    """An outline around each cluster of ink beside these cards."""
    edged = [card for card in cards if card.edged and card.marked]
    peers = [card.outline for card in [each for each in edged if each.recognised] or edged]
    if not peers:
        return []
    width, height = median(o.width for o in peers), median(o.height for o in peers)
    rightward = sum(outline.rightward for outline in peers)
    # A smaller shape may be the very picture of a card that has no edge.
    taken = peers + [card.outline for card in edged if card.outline.area > width * height / 2]
    marks = _marks(frame, taken, width, height)
    guesses = [Quad.around(centre, width, height, rightward) for centre in marks]
    # The table between two cards is a dark mark too, but no card has room there.
    return [guess for guess in guesses if has_room(guess, taken)]


def has_room(guess: Quad, taken: list[Quad]) -> bool:
    return all(guess.share_in(outline) < OVERLAP for outline in taken)


def _marks(frame: Image, taken: list[Quad], width: float, height: float) -> list[Points]:
    """The middle of each cluster of ink that would fit a card, the largest first."""
    small, scale = shrink(frame, SEARCH_SIZE // 2)
    blue, green, red = cv2.split(small)
    darkest = cv2.GaussianBlur(cv2.min(cv2.min(blue, green), red), (0, 0), 0.5)
    covered = [outline.grown(0.15 * height).scaled(1 / scale) for outline in taken]
    # Between two white cards, a patch of dark table would pass for a mark.
    darkest = blacked_out(darkest, covered)
    light = cv2.morphologyEx(darkest, cv2.MORPH_CLOSE, square(0.8 * height / scale))
    is_ink = (darkest < INK * light) & (light - darkest > BEYOND_NOISE)
    ink = blacked_out(is_ink.astype(np.uint8), covered)
    clusters = cv2.morphologyEx(ink, cv2.MORPH_CLOSE, square(0.5 * height / scale))
    boxes = cv2.connectedComponentsWithStats(clusters)[2][1:].tolist()
    centres = []
    for left, top, across, down, _ in sorted(boxes, key=lambda box: -box[4]):
        box = Quad.upright(left, top, left + across, top + down).scaled(scale)
        if 0.15 * height < box.width < 1.1 * width and 0.15 * height < box.height < 1.1 * height:
            centres.append(box.centre)
    return centres[:MOST_MARKS]


def poses(guess: Quad) -> Iterator[Quad]:
    for turn, scale, drop in POSES:
        centre = guess.centre + np.array((0, drop * guess.height), np.float32)
        rightward = guess.rightward * np.exp(1j * turn)
        yield Quad.around(centre, scale * guess.width, scale * guess.height, rightward)
