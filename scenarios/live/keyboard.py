"""Single keys from a terminal or a pipe, without waiting for them."""

import os
import re
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Protocol

from scenarios.support.process import take_over

# An arrow key sends an escape sequence that ends in a letter.
NOISE = re.compile(rb"\x1b[\[O][0-9;]*[@-~]|[^!-~\x04]")
CHUNK = 4096  # bytes
GLANCE = 0.02  # seconds; on Windows, Ctrl-C is noticed only between two waits


class Keys(Protocol):
    """Where the keys come from: a terminal, a pipe or the window."""

    @property
    def interactive(self) -> bool:
        """Whether the next key was pressed by a person, and not piped ahead of time."""

    def peek(self, wait: bool) -> str | None: ...

    def take(self) -> str: ...


class Keyboard:
    """The keys of a stream, which a thread of its own reads."""

    def __init__(self, read: Callable[[], bytes], interactive: bool) -> None:
        """`read` waits for some input, and gives none at its end."""
        self.interactive = interactive
        self._chunks: SimpleQueue[bytes] = SimpleQueue()
        self._keys: deque[str] = deque()
        self._ended = False
        Thread(target=self._listen, args=(read,), daemon=True).start()

    def peek(self, wait: bool) -> str | None:
        """The next key. With `wait`, there is none only at the end of the input."""
        while not (self._keys or self._ended):
            try:
                chunk = self._chunks.get(block=wait, timeout=GLANCE)
            except Empty:
                if wait:
                    continue
                break
            self._ended = not chunk
            self._keys += NOISE.sub(b"", chunk).decode().lower()
        return self._keys[0] if self._keys else None

    def take(self) -> str:
        return self._keys.popleft()

    def _listen(self, read: Callable[[], bytes]) -> None:
        with suppress(OSError):
            while chunk := read():
                self._chunks.put(chunk)
        self._chunks.put(b"")


@contextmanager
def standard_input() -> Iterator[Keyboard]:
    if sys.stdin is None:
        yield Keyboard(bytes, interactive=False)
    elif not sys.stdin.isatty():
        pipe = take_over(sys.stdin.fileno(), "rb")
        yield Keyboard(partial(pipe.read, CHUNK), interactive=False)
    elif sys.platform == "win32":
        import msvcrt

        yield Keyboard(partial(_console_key, msvcrt.kbhit, msvcrt.getwch), interactive=True)
    else:
        import termios
        import tty

        before = termios.tcgetattr(sys.stdin)
        try:
            tty.setcbreak(sys.stdin)
            yield Keyboard(_read, interactive=True)
        finally:
            termios.tcsetattr(sys.stdin, termios.TCSADRAIN, before)


def _read() -> bytes:
    # Unbuffered: a thread that holds the lock of `sys.stdin` would abort Python's exit.
    return os.read(sys.stdin.fileno(), CHUNK)


def _console_key(pressed: Callable[[], int], read: Callable[[], str]) -> bytes:
    """The next key of Windows's console, which would swallow Ctrl-C while `read` waited."""
    while True:
        while not pressed():
            time.sleep(GLANCE)
        key = read()
        if key not in ("\x00", "\xe0"):
            return key.encode(errors="replace")
        read()  # an arrow or a function key, whose second half looks like a letter
