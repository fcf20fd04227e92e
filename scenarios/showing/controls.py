"""The keys of a run's window, and the pace that they set."""

from scenarios.session.captions import Caption

SPEEDS = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0)
KEYS = "space: pause   S: step   up, down: speed   Q: quit\nN: next phase   D: next derived answer"
_SKIPS = {"n": "phase", "d": "derived answer"}  # the keys that skip, and to the next what


class Controls:
    """Whether the run is playing, paused, stepping or skipping, and how fast."""

    def __init__(self, fast_forward: bool = False) -> None:
        self.speed = 1.0
        self._mode = "d" if fast_forward else None  # the key that is in force, if any
        self._phase: str | None = None

    @property
    def paused(self) -> bool:
        return self._mode == " "

    @property
    def stepping(self) -> bool:
        """Whether the run goes on to the next caption, and then pauses."""
        return self._mode == "s"

    @property
    def skipping(self) -> bool:
        return self._mode in _SKIPS

    @property
    def status(self) -> str:
        if self._mode in _SKIPS:
            return f"Skipping to the next {_SKIPS[self._mode]}\u2026"
        if self.paused:
            return "Paused"
        return "Real time" if self.speed == 1 else f"Speed \u00d7{self.speed:g}"

    def press(self, key: str) -> None:
        if key in ("up", "down"):
            notch = SPEEDS.index(self.speed) + (1 if key == "up" else -1)
            self.speed = SPEEDS[min(max(notch, 0), len(SPEEDS) - 1)]
        elif key == " " and self.paused:
            self._mode = None
        elif key in (" ", "s", *_SKIPS):
            self._mode = key

    def resume(self) -> None:
        self._mode = None

    def reach(self, caption: Caption) -> None:
        """The run has come to this caption."""
        new_phase, self._phase = caption.phase != self._phase, caption.phase
        derived = caption.stage == "chosen" and caption.derived_in_a_test
        if self.stepping:
            self._mode = " "
        elif (self._mode == "n" and new_phase) or (self._mode == "d" and derived):
            self._mode = None
