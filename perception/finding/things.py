"""Find whatever stands out from the table, be it of any shape."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from perception.finding.cards import CROWD, SEARCH_SIZE
from perception.finding.outlines import CARD_LIKE, fit_outline
from perception.geometry import SQUARE, Image, Quad, shrink, square

COARSE = 48  # pixels on the long side of the copy that shows the table alone
TINT, LIGHT = 0.16, 0.14  # by which the table itself may vary, as logarithms
GRAIN = 4  # times the table's usual unevenness, which a thing must exceed too
SOLID = 0.4  # of its hull, that a thing fills at least
LINE = 5  # pixels of the small copy; what is thinner is a line
NEAR, SPECKS = 0.25, 0.03  # of its length around a thing, and how much of that may be other things
HALO = 0.02  # of its breadth, by which blur makes a thing larger all round
SMALLEST = 0.002  # of the picture


@dataclass(frozen=True, eq=False)
class Thing:
    """A patch of a frame that is not the table."""

    contour: Image
    """In the frame's pixels."""
    whole: bool
    """Whether it ends within the picture, as an arm does not."""
    solid: bool
    """Whether it hides the table, as the lines of a drawing do not."""
    alone: bool
    """Whether nothing but cards lies close by. What does may be a part of the same figure."""

    @cached_property
    def area(self) -> float:
        return cv2.contourArea(self.contour)

    @cached_property
    def box(self) -> Quad:
        return Quad.through(cv2.boxPoints(cv2.minAreaRect(self.contour)))

    @cached_property
    def outline(self) -> Quad | None:
        """Its four sides, if it has the shape of a card."""
        outline = _card_shape(self.contour)
        return outline.grown(-HALO * outline.breadth) if outline else None

    def cut_out(self, frame: Image) -> Image:
        """Its part of a BGR frame, with an alpha channel that hides the table."""
        left, top, width, height = cv2.boundingRect(self.contour)
        pixels = frame[top : top + height, left : left + width]
        mask = np.zeros(pixels.shape[:2], np.uint8)
        cv2.fillPoly(mask, [self.contour - (left, top)], (255,))
        return np.dstack([pixels, mask])


def find_things(frame: Image) -> list[Thing]:
    """Those of a BGR frame that shows mostly the table, the largest first."""
    small, scale = shrink(frame, SEARCH_SIZE // 2)
    return things_in(foreground(small), scale)


def foreground(picture: Image) -> Image:
    """A mask of all that is not the table, nor a shadow or a glare on it."""
    soft = cv2.GaussianBlur(picture, (3, 3), 0)
    table, levels = _table(soft), _levels(soft)
    change = levels - _levels(table)
    light, tint = change.mean(axis=2), np.ptp(change, axis=2)
    is_tinted = tint > _beyond(tint, TINT)
    differs = is_tinted | (np.abs(light) > _beyond(np.abs(light), LIGHT))
    # A shadow dims all colours alike, and a glare adds white. Both fade out, where a thing ends.
    added = soft.astype(np.float32) - table
    is_glare = (added.min(axis=2) > 0) & (np.ptp(added, axis=2) < 0.5 * added.max(axis=2))
    slopes = cv2.morphologyEx(levels, cv2.MORPH_GRADIENT, square(3)).max(axis=2)
    is_smooth = (slopes < _beyond(slopes, LIGHT) / 1.5) & (~is_tinted | is_glare)
    _, regions = cv2.connectedComponents((is_smooth | ~differs).astype(np.uint8), connectivity=4)
    is_table = regions == np.bincount(regions[~differs], minlength=1).argmax()
    mask = (differs & ~is_table).astype(np.uint8)
    return cv2.morphologyEx(mask, cv2.MORPH_CLOSE, square(3))


def _beyond(unevenness: Image, least: float) -> float:
    return max(least, GRAIN * float(np.median(unevenness[::3, ::3])))


def things_in(mask: Image, scale: int) -> list[Thing]:
    """The patches of a mask, in a frame that is so many times as large."""
    filled = np.zeros_like(mask)
    cv2.fillPoly(filled, _contours(mask), (1,))
    trimmed = cv2.morphologyEx(filled, cv2.MORPH_OPEN, square(3))  # of the grain that it touches
    contours = [each for each in _contours(trimmed) if cv2.contourArea(each) > SMALLEST * mask.size]
    contours = sorted(contours, key=cv2.contourArea, reverse=True)[: 2 * CROWD]
    cards = [each for each in contours if _card_shape(each)]
    figures = cv2.fillPoly(mask.copy(), cards, (0,))
    far = np.subtract(mask.shape[::-1], 1)
    things = []
    for contour in contours:
        hull = cv2.fillConvexPoly(np.zeros_like(mask), cv2.convexHull(contour), (1,))
        is_whole = bool((contour > 0).all() and (contour < far).all())
        thickness = 2 * cv2.contourArea(contour) / cv2.arcLength(contour, True)
        is_solid = cv2.mean(mask, hull)[0] > SOLID and thickness > LINE
        own = cv2.dilate(hull, square(5))
        around = cv2.dilate(own, square(2 * NEAR * max(cv2.boundingRect(contour)[2:]))) - own
        is_alone = cv2.mean(figures, around)[0] < SPECKS
        things.append(Thing(contour * scale + scale // 2, is_whole, is_solid, is_alone))
    return things


def _card_shape(contour: Image) -> Quad | None:
    outline = fit_outline(contour, cv2.contourArea(contour), CARD_LIKE)
    return outline if outline and outline.squareness > SQUARE else None


def _table(picture: Image) -> Image:
    """The usual colour around each spot. A median follows the edge of a broad shadow."""
    height, width = picture.shape[:2]
    size = [max(1, round(side * COARSE / max(height, width))) for side in (width, height)]
    coarse = cv2.resize(picture, size, interpolation=cv2.INTER_AREA)
    reach = COARSE // 2
    wider = cv2.copyMakeBorder(coarse, reach, reach, reach, reach, cv2.BORDER_REPLICATE)
    usual = cv2.medianBlur(wider, 2 * reach + 1)[reach:-reach, reach:-reach]
    return cv2.resize(usual, (width, height))


def _levels(picture: Image) -> Image:
    # The added light keeps the noise of a black table from counting.
    return np.log(picture.astype(np.float32) + 20)


def _contours(mask: Image) -> list[Image]:
    return list(cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0])
