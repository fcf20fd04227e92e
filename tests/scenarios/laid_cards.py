"""Pictures and films of cards on a table, which stand in for a person who lays them."""

from functools import cache

import cv2
import numpy as np

from scenarios.protocols.places import STANDARD_PLACES, SURROUND
from sim import Card
from sim.wiring import draw_face

GRID = {**STANDARD_PLACES, **SURROUND, "s1": (2, -1), "s2": (2, 1)}


@cache
def table(cards=""):
    """A picture of cards that are written as in trials.csv."""
    picture = np.full((480, 640, 3), (60, 80, 110), np.uint8)
    for place, label in (card.split(": ") for card in cards.split(" | ") if card):
        face = np.array(draw_face(Card(label), 120))[..., ::-1]
        row, column = GRID[place]
        top, left = round(203 + 106 * (row - 2)), round(260 + 140 * column)
        picture[top : top + len(face), left : left + 120] = face
    return picture


def folder(path, layouts):
    path.mkdir()
    for number, cards in enumerate(layouts):
        cv2.imwrite(str(path / f"{number:03}.png"), table(cards))
    return path


def video(path, layouts):
    writer = cv2.VideoWriter(str(path), cv2.VideoWriter_fourcc(*"MJPG"), 4, (640, 480))
    for before, cards in zip([None, *layouts], layouts, strict=False):
        # The same cards count again only after the table was cleared.
        for shown in ["", cards] if cards == before else [cards]:
            for _ in range(4):
                writer.write(table(shown))
    writer.release()
    return path
