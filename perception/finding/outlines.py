"""Find the quadrilaterals in a picture that could be cards."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import cv2
import numpy as np

from perception.finding.cards import MOST_CARDS, SEARCH_SIZE, distinct, is_in_view
from perception.geometry import Image, Points, Quad, shrink

CLEAR_EDGE = 36  # Canny's upper threshold
OTHER_EDGES = (30, 18, 11, 70)  # ever fainter; last, one that a soft shadow does not reach
LEVELS = 0.5, 0.3, 0.7, 0.15  # of its range of light, at which a picture is cut; the truest first
MESH = 3.5  # times the camera's noise; fainter edges enclose patches of the table with the cards
SHORTEST_SIDE = 15  # pixels
LONGEST_CARD = 5.0  # length over breadth
LEAST_SHOWN = 0.62  # of a card; a finger, or print that touches an edge, may hide the rest
ROUNDED = 0.9  # of its quadrilateral, that a card's hull fills at least; a disc fills 0.79
CARD_LIKE = 0.93  # of it, that an uncovered card itself fills, and an oval does not
EDGE_WIDTH = 1.0  # pixels of a card that its thickened edge hides
LEAST_PART, MOST_PARTS = 40, 400  # pixels of a region, and regions of a picture
LESSER_PART = 0.03  # of the larger part; without less, a card still has its shape
SEAM = 8  # pixels between the two parts of a card, at most
DEEPEST_SHADE, SHADE = 0.2, 0.85  # of the light; two cards that touch differ less
TINT = 0.25  # by which a shadow may dim one colour more than another

# The square root lifts edges in shadow and evens out a camera's noise.
_TONE = (255 * np.sqrt(np.arange(256) / 255)).astype(np.uint8)


class Region(NamedTuple):
    """What edges enclose."""

    contour: Image
    area: float


def search_outlines(
    picture: Image, grey: Image, noise: float = 0, fullness: float = 0
) -> Iterator[list[Quad]]:
    """The card-shaped regions that ever more costly searches find. Some lie within others."""
    yield _enclosed(_slopes(grey), CLEAR_EDGE, picture, fullness)
    in_colour = _slopes(picture)
    faintest = min(MESH * noise, OTHER_EDGES[0])
    for strength in OTHER_EDGES:
        if strength >= faintest:
            yield _enclosed(in_colour, strength, picture, fullness)


def light_outlines(frame: Image, fullness: float = 0) -> list[Quad]:
    """Those of the shapes that are lighter than all around them, however much ink they bear."""
    small, scale = shrink(frame, SEARCH_SIZE)
    lightest = cv2.GaussianBlur(small.max(axis=2), (3, 3), 0)
    darkest, brightest = np.percentile(lightest[::4, ::4], (2, 99))
    found: list[Quad] = []
    for level in LEVELS:
        light = (lightest > darkest + level * (brightest - darkest)).astype(np.uint8)
        for contour in cv2.findContours(light, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
            quad = fit_outline(contour, cv2.contourArea(contour), fullness)
            if quad and is_in_view(quad, light):
                found.append(quad.scaled(scale))
    return distinct(found)[:MOST_CARDS]


def _slopes(picture: Image) -> tuple[Image, Image]:
    soft = cv2.GaussianBlur(cv2.LUT(picture, _TONE), (5, 5), 1.1)
    return cv2.Sobel(soft, cv2.CV_16S, 1, 0), cv2.Sobel(soft, cv2.CV_16S, 0, 1)


def _enclosed(
    slopes: tuple[Image, Image], strength: float, picture: Image, fullness: float
) -> list[Quad]:
    edges = cv2.Canny(*slopes, strength / 2, strength, L2gradient=True)
    regions = cv2.bitwise_not(cv2.dilate(edges, np.ones((3, 3), np.uint8)))
    contours, _ = cv2.findContours(regions, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    # A hole's contour runs the other way round.
    areas = [-cv2.contourArea(contour, oriented=True) for contour in contours]
    parts = [Region(c, area) for c, area in zip(contours, areas, strict=True) if area > LEAST_PART]
    parts = sorted(parts, key=lambda part: -part.area)[:MOST_PARTS]
    quads = [
        *(fit_outline(*part, fullness) for part in parts),
        *_rejoined(parts, picture, fullness),
    ]
    return [quad for quad in quads if quad and not _is_whole_picture(quad, regions)]


def _rejoined(parts: list[Region], picture: Image, fullness: float) -> Iterator[Quad]:
    """The cards that the edge of a shadow has parted in two."""
    boxes = np.array([cv2.boundingRect(part.contour) for part in parts]).reshape(-1, 4)
    starts, ends = boxes[:, :2], boxes[:, :2] + boxes[:, 2:] + SEAM
    areas = np.array([part.area for part in parts])
    reaches = (starts[:, None] < ends[None]).all(axis=2)
    paired = reaches & reaches.T & (areas[None] > LESSER_PART * areas[:, None])
    for one, other in np.argwhere(np.triu(paired, 1)).tolist():
        larger, smaller = parts[one], parts[other]
        if cv2.pointPolygonTest(larger.contour, smaller.contour[0, 0].tolist(), False) > 0:
            continue  # a panel or a glyph on it
        area = larger.area + smaller.area
        whole = fit_outline(np.concatenate([larger.contour, smaller.contour]), area, fullness)
        if whole and _differ_by_a_shadow(_colour(larger, picture), _colour(smaller, picture)):
            yield whole


def _differ_by_a_shadow(one: Points, other: Points) -> bool:
    darker, lighter = sorted((one, other), key=np.sum)
    passed = darker / lighter
    return bool(DEEPEST_SHADE < passed.mean() < SHADE and np.ptp(passed) < TINT * passed.mean())


def _colour(region: Region, picture: Image) -> Points:
    """That of its paper, at spots all over it. Few of them are on print."""
    left, top, width, height = cv2.boundingRect(region.contour)
    spots = product(
        np.linspace(left, left + width - 1, 9)[1:-1], np.linspace(top, top + height - 1, 9)[1:-1]
    )
    inside = [spot for spot in spots if cv2.pointPolygonTest(region.contour, spot, False) > 0]
    x, y = np.array(inside or region.contour.reshape(-1, 2), int).T
    return np.asarray(np.median(picture[y, x], axis=0) + 1)


def fit_outline(contour: Image, area: float, fullness: float = 0) -> Quad | None:
    """The quadrilateral that a region of this area makes, if it fills that much of one."""
    if area < SHORTEST_SIDE**2:
        return None
    hull = cv2.convexHull(contour)
    hull_area = cv2.contourArea(hull)
    if area < LEAST_SHOWN * hull_area or (corners := _enclose(hull)) is None:
        return None
    whole = cv2.contourArea(corners)
    if hull_area < ROUNDED * whole or area < fullness * whole:
        return None
    quad = Quad.through(corners)
    top, right, bottom, left = quad.sides
    if (
        min(top, bottom) < 0.65 * max(top, bottom)
        or min(left, right) < max(0.65 * max(left, right), SHORTEST_SIDE)
        or quad.elongation > LONGEST_CARD
        or quad.area < 0.75 * quad.width * quad.height
    ):
        return None
    return quad.grown(EDGE_WIDTH)


def _enclose(hull: Image) -> Points | None:
    """Four corners around a convex shape: where its main sides meet, even if it is rounded."""
    polygon = cv2.approxPolyDP(hull, max(1.0, 0.003 * cv2.arcLength(hull, True)), True)
    ring = [complex(x, y) for x, y in polygon.reshape(-1, 2).tolist()]
    while len(ring) > 4:
        # Drop the side that adds the least area when its neighbours are extended to meet.
        added, side, corner = min(_without_side(ring, i) for i in range(len(ring)))
        if added == np.inf:
            return None
        ring[side] = corner
        del ring[side - 1]
    return np.array([(p.real, p.imag) for p in ring], np.float32) if len(ring) == 4 else None


def _without_side(ring: list[complex], side: int) -> tuple[float, int, complex]:
    before, start, end, after = (ring[(side + step) % len(ring)] for step in (-2, -1, 0, 1))
    into, out, along = start - before, after - end, end - start
    turn = _cross(into, out)
    if turn * _cross(into, along) <= 0:
        return np.inf, side, start
    corner = start + into * _cross(along, out) / turn
    return abs(_cross(corner - start, along)), side, corner


def _cross(a: complex, b: complex) -> float:
    return (a.conjugate() * b).imag


def _is_whole_picture(quad: Quad, picture: Image) -> bool:
    """Whether the picture's own border makes the shape, in two corners or more."""
    x, y = quad.corners.T
    height, width = picture.shape
    at_a_side = (x < 2) | (x > width - 3)
    at_top_or_bottom = (y < 2) | (y > height - 3)
    return int(np.count_nonzero(at_a_side & at_top_or_bottom)) >= 2
