"""Lift print off its paper: the most prominent on a card's face, or a line that was pointed out."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from perception.faces.ink.blots import (
    Blot,
    bare_paper,
    darkness,
    find_blots,
    is_ornament,
    join_rows,
    prominence,
)
from perception.faces.ink.line import CUT, MARKED, SIDEWAYS, Line
from perception.geometry import Image, Quad, usual_level

FACE_HEIGHT = 120  # pixels; the lengths below are pixels of a face this high
RIM = 3  # cut off all round, since an outline is never exact
BROADEST_STROKE = 31
SPECK = 4  # pixels of the frame; what is lower is no print
SURROUND = 1.0, 0.45  # taken with a line, beside and above it, in the height of its box
WIDENINGS = 0, 2, 5  # added to that, in turn, while the line seems to go on
LINE_HEIGHT = 96  # pixels of a line with that surround


@dataclass(frozen=True, eq=False)
class Print:
    """A label and where it lies in the frame."""

    line: Line
    box: Quad
    height: float
    """Of one of its lines, in the frame's pixels."""
    alone: bool = True
    """Whether nothing else on its face could be taken for the label."""

    @property
    def prominence(self) -> float:
        return prominence(self.box.width, self.height, self.line.contrast)

    def lies_in(self, outline: Quad) -> bool:
        return self.box.share_in(outline) > 0.97

    def surroundings(self, frame: Image, height: int, beside: int, above: int) -> Image:
        """The label, upright and with lines of that height, within margins. All are pixels."""
        scale = height / self.height
        columns, rows = (max(1, round(scale * side)) for side in (self.box.width, self.box.height))
        # Without perspective, which would be magnified beyond all bounds far from a small box.
        a, b, c, d = self.box.corners
        across = (b - a + c - d) / 4 * (1 + 2 * beside / columns)
        down = (d - a + c - b) / 4 * (1 + 2 * above / rows)
        corners = np.array([-across - down, across - down, across + down, down - across])
        size = columns + 2 * beside, rows + 2 * above
        return cv2.resize(Quad(corners + self.box.centre).rectify(frame, size[1]), size)

    def flawed(self, flaw: str | None) -> "Print":
        return replace(self, line=replace(self.line, flaw=flaw))


def lift_face(outline: Quad, grey: Image) -> Print | None:
    """The most prominent print on a card, dark on light or light on dark; None if it is blank."""
    patch = _Patch(outline, grey, FACE_HEIGHT)
    if not patch.rows:
        return None
    best = max(patch.rows, key=lambda row: row.prominence)
    if best.height * outline.height / FACE_HEIGHT < SPECK:
        return None
    block = sorted((row for row in patch.rows if _continues(best, row)), key=lambda row: row.top)
    others = [row for row in patch.rows if row not in block]
    alone = all(row.prominence < 0.4 * best.prominence for row in others)
    return replace(patch.lift(block), alone=alone)


def lift_line(box: Quad, grey: Image) -> Print | None:
    """The print that runs through the middle of a box, also where it goes on beyond the box."""
    for widening in WIDENINGS:
        patch = _Patch(box.padded(SURROUND[0] + widening, SURROUND[1]), grey, LINE_HEIGHT, box)
        if not (row := patch.central_row()):
            return None
        if not patch.may_go_on(row):
            return patch.lift([row])
    return patch.lift([row]).flawed(CUT) if row else None


class _Patch:
    """A part of the frame seen from straight above, with its ink gathered into rows."""

    def __init__(self, area: Quad, grey: Image, height: int, focus: Quad | None = None) -> None:
        self._area = area
        face = cv2.GaussianBlur(area.rectify(grey, height)[RIM:-RIM, RIM:-RIM], (3, 3), 0.6)
        across = focus.width / area.width if focus else 0.8
        down = focus.height / area.height if focus else 0.8
        middle = _middle(face.shape, across, down)
        self._light = _is_light_on_dark(face, middle)
        face = cv2.bitwise_not(face) if self._light else face
        self.ink = darkness(face, bare_paper(face, BROADEST_STROKE))
        self.ink = self.ink - usual_level(self.ink)
        self._numbered, blots = find_blots(self.ink, middle)
        rows, columns = self.ink.shape
        inside = [blot for blot in blots if blot.is_within(rows, columns)]
        self._at_edge = [blot for blot in blots if blot not in inside]
        self._blots = [blot for blot in inside if not is_ornament(blot, self._numbered)]
        self.rows = list(join_rows(self._blots))

    def central_row(self) -> Blot | None:
        return max(filter(self._is_central, self.rows), key=lambda r: r.prominence, default=None)

    def _is_central(self, row: Blot) -> bool:
        height, width = self.ink.shape
        at_mid_height = row.top < 0.55 * height and row.bottom > 0.45 * height
        at_mid_width = row.left < 0.6 * width and row.right > 0.4 * width
        return bool(at_mid_height and at_mid_width and row.height > 0.15 * height)

    def may_go_on(self, row: Blot) -> bool:
        """Whether the row comes up to a side of the patch, or to a glyph that the side cuts."""
        reach = 0.6 * row.height
        if min(row.left, self.ink.shape[1] - row.right) < reach:
            return True
        return any(
            row.gap_to(blot) < reach and row.rows_shared(blot) > 0.8 * blot.height
            for blot in self._at_edge
        )

    def lift(self, block: list[Blot]) -> Print:
        """These rows, from the top one down, as one label."""
        lines = [self._line(row) for row in block]
        whole = block[0]
        for row in block[1:]:
            whole = whole.joined(row)
        height, width = (side + 2 * RIM for side in self.ink.shape)
        left, right = ((x + RIM) / width for x in (whole.left, whole.right))
        top, bottom = ((y + RIM) / height for y in (whole.top, whole.bottom))
        box = self._area.part(left, top, right, bottom)
        tallest = max(row.height for row in block)
        return Print(Line.joined(lines), box, box.height * tallest / whole.height)

    def _line(self, row: Blot) -> Line:
        hidden = any(_cuts(blot, row, self._numbered) for blot in self._at_edge)
        others = [blot for blot in self._blots if blot.numbers[0] not in row.numbers]
        others += [blot for blot in self._at_edge if blot.width < 1.3 * row.width]
        flaw = None
        if hidden:
            flaw = CUT
        elif _is_stacked(row, others):
            flaw = SIDEWAYS
        elif any(_is_left_out(blot, row) for blot in self._blots):
            flaw = MARKED
        return Line(_strip(row, self.ink, self._numbered), row.contrast, flaw, light=self._light)


def _middle(shape: tuple[int, ...], across: float, down: float) -> tuple[slice, slice]:
    """The middle of a picture, as such shares of its sides."""
    top, left = int(shape[0] * (1 - down) / 2), int(shape[1] * (1 - across) / 2)
    return np.s_[top : shape[0] - top, left : shape[1] - left]


def _is_light_on_dark(face: Image, middle: tuple[slice, slice]) -> bool:
    """Print is what departs from the median around it, which follows the edge of a shadow."""
    _, lightest, _, _ = cv2.minMaxLoc(face[middle])
    if lightest < 1.15 * usual_level(face):  # as on most cards, nothing outshines the paper
        return False
    small = cv2.resize(face, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    reach = len(small) * 2 // 3 | 1  # odd, as the filter needs
    paper = cv2.resize(cv2.medianBlur(small, reach), face.shape[::-1])
    excess = np.sort((face[middle].astype(int) - paper[middle])[::2, ::2], axis=None)
    darkest, lightest = excess[[len(excess) // 200, -1 - len(excess) // 200]]
    return bool(lightest > -2 * darkest + 10)


def _is_left_out(blot: Blot, row: Blot) -> bool:
    """Whether this is ink of the label that is not in its row: an exponent, or a worn glyph."""
    if blot.numbers[0] in row.numbers or row.gap_to(blot) >= 0.4 * row.height:
        return False
    shared = row.rows_shared(blot)
    is_in_line = shared > 0.8 * blot.height and blot.height > 0.375 * row.height
    # Small print stands clear above or below, and an emblem is taller or in another ink.
    is_a_sign = (
        shared > (0 if row.left < blot.centre[0] < row.right else -0.2 * row.height)
        and 0.2 * row.height < max(blot.width, blot.height) < 1.3 * row.height
        and blot.contrast > 0.6 * row.contrast
    )
    return is_in_line or is_a_sign


def _continues(best: Blot, row: Blot) -> bool:
    """Whether `row` is a line of the same label as `best`: close by, and in the same print."""
    if row is best:
        return True
    return (
        0.72 < row.height / best.height < 1.4
        and row.contrast > 0.82 * best.contrast
        and row.width > 0.5 * row.height
        and row.gap_to(best) < 0
        and row.rows_shared(best) > -2.2 * best.height
    )


def _is_stacked(best: Blot, rows: list[Blot]) -> bool:
    """Whether the row is a glyph among others above or below it, as in a word on its side."""
    return best.width < 2.2 * best.height and any(
        row.gap_to(best) < -0.6 * max(row.width, best.width)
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


def _strip(row: Blot, ink: Image, numbered: Image) -> Image:
    """The row's own ink, at full strength all along."""
    box = np.s_[max(row.top - 1, 0) : row.bottom + 1, max(row.left - 1, 0) : row.right + 1]
    kept = np.zeros(max(numbered[box].max(), *row.numbers) + 1, np.float32)
    kept[[0, *row.numbers]] = 1
    strip = ink[box] * kept[np.asarray(numbered[box], int)]
    reach = row.height | 1
    strength = cv2.dilate(strip.max(axis=0, keepdims=True), np.ones((1, reach), np.uint8))
    strength = np.maximum(cv2.blur(strength, (reach, 1)), 0.4 * row.contrast)
    return np.asarray(np.clip(strip / strength, 0, 1), np.float32)
