"""A thing that is no card, such as a toy: its silhouette, and the pattern within that.

It has no corners to tell how it is turned, and no white to tell the light. It is solid, too, so its
look changes with the side that is seen. Only its coarse pattern is therefore compared.
"""

from functools import cached_property

import cv2
import numpy as np

from perception.faces.pictures.template import Plane, blurred, grey, peaks, signature
from perception.geometry import Image, square

SIDE, RADIUS = 56, 11  # pixels of the square that it is centred in, and of its mean radius there
TURNS = range(0, 360, 10)
WARP = 0.25  # by which another view may stretch or shear it
# The most by which two views may differ.
APART = 0.1, 0.25  # of their joint area, that only one covers: if they are plain, and if not
PATTERN = 0.74  # of the pattern's strength
CAST, LIGHT = 1.8, 3.0  # factors on its mean colour: between two channels, and on all
PLAIN = 0.08  # the strength of a pattern that is only light and shade


class Silhouette:
    """A thing, centred and at one size. It is given in BGRA, with nothing else opaque."""

    def __init__(self, cut_out: Image) -> None:
        pixels, cover = cut_out[..., :3], (cut_out[..., 3] > 127).astype(np.float32)
        moments = cv2.moments(cover)
        area = moments["m00"]
        radius = np.sqrt((moments["mu20"] + moments["mu02"]) / area) + 1e-6
        scale = RADIUS / radius
        shift = (SIDE - 1) / 2 - scale * np.array([moments["m10"], moments["m01"]]) / area
        warp = np.array([(scale, 0, shift[0]), (0, scale, shift[1])])
        layers = _moved(blurred(np.dstack([pixels * cover[..., None], cover]), 0.5 / scale), warp)
        cover = layers[..., 3:]
        colours = layers[..., :3] / (cover + 1e-3)
        # In the logarithm the light is added. The offset keeps black from counting for much.
        levels = np.log(colours + 0.3 * layers[..., :3].sum() / 3 / cover.sum() + 1)
        self.colour = (levels * cover).sum(axis=(0, 1)) / cover.sum()
        self.layers: Plane = np.dstack([(levels - self.colour) * cover, cover])
        """Its pattern in three channels, and then how much of each pixel it covers."""

    @cached_property
    def turned(self) -> Plane:
        """Its signature after each of the turns."""
        coarse = _coarse(self.layers)
        return np.array([signature(_moved(coarse, _turn(angle))[::2, ::2]) for angle in TURNS])

    def likeness(self, seen: "Silhouette") -> Plane:
        """After each of the turns."""
        return np.asarray((self.turned * seen.turned[0]).sum(axis=1))

    def misfit(self, seen: "Silhouette") -> float:
        """How unlike it that one is, where 1 is the most that is allowed."""
        light = seen.colour - self.colour
        in_colour = max(np.ptp(light) / np.log(CAST), abs(light.mean()) / np.log(LIGHT))
        likeliest = peaks(self.likeness(seen), 3)
        posed = (_aligned(self.layers, seen.layers, TURNS[peak]) for peak in likeliest)
        return float(max(in_colour, min(_difference(each, seen.layers) for each in posed)))


def _aligned(layers: Plane, seen: Plane, angle: int) -> Plane:
    """The layers, turned and then warped a little to lie on those that were seen."""
    turned = _moved(layers, _turn(angle))
    due, moving = (grey(each[..., :3]) + each[..., 3] for each in map(_coarse, (seen, turned)))
    warp: Image = np.eye(2, 3, dtype=np.float32)
    criteria = cv2.TERM_CRITERIA_COUNT | cv2.TERM_CRITERIA_EPS, 15, 1e-3
    try:
        _, warp = cv2.findTransformECC(due, moving, warp, cv2.MOTION_AFFINE, criteria)
    except cv2.error:  # they have too little in common
        return turned
    stretches = np.linalg.svd(warp[:, :2], compute_uv=False)
    is_slight = stretches[0] / stretches[1] < 1 + WARP
    return _moved(turned, cv2.invertAffineTransform(warp)) if is_slight else turned


def _difference(one: Plane, other: Plane) -> float:
    shared, joint = np.minimum(one[..., 3], other[..., 3]), np.maximum(one[..., 3], other[..., 3])
    apart = 1 - shared.sum() / joint.sum()
    # The rim is left out, since the table shines on it.
    inner = np.asarray(cv2.erode(shared, square(5)), np.float32) ** 2
    weights = (inner if inner.sum() > 0.3 * shared.sum() else shared**4)[..., None]
    patterns = [_pattern(each, weights) for each in (one, other)]
    weaker, stronger = sorted(_strength(each, weights) for each in patterns)
    left = _strength(patterns[0] - patterns[1], weights) / max(stronger, PLAIN)
    allowed = np.interp(weaker, (PLAIN / 2, 1.5 * PLAIN), APART)
    return float(max(apart / allowed, left / PATTERN))


def _pattern(layers: Plane, weights: Plane) -> Plane:
    """Without the finest detail, which another view shifts, or the broadest, which is shade."""
    levels = layers[..., :3] / (layers[..., 3:] + 1e-3)

    def mean(sigma: float) -> Plane:
        return blurred(levels * weights, sigma) / (blurred(weights, sigma)[..., None] + 1e-6)

    return mean(1) - mean(RADIUS / 2)


def _strength(pattern: Plane, weights: Plane) -> float:
    return float(np.sqrt((pattern**2 * weights).sum() / 3 / (weights.sum() + 1e-6)))


def _coarse(layers: Plane) -> Plane:
    return blurred(layers, 1.2)


def _turn(angle: int) -> Image:
    return cv2.getRotationMatrix2D(((SIDE - 1) / 2, (SIDE - 1) / 2), angle, 1)


def _moved(layers: Plane, warp: Image) -> Plane:
    return np.asarray(cv2.warpAffine(layers, warp, (SIDE, SIDE)))
