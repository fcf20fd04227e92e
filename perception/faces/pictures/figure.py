"""Where a card's edges must be, if the ink that shows is all of its ink."""

from typing import NamedTuple

import cv2
import numpy as np

from perception.faces.pictures.template import HEIGHT, RIM, WIDTH, Plane, Template, blurred, peaks
from perception.geometry import Image, Quad

RINGS, ANGLES = 16, 72
REACH = 2.0  # of the ink's mean radius, that is compared
FAINT = 0.3  # of the deepest ink; what is fainter is paper
PEAKS = 2  # turns that are tried, since a figure may look much the same on its head


class Figure(NamedTuple):
    """Ink around its own middle, and in its own size, so that only its turn is left to find."""

    centre: complex
    radius: float
    rings: Plane

    @classmethod
    def of(cls, ink: Image) -> "Figure":
        mask = (ink > FAINT * ink.max()).astype(np.float32)
        moments = cv2.moments(mask)
        mass = moments["m00"] + 1e-6
        x, y = moments["m10"] / mass, moments["m01"] / mass
        radius = float(np.sqrt((moments["mu20"] + moments["mu02"]) / mass)) + 1
        flags = cv2.INTER_LINEAR | cv2.WARP_FILL_OUTLIERS
        soft = blurred(mask, radius / 10)
        rings = cv2.warpPolar(soft, (RINGS, ANGLES), (x, y), REACH * radius, flags)
        rings = rings - rings.mean()
        return cls(complex(x, y), radius, np.asarray(rings / (cv2.norm(rings) + 1e-6), np.float32))


class Surround:
    """A template's figure, and its corners around that."""

    def __init__(self, template: Template) -> None:
        rows, columns = template.ink.shape[:2]
        widening = template.shape * HEIGHT / WIDTH  # which gives it its own shape again
        ink = cv2.resize(template.ink.max(axis=2), (round(columns * widening), rows))
        self._figure = Figure.of(ink)
        left, right, bottom = -RIM * widening, (WIDTH - RIM) * widening, HEIGHT - RIM
        corners = Quad.upright(left, -RIM, right, bottom).corners - 0.5
        self._corners = (corners @ (1, 1j) - self._figure.centre) / self._figure.radius

    def outlines(self, seen: Figure) -> list[tuple[float, Quad]]:
        """Those of a card that would put this figure where that one is, each with its likeness."""
        spectra = np.fft.rfft(seen.rings, axis=0) * np.fft.rfft(self._figure.rings, axis=0).conj()
        likeness = np.fft.irfft(spectra.sum(axis=1))
        found = []
        for step in peaks(likeness, PEAKS):
            turn = np.exp(2j * np.pi * step / ANGLES)
            corners = seen.centre + self._corners * seen.radius * turn
            points = np.stack([corners.real, corners.imag], axis=1)
            found.append((float(likeness[step]), Quad.through(points)))
        return found
