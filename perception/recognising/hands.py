"""Take the hand out of a picture of what it holds up."""

import cv2
import numpy as np
from numpy.typing import NDArray

from perception.faces.pictures.template import BARE
from perception.geometry import Image, Quad, square

# Skin of every shade has about this hue, in degrees, and this saturation.
SKIN_HUES, SKIN_SATURATIONS = (-10, 45), (0.12, 0.72)
ALIKE = 0.25  # as a logarithm, by which two parts of one finger may differ in a channel
SURROUND = 0.08  # of a card's side, that is looked at all round it
FINGER = 0.07  # of a card's breadth; what is thinner is print
THUMB = 0.2  # of a card or of its edge, that a finger covers at most


def without_arms(mask: Image, picture: Image) -> Image:
    """A mask of the foreground, less the sleeves and the skin that reach in from the border."""
    is_arm, stands_out = _is_like_skin(picture), np.asarray(mask, bool)
    border = np.ones_like(stands_out)
    border[1:-1, 1:-1] = False
    if (entering := border & stands_out).any():
        is_arm |= _unlikeness(picture, np.median(picture[entering], axis=0)) < ALIKE
    # Closed, so as to reach across a cuff.
    arms = cv2.morphologyEx((stands_out & is_arm).astype(np.uint8), cv2.MORPH_CLOSE, square(5))
    _, numbered = cv2.connectedComponents(arms)
    reaching_in = np.isin(numbered, numbered[border & (arms > 0)]).astype(np.uint8)
    return np.where(cv2.dilate(reaching_in, square(3)), 0, mask)


def without_fingers(outline: Quad, frame: Image, height: int) -> Image:
    """The card from above, with paper painted over whatever goes on beyond its edge."""
    card = outline.rectify(frame, height)
    rows, columns = card.shape[:2]
    down, across = max(3, round(SURROUND * rows)), max(3, round(SURROUND * columns))
    wider = outline.part(-across / columns, -down / rows, 1 + across / columns, 1 + down / rows)
    seen = cv2.resize(wider.rectify(frame, height), (columns + 2 * across, rows + 2 * down))
    inside = np.s_[down:-down, across:-across]
    outside = np.ones(seen.shape[:2], bool)
    outside[down // 2 : -down // 2, across // 2 : -across // 2] = False
    paper, table = np.percentile(card, 85, axis=(0, 1)), np.median(seen[outside], axis=0)
    is_foreign = (_unlikeness(seen, table) > ALIKE) & ((seen / (paper + 1)).min(axis=2) < BARE)
    fingertip = square(FINGER * min(rows, columns))
    foreign = cv2.morphologyEx(is_foreign.astype(np.uint8), cv2.MORPH_OPEN, fingertip)
    count, numbered = cv2.connectedComponents(foreign)
    for patch in (numbered == number for number in range(1, count)):
        # A border or a shadow runs along the card, where a finger crosses its edge at one spot.
        crosses = 0 < patch[outside].mean() < THUMB and patch[inside].any()
        if crosses and _is_like_skin(seen)[patch & outside].mean() > 0.5:
            finger = _unlikeness(seen, np.median(seen[patch & outside], axis=0)) < 2 * ALIKE
            hidden = cv2.dilate((patch & finger).astype(np.uint8), fingertip)[inside]
            if hidden.mean() < THUMB:
                card = _papered(card, hidden, paper)
    return card


def _papered(card: Image, hidden: Image, paper: Image) -> Image:
    """With the paper that lies beside the hidden part, and so is in the same light."""
    near = cv2.dilate(hidden, square(0.1 * len(card))) > hidden
    beside = near & (_unlikeness(card, paper) < 2 * ALIKE)
    colour = np.median(card[beside], axis=0) if beside.any() else paper
    return np.where(hidden[..., None] > 0, colour, card).astype(np.uint8)


def _unlikeness(picture: Image, colour: Image) -> Image:
    # The added light keeps the noise of a black surface from counting.
    return np.asarray(np.abs(np.log((picture + 20.0) / (colour + 20.0))).max(axis=2))


def _is_like_skin(picture: Image) -> NDArray[np.bool_]:
    hue, saturation, _ = cv2.split(cv2.cvtColor(picture.astype(np.float32), cv2.COLOR_BGR2HSV))
    return _within((hue + 180) % 360 - 180, SKIN_HUES) & _within(saturation, SKIN_SATURATIONS)


def _within(values: Image, bounds: tuple[float, float]) -> NDArray[np.bool_]:
    return np.asarray((bounds[0] <= values) & (values <= bounds[1]))
