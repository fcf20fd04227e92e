"""A camera's noise: how much a frame has, and the frame without it. Amounts are levels of 255."""

import cv2
import numpy as np

from perception.geometry import Image

QUIET = 2.0  # the standard deviation that the sensors' thresholds allow for
BEYOND_NOISE = 8 * QUIET  # from the lightest to the darkest speck of a quiet, plain surface
SAMPLES = 30  # spots down the frame at which it is measured


def measure_noise(frame: Image) -> float:
    """Its standard deviation in one channel, after Donoho and Johnstone (1994).

    In a small square, the two diagonals differ by little but noise. The corners are two pixels
    apart, since a camera makes each pixel partly of its neighbours.
    """
    step = max(1, len(frame) // SAMPLES)
    near, far = slice(None, -2, step), slice(2, None, step)
    falling = frame[near, near].astype(np.int16) + frame[far, far]
    differences = np.abs(falling - frame[near, far] - frame[far, near])
    # The median of a normal variable's size is 0.6745, and four pixels have twice the noise of one.
    return float(np.median(differences)) / 0.6745 / 2 if differences.size else 0.0


def calmed(picture: Image, noise: float) -> Image:
    """The picture, blurred just enough to make that noise quiet."""
    if noise <= QUIET:
        return picture
    # A Gaussian averages as many pixels as lie within twice its standard deviation.
    sigma = noise / QUIET / (2 * np.sqrt(np.pi))
    side = 2 * round(2.5 * sigma) + 1  # OpenCV's own choice adds weights that are all but 0
    return cv2.GaussianBlur(picture, (side, side), sigma)
