"""Find the pictures of cards that show no edge, as in deep shadow or on a table as white as they.

A card that went unseen would give its neighbours the wrong places.
"""

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from perception.faces.noise import BEYOND_NOISE
from perception.finding.cards import SEARCH_SIZE, is_in_view
from perception.geometry import Image, Quad, blacked_out, shrink, square

INK = 0.8  # of the light around it, which a mark reflects at most
MOST_MARKS = 12
OVERLAP = 0.1  # of a guessed card, that may lie on another
BREADTHS = 0.12, 0.25, 0.5  # that a card may have, as shares of the picture's


class Marks(NamedTuple):
    """A cluster of ink."""

    box: Quad
    ink: Image
    """Its depth all over a copy of the frame, which is 0 beyond the cluster."""
    scale: int
    """By which that copy is smaller."""


def find_marks(frame: Image, taken: list[Quad], breadth: float | None) -> list[Marks]:
    """The clusters beside these cards that would fit a card of that breadth, or else of any."""
    small, scale = shrink(frame, SEARCH_SIZE // 2 if breadth else SEARCH_SIZE)
    blue, green, red = cv2.split(small)
    darkest = cv2.GaussianBlur(cv2.min(cv2.min(blue, green), red), (0, 0), 0.5)
    covered = [outline.grown(0.15 * outline.breadth).scaled(1 / scale) for outline in taken]
    # Between two white cards, a patch of dark table would pass for a mark.
    darkest = blacked_out(darkest, covered)
    breadths = [breadth / scale] if breadth else [share * min(darkest.shape) for share in BREADTHS]
    found: list[Marks] = []
    for each in breadths:
        for marks in _clusters(darkest, covered, each, scale):
            if not any(marks.box.coincides(other.box) for other in found):
                found.append(marks)
    whole = [marks for marks in found if is_in_view(marks.box, frame[..., 0])]
    return sorted(whole, key=lambda marks: -marks.box.area)[:MOST_MARKS]


def has_room(guess: Quad, taken: list[Quad]) -> bool:
    return all(guess.share_in(outline) < OVERLAP for outline in taken)


def _clusters(darkest: Image, covered: list[Quad], breadth: float, scale: int) -> Iterator[Marks]:
    light = cv2.morphologyEx(darkest, cv2.MORPH_CLOSE, square(0.8 * breadth))
    is_ink = (darkest < INK * light) & (light - darkest > BEYOND_NOISE)
    ink = blacked_out(is_ink.astype(np.uint8), covered)
    clusters = cv2.morphologyEx(ink, cv2.MORPH_CLOSE, square(0.4 * breadth))
    _, numbered, boxes, _ = cv2.connectedComponentsWithStats(clusters)
    for number, (left, top, across, down, _) in enumerate(boxes.tolist()):
        if number and 0.15 * breadth < min(across, down) and max(across, down) < 2 * breadth:
            depth = (1 - darkest / (light + np.float32(1))) * (numbered == number)
            yield Marks(
                Quad.upright(left, top, left + across, top + down).scaled(scale), depth, scale
            )
