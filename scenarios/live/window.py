"""Free play in the window: the robot beside the camera's picture, and keys from either side."""

import time
from contextlib import suppress
from dataclasses import replace

import numpy as np

from perception.wiring import Image
from scenarios.live import loop
from scenarios.live.free_play import FreePlay, Say
from scenarios.live.keyboard import Keyboard
from scenarios.session.captions import Caption
from scenarios.showing.window import POLL, Screen
from sim.wiring import TICK

KEYS = (
    "Y: right   N: wrong   dot: no feedback   A: ask again\n"
    "Show it how:   C: clap   W: wave   P: point   1-4: a card\n"
    "?: why   G: guessing on or off   S: save   Q: quit"
)
_FRAME = 0.1  # seconds between two of the camera's pictures


class PlayWindow:
    """Give `say` and `show` to a `FreePlay`, and then `run` it."""

    def __init__(self, screen: Screen, keyboard: Keyboard, say: Say) -> None:
        self._screen, self._keyboard, self._say = screen, keyboard, say
        self._play: FreePlay | None = None
        self._caption, self._notice = Caption(phase="Lay some cards"), ""
        self._picture: Image | None = None
        self._pictured = 0.0
        self._key: str | None = None  # pressed in the window, and not yet taken

    def say(self, text: str) -> None:
        self._say(text)
        first, *rest = text.strip().splitlines() or [""]
        self._notice = "See the terminal." if rest else first

    def show(self, caption: Caption) -> None:
        self._caption, self._notice = caption, ""

    def run(self, play: FreePlay) -> None:
        self._play = play
        self._refresh(KEYS)
        self._screen.attend(play.body.simulation)
        play.body.simulation.watch(self._tick)
        if not loop.run(play, self, self.say):
            with suppress(KeyboardInterrupt):  # the recording has ended, and the window stays
                while not self._screen.window.closed:
                    self._refresh("Q: quit")
                    self._screen.window.key(wait=_FRAME)

    @property
    def interactive(self) -> bool:
        return self._key is not None or self._keyboard.interactive

    def peek(self, wait: bool) -> str | None:
        window, patience = self._screen.window, 0.0
        while True:
            self._refresh(KEYS)
            closed = window.closed  # before the keys, so that those pressed last still count
            self._key = self._key or _meaning(window.key(patience))
            if closed and not self._key:
                self._key = "q"
            key = self._key or self._keyboard.peek(wait=False)
            if key or not wait:
                return key
            patience = _FRAME

    def take(self) -> str:
        key, self._key = self._key, None
        return key or self._keyboard.take()

    def _tick(self, _: float) -> None:
        due = self._screen.allow(TICK)
        self._refresh(KEYS)
        while time.monotonic() < due and not self._screen.window.closed:
            time.sleep(POLL)

    def _refresh(self, keys: str) -> None:
        if self._play and time.monotonic() > self._pictured + _FRAME:
            picture = self._play.feed.annotated()
            if self._picture is None or not np.array_equal(picture, self._picture):
                self._picture = picture
            self._pictured = time.monotonic()
        caption = replace(self._caption, picture=self._picture)
        self._screen.refresh(caption, f"{self._notice}\n{keys}".strip())


def _meaning(key: str | None) -> str | None:
    return "?" if key == "/" else key  # the window reports keys without their shift
