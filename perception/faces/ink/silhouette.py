"""The shape of the paper around a label. A cover as white as the card shows only in that.

One sheet is convex. Two that overlap make inward corners where their edges cross.
"""

import cv2
import numpy as np

from perception.faces.ink.lifting import Print
from perception.faces.ink.margins import LETTER_GAP, REACH
from perception.geometry import Image, square

ROWS = 20  # pixels of the print's height; lengths below are in that height
AROUND = 4.0  # how much is looked at on each side of the print
EDGE = 0.008  # the least share of its light that paper loses within a pixel, where it ends
GRAIN = 5.0  # how many times as steep as the usual slope an edge is
SLIT = 0.4  # what is narrower is a rule or a crease, and no gap between two sheets
SHALLOWEST = 0.08  # of an inward corner
SHARP = 0.12  # radians by which the edge turns there, at least
NEAR = 0.8  # how far from the print a slanting edge that hides some of it may cross the card's
SLACK = 0.5  # by which the two margins of centred print may differ


def is_overlaid(label: Print, frame: Image) -> bool:
    """Whether another sheet lies where more of the label would be, if that is centred."""
    paper = _paper(label, frame)
    start = round(AROUND * ROWS)
    along = np.flatnonzero(paper[len(paper) // 2])
    left, right = (start - along[0]) / ROWS, (along[-1] - paper.shape[1] + start) / ROWS
    if abs(left - right) < SLACK:
        return False
    if left < right:
        paper = paper[:, ::-1].copy()
    # The card itself ends as far from its print on this side as on the other.
    own_end = min(left, right)
    beyond = [(start - x) / ROWS for x in _inward_corners(paper) if x < start + ROWS]
    if any(distance < np.clip(own_end - SHALLOWEST, LETTER_GAP, NEAR) for distance in beyond):
        return True
    # A cover that is narrower than the card crosses only its end, which is then too far off.
    clear = [distance for distance in beyond if distance > REACH]
    return bool(clear) and min(clear) > own_end + SLACK


def _paper(label: Print, frame: Image) -> Image:
    """A mask of what can be reached from the print without crossing an edge."""
    share = label.height / label.box.height
    area = label.box.padded(AROUND * share, AROUND * share)
    view = area.rectify(frame, round(ROWS * area.height / label.height))
    grey = cv2.GaussianBlur(cv2.cvtColor(view, cv2.COLOR_BGR2GRAY), (0, 0), 1)
    slopes = cv2.magnitude(*(cv2.Sobel(grey, cv2.CV_32F, x, 1 - x, scale=1 / 8) for x in (0, 1)))
    slopes = slopes / (grey + np.float32(30))
    flat = (slopes < max(EDGE, GRAIN * np.median(slopes[::4, ::4]))).astype(np.uint8)
    start = round(AROUND * ROWS) - 2
    flat[start:-start, start:-start] = 1  # the print is no edge
    cv2.floodFill(flat, None, (flat.shape[1] // 2, len(flat) // 2), (2,))
    rim = round(SLIT * ROWS)  # or the closing would join the paper to the side of the view
    reached = np.pad((flat == 2).astype(np.uint8), rim)
    return cv2.morphologyEx(reached, cv2.MORPH_CLOSE, square(rim))[rim:-rim, rim:-rim]


def _inward_corners(paper: Image) -> list[int]:
    """The column of each."""
    contours, _ = cv2.findContours(paper, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    polygon = cv2.approxPolyDP(max(contours, key=cv2.contourArea), SHALLOWEST * ROWS, True)
    corners = polygon.reshape(-1, 2) @ np.array([1, 1j])
    sides = corners - np.roll(corners, 1)
    turns = np.angle(np.roll(sides, -1) * sides.conj())  # an outer contour runs anticlockwise
    return [int(corner.real) for corner in corners[turns > SHARP]]
