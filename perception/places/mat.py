"""The printed mat: where its places and markers lie, how it is drawn, and how to see it from above.

Lengths are millimetres from the mat's top left corner.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import dist
from zlib import crc32

import cv2
import numpy as np
import PIL.Image
from PIL import ImageDraw, ImageFont

from perception.geometry import Image, Quad, shrink
from perception.places.standard import STANDARD
from perception.reading import Point

WIDTH, HEIGHT = 259.0, 190.0  # what both A4 and Letter leave within margins of 10 mm
MARKER, QUIET = 22.0, 4.0  # a marker's side, and the white around it
GROUND = 180  # the mat's grey, against which a white card shows its edge
CARD = (55.25, 34.0)
PITCH = (63.0, 42.0)  # from column to column, and from row to row
SAME_PLACE = 0.45  # cards; a declared place this near to a standard one replaces it
EDITIONS = 62  # sets of four markers in the dictionary; set 0 is the standard mat's
ADVICE = "Lay the cards upright as you read this. Keep the corners in the camera's view."

FEWEST_MARKERS = 3  # two, along one edge, leave the far side uncertain
MARKER_SLACK = 3.0  # by which a corner may miss its spot, on paper that does not lie flat
SEARCH_SIZE = 1100  # pixels on the long side, about
DENSITY = 4.4  # pixels to a millimetre, in the view from above

_DICTIONARY = cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_4X4_250)
_MARKERS = [
    Quad.upright(x, y, x + MARKER, y + MARKER)
    for y in (QUIET, HEIGHT - QUIET - MARKER)
    for x in (QUIET, WIDTH - QUIET - MARKER)
]


class Mat:
    """The mat with the standard places and the `declared` ones, each a row and a column."""

    def __init__(self, declared: Mapping[str, tuple[float, float]] | None = None) -> None:
        declared = {name: (float(r), float(c)) for name, (r, c) in (declared or {}).items()}
        grid = dict(declared)
        for name, at in STANDARD.items():
            displaced = not all(dist(at, other) > SAME_PLACE for other in declared.values())
            if name not in declared and not displaced:
                grid[name] = at
        spots = np.array([(column, row) for row, column in grid.values()]) * PITCH
        low, high = spots.min(axis=0), spots.max(axis=0)
        room = (WIDTH - 2 * QUIET, HEIGHT - 2 * (MARKER + 3 * QUIET))
        scale = min(1.0, *(room / (high - low + CARD)).tolist())
        spots = (spots - (low + high) / 2) * scale + (WIDTH / 2, HEIGHT / 2)
        self.places = {name: (x, y) for name, (x, y) in zip(grid, spots.tolist(), strict=True)}
        self.card = (CARD[0] * scale, CARD[1] * scale)
        # Other places get other markers, so that one mat is not taken for another.
        digest = crc32(repr(sorted(grid.items())).encode())
        self.edition = 0 if grid == STANDARD else 1 + digest % (EDITIONS - 1)

    def markers(self) -> list[tuple[Point, Image]]:
        """Each marker's top left corner and its picture, one pixel to a cell."""
        return [
            (marker.points[0], _DICTIONARY.generateImageMarker(4 * self.edition + corner, 6))
            for corner, marker in enumerate(_MARKERS)
        ]

    def draw(self, places: Iterable[str], paper: tuple[float, float], dots: int) -> PIL.Image.Image:
        """The mat with these places marked, on a sheet turned on its side, at `dots` to a mm.

        Places are white on grey and have no closed outline, so that none is taken for a card.
        """
        down, across = paper
        page = PIL.Image.new("RGB", (round(across * dots), round(down * dots)), "white")
        pen = ImageDraw.Draw(page)

        def at(x: float, y: float) -> tuple[int, int]:
            return round(((across - WIDTH) / 2 + x) * dots), round(((down - HEIGHT) / 2 + y) * dots)

        def whiten(x: float, y: float, width: float, height: float) -> None:
            pen.rectangle((at(x, y), at(x + width, y + height)), "white")

        def write(text: str, x: float, y: float, size: float) -> None:
            pen.text(at(x, y), text, "white", ImageFont.load_default(size * dots), "mm")

        pen.rectangle((at(0, 0), at(WIDTH, HEIGHT)), (GROUND,) * 3)
        for (x, y), marker in self.markers():
            whiten(x - QUIET, y - QUIET, MARKER + 2 * QUIET, MARKER + 2 * QUIET)
            size = (round(MARKER * dots),) * 2
            cells = PIL.Image.fromarray(marker).resize(size, PIL.Image.Resampling.NEAREST)
            page.paste(cells, at(x, y))
        width, height = self.card
        for place in places:
            x, y = self.places[place]
            write(place, x, y, height / 7)
            # Just within the card's corners, so that a card in its place hides them.
            for right, below in product((-1, 1), repeat=2):
                left, top = x + right * (width / 2 - 3), y + below * (height / 2 - 3)
                whiten(min(left, left - 5 * right), top - 0.3, 5, 0.6)
                whiten(left - 0.3, min(top, top - 5 * below), 0.6, 5)
        write(ADVICE, WIDTH / 2, HEIGHT - 10, 4)
        return page


@dataclass(frozen=True, eq=False)
class Sighting:
    """A mat in a frame."""

    edition: int
    warp: Image  # from the frame's pixels to those of the view from above

    @staticmethod
    def corners() -> list[Quad]:
        """Where the markers and the white around them were, in the view from above."""
        return [marker.grown(QUIET).scaled(DENSITY) for marker in _MARKERS]

    def from_above(self, frame: Image) -> Image:
        """The mat alone and upright, with its markers painted over."""
        size = (round(WIDTH * DENSITY), round(HEIGHT * DENSITY))
        view = cv2.warpPerspective(frame, self.warp, size, borderMode=cv2.BORDER_REPLICATE)
        for marker in _MARKERS:
            left, top, right, bottom = (marker.grown(1).corners[::2] * DENSITY).astype(int).flat
            view[top:bottom, left:right] = view[top - 2, left:right]
        return view


def shows_markers(grey: Image) -> bool:
    """A rough look, which every frame pays for. A marker that it misses still leaves doubt."""
    return bool(_detect(*shrink(grey, SEARCH_SIZE // 2)))


def find_markers(grey: Image) -> dict[int, Quad]:
    """The markers of any mat in a frame, by their numbers."""
    small, scale = shrink(grey, SEARCH_SIZE)
    markers = _detect(small, scale)
    if len(markers) < len(_MARKERS):
        markers = _detect(_in_even_light(small), scale) | markers
    return markers


def _detect(small: Image, scale: int) -> dict[int, Quad]:
    corners, numbers, _ = _detector().detectMarkers(small)
    found = zip(corners, np.ravel(numbers) if corners else (), strict=True)
    return {int(n): Quad(points[0].astype(np.float32)).scaled(scale) for points, n in found}


def _in_even_light(grey: Image) -> Image:
    """So that a marker can be read even if the edge of a shadow crosses it."""
    reach = max(grey.shape) // 10 | 1  # more than a marker's side
    light = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, np.ones((reach, reach), np.uint8))
    return cv2.divide(grey, light, scale=255)


def find_mat(found: Mapping[int, Quad]) -> Sighting | None:
    """The mat that these markers belong to, if there are enough of them and they agree."""
    editions: dict[int, dict[int, Quad]] = {}
    for number, marker in found.items():
        edition, corner = divmod(number, 4)
        editions.setdefault(edition, {})[corner] = marker
    for edition, markers in editions.items():
        if len(markers) >= FEWEST_MARKERS:
            seen = np.concatenate([marker.corners for marker in markers.values()])
            due = np.concatenate([_MARKERS[corner].corners for corner in markers]) * DENSITY
            warp, _ = cv2.findHomography(seen, due)
            if warp is not None:
                misses = cv2.perspectiveTransform(seen[None], warp)[0] - due
                if np.abs(misses).max() < MARKER_SLACK * DENSITY:
                    return Sighting(edition, warp)
    return None


@cache
def _detector() -> cv2.aruco.ArucoDetector:
    settings = cv2.aruco.DetectorParameters()
    # One threshold in place of three: every frame pays for this search, mat or no mat.
    settings.adaptiveThreshWinSizeMin = settings.adaptiveThreshWinSizeMax = 19
    settings.minMarkerDistanceRate = 0.05  # or the rim of the white surround displaces the marker
    return cv2.aruco.ArucoDetector(_DICTIONARY, settings)
