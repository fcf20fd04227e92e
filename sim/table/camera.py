"""The robot's camera, which looks straight down, and a spectator's."""

from collections.abc import Sequence
from dataclasses import replace
from math import atan, atan2, ceil, cos, degrees, radians, sin

import numpy as np

from sim.bullet.physics import Physics, Pixels
from sim.bullet.rendering import View, render
from sim.cards import CARD_HEIGHT, CARD_WIDTH
from sim.layout import CAMERA_HEIGHT, CARD_TOP, Lie, Spot
from sim.table.webcam import Webcam

_DENSITY = 1200  # pixels to a metre of the table
_WIDTH, _HEIGHT = 768, 480  # pixels, where cards lie on their places
_TREMOR = 0.0015  # the most that the camera sways between two looks, in metres
_ROLL = radians(0.4)  # and turns
_ABOVE_THE_MAT = 0.002  # metres, and yet below a card's face
_RIM = 0.02  # metres of table that must show around a card


def overhead(margin: float) -> View:
    """The view that takes in so many metres more on each side."""
    more = 2 * ceil(margin * _DENSITY)
    half_depth = (_HEIGHT + more) / _DENSITY / 2
    return View(
        eye=(0, 0, CAMERA_HEIGHT),
        target=(0, 0, 0),
        up=(0, 1, 0),
        field=degrees(2 * atan(half_depth / CAMERA_HEIGHT)),
        size=(_WIDTH + more, _HEIGHT + more),
        near=0.05,
        far=CAMERA_HEIGHT + 0.1,
    )


OVERHEAD = overhead(0)
_SPECTATOR = View(
    eye=(0, -1.75, 1.6),
    target=(0, 0.08, 0.5),
    up=(0, 0, 1),
    field=38,
    size=(960, 720),
    near=0.5,
    far=5,
)
_ROOM = (190, 168, 146)  # BGR


class Camera:
    """The overhead camera. Make it while the table is bare.

    The renderer's time goes into the pixels that it covers, and most of those show the plain mat.
    So the mat is rendered once, and each look renders everything that stands above it.
    """

    def __init__(
        self, physics: Physics, rng: np.random.Generator, margin: float, noise: float
    ) -> None:
        self._physics, self._rng, self._view = physics, rng, overhead(margin)
        self._mat = render(physics, self._view, room(self._view.size))
        self._webcam = Webcam(noise, self._view.size, rng) if noise else None

    def look(self) -> Pixels:
        x, y = self._rng.uniform(-_TREMOR, _TREMOR, 2)
        roll = self._rng.uniform(-_ROLL, _ROLL)
        view = replace(
            self._view,
            eye=(x, y, CAMERA_HEIGHT),
            target=(x, y, 0),
            up=(sin(roll), cos(roll), 0),
            far=CAMERA_HEIGHT - _ABOVE_THE_MAT,
        )
        picture = render(self._physics, view, self._mat)
        return self._webcam.capture(picture) if self._webcam else picture

    def project(self, spot: Spot) -> Spot:
        """The pixel at which the camera, when it is still, shows a card's middle."""
        (width, height), scale = self._view.size, _scale(CARD_TOP)
        return width / 2 + scale * spot[0], height / 2 - scale * spot[1]

    def unproject(self, outline: Sequence[Spot], top: float) -> Lie:
        """How a card at that height lies, whose corners show at these pixels.

        The calibration is that of a still camera, so its sway is an error that the arms inherit.
        """
        width, height = self._view.size
        corners = (np.array(outline) - (width / 2, height / 2)) * (1, -1) / _scale(top)
        top_left, top_right, bottom_right, bottom_left = corners
        x, y = corners.mean(axis=0)
        run, rise = top_right + bottom_right - top_left - bottom_left
        return Lie((x, y), atan2(rise, run), top)


def _scale(top: float) -> float:
    return _DENSITY * CAMERA_HEIGHT / (CAMERA_HEIGHT - top)


def in_view(spot: Spot) -> bool:
    """Whether the overhead camera shows the whole of a card there."""
    right = abs(spot[0]) + CARD_WIDTH / 2 + _RIM
    far = abs(spot[1]) + CARD_HEIGHT / 2 + _RIM
    return 2 * right * _scale(CARD_TOP) <= _WIDTH and 2 * far * _scale(CARD_TOP) <= _HEIGHT


def spectate(physics: Physics, size: tuple[int, int]) -> Pixels:
    return render(physics, replace(_SPECTATOR, size=size), room(size))


def room(size: tuple[int, int]) -> Pixels:
    """The plain backdrop, which shows wherever no body does."""
    width, height = size
    row = np.full((width, 3), _ROOM, np.uint8)
    return np.broadcast_to(row, (height, width, 3))
