"""The fit of a card that is known from a photograph, which had a light and a blur of its own.

Two cameras disagree on how deep and how vivid an ink is, but hardly on its place or its hue.
"""

from functools import cached_property

import cv2
import numpy as np

from perception.faces.pictures.fit import NOISE, Fit, detail, stray_detail
from perception.faces.pictures.template import (
    HEIGHT,
    RIM,
    WIDTH,
    Plane,
    blurred,
    grey,
    ink_on,
    white_of,
)

# Across and down, in pixels. A hand that shakes smears a picture one way.
BLURS = (0.3, 0.3), (0.8, 0.8), (1.4, 1.4), (2, 2), (0.3, 1.6), (1.6, 0.3), (0.5, 2.6), (2.6, 0.5)
# The factors by which two photographs of one ink may differ.
DEEPER, MORE_VIVID = 1.8, 4.0
CAST = 4.5  # between red and blue, from lamplight to the shade under a blue sky
# What may be left over a patch, as a share of the most that any patch has.
TONE, TINT = 0.34, 0.55
GREY = 0.15  # of an ink's depth; a weaker tint may be the light's
PAPERED = 0.25  # of a card, that must be bare to show the light
LEAD = 1.3  # how many times as much a rival that fails must leave unexplained

_HUES = np.exp(2j * np.pi * np.arange(3) / 3) * 2 / 3  # a colour as a point on the colour circle
# Print that the rim cuts through is cut differently each time, so it counts less towards the rim.
_FADE = blurred(np.pad(np.ones((HEIGHT - 4 * RIM, WIDTH - 4 * RIM), np.float32), RIM), RIM / 2)


class PhotographedFit(Fit):
    """Makes the card and the photograph alike in light, blur and depth, and then compares them."""

    stretch = 0.18  # since the photograph's own outline may be wrong too

    @cached_property
    def _white(self) -> Plane:
        return white_of(self.card)

    @cached_property
    def _inks(self) -> tuple[Plane, Plane]:
        """The card's and the template's, the sharper of which is blurred to match the other."""
        seen, due = self._unlit()
        seen_shade, due_shade = grey(seen), grey(due)
        seen_detail, due_detail = detail(seen_shade), detail(due_shade)
        likeness = {}
        for blur in BLURS:
            likeness[blur, BLURS[0]] = _correlation(_smeared(seen_detail, blur), due_detail)
            likeness[BLURS[0], blur] = _correlation(seen_detail, _smeared(due_detail, blur))
        on_seen, on_due = max(likeness, key=lambda blurs: likeness[blurs])
        seen, due = _smeared(seen, on_seen), _smeared(due, on_due)
        depth = cv2.norm(detail(grey(seen))) / (cv2.norm(detail(grey(due))) + 1e-6)
        return seen, due * float(np.clip(depth, 1 / DEEPER, DEEPER))

    def _unlit(self) -> tuple[Plane, Plane]:
        """The ink of both. Where no paper shows the light, each must show it for the other."""
        seen, due = self.card / self._white, self.template.card / self.template.white
        is_bare = (np.ptp(due, axis=2) < GREY) & (grey(due) > 0.5)
        if is_bare.mean() > PAPERED:
            return ink_on(self.card), self.template.ink
        seen = seen * (due.mean(axis=(0, 1)) / (seen.mean(axis=(0, 1)) + 1e-3))
        light = blurred(grey(seen), HEIGHT / 8) / (blurred(grey(due), HEIGHT / 8) + 1e-3)
        return np.asarray(1 - seen / (light[..., None] + 1e-3), np.float32), 1 - due

    def _misfit(self) -> float:
        seen, due = self._inks
        stray = stray_detail(grey(seen - due) * _FADE, grey(due))
        seen, due = blurred(seen, 2.5), blurred(due, 2.5)
        deepest = max(grey(seen).max(), grey(due).max(), NOISE)
        tone = np.abs(grey(seen - due)).max() / deepest
        cast = np.ptp(np.log(self._white / self.template.white)) / np.log(CAST)
        return float(max(stray, tone / TONE, _tint_left(seen, due, deepest) / TINT, cast))

    def _beyond_doubt(self) -> float:
        return max(1, LEAD * self.misfit)

    def _left_over(self) -> Plane:
        seen, due = self._inks
        return seen - due


def _tint_left(seen: Plane, due: Plane, deepest: float) -> float:
    """The worst difference in colour, once the more vivid of the two is paled to match."""
    paler, vivid = sorted((seen @ _HUES, due @ _HUES), key=np.linalg.norm)
    vivid = vivid * max(np.linalg.norm(paler) / (np.linalg.norm(vivid) + 1e-6), 1 / MORE_VIVID)
    return float(np.abs(vivid - paler).max() / (np.abs(vivid).max() + GREY * deepest))


def _smeared(plane: Plane, blur: tuple[float, float]) -> Plane:
    across, down = blur
    return np.asarray(cv2.GaussianBlur(plane, (0, 0), across, sigmaY=down))


def _correlation(one: Plane, other: Plane) -> float:
    return float(np.vdot(one, other) / (cv2.norm(one) * cv2.norm(other) + 1e-6))
