"""A real camera, or a recording of one, as a sequence of layouts."""

import typing
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

import cv2

from perception import Camera, Frame, PerceptionError, Reading, Sensors, annotate
from perception.wiring import Image, Laying, Layout
from scenarios.episode import Source
from scenarios.session.scenes import doubts
from scenarios.support.errors import Cutoff, ScenarioError
from scenarios.support.files import drafting
from scenarios.support.folders import claim_folder


class Frames(typing.Protocol):
    """What a feed needs of a `Camera`."""

    @property
    def name(self) -> str: ...

    @property
    def live(self) -> bool: ...

    def __iter__(self) -> Iterator[Frame]: ...


class RecordingEnded(Cutoff):
    """The last frame has been seen."""


class Feed:
    """Watches a camera a frame at a time, and keeps the pictures that `--record` asks for.

    A `patient` feed leaves out the layouts that were only a step in laying or clearing the cards.
    """

    def __init__(
        self, camera: Frames, sensors: Sensors, record: Path | None, patient: bool
    ) -> None:
        self.name, self.live = camera.name, camera.live
        self.laying = Laying(sensors, camera.live, patient)
        self._sensors, self._record, self._recorded = sensors, record, 0
        self._given: Layout | None = None  # by the latest look
        self._told: list[str] = []
        self._patient, self._had_cards = patient, False
        self._said: str | None = None  # the hindrance when it was last asked for
        self._refused: str | None = None  # why the latest layout was no trial
        # A source without a single picture is refused before results or memory are touched.
        frames = iter(camera)
        if (first := next(frames, None)) is None:
            raise ScenarioError(f"{self.name} holds no picture; give --camera another source")
        self._frames, self.frame = chain([first], frames), first

    def look(self) -> Layout | None:
        """Take one frame if need be, and give a layout if one is finished."""
        finished = self.laying.finished
        if not finished:
            self._advance()
        self._given = finished.popleft() if finished else None
        if self._given:  # whoever takes it says what is wrong with it
            self._refused = _doubts(self._given.reading)
            self._had_cards |= bool(self._given.reading.cards)
        if self._given and self._record:
            self._keep(self._given.frame.pixels, self._record)
        return self._given

    def news(self, reading: Reading) -> list[str]:
        """What the sensors put right or left out. A note is told once, for as long as it holds."""
        news = [note for note in reading.notes if note not in self._told]
        if reading.cards:
            self._told = reading.notes
        return news

    @property
    def hindrance(self) -> str | None:
        """Why no layout is coming, and the remedy. None until that has lasted for a while."""
        if not (lasting := self.laying.hindrances.lasting):
            return None
        if not lasting.idle:
            return lasting.words
        again = ", or press a to ask again" if self._patient else ""
        return _doubts(self.laying.watcher.latest) or lasting.words + again

    def new_hindrance(self) -> str | None:
        """The same, but only once, when it begins."""
        before, self._said = self._said, self.hindrance
        return None if self._said in (before, self._refused) else self._said

    def last_hindrance(self) -> str | None:
        """Why a recording gave no layout at all, once it has ended. None if it gave one."""
        if self._had_cards:
            return None
        return "no cards are seen" if self.frame.still else self.laying.hindrances.chief.words

    @property
    def in_view(self) -> Layout:
        """The frame that the person is shown, and the latest reading."""
        if self._given and not self.live:  # a recording has run on past the layout at hand
            return self._given
        return Layout(self.laying.watcher.latest or Reading(()), self.frame)

    def annotated(self) -> Image:
        reading, frame = self.in_view
        return annotate(frame.pixels, reading)

    def reread(self) -> Layout:
        """What is in view, once the sensors have learned something. No other layout comes of it."""
        before, frame = self.in_view
        layout = Layout(self._sensors.read(frame.pixels), frame)
        if before is self.laying.watcher.latest or not before.cards:
            self.laying.take(layout.reading)
        self._given = layout
        return layout

    def _advance(self) -> None:
        try:
            self.frame = next(self._frames)
        except StopIteration:
            if not self.laying.held:
                raise RecordingEnded(f"{self.name} has ended") from None
            self.laying.finish()
        except PerceptionError as error:
            raise Cutoff(str(error)) from error
        else:
            self.laying.see(self.frame)

    def _keep(self, picture: Image, folder: Path) -> None:
        """Save it as a PNG, since only the same pixels are sure to give the same reading."""
        self._recorded += 1
        path = folder / f"{self._recorded:06}.png"
        if path.exists():
            raise Cutoff(f"something else has written {path}; choose another --record")
        _, png = cv2.imencode(".png", picture)
        with drafting(path) as draft:
            draft.write_bytes(png.tobytes())


def _doubts(reading: Reading | None) -> str | None:
    return "; ".join(doubts(reading)) if reading and not reading.certain else None


@contextmanager
def watching(source: Source, sensors: Sensors, patient: bool = False) -> Iterator[Feed]:
    if source.record:
        claim_folder(source.record, "--record")
    with Camera(source.address, mirror=source.mirror, rotate=source.rotate) as camera:
        yield Feed(camera, sensors, source.record, patient)
