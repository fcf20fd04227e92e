"""The shell on a terminal, a pipe or a file."""

from __future__ import annotations

import io
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import cast

from agent import NarseseError, Reasoner, Shell
from agent.wiring import LONGEST_LINE
from scenarios.cli.terminal import BAD_INPUT
from scenarios.cli.undoing import UndoingShell
from scenarios.support.errors import ScenarioError
from scenarios.support.interrupts import whole_or_undone
from scenarios.support.text import decode_lines

_WAKING = 0.25  # seconds between looks for a signal, at the prompt


def serve(shell: Shell, script: Path | None = None, *, saved: bool = False) -> int:
    """Answer each line until `quit` or the end. The status is 2 if a script had a bad line.

    If the memory is to be `saved`, a line that Ctrl-C cuts short is taken back.
    """
    feed = UndoingShell(shell).feed if saved else partial(_feed_for_good, shell)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    if script:
        with script.open("rb") as stream:
            return _converse(shell, feed, decode_lines(stream, LONGEST_LINE), f"{script}, ")
    if sys.stdin.isatty():
        _converse(shell, feed, _typed(), "")
        return 0
    pipe = cast(io.BufferedReader, sys.stdin.buffer)
    return _converse(shell, feed, decode_lines(pipe, LONGEST_LINE), "")


def tell_tables(reasoner: Reasoner, paths: Sequence[Path]) -> None:
    """All are read before any is told, so that a bad one changes nothing."""
    if not paths:
        return
    from scenarios.protocols.imported.triples import read_triples

    with warnings.catch_warnings(record=True, action="always") as assumed:
        triples = [triple for path in paths for triple in read_triples(path)]
    try:
        reasoner.tell_triples(triples)
    except ValueError as error:
        cause = error.cause if isinstance(error, NarseseError) else error
        raise ScenarioError(f"{', '.join(map(str, paths))}: {cause}") from None
    for note in (*(each.message for each in assumed), *reasoner.remarks):
        print(f"note: {note}", file=sys.stderr, flush=True)


def _feed_for_good(shell: Shell, line: str) -> list[str]:
    with whole_or_undone(lambda: None):
        return shell.feed(line)


def _converse(
    shell: Shell, feed: Callable[[str], list[str]], lines: Iterable[str], source: str
) -> int:
    status = 0
    for number, line in enumerate(lines, 1):
        if line.strip().lower() == "quit":
            break
        try:
            replies = feed(line)
            for remark in shell.remarks:
                print(f"{source}line {number}, note: {remark}", file=sys.stderr, flush=True)
            if replies:
                print(*replies, sep="\n", flush=True)
        except NarseseError as error:
            print(f"{source}line {number}, {error}", file=sys.stderr, flush=True)
            status = BAD_INPUT
    return status


def _typed() -> Iterator[str]:
    with suppress(ImportError):
        import readline  # noqa: F401  (importing it gives `input` history and line editing)
    print("Type Narsese, help, or quit.")
    while True:
        try:
            with _wakeful():
                line = input("aarr> ")
        except KeyboardInterrupt as interrupt:
            if type(interrupt) is not KeyboardInterrupt:  # the host's request to end, not Ctrl-C
                raise
            print()
        except (EOFError, OSError):  # the terminal may have been closed
            print()
            return
        else:
            yield "*help" if line.strip() in ("help", "?") else line


@contextmanager
def _wakeful() -> Iterator[None]:
    """Readline sleeps through a signal that comes just after its prompt, until the next one."""
    if sys.platform == "win32":  # it has no readline
        yield
        return
    previous = signal.signal(signal.SIGALRM, lambda number, frame: None)
    try:
        signal.setitimer(signal.ITIMER_REAL, _WAKING, _WAKING)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
