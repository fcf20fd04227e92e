"""A shell whose memory stays sound when Ctrl-C stops it in the middle of a line.

A line can be long in any part of the reasoner, even one that is changing memory. To copy the memory
before every line would be slow. So it is copied now and then, and the lines since are fed again.
"""

import io
import pickle
from contextlib import suppress
from time import perf_counter

from agent import Derivation, NarseseError, Shell
from scenarios.support.interrupts import whole_or_undone

LEAST_WORK = 0.1  # seconds of work between two copies
WORK_PER_COPY = 4  # a large memory is copied less often, to keep to a fifth of the time


class UndoingShell:
    """Feeds a shell. After Ctrl-C, its reasoner has had the latest line whole or not at all."""

    def __init__(self, shell: Shell) -> None:
        self._shell = shell
        self._copy = b""
        self._lines: list[str] = []  # since the copy
        self._work_left = 0.0  # seconds, until the next copy

    def feed(self, line: str) -> list[str]:
        if self._work_left <= 0:
            with whole_or_undone(lambda: None):  # copying changes nothing
                self._make_copy()
        began, earlier = perf_counter(), len(self._lines)
        self._lines.append(line)
        try:
            with whole_or_undone(lambda: self._go_back(earlier)):
                return self._shell.feed(line)
        finally:
            self._work_left -= perf_counter() - began

    def _make_copy(self) -> None:
        began = perf_counter()
        copy = io.BytesIO()
        pickler = pickle.Pickler(copy)
        # The grounds of the latest reply are no part of memory, and may be too deep to pickle.
        pickler.dispatch_table = {Derivation: lambda _: (type(None), ())}
        pickler.dump(self._shell)
        self._copy, self._lines = copy.getvalue(), []
        self._work_left = max(LEAST_WORK, WORK_PER_COPY * (perf_counter() - began))

    def _go_back(self, lines: int) -> None:
        """To the state after so many lines since the copy."""
        earlier: Shell = pickle.loads(self._copy)
        for line in self._lines[:lines]:
            with suppress(NarseseError):
                earlier.feed(line)
        # In place, since whoever saves the reasoner already holds it.
        vars(self._shell.reasoner).update(vars(earlier.reasoner))
