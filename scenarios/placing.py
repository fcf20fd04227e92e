"""A protocol's own places at a real table, where the arrangement of the cards cannot name them."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from math import dist
from statistics import fmean

from perception import CardReading, Reading, Sensors
from perception.geometry import Image
from perception.mat import find_mat
from scenarios.protocols.model import SAMPLE, STANDARD_PLACES, Position, Protocol

PITCH = Position(1.44, 1.17)  # from one row or column to the next, in a card's height and width
CLEAR_LEAD = 1.5  # how many times as far the next nearest place must be


class TableSensors(Sensors):
    """With no mat in view, the picture's middle is the sample's place, and the rest lie around."""

    def __init__(self, protocol: Protocol, labels: Collection[str] | None, ocr: str) -> None:
        super().__init__(labels, ocr, mat=protocol.places)
        self._map = protocol.place_map()

    def read(self, frame: Image) -> Reading:
        reading = super().read(frame)
        if not self._map or find_mat(frame):
            return reading
        height, width = frame.shape[:2]
        claims = [_nearest(_position(card, width, height), self._map) for card in reading.cards]
        return Reading(
            tuple(
                replace(card, location=place if claims.count(place) == 1 else None)
                for card, place in zip(reading.cards, claims, strict=True)
            )
        )


def _position(card: CardReading, width: int, height: int) -> Position:
    x, y = map(fmean, zip(*card.outline, strict=True))
    top_left, top_right, _, bottom_left = card.outline
    row = (y - height / 2) / dist(top_left, bottom_left) / PITCH.row
    column = (x - width / 2) / dist(top_left, top_right) / PITCH.column
    return Position(STANDARD_PLACES[SAMPLE].row + row, column)


def _nearest(position: Position, places: Mapping[str, Position]) -> str | None:
    (gap, place), *others = sorted((dist(position, at), name) for name, at in places.items())
    return place if all(far > CLEAR_LEAD * gap for far, _ in others) else None
