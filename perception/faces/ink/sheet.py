"""The shape of the paper around a label. A cover as white as the card shows only in that.

One sheet is convex. Two that overlap make inward corners where their edges cross.
"""

import cv2
import numpy as np

from perception.faces.ink.blots import bare_paper
from perception.faces.ink.lifting import Print
from perception.faces.ink.margins import LETTER_GAP, REACH, light_change
from perception.geometry import Image, Points, Quad, square

ASTRIDE = 2.5  # pixels of the frame, on either side of an outline, between which its edge lies
FINGER = 0.15  # of a side, that one hides at least
ROWS, AROUND = 20, 80  # pixels of the print's height, and of what is looked at on each side of it
# The lengths below are in the height of the print.
EDGE = 0.008  # the least share of its light that paper loses within a pixel, where it ends
GRAIN = 5.0  # how many times as steep as the usual slope an edge is
SLIT = 0.4  # what is narrower is a rule or a crease, and no gap between two sheets
SHALLOWEST = 0.08  # of an inward corner
SHARP = 0.12  # radians by which the edge turns there, at least
NEAR = 0.8  # how far from the print a slanting edge that hides some of it may cross the card's
SLACK = 0.5  # by which the two margins of centred print may differ


def is_one_sheet(outline: Quad, frame: Image) -> bool:
    """Whether an edge runs along all of an outline. One around two sheets cuts across the table."""
    contrasts = _contrasts(outline, frame)
    return bool(np.percentile(contrasts, 3) > np.median(contrasts) / 3)


def is_crossed(outline: Quad, frame: Image) -> bool:
    """Whether the edge vanishes for a stretch of one side, as it does under a finger."""
    contrasts = _contrasts(outline, frame)
    is_lost = (contrasts < np.median(contrasts) / 6).reshape(-1, 4)
    return bool(is_lost.mean(axis=0).max() > FINGER)


def is_overlaid(label: Print, frame: Image) -> bool:
    """Whether another sheet lies where more of the label would be, if that is centred."""
    paper = _paper(label, frame)
    along = np.flatnonzero(paper[len(paper) // 2])
    left, right = (AROUND - along[0]) / ROWS, (along[-1] - paper.shape[1] + AROUND) / ROWS
    if abs(left - right) < SLACK:
        return False
    if left < right:
        paper = paper[:, ::-1].copy()
    # The card itself ends as far from its print on this side as on the other.
    own_end = min(left, right)
    beyond = [(AROUND - x) / ROWS for x in _inward_corners(paper) if x < AROUND + ROWS]
    if any(distance < np.clip(own_end - SHALLOWEST, LETTER_GAP, NEAR) for distance in beyond):
        return True
    # A cover that is narrower than the card crosses only its end, which is then too far off.
    clear = [distance for distance in beyond if distance > REACH]
    return bool(clear) and min(clear) > own_end + SLACK


def _paper(label: Print, frame: Image) -> Image:
    """A mask of what can be reached from the print without crossing an edge."""
    view = label.surroundings(frame, ROWS, AROUND, AROUND)
    grey = cv2.cvtColor(cv2.bitwise_not(view) if label.line.light else view, cv2.COLOR_BGR2GRAY)
    grey = cv2.GaussianBlur(bare_paper(grey, round(LETTER_GAP * ROWS) | 1), (0, 0), 1)  # no rules
    slopes = cv2.magnitude(*(cv2.Sobel(grey, cv2.CV_32F, x, 1 - x, scale=1 / 8) for x in (0, 1)))
    slopes = slopes / (grey + np.float32(30))
    flat = (slopes < max(EDGE, GRAIN * np.median(slopes[::4, ::4]))).astype(np.uint8)
    start = AROUND - 2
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


def _contrasts(outline: Quad, frame: Image) -> Points:
    """Across the outline, at spots all along it."""
    inside, outside = (_rim(outline.grown(by), frame) for by in (-ASTRIDE, ASTRIDE))
    return np.asarray(np.abs(light_change(inside, outside)).max(axis=1))


def _rim(shape: Quad, frame: Image) -> Points:
    """The colours along its sides, short of the corners, which may be round."""
    starts, ends = shape.corners, np.roll(shape.corners, -1, axis=0)
    spots = (starts + (ends - starts) * np.linspace(0.1, 0.9, 25)[:, None, None]).astype(np.float32)
    colours = cv2.remap(frame, spots[..., 0], spots[..., 1], cv2.INTER_LINEAR)
    return colours.reshape(-1, 3).astype(np.float32)
