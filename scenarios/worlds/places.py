"""The sensors, told of a protocol's deck and places, and how much scatter those places allow."""

from collections.abc import Collection, Mapping
from itertools import product
from math import dist, floor

from perception import Reading, Sensors
from perception.wiring import CLEAR_LEAD, Image, place_around_centre
from scenarios.protocols.appearance.faces import measurable_faces, photographs, trait_reader
from scenarios.protocols.model import Protocol
from scenarios.protocols.places import TRAY
from scenarios.support.errors import ScenarioError
from sim import grid

_EVEN = {"inner", "outer"}
_CLEAR_OF_THE_TRAY = 0.015  # metres of scatter, with which a card there leaves room on it


class TableSensors(Sensors):
    """A protocol's own places are found by their `pixels`, a mat, or else the picture's centre."""

    def __init__(
        self,
        protocol: Protocol,
        labels: Collection[str] | None,
        ocr: str,
        familiar: Collection[str] = (),
        pixels: Mapping[str, tuple[float, float]] | None = None,
        closed: bool | None = None,
        simulated: bool = False,
    ) -> None:
        faces, traits = measurable_faces(protocol), trait_reader(protocol)
        # No card bears the name of one that has a text.
        labels = [label for label in labels or () if label not in protocol.texts]
        super().__init__(labels, ocr, pixels, protocol.places, familiar, faces, traits, closed)
        if not simulated:  # where every picture is printed on one of our cards
            for name, photograph in photographs(protocol):
                self.enrol(name, photograph)
        self._map = {} if pixels else protocol.place_map()

    def read(self, frame: Image) -> Reading:
        reading = super().read(frame)
        if not self._map or reading.on_mat:
            return reading
        return place_around_centre(reading, frame, self._map)


def check_scatter(protocol: Protocol, scatter: float) -> None:
    """Refuse so many metres, if a card could then be taken to lie on another place than its own."""
    spots = {name: grid(*position) for name, position in protocol.place_map().items()}
    trays = {trial.tray for trial in protocol.trials() if trial.task == "order"}
    if scatter > _CLEAR_OF_THE_TRAY and TRAY in trays:  # which lies just below the cue
        raise ScenarioError(
            "a scattered card could lie where the ordered cards are put; "
            f"keep the scatter to {100 * _CLEAR_OF_THE_TRAY:g} cm"
        )
    # A sort's piles are put on their places, and not scattered.
    laid = (trial.above if trial.task == "sort" else trial.scene for trial in protocol.trials())
    layouts = {tuple(card.place for card in scene) for scene in laid}
    for layout in sorted(layouts):
        for place, other in product(layout, spots):
            most = dist(spots[place], spots[other]) / (1 + CLEAR_LEAD)
            if place != other and scatter > most and not _row_tells(place, other, layout):
                raise ScenarioError(
                    f"a card that is scattered from {place} could be taken to lie at {other}; "
                    f"keep the scatter to {floor(1000 * most) / 10:g} cm, or move the places apart"
                )


def _row_tells(place: str, other: str, layout: Collection[str]) -> bool:
    """The sensors take a card to lie in the middle, unless there are two between left and right."""
    if place == "middle":
        return other in _EVEN
    return other == "middle" and place in _EVEN and _EVEN.issubset(layout)
