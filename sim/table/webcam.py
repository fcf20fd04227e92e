"""What a cheap webcam in a dim room does to a picture: uneven light, blur and sensor noise.

Each fault grows with one level. The figures here are for level 1.
"""

from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from sim.bullet.physics import Pixels

# Losses of light, as natural logarithms, so that they add up and no level makes one negative.
_DIMNESS = 0.15  # everywhere
_FALLOFF = 0.35  # from the lamp's side of the picture to the far one
_VIGNETTE = 0.25  # in the corners
_SHADOW = 0.25  # under someone who leans over the table
_CAST = (0.05, 0.15)  # the range of the blue or red that the white balance loses
_PENUMBRA = 0.15  # the width of the shadow's edge, where the picture's diagonal is 2

_BLUR = (1.0, 1.4)  # the range of a lens's standard deviation, in pixels
_GRAIN = 12  # standard deviation in each pixel and channel, of 255
_MOTTLE = 4  # the same for the coloured blotches that a webcam's own denoising leaves
_BLOTCH = 4  # pixels across

# A random byte picks one of these, which is many times cheaper than a normal draw.
_QUANTILES = np.array([NormalDist().inv_cdf((byte + 0.5) / 256) for byte in range(256)])


class Webcam:
    """One camera in one room. The light and the lens stay, and each picture has fresh noise.

    Args:
        level: 0 leaves pictures as they are, and 1 is a cheap webcam in a dim room.
        size: The pictures' width and height.
        rng: All chance comes from it. Level 0 draws nothing.
    """

    def __init__(self, level: float, size: tuple[int, int], rng: np.random.Generator) -> None:
        self._level, self._size, self._rng = level, size, rng
        if level > 0:
            self._light = np.rint(255 * np.exp(-level * _darkness(size, rng))).astype(np.uint8)
            self._blur = level * rng.uniform(*_BLUR)

    def capture(self, picture: Pixels) -> Pixels:
        """A perfect picture, in BGR, as this camera gives it."""
        if self._level == 0:
            return picture
        import cv2  # slow to load, and most runs have no noise

        width, height = self._size
        lit = cv2.multiply(picture, self._light, scale=1 / 255)
        blurred = cv2.GaussianBlur(lit, (0, 0), self._blur)
        # Shot noise grows as the root of the light, and gamma undoes that: all greys are as noisy.
        grain = self._noise(_GRAIN, width, height)
        blotches = self._noise(_MOTTLE, width // _BLOTCH, height // _BLOTCH)
        noise = cv2.add(grain, cv2.resize(blotches, self._size))
        return np.asarray(cv2.add(blurred, noise, dtype=cv2.CV_8U), np.uint8)

    def _noise(self, deviation: float, width: int, height: int) -> NDArray[np.int16]:
        import cv2

        steps = np.rint(self._level * deviation * _QUANTILES).astype(np.int16)
        draws = np.frombuffer(self._rng.bytes(height * width * 3), np.uint8)
        return np.asarray(cv2.LUT(draws.reshape(height, width, 3), steps), np.int16)


def _darkness(size: tuple[int, int], rng: np.random.Generator) -> NDArray[np.float64]:
    """The light that each pixel and channel loses."""
    width, height = size
    radius = np.hypot(width, height) / 2
    x = (np.arange(width)[None, :] - width / 2) / radius
    y = (np.arange(height)[:, None] - height / 2) / radius

    lamp, shadow = rng.uniform(0, 2 * np.pi, 2)  # directions
    from_lamp = (1 - x * np.cos(lamp) - y * np.sin(lamp)) / 2
    into_shadow = x * np.cos(shadow) + y * np.sin(shadow) - rng.uniform(0, 0.5)
    shaded = (1 + np.tanh(2 * into_shadow / _PENUMBRA)) / 2
    loss = _DIMNESS + _FALLOFF * from_lamp + _VIGNETTE * (x**2 + y**2) + _SHADOW * shaded

    warm, cold = (1, 0.5, 0), (0, 0.5, 1)
    cast = rng.uniform(*_CAST) * rng.choice([warm, cold])
    return np.asarray(loss[..., None] + cast)
