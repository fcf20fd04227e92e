"""Connected patches of ink, and the rows that they form. Lengths are pixels of a rectified face."""

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from perception.geometry import Image, usual_level

SHORTEST_PRINT = 6
FAINTEST_PRINT = 0.12  # the share of the paper's light that ink must take
WORD_GAP = 1.9  # the widest gap within a line, in heights of its print


class Blot(NamedTuple):
    """A connected patch of ink, or the box around several."""

    left: int
    top: int
    right: int
    bottom: int
    contrast: float
    numbers: tuple[int, ...]  # in the map of connected components

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    @property
    def prominence(self) -> float:
        return prominence(self.width, self.height, self.contrast)

    def is_within(self, rows: int, columns: int) -> bool:
        """Whether it touches no side of a picture of that size."""
        return min(self.left, self.top, columns - self.right, rows - self.bottom) > 0

    def gap_to(self, other: "Blot") -> int:
        return max(self.left - other.right, other.left - self.right)

    def rows_shared(self, other: "Blot") -> int:
        return min(self.bottom, other.bottom) - max(self.top, other.top)

    def joined(self, other: "Blot") -> "Blot":
        return Blot(
            min(self.left, other.left),
            min(self.top, other.top),
            max(self.right, other.right),
            max(self.bottom, other.bottom),
            max(self.contrast, other.contrast),
            self.numbers + other.numbers,
        )


def bare_paper(grey: Image, broadest: int) -> Image:
    """The picture without its dark strokes, up to that breadth."""
    # Without a margin, the wedge that a shadow makes with the picture's edge would pass for ink.
    margin = broadest // 2 + 1
    wider = cv2.copyMakeBorder(grey, margin, margin, margin, margin, cv2.BORDER_REPLICATE)
    paper = cv2.morphologyEx(wider, cv2.MORPH_CLOSE, np.ones((broadest, broadest), np.uint8))
    return paper[margin:-margin, margin:-margin]


def darkness(grey: Image, paper: Image) -> Image:
    """The share of the paper's light that each pixel lacks. Shadows cancel out of it."""
    # The added light keeps the noise of a black surface from counting as print.
    return cv2.divide(cv2.subtract(paper, grey), paper.astype(np.float32) + 20, dtype=cv2.CV_32F)


def find_blots(ink: Image, middle: tuple[slice, slice]) -> tuple[Image, list[Blot]]:
    """A map of the connected components, and those of them that are dark enough for print."""
    # A stroke is judged against its neighbours, so that print under glare is kept whole.
    peak = cv2.dilate(ink, np.ones((13, 13), np.uint8))
    noise = usual_level(np.abs(ink))
    faintest = max(FAINTEST_PRINT, 9 * noise, 0.26 * float(ink[middle].max(initial=0)))
    mask = (ink > np.maximum(0.45 * peak, 0.6 * faintest)).astype(np.uint8)
    numbered, boxes = _components(mask)
    blots = []
    for number, (x, y, w, h, area) in enumerate(boxes.tolist()):
        if number and area >= 4:
            box = np.s_[y : y + h, x : x + w]
            contrast = float(ink[box][numbered[box] == number].max())
            if contrast > faintest:
                blots.append(Blot(x, y, x + w, y + h, contrast, (number,)))
    return numbered, blots


def _components(mask: Image) -> tuple[Image, Image]:
    """Their map, and the box and area of each. Most of a face is bare, and need not be searched."""
    left, top, width, height = cv2.boundingRect(mask)
    inked = np.s_[top : top + max(height, 1), left : left + max(width, 1)]
    numbered = np.zeros(mask.shape, np.int32)
    _, numbered[inked], boxes, _ = cv2.connectedComponentsWithStats(mask[inked])
    return numbered, np.add(boxes, (left, top, 0, 0, 0))


def join_rows(blots: list[Blot]) -> Iterator[Blot]:
    """Gather blots into lines of print, each grown from its boldest glyph."""
    free = sorted(blots, key=lambda blot: -blot.height * blot.contrast)
    while free:
        row = seed = free.pop(0)
        if seed.height < SHORTEST_PRINT:
            continue
        while near := [blot for blot in free if _belongs(blot, row, seed)]:
            for blot in near:
                row = row.joined(blot)
                free.remove(blot)
        yield row


def _belongs(blot: Blot, row: Blot, seed: Blot) -> bool:
    if blot.contrast < 0.4 * seed.contrast or blot.height > 1.7 * seed.height:
        return False
    gap, shared = row.gap_to(blot), row.rows_shared(blot)
    if blot.height > 0.5 * seed.height:
        is_glyph = shared > 0.6 * blot.height and gap < WORD_GAP * seed.height
        return is_glyph or (shared > 0.2 * blot.height and gap < 0)  # or its rest, broken by blur
    if blot.width > 1.3 * seed.height:
        return shared > 0.6 * blot.height and gap < 0.4 * seed.height
    if shared > 0.2 * blot.height:  # a sign or a point
        return gap < 0.7 * seed.height
    is_accent_or_underscore = blot.top < row.top or blot.width > 2.5 * blot.height
    reach = 0.3 if is_accent_or_underscore else 0.12  # a cedilla hangs closer than small print
    return gap < 0.1 * seed.height and shared > -reach * seed.height


def is_ornament(blot: Blot, numbered: Image) -> bool:
    """Whether this is a rule or a frame, whole or in part."""
    height, width = numbered.shape
    length, breadth = max(blot.width, blot.height), min(blot.width, blot.height)
    if length > max(14 * breadth, 0.5 * height):  # an I in pen is as thin, but shorter
        return True
    if blot.height > 5 * blot.width and not 0.08 * width < blot.centre[0] < 0.92 * width:
        return True
    if blot.width < 0.4 * width and blot.height < 0.6 * height:
        return False
    own = numbered[blot.top : blot.bottom, blot.left : blot.right] == blot.numbers[0]
    return bool(own.mean() < 0.14)


def prominence(width: float, height: float, contrast: float) -> float:
    # Breadth counts a little, so that a word beats an emblem or a stroke of its own height.
    return float(height * contrast**1.5 * min(width / height, 3) ** 0.6)
