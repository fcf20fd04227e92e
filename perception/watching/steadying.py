"""How the camera has moved between two thumbnails, from the corners that both of them show."""

import cv2
import numpy as np
from numpy.typing import NDArray

from perception.geometry import Image

CORNERS = 60  # that are followed
FEWEST = 4  # of them that must agree
AGREEMENT = 1.0  # pixels by which a corner may miss where the others say that it went
SWAY = 0.12  # of the picture's length, by which the camera may move the corners


def find_corners(grey: Image, within: NDArray[np.bool_] | None = None) -> Image:
    """Points that can be followed, as rows of x and y."""
    mask = None if within is None else within.astype(np.uint8)
    found = cv2.goodFeaturesToTrack(grey, CORNERS, 0.02, 6, mask=mask, blockSize=5)
    return np.empty((0, 2), np.float32) if found is None else found.reshape(-1, 2)


def find_sway(grey: Image, corners: Image, other: Image) -> Image | None:
    """The shift, roll and zoom that lay the other thumbnail on this one, if the camera swayed."""
    if len(corners) < FEWEST:
        return None
    there, found, _ = cv2.calcOpticalFlowPyrLK(
        grey, other, corners, corners.copy(), winSize=(13, 13), maxLevel=3
    )
    near = (found.ravel() > 0) & (np.hypot(*(there - corners).T) < SWAY * max(grey.shape))
    if near.sum() < FEWEST:
        return None
    sway, agree = cv2.estimateAffinePartial2D(
        there[near], corners[near], ransacReprojThreshold=AGREEMENT, maxIters=200
    )
    return sway if sway is not None and agree.sum() >= max(FEWEST, len(corners) / 4) else None
