"""A run in the window, at the pace that its viewer sets."""

import time
from _thread import interrupt_main
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from scenarios.episode import Episode
from scenarios.session.captions import Caption
from scenarios.showing import panel
from scenarios.showing.controls import KEYS, Controls
from scenarios.showing.scoreboard import Scoreboard
from scenarios.support.errors import ScenarioError
from scenarios.worlds.feed import Feed
from sim import Simulation, SimulationError
from sim.wiring import PANEL, TICK, Window

POLL = TICK / 2  # seconds
_SLACK = 0.2  # seconds of delay that are made up for, by hurrying


class Screen:
    """Draws into the window, and keeps the clock of the show."""

    def __init__(self, window: Window) -> None:
        self.window = window
        self._simulation: Simulation | None = None
        self._shown: tuple[Caption, int, str] | None = None
        self._due = 0.0

    def attend(self, simulation: Simulation) -> None:
        """Wait for the window to build its copy, or the first trial would go by unseen."""
        self._simulation = simulation
        self.window.draw(simulation.props())
        while not (self.window.ready or self.window.closed):
            time.sleep(POLL)

    def leave(self) -> None:
        """The simulation is about to close. Its last pose stays on view."""
        if self._simulation:
            self.window.draw(self._simulation.props())
        self._simulation = None

    def refresh(self, caption: Caption, foot: str) -> None:
        """Draw, unless the window is still busy with the frame before."""
        if self.window.ready:
            # Captions compare without their pictures. Keeping one keeps its picture's id unique.
            before, self._shown = self._shown, (caption, id(caption.picture), foot)
            picture = None if self._shown == before else panel.draw(caption, PANEL, foot)
            self.window.draw(self._simulation.props() if self._simulation else {}, picture)

    def allow(self, seconds: float) -> float:
        """The time at which the next so many seconds of the show are over."""
        self._due = max(self._due, time.monotonic() - _SLACK) + seconds
        return self._due

    def reset_clock(self) -> None:
        self._due = time.monotonic()


@contextmanager
def screen(way_round: str) -> Iterator[Screen]:
    """Opens the window, or else says why not and what to do."""
    try:
        window = Window()
    except SimulationError as error:
        raise ScenarioError(f"{error}; {way_round}") from error
    with window:
        yield Screen(window)


_HOLD = {"read": 0.8, "delayed": 0.8, "chosen": 0.6, "scored": 1.2}  # seconds
_READING = 3.0  # further seconds for the reason of a derived answer
_GLIMPSE = 0.4  # seconds between frames while skipping
_FRAME = 0.1  # seconds between two of a real camera's pictures


class Viewer:
    """A spectator. Closing its window stops the run as Ctrl-C does."""

    def __init__(self, screen: Screen, episode: Episode, fast_forward: bool) -> None:
        self._screen, self._window, self._episode = screen, screen.window, episode
        self._controls = Controls(fast_forward)
        self._scoreboard = Scoreboard(episode.protocol)
        first = episode.protocol.phases[0]
        self._caption = Caption(phase=first.name, kind=first.kind)
        self._controls.reach(self._caption)
        self._glimpsed = 0.0
        self._draw()

    def attend(self, simulation: Simulation) -> None:
        self._screen.attend(simulation)
        simulation.watch(lambda _: self._wait(TICK))

    def show(self, caption: Caption) -> None:
        self._caption = caption
        self._scoreboard.add(caption)
        self._controls.reach(caption)
        seconds = _HOLD[caption.stage]
        if caption.stage == "scored" and caption.derived_in_a_test:
            seconds += _READING
        for _ in range(round(seconds / TICK)):
            self._wait(TICK)
            if self._controls.skipping or self._controls.stepping:
                break

    def prompt(self, advice: str, feed: Feed) -> None:
        if feed.live and self._window.ready and time.monotonic() > self._glimpsed + _FRAME:
            self._glimpsed = time.monotonic()
            waiting = Caption(phase="Your turn", kind=self._caption.kind, picture=feed.annotated())
            self._screen.refresh(waiting, f"{advice}\nQ: quit")

    @contextmanager
    def following(self) -> Iterator[None]:
        """Goes round the trials, and nothing else: only they may be cut short."""
        if self._episode.camera:  # a stalled camera calls no spectator
            self._window.on_close = interrupt_main
        try:
            yield
        finally:
            self._window.on_close = None
        self._screen.leave()

    def stay(self) -> None:
        """Show the result until the window is closed."""
        result = self._scoreboard.result()
        with suppress(KeyboardInterrupt):
            while not self._window.closed:
                self._screen.refresh(result, "Q: quit")
                self._window.key(wait=0.1)

    def _wait(self, seconds: float) -> None:
        """Let so much of the show go by, obeying the keys."""
        controls = self._controls
        due = self._screen.allow(seconds / controls.speed)
        self._obey(0)
        while controls.paused or (time.monotonic() < due and not controls.skipping):
            self._obey(0.05 if controls.paused else POLL)
        if controls.skipping:
            self._screen.reset_clock()

    def _obey(self, patience: float) -> None:
        if self._window.closed:
            self._window.close()  # an interrupt that is under way lands here, not in the tidying
            raise KeyboardInterrupt
        self._refresh()
        if key := self._window.key(patience):
            self._controls.press(key)

    def _refresh(self) -> None:
        if self._controls.skipping:
            if self._caption.stage != "scored" or time.monotonic() < self._glimpsed + _GLIMPSE:
                return
            self._glimpsed = time.monotonic()
        self._draw()

    def _draw(self) -> None:
        self._screen.refresh(self._caption, f"{self._controls.status}\n{KEYS}")


@contextmanager
def viewing(episode: Episode, fast_forward: bool = False) -> Iterator[Viewer]:
    """Opens the window. The interrupt that its closing raises ends here."""
    with screen("leave out --gui, and film the run with --video FILE") as opened:
        try:
            yield Viewer(opened, episode, fast_forward)
        except KeyboardInterrupt:
            if not opened.window.closed:
                raise
