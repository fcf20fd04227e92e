"""A protocol's own places at a real table, where the arrangement of the cards cannot name them."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from math import dist
from statistics import fmean

from perception import CardReading, Reading, Sensors
from perception.wiring import Image
from scenarios.protocols.appearance.faces import measurable_faces, trait_reader
from scenarios.protocols.model import SAMPLE, STANDARD_PLACES, Position, Protocol

PITCH = Position(1.44, 1.17)  # from one row or column to the next, in a card's height and width
CLEAR_LEAD = 1.5  # how many times as far the next nearest place must be
ASTRAY = 1.2  # rows or columns from every place, beyond which a card was meant for none


class TableSensors(Sensors):
    """With no mat in view, the picture's middle is the sample's place, and the rest lie around."""

    def __init__(
        self,
        protocol: Protocol,
        labels: Collection[str] | None,
        ocr: str,
        familiar: Collection[str] = (),
    ) -> None:
        faces = measurable_faces(protocol)
        super().__init__(
            labels,
            ocr,
            mat=protocol.places,
            familiar=familiar,
            faces=faces,
            traits=trait_reader(protocol),
        )
        self._map = protocol.place_map()

    def read(self, frame: Image) -> Reading:
        reading = super().read(frame)
        if not self._map or reading.on_mat:
            return reading
        positions = [_position(card, reading, frame) for card in reading.cards]
        strays = [_is_astray(position, self._map) for position in positions]
        claims = [
            None if stray else _nearest(position, self._map)
            for position, stray in zip(positions, strays, strict=True)
        ]
        cards = (
            replace(card, location=place if claims.count(place) == 1 else None, stray=stray)
            for card, place, stray in zip(reading.cards, claims, strays, strict=True)
        )
        return reading.with_cards(cards)


def _position(card: CardReading, reading: Reading, frame: Image) -> Position:
    height, width = frame.shape[:2]
    x, y = map(fmean, zip(*card.outline, strict=True))
    offset = complex(x - width / 2, y - height / 2)
    if reading.mirrored:
        offset = -offset.conjugate()
    quarter_turns = reading.rotation // 90
    offset *= 1j**quarter_turns
    top_left, top_right, _, bottom_left = card.outline
    row = offset.imag / dist(top_left, bottom_left) / PITCH.row
    column = offset.real / dist(top_left, top_right) / PITCH.column
    return Position(STANDARD_PLACES[SAMPLE].row + row, column)


def _is_astray(position: Position, places: Mapping[str, Position]) -> bool:
    return min(dist(position, at) for at in places.values()) > ASTRAY


def _nearest(position: Position, places: Mapping[str, Position]) -> str | None:
    """None unless it is clearly the nearest."""
    (gap, place), *others = sorted((dist(position, at), name) for name, at in places.items())
    return place if all(far > CLEAR_LEAD * gap for far, _ in others) else None
