"""Notice print wherever it lies, so that a card is found even if its edge cannot be traced."""

import cv2
import numpy as np

from perception.geometry import Image, Quad
from perception.ink import Blot, darkness, join_rows

BROADEST_STROKE = 13  # pixels
SHORTEST_PRINT = 5
FAINTEST_PRINT = 0.21
WORD_GAP = 1.2  # narrower than on a card, since the next card may be close
MOST_GLYPHS = 500


class LoosePrint:
    """The glyphs in a grey picture that no card accounts for yet."""

    def __init__(self, grey: Image) -> None:
        self._grey = grey
        self._mask = (darkness(grey, BROADEST_STROKE) > FAINTEST_PRINT).astype(np.uint8)
        # Tracing a sparse mask is much faster than numbering its components.
        contours, _ = cv2.findContours(self._mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
        boxes = [box for box in map(cv2.boundingRect, contours) if self._is_glyph(*box)]
        tallest = sorted(boxes, key=lambda box: -box[3])[:MOST_GLYPHS]
        self._glyphs = [Blot(x, y, x + w, y + h, 1.0, ()) for x, y, w, h in tallest]

    def outside(self, cards: list[Quad]) -> list[Quad]:
        """Boxes around the words that lie on a plain ground and on none of these cards."""
        glyphs = [g for g in self._glyphs if not any(card.holds(g.centre) for card in cards)]
        return [
            self._box(row)
            for row in join_rows(glyphs, SHORTEST_PRINT, WORD_GAP)
            if row.width > 0.8 * row.height and self._stands_alone(row)
        ]

    def _is_glyph(self, x: int, y: int, w: int, h: int) -> bool:
        return (
            SHORTEST_PRINT <= h < len(self._mask) / 4
            and w < 9 * h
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
