"""A screen or a white sleeve can pass for a card, and spoil the places of the real ones.

It gives itself away by moving, far from the cards that lie still.
"""

from dataclasses import replace

import cv2
import numpy as np

from perception.geometry import Quad
from perception.reading import Reading
from perception.sources.frames import Frame
from perception.watching.movement import NEAR, Movement

FAR = 2 * NEAR  # card sizes; anything nearer may be the next card, in the hand that brings it
RIM = 0.25  # of its height, by which a shape may reach beyond its outline


def without_distractions(frame: Frame, reading: Reading, movement: Movement) -> Frame:
    """The frame with such shapes painted over, or the same frame if its reading has none."""
    areas = {card: movement.around([card], reach=0) for card in reading.cards if not card.stray}
    still = [card for card, area in areas.items() if movement.is_past(movement.last(area))]
    nearby = movement.around(still, FAR) if still else movement.home
    shapes = [card.outline for card, area in areas.items() if not (area & nearby).any()]
    if not shapes:
        return frame
    pixels = frame.pixels.copy()
    table = np.median(pixels[::8, ::8], axis=(0, 1)).tolist()
    for shape in shapes:
        outline = Quad.of(shape)
        corners = outline.grown(RIM * outline.height).corners
        cv2.fillConvexPoly(pixels, corners.round().astype(np.int32), table)
    return replace(frame, pixels=pixels)
