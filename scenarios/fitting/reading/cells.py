"""Single values of a table of data, as people and programs write them."""

import ast
import json
import re
import warnings
from contextlib import suppress
from functools import lru_cache

from scenarios.protocols.imported.sheets.sheet import clean

MISSING = {"", "na", "n/a", "#n/a", "nan", "none", "null", "undefined", "timeout", "-", ".", "[]"}
YES, NO = {"1", "true", "yes", "y"}, {"0", "false", "no", "n"}
WHOLE_NUMBER = re.compile(r"(-?\d+)([.,]0+)?([eE]\+0+)?")
NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # from East Asian keyboards


def whole(cell: str) -> str:
    """1 for 1.0, which a table gets on its way through pandas or a spreadsheet."""
    number = WHOLE_NUMBER.fullmatch(cell)
    return number[1] if number else cell


@lru_cache(maxsize=4096)  # a table repeats a few values very often
def fold(cell: str) -> str:
    """The same for values that differ only in capitals, spaces or a full stop, or as 1.0 and 1."""
    plain = whole(cell.translate(NARROW)).casefold().replace(" ", "")
    return plain.rstrip(".") or plain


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
