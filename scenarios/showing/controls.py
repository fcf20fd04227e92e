"""The keys of a run's window, and the pace that they set."""

from collections.abc import Callable
from typing import NamedTuple

from scenarios.session.captions import Caption

SPEEDS = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0)
KEYS = "space: pause   S: step   up, down: speed   Q: quit\nN: next phase   D: next derived answer"


class _Goal(NamedTuple):
    """What a skip ends at."""

    name: str
    is_reached: Callable[[Caption], bool]


class Controls:
    """Whether the run is playing, paused, stepping or skipping, and how fast."""

    def __init__(self, fast_forward: bool = False) -> None:
        self.speed, self.paused = 1.0, False
        self.stepping = False  # on to the next caption, and then pause
        self._phase: str | None = None
        self._goal: _Goal | None = None
        if fast_forward:
            self.press("d")

    @property
    def skipping(self) -> bool:
        return self._goal is not None

    @property
    def status(self) -> str:
        if self._goal:
            return f"Skipping to the next {self._goal.name}\u2026"
        if self.paused:
            return "Paused"
        return "Real time" if self.speed == 1 else f"Speed \u00d7{self.speed:g}"

    def press(self, key: str) -> None:
        if key == " ":
            self._go(paused=not self.paused)
        elif key == "s":
            self._go(stepping=True)
        elif key in ("up", "down"):
            notch = SPEEDS.index(self.speed) + (1 if key == "up" else -1)
            self.speed = SPEEDS[min(max(notch, 0), len(SPEEDS) - 1)]
        elif key == "n":
            self._go()
            leaving = self._phase
            self._goal = _Goal("phase", lambda caption: caption.phase != leaving)
        elif key == "d":
            self._go()
            self._goal = _Goal("derived answer", _is_derived)

    def reach(self, caption: Caption) -> None:
        """The run has come to this caption."""
        self._phase = caption.phase
        if self.stepping:
            self._go(paused=True)
        elif self._goal and self._goal.is_reached(caption):
            self._go()

    def _go(self, paused: bool = False, stepping: bool = False) -> None:
        self.paused, self.stepping, self._goal = paused, stepping, None


def _is_derived(caption: Caption) -> bool:
    return caption.stage == "chosen" and caption.derived_in_a_test
