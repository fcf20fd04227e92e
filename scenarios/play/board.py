"""The state of the page in named parts, which one thread posts and others wait for."""

import time
from threading import Condition
from typing import Any

Json = dict[str, Any]


class Board:
    """Only the latest value of a part is kept, so a slow browser skips frames and never lags."""

    def __init__(self) -> None:
        # From the clock, so that a page left open takes all of a restarted server's parts for news.
        self._version = time.time_ns() // 1000
        self._parts: dict[str, tuple[int, object]] = {}
        self._changed = Condition()
        self.was_read = False  # by any page

    def post(self, **parts: object) -> None:
        with self._changed:
            for name, value in parts.items():
                if name not in self._parts or self._parts[name][1] != value:
                    self._version += 1
                    self._parts[name] = self._version, value
                    self._changed.notify_all()

    def since(self, version: int, patience: float = 0) -> Json:
        """The parts that are newer than a version, once there are any or so many seconds pass."""
        self.was_read = True
        with self._changed:
            self._changed.wait_for(lambda: self._version > version, patience)
            news = {name: value for name, (at, value) in self._parts.items() if at > version}
            return news | {"version": self._version}
