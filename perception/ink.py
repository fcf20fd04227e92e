"""Lift the most prominent print off a card's face."""

from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

import cv2
import numpy as np

from perception.geometry import Image
from perception.line import CUT, SIDEWAYS, Line

FACE_HEIGHT = 144  # pixels; the lengths below are pixels of a face this high
RIM = 3  # cut off all round, since an outline is never exact
BROADEST_STROKE = 35
SHORTEST_PRINT = 7
FAINTEST_PRINT = 0.12  # the share of the paper's light that ink must take
COVER = 0.6  # of the paper's light; a shadow does not fall to this within a glyph's breadth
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


def find_print(face: Image, cropped: bool) -> Line | None:
    """The most prominent print on a grey face, dark on light or light on dark; None if blank.

    A face is `cropped` if the card may go on beyond the picture.
    """
    face = cv2.GaussianBlur(face[RIM:-RIM, RIM:-RIM], (3, 3), 0.6)
    face = _dark_on_light(face)
    ink = darkness(face, BROADEST_STROKE)
    ink -= np.median(ink[::4, ::4])
    numbered, blots = _blots(ink)
    height, width = ink.shape
    inside = [b for b in blots if min(b.left, b.top, width - b.right, height - b.bottom) > 0]
    rows = list(
        join_rows([b for b in inside if not _is_ornament(b, numbered)], SHORTEST_PRINT, WORD_GAP)
    )
    if not rows:
        return None
    best = max(rows, key=_prominence)
    block = sorted((row for row in rows if _continues(best, row)), key=lambda row: row.top)
    strips = [_strip(row, ink, numbered) for row in block]
    at_edge = [blot for blot in blots if blot not in inside]
    cut = any(_cuts(blot, row, numbered) for blot in at_edge for row in block)
    cut |= cropped and min(best.left, width - best.right) < 0.7 * best.height
    cut |= _runs_under_cover(best, face)
    flaw = CUT if cut else SIDEWAYS if _is_stacked(best, rows) else None
    return Line(_side_by_side(strips), best.contrast, flaw)


def darkness(grey: Image, broadest: int) -> Image:
    """The share of the surrounding light that each pixel lacks. Shadows cancel out of it."""
    paper = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, np.ones((broadest, broadest), np.uint8))
    # The added light keeps the noise of a black surface from counting as print.
    return cv2.divide(cv2.subtract(paper, grey), paper.astype(np.float32) + 20, dtype=cv2.CV_32F)


def join_rows(blots: list[Blot], shortest: int, word_gap: float) -> Iterator[Blot]:
    """Gather blots into lines of print, each grown from its boldest glyph."""
    free = sorted(blots, key=lambda blot: -blot.height * blot.contrast)
    while free:
        row = seed = free.pop(0)
        if seed.height < shortest:
            continue
        while near := [blot for blot in free if _belongs(blot, row, seed, word_gap)]:
            for blot in near:
                row = row.joined(blot)
                free.remove(blot)
        yield row


def _dark_on_light(face: Image) -> Image:
    h, w = face.shape
    middle = np.sort(face[h // 8 : -h // 8 : 2, w // 8 : -w // 8 : 2], axis=None).astype(int)
    darkest, paper, lightest = middle[[len(middle) // 200, len(middle) // 2, -len(middle) // 200]]
    return cv2.bitwise_not(face) if lightest - paper > 3 * (paper - darkest) + 30 else face


def _blots(ink: Image) -> tuple[Image, list[Blot]]:
    # A stroke is judged against its neighbours, so that print under glare is kept whole.
    peak = cv2.dilate(ink, np.ones((13, 13), np.uint8))
    noise = float(np.median(np.abs(ink[::4, ::4])))
    faintest = max(FAINTEST_PRINT, 9 * noise, 0.26 * float(ink[12:-12, 12:-12].max(initial=0)))
    mask = (ink > np.maximum(0.45 * peak, 0.6 * faintest)).astype(np.uint8)
    _, numbered, boxes, _ = cv2.connectedComponentsWithStats(mask)
    blots = []
    for number, (x, y, w, h, area) in enumerate(boxes.tolist()):
        if number and area >= 4:
            box = np.s_[y : y + h, x : x + w]
            contrast = float(ink[box][numbered[box] == number].max())
            if contrast > faintest:
                blots.append(Blot(x, y, x + w, y + h, contrast, (number,)))
    return numbered, blots


def _is_ornament(blot: Blot, numbered: Image) -> bool:
    """Whether this is a rule or a frame, whole or in part."""
    height, width = numbered.shape
    if blot.width > 14 * blot.height or blot.height > 14 * blot.width:
        return True
    if blot.height > 5 * blot.width and not 0.08 * width < blot.centre[0] < 0.92 * width:
        return True
    if blot.width < 0.4 * width and blot.height < 0.6 * height:
        return False
    own = numbered[blot.top : blot.bottom, blot.left : blot.right] == blot.numbers[0]
    return bool(own.mean() < 0.14)


def _belongs(blot: Blot, row: Blot, seed: Blot, word_gap: float) -> bool:
    if blot.contrast < 0.4 * seed.contrast or blot.height > 1.7 * seed.height:
        return False
    gap, shared = row.gap_to(blot), row.rows_shared(blot)
    if shared > 0.6 * blot.height:
        return gap < seed.height * (word_gap if blot.height > 0.45 * seed.height else 0.4)
    if shared > 0.2 * blot.height:  # the rest of a glyph that blur has broken
        return gap < 0
    is_mark = blot.height < 0.35 * row.height and blot.width < 0.8 * row.height
    is_accent_or_underscore = blot.top < row.top or blot.width > 2.5 * blot.height
    return gap < 0 and shared > -0.2 * row.height and is_mark and is_accent_or_underscore


def _prominence(row: Blot) -> float:
    # Breadth counts a little, so that a word beats an emblem or a stroke of its own height.
    return float(row.height * row.contrast**1.5 * min(row.width / row.height, 3) ** 0.6)


def _continues(best: Blot, row: Blot) -> bool:
    """Whether `row` is a line of the same label as `best`: close by, and in the same print."""
    return (
        0.72 < row.height / best.height < 1.4
        and row.contrast > 0.82 * best.contrast
        and row.width > 0.5 * row.height
        and row.gap_to(best) < 0
        and row.rows_shared(best) > -2.2 * best.height
    ) or row is best


def _is_stacked(best: Blot, rows: list[Blot]) -> bool:
    """Whether the row is a glyph among others above or below it, as in a word on its side."""
    return best.width < 2.2 * best.height and any(
        row is not best
        and row.gap_to(best) < -0.6 * max(row.width, best.width)
        and row.rows_shared(best) > -0.5 * best.width
        and row.contrast > 0.7 * best.contrast
        and row.height > 0.3 * row.width
        for row in rows
    )


def _cuts(blot: Blot, row: Blot, numbered: Image) -> bool:
    """Whether ink that reaches the face's edge could be hiding a glyph of the row."""
    reach = round(0.4 * row.height)
    beside = numbered[row.top : row.bottom, max(row.left - reach, 0) : row.right + reach]
    own = beside == blot.numbers[0]
    return bool(blot.contrast > 0.6 * row.contrast and own.sum() > 0.08 * row.height**2)


def _runs_under_cover(row: Blot, face: Image) -> bool:
    """Whether the paper ends at one end of the row, under something too broad to pass for ink."""
    light = face[max(row.top - 2, 0) : row.bottom + 2].max(axis=0).astype(float)
    reach = max(2, row.height // 3)
    ends = (
        (
            (light[row.left + reach // 2], light[max(row.left - reach, 0)]),
            (light[row.right - 1 - reach // 2], light[min(row.right + reach, len(light) - 1)]),
        )
        if row.width > reach
        else ()
    )
    return sum(beyond < COVER * within for within, beyond in ends) == 1


def _strip(row: Blot, ink: Image, numbered: Image) -> Image:
    """The row's own ink, at full strength all along."""
    box = np.s_[max(row.top - 1, 0) : row.bottom + 1, max(row.left - 1, 0) : row.right + 1]
    strip = np.where(np.isin(numbered[box], (0, *row.numbers)), ink[box], 0)
    reach = row.height | 1
    strength = cv2.dilate(strip.max(axis=0, keepdims=True), np.ones((1, reach), np.uint8))
    strength = np.maximum(cv2.blur(strength, (reach, 1)), 0.4 * row.contrast)
    return np.asarray(np.clip(strip / strength, 0, 1), np.float32)


def _side_by_side(strips: list[Image]) -> Image:
    """The lines of a label as one, on a common baseline."""
    if len(strips) == 1:
        return strips[0]
    bases = [_baseline(strip) for strip in strips]
    above = max(bases)
    below = max(len(strip) - base for strip, base in zip(strips, bases, strict=True))
    space = round(0.7 * above)
    padded = [
        np.pad(strip, ((above - base, below - len(strip) + base), (space, 0)))
        for strip, base in zip(strips, bases, strict=True)
    ]
    return np.hstack(padded)[:, space:]


def _baseline(strip: Image) -> int:
    weight = strip.sum(axis=1)
    return int(np.flatnonzero(weight > 0.5 * median(weight))[-1]) + 1
