"""Single keys from a terminal or a pipe, without waiting for them, and now and then a line."""

import codecs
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

import click

from scenarios.support.process import take_over

# An arrow key sends an escape sequence that ends in a letter.
ESCAPES = re.compile(r"\x1b[\[O][0-9;]*[@-~]")
KEY = re.compile(r"[!-~\x04]")
ENTER, BACKSPACE, END = "\r\n", "\x7f\b", "\x04"
CHUNK = 4096  # bytes
GLANCE = 0.02  # seconds; on Windows, Ctrl-C is noticed only between two waits


class Keys(Protocol):
    """Where the keys come from: a terminal, a pipe or the window."""

    @property
    def interactive(self) -> bool:
        """Whether the next key was pressed by a person, and not piped ahead of time."""

    def peek(self, wait: bool) -> str | None: ...

    def take(self) -> str: ...

    def line(self, prompt: str) -> str: ...


class Keyboard:
    """The keys of a stream, which a thread of its own reads."""

    def __init__(self, read: Callable[[], bytes], interactive: bool) -> None:
        """`read` waits for some input, and gives none at its end."""
        self.interactive = interactive
        self._chunks: SimpleQueue[bytes] = SimpleQueue()
        self._keys: deque[str] = deque()
        self._ended = False
        self._decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")
        Thread(target=self._listen, args=(read,), daemon=True).start()

    def peek(self, wait: bool) -> str | None:
        """The next key. With `wait`, there is none only at the end of the input."""
        while (character := self._next(wait)) and not KEY.fullmatch(character):
            self._keys.popleft()
        return character.lower() if character else None

    def take(self) -> str:
        return self._keys.popleft().lower()

    def line(self, prompt: str, idle: Callable[[], bool] = lambda: True) -> str:
        """What is typed up to Enter. `idle` is called while nothing is, and False gives up."""
        typed: list[str] = []
        click.echo(prompt, nl=False)
        while self._next(wait=False) or not self._ended:
            if not self._keys:
                if not idle():
                    typed = []
                    break
                time.sleep(GLANCE)
                continue
            character = self._keys.popleft()
            # In a pipe, the key that asked for the line may have a line of its own.
            if character in END or (character in ENTER and (typed or self.interactive)):
                break
            if character in BACKSPACE and typed:
                typed.pop()
                click.echo("\b \b", nl=False)
            elif character.isprintable() and (typed or character != " "):
                typed.append(character)
                click.echo(character, nl=False)
        click.echo()
        return "".join(typed).strip()

    def _next(self, wait: bool) -> str | None:
        while not (self._keys or self._ended):
            try:
                chunk = self._chunks.get(block=wait, timeout=GLANCE)
            except Empty:
                if wait:
                    continue
                break
            self._ended = not chunk
            self._keys += ESCAPES.sub("", self._decoder.decode(chunk))
        return self._keys[0] if self._keys else None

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
