"""A film of a run, from a spectator's camera, with the captions beside it."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

import numpy as np
from PIL import Image

from agent.wiring import check_writable
from scenarios.episode import Episode
from scenarios.protocols import Protocol
from scenarios.session.captions import Caption
from scenarios.showing import panel
from scenarios.showing.encoders import Gif, Mp4, encoder_for
from scenarios.support.errors import ScenarioError
from scenarios.support.files import check_replaceable, drafting
from scenarios.support.interrupts import uninterrupted
from scenarios.support.ownership import check_file
from sim import Simulation

SCENE, PANEL = (600, 540), (360, 540)
SIZE = SCENE[0] + PANEL[0], SCENE[1]
RATE = 12  # frames a second
READING = 5.0  # words a second
HOLDS = {"read": 1.0, "delayed": 1.0, "chosen": 0.7, "scored": 1.5, "result": 5.0}  # seconds
HURRY, BRISK = 4.0, 2.0  # the speeds of training and of tests in a short film
WATCHED = 5  # trials of a phase that a short film shows: enough for a syllogism's premises

Pace = Callable[[Caption], float | None]  # from a trial's first caption: its speed, if it is filmed


class _FalseStart(Exception):
    """Discards a film without one whole trial, and so keeps the earlier one."""


class Film:
    """A spectator that writes an MP4 or a GIF. The file is replaced on `close`, by one that plays.

    The renderer does not smooth edges. `oversampling` does, at the square of it in time.
    """

    def __init__(self, path: Path, pace: Pace, oversampling: int = 1) -> None:
        self._path, self._pace, self._oversampling = path, pace, oversampling
        self._open, self._draft = encoder_for(path), ExitStack()
        self._encoder: Gif | Mp4 | None = None  # from the first frame on
        self._worth_keeping = not path.exists()
        self._simulation: Simulation | None = None
        self._frame, self._scene = Image.new("RGB", SIZE), Image.new("RGB", SCENE)
        self._caption = Caption()
        self._speed: float | None = None
        self._due: float | None = None

    def attend(self, simulation: Simulation) -> None:
        self._simulation = simulation
        simulation.watch(self._tick)

    def show(self, caption: Caption) -> None:
        self._caption = caption
        if caption.stage == "scored":
            self._worth_keeping = True
        elif caption.stage == "read":
            self._speed, self._due = self._pace(caption), None
        if not self._speed:
            return
        self._frame.paste(panel.draw(caption, PANEL), (SCENE[0], 0))
        if caption.stage != "chosen":
            self._shoot()
        seconds = HOLDS[caption.stage]
        if self._speed >= HURRY:
            seconds *= 0.6
        elif caption.stage == "scored" and caption.basis == "derived":
            seconds = max(seconds, len(caption.reason.split()) / READING - 2)
        self._add(round(seconds * RATE))

    def end(self, finished: bool) -> None:
        """Add the result beside the last view of the table. Free play has none."""
        if self._encoder and self._worth_keeping and self._caption.summary:
            self._frame.paste(self._scene)
            self._frame.paste(panel.draw(self._caption.result(finished), PANEL), (SCENE[0], 0))
            self._add(round(HOLDS["result"] * RATE))

    def close(self) -> None:
        with _writing(self._path), suppress(_FalseStart), self._draft:
            if not self._worth_keeping:
                raise _FalseStart
            if self._encoder:
                check_file(self._path, self._path.suffix, "--video")  # again, since time has passed

    def _tick(self, seconds: float) -> None:
        if not self._speed:
            return
        period = self._speed / RATE
        if self._due is None:
            self._due = seconds + period
        if seconds >= self._due - 1e-9:
            self._due += period
            self._shoot()
            self._add(1)

    def _shoot(self) -> None:
        assert self._simulation
        factor = self._oversampling
        pixels = self._simulation.spectate((SCENE[0] * factor, SCENE[1] * factor))
        self._scene = Image.fromarray(np.ascontiguousarray(pixels[..., ::-1])).reduce(factor)
        self._frame.paste(self._scene)
        if self._speed != 1:
            panel.stamp(self._frame, f"{self._speed:g}\u00d7 speed")

    def _add(self, beats: int) -> None:
        """Write the frame, to stay for so many periods of the frame rate."""
        with uninterrupted(), _writing(self._path):
            try:
                if self._encoder is None:
                    self._path.parent.mkdir(parents=True, exist_ok=True)
                    draft = self._draft.enter_context(drafting(self._path))
                    self._encoder = self._open(draft, SIZE, RATE)
                    self._draft.callback(self._encoder.close)
                self._encoder.add(self._frame, beats)
            except OSError:
                self._encoder = None
                with self._draft:  # it discards the draft as the fault passes through
                    raise


def highlights(protocol: Protocol) -> Pace:
    """A short film: how each phase of training starts and has gone a block later, and the tests."""
    blocks = {phase.name: len(phase.asked) for phase in protocol.phases}
    seen = Counter[tuple[str, str]]()

    def pace(caption: Caption) -> float | None:
        earlier = seen[caption.phase, caption.kind]
        seen[caption.phase, caption.kind] += 1
        if caption.kind == "test":
            return BRISK if earlier < 2 else None
        if caption.kind == "watch":
            return BRISK if earlier < WATCHED else None
        return HURRY if earlier in (0, blocks[caption.phase]) else None

    return pace


@contextmanager
def filming(
    path: Path, episode: Episode, whole: bool = False, overwrite: bool = False
) -> Iterator[Film]:
    """The film of `--video`. It ends on the result, and plays however the run ends."""
    film = Film(path, (lambda _: 1.0) if whole else highlights(episode.protocol))
    with _writing(path):
        if path.exists():
            check_file(path, path.suffix, "--video")
            if not (overwrite or path.is_dir()):
                raise ScenarioError(f"{path} exists; choose another --video, or add --overwrite")
            check_replaceable(path)
        else:
            # A missing folder is made only with the first frame: --out may be about to claim it.
            folder = next(parent for parent in path.absolute().parents if parent.exists())
            check_writable(folder)
    finished = False
    try:
        yield film
        finished = True
    finally:
        with uninterrupted(), closing(film):
            film.end(finished)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ScenarioError(
            f"cannot write {path}: {error.strerror}; choose another --video"
        ) from error
