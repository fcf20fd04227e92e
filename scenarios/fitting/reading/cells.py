"""Single values of a table of data, as people and programs write them."""

import ast
import json
import re
import warnings
from collections.abc import Collection
from contextlib import suppress

from scenarios.fitting.participants import some
from scenarios.protocols.imported.sheets.sheet import clean

MISSING = {"", "na", "n/a", "#n/a", "nan", "none", "null", "undefined", "timeout", "-", ".", "[]"}
YES, NO = {"1", "true", "yes", "y"}, {"0", "false", "no", "n"}
WHOLE_NUMBER = re.compile(r"(-?\d+)[.,]0+")


def fold(cell: str) -> str:
    """The same for values that differ only in capitals and spaces, or as 1.0 does from 1."""
    if number := WHOLE_NUMBER.fullmatch(cell):
        return number[1]
    return cell.casefold().replace(" ", "")


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def bracketed(cell: str) -> list[str] | None:
    """The items of a list as JSON or Python writes it, or None if the cell is no such list."""
    if not (cell.startswith("[") and cell.endswith("]")):
        return None
    for parse in (json.loads, ast.literal_eval):
        faults = ValueError, SyntaxError, TypeError, RecursionError, MemoryError
        with suppress(*faults), warnings.catch_warnings(action="ignore"):
            return [clean(str(item)) for item in parse(cell)]
    return None


def listed(cell: str, separator: str) -> list[str]:
    """The cards in a cell. Without a separator it holds one."""
    if not separator:
        return [cell]
    return bracketed(cell) or [card.strip() for card in cell.split(separator)]


class Spellings:
    """Gives each name the spelling that it had first, unless its fold is among those `apart`."""

    def __init__(self, apart: Collection[str] = ()) -> None:
        self._apart = apart
        self._first: dict[str, str] = {}
        self._changes: dict[str, None] = {}
        self._lines: dict[str, None] = {}

    def first(self, name: str, line: str) -> str:
        if is_missing(name) or fold(name) in self._apart:
            return name
        first = self._first.setdefault(fold(name), name)
        if first != name:
            self._changes[f"{name!r} as {first!r}"] = self._lines[line] = None
        return first

    def notes(self, kind: str) -> list[str]:
        changes, lines = some(list(self._changes)), some(list(self._lines))
        note = f"One {kind} in two spellings is read as one: {changes} ({lines})."
        return [f"{note} If they differ, rename one."] if changes else []
