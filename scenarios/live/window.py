"""Free play in the window: the robot beside the camera's picture, and keys from either side."""

from dataclasses import replace

from scenarios.live import loop
from scenarios.live.keyboard import Keyboard
from scenarios.live.real_table import RealTable
from scenarios.showing.window import FRAME, Screen
from sim.wiring import TICK

KEYS = (
    "Y: right   N: wrong   dot: no feedback   A: ask again\n"
    "Show it how:   C: clap   W: wave   P: point   1-4: a card\n"
    "?: why   G: guessing on or off   E: enrol   S: save   Q: quit"
)
LONGEST_NOTICE = 400  # characters; more would crowd out the camera's picture


class PlayWindow:
    """Shows a `FreePlay`, and gives its loop the keys of both the window and the keyboard."""

    def __init__(self, table: RealTable, screen: Screen, keyboard: Keyboard) -> None:
        self._table, self._screen, self._keyboard = table, screen, keyboard
        self._play, self._feed = table.play, table.feed
        self._key: str | None = None  # pressed in the window, and not yet taken

    def run(self) -> None:
        self._refresh(KEYS)
        self._screen.attend(self._play.body.simulation, self._tick)
        if not loop.run(self._table, self):  # the recording has ended
            self._screen.stay(self._refresh)

    @property
    def interactive(self) -> bool:
        return self._key is not None or self._keyboard.interactive

    def peek(self, wait: bool) -> str | None:
        patience = 0.0
        while True:
            self._refresh(KEYS)
            closed = self._screen.closed  # before the keys, so that those pressed last still count
            self._key = self._key or _meaning(self._screen.key(patience))
            if closed and not self._key:
                self._key = "q"
            key = self._key or self._keyboard.peek(wait=False)
            if key or not wait:
                return key
            patience = FRAME

    def take(self) -> str:
        key, self._key = self._key, None
        return key or self._keyboard.take()

    def line(self, prompt: str) -> str:
        """From the terminal, since the window knows neither capitals nor accents."""

        def is_open() -> bool:
            self._refresh(f"In the terminal: {prompt.rstrip(': ')}.")
            return not self._screen.closed

        typed = self._keyboard.line(prompt, is_open)
        while self._screen.key():  # a name that was typed into the window gives no orders
            pass
        return typed

    def _tick(self) -> None:
        self._refresh(KEYS)
        self._screen.wait(TICK)

    def _refresh(self, keys: str) -> None:
        caption = replace(self._play.caption, picture=self._screen.picture_of(self._feed))
        notice = self._play.notice.strip()
        if "\n" in notice or len(notice) > LONGEST_NOTICE:
            notice = "See the terminal."
        elif notice.startswith(loop.WAITING) and not self._feed.hindrance:
            notice = ""  # it is over
        self._screen.refresh(caption, f"{notice}\n{keys}".strip())


def _meaning(key: str | None) -> str | None:
    return "?" if key == "/" else key  # the window reports keys without their shift
