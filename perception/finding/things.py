"""Find whatever stands out from the table, be it of any shape."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from perception.finding.cards import SEARCH_SIZE
from perception.geometry import Image, Quad, shrink, square

COARSE = 48  # pixels on the long side of the copy that shows the table alone
# As logarithms: by how much the table itself may vary in tint and in light, and darken in a shadow.
TINT, LIGHT, SHADOW = 0.1, 0.14, 0.65
GRAIN = 5  # times the table's usual unevenness, which a thing must exceed too
SMALLEST = 0.002  # of the picture


@dataclass(frozen=True, eq=False)
class Thing:
    """A patch of a frame that is not the table."""

    contour: Image
    """In the frame's pixels."""
    whole: bool
    """Whether it ends within the picture, as an arm does not."""

    @cached_property
    def area(self) -> float:
        return cv2.contourArea(self.contour)

    @cached_property
    def box(self) -> Quad:
        return Quad.through(cv2.boxPoints(cv2.minAreaRect(self.contour)))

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
    """A mask of all that is not the table, nor a shadow on it."""
    soft = cv2.GaussianBlur(picture, (3, 3), 0)
    change = _levels(soft) - _levels(_table(soft))
    light = change.mean(axis=2)
    tint = np.abs(change - light[..., None]).max(axis=2)
    lit = max(LIGHT, GRAIN * float(np.median(np.abs(light))))
    # A shadow fades out, where a dark thing has a sharp edge.
    sharp = cv2.morphologyEx(light, cv2.MORPH_GRADIENT, square(3)) > 2 * lit
    differs = (tint > max(TINT, GRAIN * float(np.median(tint)))) | (light > lit)
    differs |= (light < -max(SHADOW, lit)) | (sharp & (light < -lit))
    return cv2.morphologyEx(differs.astype(np.uint8), cv2.MORPH_CLOSE, square(3))


def things_in(mask: Image, scale: int) -> list[Thing]:
    """The patches of a mask, in a frame that is so many times as large."""
    filled = np.zeros_like(mask)
    cv2.fillPoly(filled, _contours(mask), (1,))
    solid = cv2.morphologyEx(filled, cv2.MORPH_OPEN, square(3))  # without the grain that it touches
    far = np.subtract(mask.shape[::-1], 1)
    things = []
    for contour in _contours(solid):
        if cv2.contourArea(contour) > SMALLEST * mask.size:
            whole = bool((contour > 0).all() and (contour < far).all())
            things.append(Thing(contour * scale + scale // 2, whole))
    return sorted(things, key=lambda thing: -thing.area)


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
