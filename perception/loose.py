"""Notice print wherever it lies, so that a card is found even if its edge cannot be traced."""

from functools import cached_property

import cv2
import numpy as np

from perception.geometry import Image, Quad
from perception.ink import Blot, darkness, join_rows

BROADEST_STROKE = 13  # pixels
SHORTEST_PRINT = 5
FAINTEST_PRINT = 0.21
WORD_GAP = 1.2  # narrower than on a card, since the next card may be close
MOST_GLYPHS = 700
GRAIN = 9  # how many times darker than the paper above and below it a glyph must be
BOLD = 0.65  # of the greatest contrast
MANY_WORDS = 8
SLENDEREST = 9  # a glyph's height over its width; more is a streak in the wood


class LoosePrint:
    """The glyphs in a grey picture that no card accounts for yet."""

    def __init__(self, grey: Image) -> None:
        self._grey = grey
        ink = darkness(grey, BROADEST_STROKE)
        self._mask = (ink > FAINTEST_PRINT).astype(np.uint8)
        # Tracing a sparse mask is much faster than numbering its components.
        contours, _ = cv2.findContours(self._mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
        boxes = [box for box in map(cv2.boundingRect, contours) if self._is_glyph(*box)]
        glyphs = [
            Blot(x, y, x + w, y + h, float(ink[y : y + h, x : x + w].max()), ())
            for x, y, w, h in boxes
        ]
        # The grain of a table makes marks by the thousand, but none has clean paper around it.
        sums = cv2.integral(ink)
        clarity = {glyph: glyph.contrast - GRAIN * _ink_around(glyph, sums) for glyph in glyphs}
        clear = [glyph for glyph in glyphs if clarity[glyph] > 0]
        self._glyphs = sorted(clear, key=lambda glyph: -clarity[glyph])[:MOST_GLYPHS]

    @cached_property
    def _words(self) -> list[Blot]:
        return self._rows(self._glyphs)

    def fills(self, shape: Quad) -> bool:
        """Whether the shape holds the words of several cards that touch, on a board of many."""
        if len(self._glyphs) < 4 * MANY_WORDS or len(self._words) < MANY_WORDS:
            return False
        held = [word for word in self._words if shape.holds(word.centre)]
        if not 0 < len(held) < MANY_WORDS:
            return bool(held)
        main = max(held, key=lambda word: word.contrast**2 * word.height)
        return any(
            word.height > 0.7 * main.height
            and word.contrast > 0.8 * main.contrast
            and (word.gap_to(main) > 3 * main.height or word.rows_shared(main) < -3.5 * main.height)
            for word in held
        )

    def outside(self, cards: list[Quad]) -> list[Quad]:
        """Boxes around the words that lie on a plain ground and on none of these cards."""
        glyphs = [g for g in self._glyphs if not any(card.holds(g.centre) for card in cards)]
        return [self._box(row) for row in self._rows(glyphs)]

    def _rows(self, glyphs: list[Blot]) -> list[Blot]:
        """Bold print is joined first, before a chain of streaks in the wood can swallow it."""
        words: list[Blot] = []
        for faintest in (BOLD * max((glyph.contrast for glyph in glyphs), default=0), 0):
            free = [
                glyph
                for glyph in glyphs
                if glyph.contrast > faintest
                and not any(word.gap_to(glyph) < 0 < word.rows_shared(glyph) for word in words)
            ]
            words += [
                row
                for row in join_rows(free, SHORTEST_PRINT, WORD_GAP)
                if row.width > 0.8 * row.height and self._stands_alone(row)
            ]
        return words

    def _is_glyph(self, x: int, y: int, w: int, h: int) -> bool:
        return (
            SHORTEST_PRINT <= h < len(self._mask) / 4
            and w < 9 * h
            and h < SLENDEREST * w
            and cv2.countNonZero(self._mask[y : y + h, x : x + w]) > 0.2 * w * h
        )

    def _stands_alone(self, row: Blot) -> bool:
        """Whether even paper surrounds the row."""
        near, far = 2, max(4, row.height // 2)
        if min(row.left, row.top) < far:
            return False
        patch = self._grey[row.top - far : row.bottom + far, row.left - far : row.right + far]
        ring = np.ones(patch.shape, bool)
        ring[far - near : far + row.height + near, far - near : far + row.width + near] = False
        paper = np.sort(patch[ring])
        darkest, usual = float(paper[len(paper) // 20]), float(paper[len(paper) // 2])
        return usual - darkest < 0.4 * (usual - float(patch.min()))

    def _box(self, row: Blot) -> Quad:
        """The row's box, turned with it if it is long enough to show a slope."""
        if row.width < 2.2 * row.height:
            return Quad.upright(row.left, row.top, row.right, row.bottom)
        strokes = np.argwhere(self._mask[row.top : row.bottom, row.left : row.right])
        points = np.add(strokes[:, ::-1], (row.left, row.top)).astype(np.float32)
        return Quad.through(cv2.boxPoints(cv2.minAreaRect(points)))


def _ink_around(glyph: Blot, sums: Image) -> float:
    """The mean darkness of the bands just above and below a glyph, from an integral picture."""
    height, width = (side - 1 for side in sums.shape)
    reach, depth = glyph.height // 2, max(2, glyph.height // 4)
    left, right = max(glyph.left - reach, 0), min(glyph.right + reach, width)
    ink = 0.0
    for start in (glyph.top - 1 - depth, glyph.bottom + 1):
        top, bottom = (min(max(y, 0), height) for y in (start, start + depth))
        ink += sums[bottom, right] - sums[bottom, left] - sums[top, right] + sums[top, left]
    return ink / (2 * depth * (right - left))
