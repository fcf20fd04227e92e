"""A known face, prepared for comparison. Cards are compared at one size, seen from above."""

from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from perception.faces.ink.blots import bare_paper
from perception.faces.pictures.face import Face
from perception.geometry import Image, Quad, square

Plane = NDArray[np.float32]

WIDTH, HEIGHT = 130, 80
WHOLE = Quad.upright(-0.5, -0.5, WIDTH - 0.5, HEIGHT - 0.5)
RIM = 6  # pixels that are ignored all round, since neither an outline nor a cut is exact
INSIDE = np.s_[RIM:-RIM, RIM:-RIM]
BLURS = 0.5, 1.0, 1.6, 2.4  # that a camera may add, in pixels
BLACK = 0.15  # of the paper's light, which even full ink reflects
BROADEST_INK = 49  # pixels; a broader patch in a photograph is taken for its paper, or for a shadow
BARE = 0.88  # of the light around it, which paper reflects at least


def blurred(plane: Image, sigma: float) -> Plane:
    return np.asarray(cv2.GaussianBlur(plane, (0, 0), sigma, borderType=cv2.BORDER_REPLICATE))


def grey(pixels: Image) -> Plane:
    """The mean of the channels, in which yellow counts as much as blue."""
    return np.asarray(cv2.transform(pixels, np.full((1, 3), 1 / 3)))


def from_above(outline: Quad, frame: Image) -> Plane:
    """The card without its rim."""
    dense = min(4, max(1, round(outline.height / HEIGHT + 0.3)))  # a warp does not average
    warp = cv2.getPerspectiveTransform(outline.corners, WHOLE.scaled(dense).corners)
    size = WIDTH * dense, HEIGHT * dense
    card = cv2.warpPerspective(frame, warp, size, borderMode=cv2.BORDER_REPLICATE)
    return _at_scale(card)[INSIDE]


def _at_scale(card: Image) -> Plane:
    return np.asarray(cv2.resize(card, (WIDTH, HEIGHT), interpolation=cv2.INTER_AREA), np.float32)


def sketch(card: Plane) -> Plane:
    """The card at half the size, with its edges and little of the light that fell on it."""
    half = cv2.resize(card, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    # In the logarithm a shadow is added, and so is taken away with the surround.
    levels = cv2.log(half + np.float32(2 * BLACK * half.max() + 1e-3))
    return blurred(levels, 0.9) - blurred(levels, 4)


def signature(edges: Plane) -> Plane:
    """A sketch as a vector of length 1."""
    vector = edges.ravel()
    return np.asarray(vector / (np.linalg.norm(vector) + 1e-6), np.float32)


def ink_on(card: Plane) -> Plane:
    """Of a card in unknown light, which its lightest spots show."""
    soft = blurred(card, 1)
    white, soft = white_of(soft), soft + 1
    # A camera makes red ink redder than the paper, so the darkest channel must tell the two apart.
    darkest = (soft / white).min(axis=2)
    is_bare = (darkest > BARE * bare_paper(darkest, BROADEST_INK)).astype(np.uint8)
    paper = cv2.erode(is_bare, square(3))[..., None]
    light = bare_paper(soft * paper, BROADEST_INK)
    if not light.all():
        light = np.where(light > 0, light, bare_paper(soft, BROADEST_INK))
    ink = 1 - card / light
    return np.asarray(ink - cv2.mean(ink, paper)[:3], np.float32)  # the lightest spots are noise


def white_of(card: Plane) -> Plane:
    """The colour of its lightest parts."""
    return np.asarray(np.percentile(card[::3, ::3], 85, axis=(0, 1)) + 1, np.float32)


def peaks(likeness: Image, most: int) -> list[int]:
    """Where it is highest all round a circle of turns, the highest first."""
    is_peak = likeness >= np.maximum(np.roll(likeness, 1), np.roll(likeness, -1))
    return sorted(np.flatnonzero(is_peak).tolist(), key=lambda step: -likeness[step])[:most]


class Template:
    """A face after so many quarter turns."""

    def __init__(self, face: Face, quarters: int = 0) -> None:
        self.face = face
        turned = np.ascontiguousarray(np.rot90(face.pixels, quarters))
        self.shape = turned.shape[1] / turned.shape[0]
        """Its width over its height."""
        whole = _at_scale(turned)
        self.card = whole[INSIDE]
        self.white: Plane = white_of(self.card) if face.photographed else whole[0, 0].clip(1)
        self.sketch = sketch(self.card if face.photographed else 1 - (1 - BLACK) * self.ink)

    @cached_property
    def ink(self) -> Plane:
        """From 0 for paper to 1 for black, in each channel."""
        return ink_on(self.card) if self.face.photographed else (1 - self.card / self.white).clip(0)

    @cached_property
    def shades(self) -> list[Plane]:
        """Its darkness under each of the blurs."""
        return [blurred(grey(self.ink), sigma) for sigma in BLURS]

    @cached_property
    def paper(self) -> NDArray[np.uint8]:
        """A mask of where it is white, even in a blur."""
        white = grey(self.ink) < 0.04
        clear = cv2.erode(white.astype(np.uint8), np.ones((5, 5), np.uint8))
        return np.asarray(clear if clear.mean() > 0.05 else white, np.uint8)

    @cached_property
    def backdrop(self) -> Plane:
        """What it reflects where it is bare, be that paper or a coloured ground; elsewhere, 0."""
        if not self.face.ground:
            return self.paper.astype(np.float32)
        shade = grey(self.ink)
        usual = np.abs(shade - np.median(shade)) < 0.02
        bare = cv2.erode(usual.astype(np.uint8), np.ones((5, 5), np.uint8))
        return np.asarray(bare * (1 - (1 - BLACK) * shade), np.float32)
