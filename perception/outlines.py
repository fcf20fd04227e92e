"""Find the quadrilaterals in a frame that could be cards."""

from collections.abc import Iterator

import cv2
import numpy as np

from perception.geometry import Image, Quad

SEARCH_SIZE = 640  # pixels on the long side; outlines need less detail than print
EDGE_STRENGTHS = (60, 20)  # a clear edge, and a pale card's on a pale table
SHORTEST_SIDE = 16  # pixels at the search size
LONGEST_CARD = 5.0  # length over breadth


def find_outlines(frame: Image) -> list[Quad]:
    """Every card-shaped region, largest first. Some may lie within others."""
    scale = min(1.0, SEARCH_SIZE / max(frame.shape[:2]))
    small = cv2.resize(frame, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    found: list[Quad] = []
    for mask in _regions(cv2.GaussianBlur(small, (5, 5), 1.0)):
        for contour in cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]:
            quad = _fit(contour)
            if quad and quad.area < 0.95 * mask.size and not any(_same(quad, q) for q in found):
                found.append(quad)
    return [Quad(q.corners / scale) for q in sorted(found, key=lambda q: -q.area)]


def _regions(image: Image) -> Iterator[Image]:
    for strength in EDGE_STRENGTHS:
        edges = cv2.Canny(image, strength / 2, strength)
        yield cv2.bitwise_not(cv2.dilate(edges, np.ones((3, 3), np.uint8)))


def _fit(contour: Image) -> Quad | None:
    area = -cv2.contourArea(contour, oriented=True)  # holes run the other way round
    if area < SHORTEST_SIDE**2:
        return None
    hull = cv2.convexHull(contour)
    corners = cv2.approxPolyDP(hull, 0.03 * cv2.arcLength(hull, True), True)
    if len(corners) != 4:
        return None
    quad = Quad.through(corners)
    fits = 0.85 < area / quad.area < 1.15
    return quad if fits and quad.elongation < LONGEST_CARD else None


def _same(one: Quad, other: Quad) -> bool:
    return min(one.share_in(other), other.share_in(one)) > 0.8
