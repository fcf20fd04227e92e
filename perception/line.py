"""A line of print, lifted off its card."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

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
        """Whether all pieces are of one height, as capitals are."""
        return min(self._heights, default=0) > 0.85 * max(self._heights, default=0)

    def turned(self) -> Self:
        return replace(self, ink=self.ink[::-1, ::-1].copy())
