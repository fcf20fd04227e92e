"""A real camera, or a recording of one, as a sequence of layouts."""

from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

import cv2

from perception import Camera, PerceptionError, Reading, Sensors, Watcher, annotate
from perception.wiring import Image
from scenarios.episode import Source
from scenarios.protocols import Protocol
from scenarios.support.errors import Cutoff, ScenarioError
from scenarios.support.files import drafting
from scenarios.support.folders import claim_folder
from scenarios.worlds.places import TableSensors


@dataclass(frozen=True, slots=True)
class Layout:
    """Cards that have come to rest, and the frame in which they did."""

    reading: Reading
    picture: Image = field(compare=False)
    time: float = 0.0
    still: bool = False  # whether it is a picture by itself, and no frame of a film


class RecordingEnded(Cutoff):
    """The last frame has been seen."""


class Feed:
    """Watches a camera a frame at a time, and keeps the pictures that `--record` asks for."""

    def __init__(self, camera: Camera, sensors: Sensors, record: Path | None) -> None:
        self.name, self.live = camera.name, camera.live
        self._watcher, self._record, self._recorded = Watcher(sensors), record, 0
        # A source without a single picture is refused before results or memory are touched.
        frames = iter(camera)
        if (first := next(frames, None)) is None:
            raise ScenarioError(f"{self.name} holds no picture; give --camera another source")
        self._frames, self._pixels = chain([first], frames), first.pixels

    def look(self) -> Layout | None:
        """Take one frame, and give its layout if that is new and has come to rest."""
        try:
            frame = next(self._frames)
        except StopIteration:
            raise RecordingEnded(f"{self.name} has ended") from None
        except PerceptionError as error:
            raise Cutoff(str(error)) from error
        self._pixels = frame.pixels
        if (reading := self._watcher.see(frame)) is None:
            return None
        return Layout(reading, frame.pixels, frame.time, frame.still)

    @property
    def stillness(self) -> float:
        """For how many seconds nothing has moved."""
        return self._watcher.stillness

    def annotated(self) -> Image:
        """The newest frame, with the latest reading drawn on it."""
        return annotate(self._pixels, self._watcher.latest or Reading(()))

    def keep(self, layout: Layout) -> None:
        """Losslessly, since only the same pixels are sure to give the same reading."""
        if not self._record:
            return
        self._recorded += 1
        path = self._record / f"{self._recorded:06}.png"
        if path.exists():
            raise Cutoff(f"something else has written {path}; choose another --record")
        _, png = cv2.imencode(".png", layout.picture)
        with drafting(path) as draft:
            draft.write_bytes(png.tobytes())


@contextmanager
def watching(
    source: Source,
    protocol: Protocol,
    labels: Collection[str] | None,
    ocr: str,
    familiar: Collection[str] = (),
) -> Iterator[Feed]:
    if source.record:
        claim_folder(source.record, "--record")
    try:
        with ExitStack() as stack:
            sensors = stack.enter_context(TableSensors(protocol, labels, ocr, familiar))
            camera = Camera(source.address, mirror=source.mirror, rotate=source.rotate)
            yield Feed(stack.enter_context(camera), sensors, source.record)
    except PerceptionError as error:
        raise ScenarioError(str(error)) from error
