"""A table as a header and the rows under it, whatever file held it."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from scenarios.protocols.schema import MAX_TRIALS
from scenarios.support.errors import ScenarioError

HEADER_WITHIN = 50  # rows that are not blank
MAX_COLUMNS = 1_000
MAX_CELLS = 4_000_000
SIGNED = re.compile(r"\b(s|co) ?(?:(\+)|[-\u2010-\u2015\u2212](?![a-z]{2})| ?(?:δ|∆|delta))")
SUBHEADING = re.compile(r"\d|[a-d]|[lmr]|left|middle|cent(er|re)|right|splus|sminus")

NumberedRow = tuple[int, list[str]]  # the line on which it begins, and its cells
Known = Callable[[str], object]  # what a heading means, or None


class NoHeader(ScenarioError):
    """A file that can be read, but has none of the headings that were looked for."""


class Unreadable(str):
    """A cell that lost what was typed into it. That matters only in a column that is used."""

    __slots__ = ()


class Formatted(str):
    """A cell's value, for sums and flags, where the sheet shows something else: 0.25 for 1/4."""

    shown: str

    @classmethod
    def of(cls, value: str, shown: str) -> str:
        if value == shown:
            return value
        cell = cls(value)
        cell.shown = shown
        return cell


def as_shown(cell: str) -> str:
    """The cell as its user saw it, for a label. That may be `Unreadable`."""
    return cell.shown if isinstance(cell, Formatted) else cell


@dataclass(frozen=True)
class Sheet:
    """The cells of one table, as cleaned text."""

    path: Path
    above: list[list[str]]  # the rows over the header, less their empty cells
    header: list[str]
    header_line: int
    rows: list[NumberedRow]  # each as wide as the header
    name: str = ""  # in a workbook
    unit: str = "line"  # what a message says before the number of a row
    guesses: tuple[str, ...] = ()  # notes on what was assumed in reading it

    def at(self, line: int) -> str:
        return f"{self.path}: {self.unit} {line}"


def spelt_out(heading: str) -> str:
    """In lower case and without accents, and with S+ and S- as words."""
    letters = unicodedata.normalize("NFKD", heading.lower())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return SIGNED.sub(lambda found: "splus " if found[2] else "sminus ", plain)


def key(heading: str) -> str:
    """A heading without what varies between typists: case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", spelt_out(heading))


def clean(cell: str) -> str:
    return unicodedata.normalize("NFC", " ".join(re.sub("[\ufeff\u200b\x1a]", "", cell).split()))


def find_header(rows: Iterable[NumberedRow], known: Known | None) -> tuple[int, int]:
    """How many different headings the likeliest header has, and its line.

    Where no heading is `known`, it is the first row with several cells, and the count is that of
    the rows of its width.
    """
    if known is None:
        wide = [row for row in islice(rows, HEADER_WITHIN) if sum(map(bool, row[1])) > 1]
        widths = [len(cells) for _, cells in wide]
        return (widths.count(widths[0]), wide[0][0]) if wide else (0, 0)
    best = (0, 0)
    for line, cells in islice(rows, HEADER_WITHIN):
        meanings = set(map(known, set(cells[:MAX_COLUMNS]))) - {None}
        if len(meanings) > best[0]:
            best = (len(meanings), line)
    return best


def sheet_of(path: Path, rows: Sequence[NumberedRow], header_line: int) -> Sheet:
    """The sheet whose header is on that line. No row may be longer than the header."""
    above = [cells for line, cells in rows if line < header_line]
    (_, header), *body = rows[len(above) :]
    if len(body) > MAX_TRIALS:
        raise too_long()
    width = max(_width(cells) for _, cells in rows[len(above) :])
    if width > MAX_COLUMNS or width * len(body) > MAX_CELLS:
        raise too_wide(width)
    header = _fitted(header, width)
    body = [(line, _fitted(cells, width)) for line, cells in body]
    body = [(line, cells) for line, cells in body if cells != header]
    if body and _are_subheadings(body[0][1], header):
        header = _joined(header, body.pop(0)[1])
    elif above and sum(map(_same_heading, above[-1], header)) > 1:
        above.pop()  # the upper half of headings that are merged over two rows
    return Sheet(path, [list(filter(None, cells)) for cells in above], header, header_line, body)


def no_header(path: Path) -> NoHeader:
    return NoHeader(
        f"{path}: has no row of headings that aarr knows; name the columns sample, correct (for "
        "the right card), and foil 1, foil 2 and so on (for the wrong ones) or left, middle and "
        "right"
    )


def too_long() -> ScenarioError:
    return ScenarioError(f"passes the limit of {MAX_TRIALS:,} expanded trials; shorten it")


def too_wide(width: int) -> ScenarioError:
    return ScenarioError(f"is {width:,} columns wide; delete the columns beside the table")


def _width(cells: list[str]) -> int:
    """Without the empty cells at the end."""
    return max((number for number, cell in enumerate(cells, 1) if cell), default=0)


def _fitted(cells: list[str], width: int) -> list[str]:
    return cells[:width] + [""] * (width - len(cells))


def _same_heading(upper: str, lower: str) -> bool:
    return bool(upper) and upper == lower


def _are_subheadings(cells: list[str], header: list[str]) -> bool:
    """Whether the row parts a heading that spans columns: Left and Right under Comparisons."""
    own = [index for index, cell in enumerate(cells) if cell not in ("", header[index])]
    headings = {header[index] for index in own} - {""}
    if len(own) < 2 or len(headings) != 1:
        return False
    return all(SUBHEADING.fullmatch(key(cells[index])) for index in own)


def _joined(header: list[str], subheadings: list[str]) -> list[str]:
    joined, spanning = [], ""
    for heading, part in zip(header, subheadings, strict=True):
        spanning = heading or spanning
        joined.append(heading if part in ("", heading) else f"{spanning} {part}")
    return joined
