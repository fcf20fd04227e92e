"""How well a template explains a card.

A score for the whole card would pass a figure with one limb changed. So the worst spot decides.
"""

from abc import ABC, abstractmethod
from functools import cached_property

import cv2
import numpy as np

from perception.faces.pictures.alignment import align, corrected, in_pixels
from perception.faces.pictures.template import Plane, Template, blurred, from_above
from perception.geometry import Image, Quad

DETAIL = 0.5  # of the contrast of the detail around it, that may be left unexplained anywhere
SHIFT = 0.17  # by which the outline may be wrong, in half its height
NOISE = 0.08  # of full ink: detail that is fainter tells nothing
CLEAR_LEAD = 0.4  # on a scale where -1 is exactly the rival, and 1 exactly this template
VISIBLE = 0.1  # of full ink, by which two templates must differ somewhere


class Fit(ABC):
    """One template, laid over one card."""

    stretch: float
    """By which the outline may be wrong."""

    def __init__(
        self, template: Template, outline: Quad, frame: Image, edges: Plane, shift: tuple[int, int]
    ) -> None:
        self.template = template
        self.warp = align(edges, template, shift)
        self.card = from_above(corrected(outline, self.warp) if self.in_place else outline, frame)

    @cached_property
    def in_place(self) -> bool:
        """Whether the picture has about the size, shape and position that it should have."""
        strain = np.abs(self.warp - np.eye(3))
        return bool(strain[:, :2].max() < self.stretch and strain[:2, 2].max() < SHIFT)

    @cached_property
    def misfit(self) -> float:
        """The worst that is left unexplained, where 1 is the most that is allowed."""
        return self._misfit() if self.in_place else np.inf

    def beats(self, rival: "Fit") -> bool:
        """Whether the card is clearly more like this template, just where the two differ."""
        if rival.misfit >= self._beyond_doubt():
            return True
        own, other = self._unexplained, rival._unexplained
        difference = other - own
        if np.abs(difference).max() < VISIBLE:
            return False
        lead = cv2.norm(other) ** 2 - cv2.norm(own) ** 2
        return lead > CLEAR_LEAD * cv2.norm(difference) ** 2

    @abstractmethod
    def _misfit(self) -> float: ...

    @abstractmethod
    def _beyond_doubt(self) -> float:
        """The misfit from which a rival fails by far more than this one's own noise."""

    @abstractmethod
    def _left_over(self) -> Plane:
        """The card's ink, less what the template accounts for."""

    @cached_property
    def _unexplained(self) -> Plane:
        """On the card as it was outlined, which all its fits have in common."""
        left = self._left_over()
        rows, columns = left.shape[:2]
        warp = in_pixels(self.warp, columns, rows)
        return blurred(cv2.warpPerspective(left, warp, (columns, rows)), 0.8)


def share(seen: Plane, pattern: Plane) -> float:
    """How much of a pattern is in what is seen, by least squares."""
    return float(np.vdot(seen, pattern) / (np.vdot(pattern, pattern) + 1e-3))


def detail(shade: Plane) -> Plane:
    return blurred(shade, 1) - blurred(shade, 4)


def stray_detail(left: Plane, expected: Plane) -> float:
    """The worst detail that is left over, as a misfit."""
    due = np.abs(detail(expected))
    around = cv2.dilate(due, np.ones((15, 15), np.uint8))
    contrast = np.maximum(around, max(0.7 * due.max(), NOISE))
    return float((np.abs(detail(left)) / contrast).max()) / DETAIL
