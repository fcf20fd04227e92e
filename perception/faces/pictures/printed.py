"""The fit of a face that we print. Its ink is known, so only the light and the camera are not."""

from functools import cached_property

import cv2
import numpy as np

from perception.faces.pictures.fit import Fit, share, stray_detail
from perception.faces.pictures.template import Plane, blurred, grey

TONE, TINT = 0.3, 0.2  # of full ink, that may be left over a patch: in grey, and in colour
STRENGTHS = 0.35, 1.3  # of the ink, from glare to a camera that deepens it
USUAL_STRENGTHS = 0.7, 1.1
SATURATIONS = 0.5, 1.4  # of colours, in the ink's strength


class PrintedFit(Fit):
    """Allows for light, blur and the ink's strength."""

    stretch = 0.11

    @cached_property
    def ink(self) -> Plane:
        """The card's, with the light divided out. The template tells where the light shows."""
        white = np.array(cv2.mean(self.card, self.template.paper)[:3], np.float32) + 1
        balanced = cv2.transform(self.card, np.diag(1 / white))
        light = _light(grey(balanced), self.template.backdrop)
        return np.asarray(1 - balanced / cv2.merge([light] * 3), np.float32)

    @cached_property
    def shade(self) -> Plane:
        """The template's darkness, under the blur that the card shows."""
        seen = grey(self.ink)
        return max(self.template.shades, key=lambda shade: share(seen, shade) * cv2.norm(shade))

    @cached_property
    def strength(self) -> float:
        return share(grey(self.ink), self.shade)

    @cached_property
    def expected(self) -> Plane:
        """The ink that the card would have, if it showed this template."""
        strength = float(np.clip(self.strength, *STRENGTHS))
        tint = _tint(blurred(self.template.ink, 1.5))
        saturation = float(np.clip(share(_tint(self.ink), tint) / strength, *SATURATIONS))
        return np.asarray(strength * (cv2.merge([self.shade] * 3) + saturation * tint), np.float32)

    def _misfit(self) -> float:
        if not STRENGTHS[0] < self.strength < STRENGTHS[1]:
            return np.inf
        left = self.ink - self.expected
        patches = blurred(left, 2.5)
        tone, tint = np.abs(grey(patches)).max(), np.abs(_tint(patches)).max()
        return float(max(stray_detail(grey(left), grey(self.expected)), tone / TONE, tint / TINT))

    def _beyond_doubt(self) -> float:
        return 1 + 2 * self.misfit

    def _left_over(self) -> Plane:
        usual = float(np.clip(self.strength, *USUAL_STRENGTHS))  # since grey is not black
        return self.ink - self.expected * (usual / max(self.strength, STRENGTHS[0]))


def _light(seen: Plane, backdrop: Plane) -> Plane:
    """From the bare spots nearby, or where there are none, from those further off."""
    sums = cv2.merge([seen * backdrop, backdrop * backdrop])
    far = cv2.blur(cv2.blur(sums, (37, 37)), (37, 37))  # reaches the middle from the margins
    lit, weight = cv2.split(blurred(sums, 3) + 0.01 * far + 1e-5 * sums.mean(axis=(0, 1)))
    return np.asarray((lit + 1e-9) / (weight + 1e-9), np.float32)


def _tint(ink: Plane) -> Plane:
    return np.asarray(cv2.transform(ink, np.eye(3) - 1 / 3))
