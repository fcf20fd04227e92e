"""Notice that a part of a label may be hidden: by glare, a finger or the picture's edge.

Half a label often spells a text of its own, so the paper around the print has to tell.
"""

from itertools import pairwise

import numpy as np

from perception.faces.ink.lifting import Print
from perception.faces.ink.line import CUT, SHADED
from perception.geometry import Image, Points, Quad

ROWS = 10  # pixels of the print's height; lengths below are in that height
NEAR, FAR, BAND = 0.2, 0.6, 1.0  # where a hidden glyph would begin, and how much is looked at
OFF_CENTRE = 0.2  # half of a narrow glyph
LOOSE_OUTLINE = 0.03  # of its width, by which an outline may be off
ROOM = 0.7  # between a label and an edge, for that edge to hide nothing
OBLONG = 1.5  # width over height, which a usual card has only if no end is hidden
SLIGHT, STARK = 0.035, 0.2  # changes in the light of the paper, as logarithms
GAP = 0.7  # between two glyphs, that could hold a third
TINT = 0.12  # by which a shadow may change one colour more than another
CLIPPED = 252


def find_cover(label: Print, outline: Quad | None, frame: Image) -> str | None:
    """The flaw of a label that may be half hidden. `outline` is its card's, if that was seen."""
    box = label.box
    height, width = frame.shape[:2]
    x, y = box.padded(ROOM * label.height / box.height, 0).corners.T
    if min(x.min(), y.min()) < 0 or x.max() >= width or y.max() >= height:
        return CUT
    centred = outline is not None and is_centred(label, outline)
    clear = outline is not None and not _may_end_at_a_cover(label, outline)
    if centred and clear and not _gaps(label):
        return None
    paper = _paper(label, frame)
    if _hides_in_a_gap(label, paper):
        return CUT
    left, right = _change_at_end(paper), _change_at_end(paper[::-1])
    if not centred and _ends_in_glare(paper):
        return CUT
    if outline is None:
        changes = [left, right]
        if label.line.shapes == 1:  # it has paper to spare, so a cover further off shows too
            changes += [_change(end, paper[len(paper) // 2]) for end in paper[[0, -1]]]
        suspects = [change for change in changes if _size(change) > STARK]
    else:
        suspects = _suspect_ends(label, outline, left, right)
    if not suspects:
        return None
    return SHADED if all(np.ptp(change) < TINT for change in suspects) else CUT


def is_centred(label: Print, outline: Quad) -> bool:
    slack = max(OFF_CENTRE * label.height, LOOSE_OUTLINE * outline.width)
    return abs(outline.offset(label.box.centre).real) < slack


def _may_end_at_a_cover(label: Print, outline: Quad) -> bool:
    """A cover's edge may pass for the card's. Its narrow margin is no sign if the card is whole."""
    offset = abs(outline.offset(label.box.centre).real)
    margin = (outline.width - label.box.width) / 2 - offset
    looks_whole = offset <= 1 and outline.width > OBLONG * outline.height  # centred to a pixel
    return margin < ROOM * label.height and not looks_whole


def _gaps(label: Print) -> list[float]:
    """Where the line has room for another glyph, as shares of its length."""
    if label.height < 0.9 * label.box.height:  # lines one above the other have no gaps in common
        return []
    rows, columns = label.line.ink.shape
    between = ((start, end) for (_, start), (end, _) in pairwise(label.line.spans))
    return [(start + end) / 2 / columns for start, end in between if end - start > GAP * rows]


def _suspect_ends(label: Print, outline: Quad, left: Points, right: Points) -> list[Points]:
    """On a whole card with a centred label, a change in the paper is only a shadow."""
    offset = outline.offset(label.box.centre).real / label.height
    short_side = left if offset > 0 else right
    if not is_centred(label, outline) and _size(short_side) > SLIGHT:
        return [short_side]
    stark = [change for change in (left, right) if _size(change) > STARK]
    return stark if _may_end_at_a_cover(label, outline) and len(stark) == 1 else []


def _paper(label: Print, frame: Image) -> Points:
    """The colour of the paper in each column along the label, and beyond both its ends."""
    share = label.height / label.box.height
    band = label.box.padded(BAND * share, 0.3 * share).rectify(frame, round(1.6 * ROWS / share))
    by_light = np.sort(band, axis=0).astype(np.float32)
    clearest = by_light[1:4] if label.line.light else by_light[-4:-1]
    return np.asarray(clearest.mean(axis=0))


def _change_at_end(paper: Points) -> Points:
    """How far the paper before the label's start differs from that under its first glyphs."""
    start = round(BAND * ROWS)
    before = np.median(paper[start - round(FAR * ROWS) : start - round(NEAR * ROWS)], axis=0)
    under = np.median(paper[start : min(start + 2 * ROWS, len(paper) - start + 1)], axis=0)
    return _change(before, under)


def _ends_in_glare(paper: Points) -> bool:
    """Glare adds little to paper that is nearly white, but takes every colour to its limit."""
    near = slice(round((BAND - FAR) * ROWS), round((BAND - NEAR) * ROWS))
    ends = [np.median(end[near], axis=0) for end in (paper, paper[::-1])]
    darker, lighter = sorted(ends, key=sum)
    return bool(lighter.min() >= CLIPPED and darker.max() < CLIPPED)


def _hides_in_a_gap(label: Print, paper: Points) -> bool:
    along = paper[round(BAND * ROWS) : -round(BAND * ROWS)]
    for share in _gaps(label):
        middle = along[int(share * len(along))]
        if min(_size(_change(middle, end)) for end in along[[0, -1]]) > SLIGHT:
            return True
    return False


def _change(one: Points, other: Points) -> Points:
    # The added light keeps the noise of a black card from counting.
    return np.asarray(np.log((one + 30) / (other + 30)))


def _size(change: Points) -> float:
    return float(np.abs(change).max())
