"""Notice that a part of a label may be hidden: by glare, a finger, paper or the picture's edge.

Half a label often spells a text of its own, so its `margins` and its `sheet` must tell.
Lengths are in the height of the print.
"""

from itertools import pairwise
from math import inf

import numpy as np

from perception.faces.ink.lifting import Print
from perception.faces.ink.line import AT_EDGE, CUT, SHADED
from perception.faces.ink.margins import LETTER_GAP, REACH, Margin, are_bare, light_change
from perception.faces.ink.sheet import is_crossed, is_one_sheet, is_overlaid
from perception.geometry import Image, Quad

OFF_CENTRE = 0.2  # half of a narrow glyph
LOOSE_OUTLINE = 0.03  # of its width, by which an outline may be off
GAP = 0.7  # between two glyphs, that could hold a third
OBLONG = 1.4  # width over height, which a usual card has only if no end is hidden
OVERLONG = 2.0  # the same, which it has only together with another sheet
SLIGHT, STARK = 0.035, 0.2  # changes in the light of the paper, as logarithms
TINT = 0.12  # by which a shadow may change one colour more than another


def find_cover(label: Print, outline: Quad | None, frame: Image) -> str | None:
    """The flaw of a label that may be half hidden. `outline` is its card's, if that was seen."""
    if _leaves_the_picture(label, frame):
        return CUT
    margins = Margin.both(label, frame, rooms(label, outline) if outline else (inf, inf))
    centred = outline is not None and is_centred(label, outline)
    if _hides_in_a_gap(label, margins[0]):
        return CUT
    if outline and label.line.signs and is_crossed(outline, frame):  # the stumps of glyphs
        return CUT
    if not (centred and are_bare(margins)) and (flaw := _plain_cover(margins, centred)):
        return flaw
    # On a whole card with a centred label, any other change in the paper is only a shadow.
    if not centred and (flaw := _pale_cover(label, outline, margins, frame)):
        return flaw
    return AT_EDGE if outline and _ends_at_the_edge(label, outline, frame) else None


def rooms(label: Print, outline: Quad) -> tuple[float, float]:
    """From the print to the card's left edge, and to its right."""
    offset, spare = outline.offset(label.box.centre).real, (outline.width - label.box.width) / 2
    return (spare + offset) / label.height, (spare - offset) / label.height


def is_centred(label: Print, outline: Quad) -> bool:
    slack = max(OFF_CENTRE * label.height, LOOSE_OUTLINE * outline.width)
    return abs(outline.offset(label.box.centre).real) < slack


def _ends_at_the_edge(label: Print, outline: Quad, frame: Image) -> bool:
    """Whether the print comes so near one side that this may be the edge of a cover."""
    near, far = sorted(rooms(label, outline))
    is_tight, is_lopsided = near < LETTER_GAP, near < min(REACH, far / 2)
    if outline.width > OBLONG * outline.height:
        return is_tight and is_lopsided
    # An outline cuts across a round cover, such as a fingertip, and so makes a margin of it.
    return is_tight or is_lopsided or (near < REACH and not is_one_sheet(outline, frame))


def _leaves_the_picture(label: Print, frame: Image) -> bool:
    height, width = frame.shape[:2]
    x, y = label.box.padded(GAP * label.height / label.box.height, 0).corners.T
    return bool(min(x.min(), y.min()) < 0 or x.max() >= width or y.max() >= height)


def _plain_cover(margins: list[Margin], centred: bool) -> str | None:
    """One that cuts a glyph, or has a colour that no shadow has."""
    if any(margin.has_ink() for margin in margins):
        return CUT
    if all(np.ptp(margin.change) <= TINT for margin in margins):
        return None
    if np.abs(margins[0].change - margins[1].change).max() > STARK / 2:
        return CUT
    return None if centred else SHADED  # the same at both ends: a printed panel, or two fingers


def _pale_cover(
    label: Print, outline: Quad | None, margins: list[Margin], frame: Image
) -> str | None:
    """One that has no colour of its own to betray it."""
    # What a card's outline takes in, it has to spare on that side.
    roomy = [margin for margin in margins if margin.room == max(each.room for each in margins)]
    if any(margin.is_glaring() for margin in margins):
        return CUT
    if any(np.abs(margin.change).max() > STARK for margin in margins):
        return SHADED
    if not (outline and is_one_sheet(outline, frame)):
        if is_overlaid(label, frame):
            return CUT
        if outline and outline.width > OVERLONG * outline.height:
            return SHADED
    return SHADED if any(margin.has_seam() for margin in roomy) else None


def _hides_in_a_gap(label: Print, margin: Margin) -> bool:
    """Whether the line has room for another glyph, on paper that is unlike its ends."""
    if label.height < 0.9 * label.box.height:  # lines one above the other have no gaps in common
        return False
    rows, columns = label.line.ink.shape
    for (_, start), (end, _) in pairwise(label.line.spans):
        if end - start > GAP * rows:
            share = (start + end) / 2 / columns
            changes = [
                light_change(margin.paper(share, share), margin.paper(at, at)) for at in (0, 1)
            ]
            if np.abs(changes).max(axis=1).min() > SLIGHT:
                return True
    return False
