"""The colour sensor: names the patch of colour on a card.

The paper around the patch shows the colour of the light, which is divided out.
"""

from colorsys import rgb_to_hsv
from itertools import product

import numpy as np

from perception.faces.pictures.face import Match
from perception.geometry import SQUARE, Image, Points, Quad

# Degrees of hue. The gaps between them are where people disagree about the name.
HUES = {
    "red": (-18, 12),
    "orange": (20, 39),
    "yellow": (45, 68),
    "green": (85, 165),
    "blue": (195, 245),
    "purple": (260, 305),
}
TINTED, VIVID = 0.25, 0.45  # saturation: less is grey; less is pink or pastel
DARKEST = {"orange": 0.7, "yellow": 0.7}  # of the paper's brightness: less is brown or olive
DARK = 0.3  # the same for the other colours
DIM, CLIPPED = 24, 252  # levels of a channel between which the paper tells the light
OVEREXPOSURE = 1.4  # how much brighter than the camera's range clipped paper may be
EVEN = 0.1  # how far a pixel's shares of blue, green and red may stray on a plain surface

_HEIGHT = 50  # pixels of the rectified face
_PAPER = slice(2, 4)  # of them, counted from each edge
_INSET = 10  # where the patch has surely begun


def name_colour(outline: Quad, frame: Image) -> Match | None:
    """That of the patch within this outline, if it holds one with paper all round it."""
    if outline.squareness < SQUARE or _is_even_in_tint(outline, frame):
        return None
    face = np.asarray(outline.rectify(frame, _HEIGHT), np.float32)
    if face.shape[1] <= 2 * _INSET:
        return None
    sides = (np.rot90(face, turn)[_PAPER, _INSET:-_INSET].reshape(-1, 3) for turn in range(4))
    border, inside = np.concatenate(list(sides)), face[_INSET:-_INSET, _INSET:-_INSET]
    paper, patch = np.median(border, axis=0) + 1, np.median(inside, axis=(0, 1)) + 1
    reflected = patch / paper
    if reflected.max() > 1.2 or reflected.min() > (1 - TINTED) * reflected.max():
        return None
    if _plain_share(inside / paper) < 0.97 or _plain_share(border / paper) < 0.8:
        return None
    name, doubt = _name_or_doubt(reflected, paper - 1)
    return Match(None, doubt, color=name)


def _is_even_in_tint(outline: Quad, frame: Image) -> bool:
    """Whether the rim and the middle differ in light alone, as a few pixels can tell."""
    spots = np.array(
        [outline.centre, *(outline.centre + 0.88 * (outline.corners - outline.centre))]
    )
    x, y = np.clip(spots, 0, np.subtract(frame.shape[1::-1], 1)).astype(int).T
    middle, *rim = frame[y, x] + 1.0
    reflected = middle / rim
    return bool((reflected.min(axis=1) > (1 - TINTED / 2) * reflected.max(axis=1)).all())


def _plain_share(pixels: Points) -> float:
    """The share of pixels that have the usual colour, in light or in shadow."""
    levels = pixels.reshape(-1, 3) + 0.01
    shares = levels / levels.sum(axis=1, keepdims=True)
    return float((np.abs(shares - np.median(shares, axis=0)).max(axis=1) < EVEN).mean())


def _name_or_doubt(reflected: Points, paper: Points) -> tuple[str | None, str | None]:
    if paper.min() < DIM:
        return None, "the light is too dim to tell its colour"
    # A clipped channel hides the light's true strength, so the name must hold for any.
    by_channel = [(1, OVEREXPOSURE) if level >= CLIPPED else (1,) for level in paper]
    excesses = product(*by_channel)
    names = {_name(np.divide(reflected, excess, dtype=np.float32)) for excess in excesses}
    if len(names) > 1:
        return None, "the light is too bright to tell its colour"
    if name := names.pop():
        return name, None
    return None, f"its colour is not clearly one of {', '.join(HUES)}"


def _name(reflected: Points) -> str | None:
    hue, saturation, value = rgb_to_hsv(*reflected[::-1].tolist())
    for name, (low, high) in HUES.items():
        if (360 * hue - low) % 360 <= high - low:
            return name if saturation >= VIVID and value >= DARKEST.get(name, DARK) else None
    return None
