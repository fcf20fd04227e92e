"""A run in the window, at the pace that its viewer sets."""

import time
from _thread import interrupt_main
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import numpy as np

from perception.wiring import Image
from scenarios.episode import Episode
from scenarios.session.captions import Caption
from scenarios.showing import panel
from scenarios.showing.controls import KEYS, Controls
from scenarios.support.errors import ScenarioError
from scenarios.worlds.feed import Feed
from sim import Simulation, SimulationError
from sim.wiring import PANEL, TICK, Window

# All in seconds.
FRAME = 0.1  # between two of a real camera's pictures
_SLACK = 0.2  # of delay that is made up for, by hurrying
_HOLD = {"read": 0.8, "delayed": 0.8, "chosen": 0.6, "scored": 1.2}
_READING = 3.0  # further, for the reason of a derived answer
_GLIMPSE = 0.4  # between frames while skipping


class Screen(Window):
    """The window with a caption in its panel. It keeps the simulation to real time."""

    def __init__(self, way_round: str) -> None:
        """The `way_round` tells the user what to do if it cannot open."""
        try:
            super().__init__()
        except SimulationError as error:
            raise ScenarioError(f"{error}; {way_round}") from error
        self._simulation: Simulation | None = None
        self._shown: tuple[Caption, int, str] | None = None
        self._picture: Image | None = None
        self._pictured = self.due = 0.0  # when that picture was taken, and when the last wait ended

    def attend(self, simulation: Simulation, tick: Callable[[], None]) -> None:
        """Wait for the window to build its copy, or the first trial would go by unseen."""
        self._simulation = simulation
        simulation.watch(lambda _: tick())
        self.draw(simulation.props())
        while not (self.ready or self.closed):
            time.sleep(TICK)

    def leave(self) -> None:
        """The simulation is about to close. Its last pose stays on view."""
        if self._simulation:
            self.draw(self._simulation.props())
        self._simulation = None

    def refresh(self, caption: Caption, foot: str) -> None:
        """Draw, unless the window is still busy with the frame before."""
        if self.ready:
            # Captions compare without their pictures. Keeping one keeps its picture's id unique.
            before, self._shown = self._shown, (caption, id(caption.picture), foot)
            picture = None if self._shown == before else panel.draw(caption, PANEL, foot)
            self.draw(self._simulation.props() if self._simulation else {}, picture)

    def picture_of(self, feed: Feed) -> Image | None:
        """The camera's picture. It is the same object until it changes, which saves drawing it."""
        if time.monotonic() > self._pictured + FRAME:
            picture = feed.annotated()
            if self._picture is None or not np.array_equal(picture, self._picture):
                self._picture = picture
            self._pictured = time.monotonic()
        return self._picture

    def wait(self, seconds: float) -> None:
        """Sleep until so long after the last wait ended."""
        self.due = max(self.due, time.monotonic() - _SLACK) + seconds
        if not self.closed:
            time.sleep(max(0, self.due - time.monotonic()))

    def stay(self, refresh: Callable[[str], None]) -> None:
        """Keep showing the end until the window is closed. `refresh` is given the keys to list."""
        with suppress(KeyboardInterrupt):
            while not self.closed:
                refresh("Q: quit")
                self.key(wait=FRAME)


class Viewer:
    """A spectator. Closing its window stops the run as Ctrl-C does."""

    def __init__(self, screen: Screen, episode: Episode, fast_forward: bool) -> None:
        self._screen, self._episode, self._controls = screen, episode, Controls(fast_forward)
        first = episode.protocol.phases[0]
        self._caption = Caption(phase=first.name, kind=first.kind)
        self._controls.reach(self._caption)
        self._glimpsed = 0.0
        self._draw()

    def attend(self, simulation: Simulation) -> None:
        self._screen.attend(simulation, self._tick)

    def show(self, caption: Caption) -> None:
        self._caption = caption
        self._controls.reach(caption)
        seconds = _HOLD[caption.stage]
        if caption.stage == "scored" and caption.derived_in_a_test:
            seconds += _READING
        for _ in range(round(seconds / TICK)):
            self._tick()
            if self._controls.skipping or self._controls.stepping:
                break

    def prompt(self, advice: str, feed: Feed) -> None:
        """Show the live picture while the person lays the cards."""
        if feed.live and self._screen.ready:
            picture = self._screen.picture_of(feed)
            waiting = Caption(phase="Your turn", kind=self._caption.kind, picture=picture)
            self._screen.refresh(waiting, f"{advice}\nQ: quit")

    @contextmanager
    def following(self) -> Iterator[None]:
        """Within this block, closing the window interrupts. It must hold only the trials."""
        if self._episode.camera:  # a stalled camera calls no spectator
            self._screen.on_close = interrupt_main
        try:
            yield
        finally:
            self._screen.on_close = None
        self._screen.leave()

    def stay(self) -> None:
        """Show the result until the window is closed."""
        result = self._caption.result()
        self._screen.stay(lambda keys: self._screen.refresh(result, keys))

    def _tick(self) -> None:
        """Let one step of the simulation's time go by, at the pace of the controls."""
        self._obey(0)
        while self._controls.paused:
            self._obey(0.05)
        if self._controls.skipping:
            self._screen.due = time.monotonic()  # so that no time is made up for afterwards
        else:
            self._screen.wait(TICK / self._controls.speed)

    def _obey(self, patience: float) -> None:
        """Draw, and act on a key if one is pressed within so many seconds."""
        if self._screen.closed:
            self._screen.close()  # an interrupt that is under way lands here, not in the tidying
            raise KeyboardInterrupt
        if not self._controls.skipping:
            self._draw()
        elif self._caption.stage == "scored" and time.monotonic() >= self._glimpsed + _GLIMPSE:
            self._glimpsed = time.monotonic()
            self._draw()
        if key := self._screen.key(patience):
            self._controls.press(key)

    def _draw(self) -> None:
        self._screen.refresh(self._caption, f"{self._controls.status}\n{KEYS}")


@contextmanager
def viewing(episode: Episode, fast_forward: bool = False) -> Iterator[Viewer]:
    """Opens the window. The interrupt that its closing raises ends here."""
    with Screen("leave out --gui, and film the run with --video FILE") as screen:
        try:
            yield Viewer(screen, episode, fast_forward)
        except KeyboardInterrupt:
            if not screen.closed:
                raise
