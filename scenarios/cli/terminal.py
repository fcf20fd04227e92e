"""The terminal as the library's frontend, with output that outlives its closing."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

from scenarios.library import frontend

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130  # exit statuses


class _Terminal(frontend.Frontend):
    keeps_trials = False

    def __init__(self, show: Callable[[Any], None]) -> None:
        self._show = show

    def remark(self, text: str, kind: str = "note") -> None:
        print(f"{kind}: {text}" if kind else text, file=sys.stderr, flush=True)

    def show(self, result: object) -> None:
        self._show(result)

    def caution(self, text: str) -> None:
        """It is printed with the result."""

    def refusal(self, error: Exception, arguments: dict[str, object]) -> Exception:
        return error


def at_terminal(show: Callable[[Any], None] = print) -> AbstractContextManager[None]:
    return frontend.using(_Terminal(show))


def point_to_report(out: Path | None) -> None:
    if out:
        print(f"The report is {out / 'report.html'}, with the tables beside it.")


def harden_output() -> None:
    """Printing shall not fail on a character, nor on a terminal that has been closed."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if not isinstance(stream, io.TextIOWrapper):
            continue
        stream.reconfigure(errors="backslashreplace")
        if stream.isatty():
            hardy = _TerminalStream(
                stream.buffer, stream.encoding, stream.errors, line_buffering=True
            )
            setattr(sys, name, hardy)


class _TerminalStream(io.TextIOWrapper):
    """A closed terminal fails a write before its signal comes, which would skip the saving."""

    def write(self, text: str) -> int:
        with self._unless_closed():
            super().write(text)
        return len(text)

    def flush(self) -> None:
        with self._unless_closed():
            super().flush()

    @contextmanager
    def _unless_closed(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if error.errno != errno.EIO:
                raise
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, self.fileno())
            os.close(nowhere)
