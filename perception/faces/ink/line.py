"""A line of print, lifted off its card."""

from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median
from typing import Self

import cv2
import numpy as np

from perception.geometry import Image

CUT = "its print is cut off or covered"
SHADED = "a shadow or a cover begins where its print ends"
AT_EDGE = "its print runs up to the edge, and may go on beyond it"
OFF_CENTRE = "its print alone is off centre, so a part may be hidden"
SIDEWAYS = "it lies sideways"
MARKED = "its print has a raised, lowered or stray mark"

LOWEST_GLYPH = 0.45  # of the height of its line


@dataclass(frozen=True, eq=False)
class Line:
    """The ink of one label, upright and with its paper taken away."""

    ink: Image
    """0 on paper and 1 on a stroke, cropped to the glyphs."""
    contrast: float
    """The share of the paper's light that the strokes take."""
    flaw: str | None = None
    """Why a reading of it could not be trusted."""
    stretch: float = 1.0
    """The factor on its breadth that gives the glyphs their usual proportions."""
    light: bool = False
    """Whether it is lighter than its paper."""

    @classmethod
    def joined(cls, lines: "list[Line]") -> "Line":
        """The lines of a label as one, on a common baseline."""
        if len(lines) == 1:
            return lines[0]
        bases = [_baseline(line.ink) for line in lines]
        above = max(bases)
        below = max(len(line.ink) - base for line, base in zip(lines, bases, strict=True))
        space = round(0.7 * above)
        padded = [
            np.pad(line.ink, ((above - base, below - len(line.ink) + base), (space, 0)))
            for line, base in zip(lines, bases, strict=True)
        ]
        flaw = next((line.flaw for line in lines if line.flaw), None)
        return replace(lines[0], ink=np.hstack(padded)[:, space:], flaw=flaw)

    @property
    def readable(self) -> bool:
        """Whether a reading could tell more than its flaw does, if only that it is a picture."""
        return self.flaw not in (CUT, SIDEWAYS)

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """The runs of inked columns, from the left. Glyphs that touch share one."""
        inked = np.concatenate([[False], self.ink.max(axis=0) > 0.35, [False]])
        runs = np.flatnonzero(np.diff(inked)).reshape(-1, 2)
        return [(max(start - 1, 0), end + 1) for start, end in runs.tolist()]

    @cached_property
    def pieces(self) -> list[Image]:
        return [self.ink[:, start:end] for start, end in self.spans]

    @cached_property
    def _heights(self) -> list[float]:
        return [float((piece.max(axis=1) > 0.4).mean()) for piece in self.pieces]

    @cached_property
    def shapes(self) -> int:
        """How many pieces are tall enough to be glyphs."""
        return sum(height > LOWEST_GLYPH for height in self._heights)

    @property
    def is_word(self) -> bool:
        """Whether it has more than two glyphs, be they blurred into one piece."""
        rows, columns = self.ink.shape
        return bool(self.shapes > 2 or (columns > 2.6 * rows and self.weight < 0.35))

    @property
    def is_smear(self) -> bool:
        """Whether it is long, thick and nearly all grey, as a word out of focus is."""
        rows, columns = self.ink.shape
        inked = self.ink[self.ink > 0.2]
        return bool(columns > 2 * rows and self.weight > 0.15 and np.mean(inked < 0.8) > 0.7)

    @property
    def signed_ends(self) -> tuple[bool, bool]:
        """Whether its first and its last piece are too low to be glyphs."""
        return self._heights[0] <= LOWEST_GLYPH, self._heights[-1] <= LOWEST_GLYPH

    @property
    def signs(self) -> int:
        """How many pieces are too low to be glyphs: points, dashes and the like."""
        return len(self.pieces) - self.shapes

    @cached_property
    def accents(self) -> int:
        """How many pieces have a dot or an accent that floats above them."""
        return sum(map(_has_accent, self.pieces))

    @property
    def weight(self) -> float:
        """The breadth of a stroke over the height of the line."""
        inked = (self.ink > 0.5).astype(np.uint8)
        contours, _ = cv2.findContours(inked, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
        rim = sum(cv2.arcLength(contour, True) for contour in contours)
        return 2 * cv2.countNonZero(inked) / max(rim, 1) / len(inked)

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
        first_inked = int(np.argmax(ink.max(axis=1) > 0.35))
        return replace(self, ink=ink[max(first_inked - 1, 0) :])

    def turned(self) -> Self:
        return replace(self, ink=self.ink[::-1, ::-1].copy())


def _has_accent(piece: Image) -> bool:
    """Whether its ink breaks off in the upper part, and goes on below."""
    upper = round(0.4 * len(piece))
    inked = (piece > 0.5).any(axis=1).astype(int)
    breaks_off = (np.diff(inked[:upper]) < 0).any()
    return bool(breaks_off and inked[upper:].any())


def _baseline(ink: Image) -> int:
    weight = ink.sum(axis=1)
    return int(np.flatnonzero(weight >= 0.5 * median(weight))[-1]) + 1
