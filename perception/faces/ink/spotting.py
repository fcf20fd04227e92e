"""A quick look for anything like a glyph, to tell whether the cards in hand are all there are."""

from collections.abc import Iterator

import cv2
import numpy as np

from perception.faces.ink.blots import bare_paper, darkness
from perception.faces.noise import BEYOND_NOISE
from perception.geometry import Image, Quad, blacked_out

BROADEST_STROKE = 13  # pixels
SHORTEST_PRINT = 4
FAINTEST_PRINT = 0.18
GRAIN = 9  # how many times darker than the paper above and below it a glyph must be
SLENDEREST = 12  # a glyph's length over its breadth; more is a streak in the wood


def glyphs_outside(cards: list[Quad], grey: Image) -> Iterator[Quad]:
    """A box around each small dark shape that has clean paper around it, and lies on no card."""
    taken = [card.grown(2) for card in cards]
    # Between two white cards, a strip of dark table would pass for a stroke.
    grey = blacked_out(grey, taken)
    paper = bare_paper(grey, BROADEST_STROKE)
    is_beyond_noise = cv2.subtract(paper, grey) > BEYOND_NOISE
    if not blacked_out(is_beyond_noise.view(np.uint8), taken).any():  # as on a plain table
        return
    ink = darkness(grey, paper)
    mask = blacked_out((is_beyond_noise & (ink > FAINTEST_PRINT)).view(np.uint8), taken)
    # Tracing a sparse mask is much faster than numbering its components.
    contours, _ = cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    for x, y, w, h in map(cv2.boundingRect, contours):
        if _is_glyph(x, y, w, h, mask, ink):
            yield Quad.upright(x, y, x + w, y + h)


def _is_glyph(x: int, y: int, w: int, h: int, mask: Image, ink: Image) -> bool:
    has_the_height = SHORTEST_PRINT <= h < len(mask) / 4
    is_streak = w >= SLENDEREST * h or h >= SLENDEREST * w
    if is_streak or not has_the_height:
        return False
    if cv2.countNonZero(mask[y : y + h, x : x + w]) < 0.2 * w * h:
        return False
    # The grain of a table makes marks by the thousand, but none has clean paper around it.
    depth, columns = max(2, h // 4), slice(max(x - h // 2, 0), x + w + h // 2)
    above = ink[max(y - 1 - depth, 0) : y, columns][:-1]
    below = ink[y + h + 1 :, columns][:depth]
    if not (above.size and below.size):
        return False
    around = (above.mean() + below.mean()) / 2
    return bool(ink[y : y + h, x : x + w].max() > GRAIN * around)
