"""Pictures, and the quadrilaterals that cards make in them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import cv2
import numpy as np
from cv2.typing import MatLike
from numpy.typing import NDArray

from perception.reading import Point

Image = MatLike
Points = NDArray[np.float32]

SQUARE = 0.75  # the squareness that a card has at any slant, and a diamond has not

_CORNERS = (-1, -1), (1, -1), (1, 1), (-1, 1)
_ROTATIONS = {1: cv2.ROTATE_90_CLOCKWISE, 2: cv2.ROTATE_180, 3: cv2.ROTATE_90_COUNTERCLOCKWISE}


def shrink(picture: Image, size: int) -> tuple[Image, int]:
    """The picture at about `size` pixels on its long side, and the whole factor that it lost."""
    scale = max(1, round(max(picture.shape[:2]) / size - 0.2))
    if scale == 1:
        return picture, scale
    height, width = (max(1, side // scale) for side in picture.shape[:2])
    # Averaging over whole pixels is several times faster than over fractions.
    whole = picture[: height * scale, : width * scale]
    return cv2.resize(whole, (width, height), interpolation=cv2.INTER_AREA), scale


def turn_picture(picture: Image, mirror: bool, quarters: int) -> Image:
    """The picture flipped from left to right if `mirror`, then turned clockwise by quarters."""
    flipped = cv2.flip(picture, 1) if mirror else picture
    return cv2.rotate(flipped, _ROTATIONS[quarters]) if quarters else flipped


def usual_level(picture: Image) -> float:
    """The median of every fourth row and column, in a third of the time that NumPy's takes."""
    levels = picture[::4, ::4].ravel()
    return float(np.partition(levels, len(levels) // 2)[len(levels) // 2])


def square(side: float) -> Image:
    """A kernel of about that side, with a pixel in its middle."""
    return np.ones((int(side) | 1,) * 2, np.uint8)


def blacked_out(picture: Image, shapes: "Iterable[Quad]") -> Image:
    """A copy of a grey picture that is 0 within these shapes."""
    picture = picture.copy()
    for shape in shapes:
        cv2.fillConvexPoly(picture, shape.corners.round().astype(np.int32), (0,))
    return picture


@dataclass(frozen=True, eq=False)
class Quad:
    """A convex quadrilateral, with corners clockwise from the top left."""

    corners: Points

    @classmethod
    def through(cls, points: MatLike) -> Self:
        """The quadrilateral with these corners; its top is the side that runs most rightward."""
        corners = np.asarray(points, np.float32).reshape(4, 2)
        x, y = (corners - corners.mean(axis=0)).T
        corners = corners[np.argsort(np.arctan2(y, x))]
        sides = corners[[1, 2, 3, 0]] - corners
        ways = sides - sides[[2, 3, 0, 1]]
        top = int(np.argmax(ways[:, 0] / (np.hypot(*ways.T) + 1e-6)))
        return cls(np.roll(corners, -top, axis=0))

    @classmethod
    def of(cls, points: Iterable[Point]) -> Self:
        """The quadrilateral that has these `points`, in their order."""
        return cls(np.array(list(points), np.float32))

    @classmethod
    def upright(cls, left: float, top: float, right: float, bottom: float) -> Self:
        return cls(
            np.array([(left, top), (right, top), (right, bottom), (left, bottom)], np.float32)
        )

    @classmethod
    def around(cls, centre: Points, width: float, height: float, rightward: complex) -> Self:
        way = rightward / abs(rightward)
        corners = [way * complex(x * width, y * height) / 2 for x, y in _CORNERS]
        return cls(np.array([(c.real, c.imag) for c in corners], np.float32) + centre)

    @property
    def points(self) -> tuple[Point, ...]:
        return tuple((round(x, 1), round(y, 1)) for x, y in self.corners.tolist())

    @cached_property
    def rightward(self) -> complex:
        """The direction of the top and bottom sides."""
        a, b, c, d = self.corners
        return complex(*(b - a + c - d)) / (2 * self.width)

    @cached_property
    def centre(self) -> Points:
        return np.asarray(self.corners.mean(axis=0))

    @cached_property
    def sides(self) -> Points:
        """The lengths of the top, right, bottom and left sides."""
        return np.asarray(np.hypot(*(self.corners[[1, 2, 3, 0]] - self.corners).T))

    @cached_property
    def width(self) -> float:
        return float(self.sides[0] + self.sides[2]) / 2

    @cached_property
    def height(self) -> float:
        return float(self.sides[1] + self.sides[3]) / 2

    @property
    def breadth(self) -> float:
        """Its shorter side, however it is turned."""
        return min(self.width, self.height)

    @property
    def elongation(self) -> float:
        return max(self.width, self.height) / self.breadth

    @cached_property
    def area(self) -> float:
        return cv2.contourArea(self.corners)

    @property
    def squareness(self) -> float:
        """The share that it fills of the least rectangle around it."""
        _, (width, height), _ = cv2.minAreaRect(self.corners)
        return self.area / max(width * height, 1e-6)

    def holds(self, point: Point) -> bool:
        return cv2.pointPolygonTest(self.corners, point, False) >= 0

    def share_in(self, other: "Quad") -> float:
        """The part of this one's area that lies in `other`."""
        return cv2.intersectConvexConvex(self.corners, other.corners)[0] / self.area

    def coincides(self, other: "Quad") -> bool:
        return 0.8 < self.area / other.area < 1.25 and self.share_in(other) > 0.8

    def turned(self, quarters: int) -> "Quad":
        """The same shape, with its corners in the order that they have after clockwise turns."""
        return Quad(np.roll(self.corners, quarters, axis=0))

    def scaled(self, factor: float) -> "Quad":
        """The same shape in a picture `factor` times as large."""
        return Quad(np.asarray((self.corners + 0.5) * factor - 0.5, np.float32))

    def warped(self, warp: Image) -> "Quad":
        """The same shape after a homography. Each corner keeps its rank."""
        return Quad(np.asarray(cv2.perspectiveTransform(self.corners[None], warp)[0], np.float32))

    def grown(self, margin: float) -> "Quad":
        """The same shape with a margin on every side."""
        ways = (self.corners[[1, 2, 3, 0]] - self.corners) / self.sides[:, None]
        return Quad(np.asarray(self.corners + margin * (ways[[3, 0, 1, 2]] - ways), np.float32))

    def offset(self, point: Points) -> complex:
        """Where a point lies from the centre: rightward along the top, and down from it."""
        return complex(*(point - self.centre)) / self.rightward * abs(self.rightward)

    def part(self, left: float, top: float, right: float, bottom: float) -> "Quad":
        """A box in perspective. The sides are at 0 and 1, and the box may reach beyond them."""
        warp = cv2.getPerspectiveTransform(Quad.upright(0, 0, 1, 1).corners, self.corners)
        return Quad.upright(left, top, right, bottom).warped(warp)

    def padded(self, sideways: float, upright: float) -> "Quad":
        """The same shape with margins, which are given in its own height."""
        beside = sideways * self.height / self.width
        return self.part(-beside, -upright, 1 + beside, 1 + upright)

    def rectify(self, image: Image, height: int) -> Image:
        """The inside of the quadrilateral seen from straight above, `height` pixels high."""
        # A warp does not average, so a large card is sampled densely and then shrunk.
        dense = min(4, max(1, round(self.height / height)))
        width = max(1, round(height * self.width / self.height))
        w, h = width * dense, height * dense
        target = Quad.upright(0, 0, w, h).corners
        warp = cv2.getPerspectiveTransform(self.corners, target)
        face = cv2.warpPerspective(image, warp, (w, h), borderMode=cv2.BORDER_REPLICATE)
        if dense == 1:
            return face
        return cv2.resize(face, (width, height), interpolation=cv2.INTER_AREA)
