"""A line of print, lifted off its card."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import cv2
import numpy as np

from perception.geometry import Image

CUT = "its print is cut off or covered"
SIDEWAYS = "it lies sideways"


@dataclass(frozen=True, eq=False)
class Line:
    ink: Image
    """0 on paper and 1 on a stroke, cropped to the glyphs."""
    contrast: float
    """The share of the paper's light that the strokes take."""
    flaw: str | None = None
    """Why no reading of it could be trusted."""
    stretch: float = 1.0
    """The factor on its breadth that gives the glyphs their usual proportions."""

    @cached_property
    def pieces(self) -> list[Image]:
        """The parts between blank columns, from the left. Glyphs that touch make one piece."""
        inked = np.concatenate([[False], self.ink.max(axis=0) > 0.35, [False]])
        runs = np.flatnonzero(np.diff(inked)).reshape(-1, 2)
        return [self.ink[:, max(start - 1, 0) : end + 1] for start, end in runs]

    @cached_property
    def _heights(self) -> list[float]:
        return [float((piece.max(axis=1) > 0.4).mean()) for piece in self.pieces]

    @cached_property
    def shapes(self) -> int:
        """How many pieces are tall enough to be glyphs."""
        return sum(height > 0.45 for height in self._heights)

    @property
    def even(self) -> bool:
        """Whether all pieces are of one height."""
        return min(self._heights, default=0) > 0.85 * max(self._heights, default=0)

    @cached_property
    def level(self) -> bool:
        """Whether the glyphs all reach one height, as capitals do. They may touch."""
        inked = self.ink > 0.5
        rows = np.flatnonzero(inked.any(axis=1))
        if not len(rows):
            return False
        height, columns = rows[-1] + 1 - rows[0], inked.any(axis=0)
        drop = np.where(columns, (inked.argmax(axis=0) - rows[0]) / height, 1)
        # The highest ink nearby bridges the notch of a Y and the shoulders of an A.
        reach = np.ones((1, round(0.3 * height) | 1), np.uint8)
        skyline = cv2.erode(drop[None].astype(np.float32), reach)[0][columns]
        return bool(((skyline > 0.15) & (skyline < 0.45)).mean() < 0.2)

    def without_accents(self) -> Self:
        """The line less the marks above its letters. The dot of an i stays."""
        _, numbered, boxes, _ = cv2.connectedComponentsWithStats((self.ink > 0.35).astype(np.uint8))
        widths = dict(enumerate(boxes[:, cv2.CC_STAT_WIDTH].tolist()))
        ink, rows = self.ink.copy(), len(self.ink)
        for x, y, w, h, _ in boxes[1:].tolist():
            if y + h < 0.36 * rows:
                under = set(numbered[y + h :, x : x + w].ravel().tolist()) - {0}
                if any(widths[number] > 0.33 * rows for number in map(int, under)):
                    ink[: y + h + 1, max(x - 2, 0) : x + w + 2] = 0
        return replace(self, ink=ink[max(int(np.argmax(ink.max(axis=1) > 0.35)) - 1, 0) :])

    def turned(self) -> Self:
        return replace(self, ink=self.ink[::-1, ::-1].copy())
