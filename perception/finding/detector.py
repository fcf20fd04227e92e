"""Find lines of print anywhere in a frame, with a trained detector.

The network (Liao et al., 2020, differentiable binarization) marks a narrow core of each line.
"""

from statistics import median

import cv2
import numpy as np

from perception.geometry import Image, Quad
from perception.networks import DETECTOR, network

SIZES = 800, 1280  # pixels on the long side: of the first look, and of a closer one
SMALL_PRINT = 14  # pixels; a usual line lower than this calls for the closer look
STRIDE = 32  # the network takes sides that are multiples of it
CORE, SURE = 0.25, 0.5  # the likelihood of print: at a core's edge, and over the whole core
REACH = 1.3  # how far a line goes beyond its core, in the core's area over its perimeter
MOST_LINES = 200


def find_lines(frame: Image) -> list[Quad]:
    """A box around each line of print in a BGR frame, whichever way up it lies."""
    longest = max(frame.shape[:2])
    for size in SIZES:
        scale = min(1.0, size / longest)
        lines = _detect(frame, scale)
        breadths = [line.breadth * scale for line in lines]
        if scale == 1 or (lines and median(breadths) >= SMALL_PRINT):
            break
    return lines


def _detect(frame: Image, scale: float) -> list[Quad]:
    size = [max(1, round(side * scale)) for side in frame.shape[1::-1]]
    small = cv2.resize(frame, size, interpolation=cv2.INTER_AREA)
    right, below = (-side % STRIDE for side in size)
    padded = cv2.copyMakeBorder(small, 0, below, 0, right, cv2.BORDER_REPLICATE)
    likelihood = network(DETECTOR)(padded)[0, : size[1], : size[0]]
    cores = (likelihood > CORE).astype(np.uint8)
    contours, _ = cv2.findContours(cores, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    lines = []
    for contour in sorted(contours, key=cv2.contourArea, reverse=True)[:MOST_LINES]:
        x, y, w, h = cv2.boundingRect(contour)
        window = np.s_[y : y + h, x : x + w]
        centre, (length, breadth), angle = cv2.minAreaRect(contour)
        if min(length, breadth) >= 2 and cv2.mean(likelihood[window], cores[window])[0] > SURE:
            margin = REACH * length * breadth / (length + breadth)
            box = cv2.boxPoints((centre, (length + margin, breadth + margin), angle))
            lines.append(Quad.through(box).scaled(1 / scale))
    return lines
