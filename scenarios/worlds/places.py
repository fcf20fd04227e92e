"""The sensors, told of a protocol's deck and places."""

from collections.abc import Collection, Mapping

from perception import Reading, Sensors
from perception.wiring import Image, place_around_centre
from scenarios.protocols.appearance.faces import measurable_faces, trait_reader
from scenarios.protocols.model import Protocol


class TableSensors(Sensors):
    """A protocol's own places are found by their `pixels`, a mat, or else the picture's centre."""

    def __init__(
        self,
        protocol: Protocol,
        labels: Collection[str] | None,
        ocr: str,
        familiar: Collection[str] = (),
        pixels: Mapping[str, tuple[float, float]] | None = None,
    ) -> None:
        faces, traits = measurable_faces(protocol), trait_reader(protocol)
        super().__init__(labels, ocr, pixels, protocol.places, familiar, faces, traits)
        self._map = {} if pixels else protocol.place_map()

    def read(self, frame: Image) -> Reading:
        reading = super().read(frame)
        if not self._map or reading.on_mat:
            return reading
        return place_around_centre(reading, frame, self._map)
