"""Whether two frames show the same scene, whatever the noise, the exposure and a slight shake."""

from functools import cached_property

import cv2
import numpy as np

from perception.geometry import Image

WIDTH = 320  # of a thumbnail, which still tells one letter on a card from another
BLACK = 32  # added to every level, so that noise in the dark is no contrast
CONTRAST = 0.09, 0.25  # least log ratio that is a change, in a clean and in the noisiest picture
AREA = 4  # thumbnail pixels that may differ in a still scene
SHAKE = 5.0  # thumbnail pixels by which the whole view may shift
MARGIN = 6  # thumbnail pixels at the border, which a shake moves out of view

_LOG = np.log(np.arange(256, dtype=np.float32) + BLACK)
_NEIGHBOURS = np.ones((3, 3), np.uint8)


class Glimpse:
    """A thumbnail of local contrast, from which the brightness and colour of the light cancel."""

    def __init__(self, pixels: Image) -> None:
        while max(pixels.shape) >= 2 * WIDTH and min(pixels.shape[:2]) > 1:  # halving is quickest
            height, width = (side // 2 for side in pixels.shape[:2])
            even = pixels[: 2 * height, : 2 * width]
            pixels = cv2.resize(even, (width, height), interpolation=cv2.INTER_AREA)
        scale = WIDTH / max(pixels.shape)
        size = [max(4 * MARGIN, round(side * scale)) for side in pixels.shape[1::-1]]
        levels = cv2.LUT(cv2.GaussianBlur(cv2.resize(pixels, size), (3, 3), 0), _LOG)
        self._contrast = cv2.subtract(levels, cv2.blur(levels, (15, 15)))

    def matches(self, other: "Glimpse") -> bool:
        if self._contrast.shape != other._contrast.shape:
            return False
        if self._admits(other._contrast):
            return True
        (x, y), _ = cv2.phaseCorrelate(other._grey(), self._grey())
        if not np.hypot(x, y) <= SHAKE:
            return False
        shift = np.array([(1, 0, x), (0, 1, y)])
        return self._admits(cv2.warpAffine(other._contrast, shift, other._contrast.shape[1::-1]))

    def _grey(self) -> Image:
        return cv2.cvtColor(self._contrast, cv2.COLOR_BGR2GRAY)

    @cached_property
    def _leeway(self) -> Image:
        """What half a pixel's shift, or a change of focus, does at each edge."""
        return cv2.morphologyEx(self._contrast, cv2.MORPH_GRADIENT, _NEIGHBOURS) * np.float32(0.25)

    def _admits(self, contrast: Image) -> bool:
        difference = cv2.absdiff(self._contrast, contrast)
        noise = float(np.median(difference[::4, ::4]))
        excess = cv2.subtract(difference, self._leeway)[MARGIN:-MARGIN, MARGIN:-MARGIN]
        changed = excess > float(np.clip(6 * noise, *CONTRAST))
        return np.count_nonzero(changed[..., 0] | changed[..., 1] | changed[..., 2]) <= AREA
