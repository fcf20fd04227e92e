"""Where two frames differ, apart from noise, exposure, flicker and the camera's own movement.

They are compared at several scales. Only things that `moved` show at the coarse ones, which a
smeared frame leaves much as they were. A single `altered` letter shows at the fine one.
"""

from functools import cached_property
from math import dist

import cv2
import numpy as np
from numpy.typing import NDArray

from perception.geometry import Image, square
from perception.watching.steadying import find_corners, find_sway

Mask = NDArray[np.bool_]  # of a thumbnail's size

WIDTH = 320  # of a thumbnail, which still tells one letter on a card from another
BLACK = 0.5  # share of the mean level that is added to all, to keep ink from dominating
CONTRAST = 0.06  # the least log ratio that is a change
NOISE = 8, 30  # a change also exceeds the median difference so many times, or so many levels
FAINT, CLEAR = 0.16, 0.35  # shares of an edge: shaking alters it by the first at times
AREA = 4  # pixels that may differ in a still scene
MOST = 0.75  # of the picture's corners
SHARP = 0.8  # of another frame's sharpness, below which one is smeared
JOLT = 3.0  # thumbnail pixels by which a camera moves that may smear both frames
SURROUND = 15  # thumbnail pixels across the patch that gives the light at its middle

_LEVELS = np.arange(1, 257, dtype=np.float32)


class Glimpse:
    """A frame's thumbnail. It is steadied by what lies in the `zone` that its methods are given."""

    def __init__(self, pixels: Image) -> None:
        while max(pixels.shape) >= 2 * WIDTH and min(pixels.shape[:2]) > 1:  # halving is quickest
            height, width = (side // 2 for side in pixels.shape[:2])
            even = pixels[: 2 * height, : 2 * width]
            pixels = cv2.resize(even, (width, height), interpolation=cv2.INTER_AREA)
        scale = WIDTH / max(pixels.shape)
        width, height = (max(2 * SURROUND, round(side * scale)) for side in pixels.shape[1::-1])
        self.shape = height, width
        self._small = cv2.GaussianBlur(cv2.resize(pixels, (width, height)), (3, 3), 0)
        self._corners_in_zone: Image | None = None

    def moved(self, other: "Glimpse", zone: Mask) -> Mask:
        """Where something has come, gone or moved."""
        moved = self._differences(other, zone, self._coarse, other._coarse, CLEAR)
        if moved.any() and self._may_be_smeared(other, zone):  # a hand shows even so
            return self._differences(other, zone, self._coarser, other._coarser, CLEAR)
        return moved

    def is_all_over(self, change: Mask) -> bool:
        """Whether it touches most of what can be seen, so that the camera may be its cause."""
        x, y = self._corners.astype(int).T
        return bool(np.count_nonzero(change[y, x]) >= MOST * len(x))

    def altered(self, other: "Glimpse", zone: Mask) -> Mask:
        """Where any detail differs. In a single pair of frames, a shake may be the cause."""
        return self._differences(other, zone, self._fine, other._fine, FAINT)

    def sharpness(self, zone: Mask) -> float:
        """It means something only beside that of another glimpse of the same scene."""
        return float(self._curvature[zone].sum())

    @cached_property
    def _corners(self) -> Image:
        return find_corners(self._grey)

    def _differences(
        self, other: "Glimpse", zone: Mask, here: "_Contrast", there: "_Contrast", share: float
    ) -> Mask:
        found = [here.differences(there, share)]
        if found[0].any() and (sway := self._sway(other, zone)) is not None:
            found.append(here.differences(there, share, sway))
        # What looked like a sway may have been a hand, so the camera may as well have been still.
        return min(found, key=lambda mask: (np.count_nonzero(mask & zone), np.count_nonzero(mask)))

    def _may_be_smeared(self, other: "Glimpse", zone: Mask) -> bool:
        duller, sharper = sorted((self.sharpness(zone), other.sharpness(zone)))
        if duller < SHARP * sharper:
            return True
        sway, middle = self._sway(other, zone), np.array(self.shape[::-1]) / 2
        return sway is not None and dist(sway @ (*middle, 1), middle) > JOLT

    def _sway(self, other: "Glimpse", zone: Mask) -> Image | None:
        if self._corners_in_zone is None:
            self._corners_in_zone = find_corners(self._grey, zone)
        sway = find_sway(self._grey, self._corners_in_zone, other._grey)
        return find_sway(self._grey, self._corners, other._grey) if sway is None else sway

    @cached_property
    def _fine(self) -> "_Contrast":
        return _Contrast(self._small, self.shape)

    @cached_property
    def _coarse(self) -> "_Contrast":
        return _Contrast(_halved(self._small), self.shape)

    @cached_property
    def _coarser(self) -> "_Contrast":
        return _Contrast(_halved(_halved(self._small)), self.shape)

    @cached_property
    def _grey(self) -> Image:
        """Of the same mean level whatever the exposure, and with room for white on a dark table."""
        grey = cv2.cvtColor(self._small, cv2.COLOR_BGR2GRAY)
        levels = 64 * np.log2(1 + _LEVELS / (1 + cv2.mean(grey)[0]))
        return cv2.LUT(grey, levels.clip(0, 255).astype(np.uint8))

    @cached_property
    def _curvature(self) -> Image:
        return np.square(cv2.Laplacian(self._grey, cv2.CV_32F, ksize=3))


def _halved(picture: Image) -> Image:
    return cv2.GaussianBlur(cv2.pyrDown(picture), (0, 0), 1)


class _Contrast:
    """Local contrast, from which the brightness and colour of the light cancel."""

    def __init__(self, picture: Image, thumbnail: tuple[int, int]) -> None:
        self._thumbnail, self._scale = thumbnail, picture.shape[1] / thumbnail[1]
        self._across = max(SURROUND // 2, int(SURROUND * self._scale)) | 1
        black = BLACK * np.array(cv2.mean(picture)[:3], np.float32)
        levels = cv2.LUT(picture, np.log(_LEVELS[:, None, None] + black))
        self._surround = cv2.blur(levels, (self._across, self._across))
        self._contrast = cv2.subtract(levels, self._surround)

    def differences(self, other: "_Contrast", share: float, sway: Image | None = None) -> Mask:
        """Where the other, once it is swayed back, differs by this share of the edges here."""
        contrast, in_view = other._contrast, self._inside
        if sway is not None:
            sway, size = sway * (1, 1, self._scale), contrast.shape[1::-1]
            contrast = cv2.warpAffine(contrast, sway, size)
            in_view = in_view * cv2.warpAffine(in_view, sway, size, flags=cv2.INTER_NEAREST)
        difference = cv2.absdiff(self._contrast, contrast)
        # Noise is about even in levels, so it makes more contrast where there is less light.
        noise = float(np.median(difference[::4, ::4] * self._light[::4, ::4]))
        times, most = NOISE
        floor = np.maximum(min(times * noise, most) / self._light, CONTRAST)
        blue, green, red = np.moveaxis(difference > floor + share * self._edges, 2, 0)
        differs = (blue | green | red) & in_view
        if np.count_nonzero(differs) <= AREA:
            return np.zeros(self._thumbnail, bool)
        # Widened, since the same thing falls on other pixels in the next frame.
        wide = cv2.dilate(differs, square(3))
        return np.asarray(cv2.resize(wide, self._thumbnail[::-1]), bool)

    @cached_property
    def _inside(self) -> Image:
        """1 where the whole surround is in the picture."""
        margin = self._across // 2 + 1
        inside = np.zeros(self._contrast.shape[:2], np.uint8)
        inside[margin:-margin, margin:-margin] = 1
        return inside

    @cached_property
    def _light(self) -> Image:
        return cv2.exp(self._surround)

    @cached_property
    def _edges(self) -> Image:
        return cv2.morphologyEx(self._contrast, cv2.MORPH_GRADIENT, square(3))
