"""Rows and named columns out of text that a spreadsheet saved."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from scenarios.errors import ScenarioError, located
from scenarios.protocols.expansion import MAX_TRIALS
from scenarios.text import read_text

CODE_PAGE = "cp1252"
SEPARATORS = "\t;,|"
HEADER_WITHIN = 50  # rows that are not blank

Cells = tuple[int, list[str]]  # with the line on which they begin


@dataclass(frozen=True)
class Sheet:
    path: Path
    above: list[list[str]]  # the rows over the header, less their empty cells
    header: list[str]
    header_line: int
    rows: list[Cells]  # each as wide as the header

    def at(self, line: int) -> str:
        return f"{self.path}: line {line}"


def key(heading: str) -> str:
    """A heading without what varies between typists: case, spaces and punctuation."""
    return re.sub(
        r"[\W_]", "", re.sub(r"^s ?\+", "splus", re.sub(r"^s ?-", "sminus", heading.lower()))
    )


def read_sheet(path: Path, known: Callable[[str], object]) -> Sheet:
    """The header is the row, under any separator, with the most headings that are `known`."""
    text = read_text(path, fallback=CODE_PAGE)
    with located(path):
        if "\0" in text:
            raise ScenarioError("is not text; save the table as CSV")
        headers = [
            (sum(map(bool, map(known, {key(cell) for cell in cells}))), -line, separator)
            for separator in SEPARATORS
            for line, cells in _opening(text, separator)
        ]
        count, line, separator = max(headers, default=(0, 0, ""))
        if not count:
            raise ScenarioError(
                "has no header; name the columns, as in: phase, kind, sample, comparisons, correct"
            )
        rows = list(islice(_rows(text, separator), HEADER_WITHIN + MAX_TRIALS + 1))
        above = [list(filter(None, cells)) for at, cells in rows if at < -line]
        (_, header), *body = rows[len(above) :]
        if len(body) > MAX_TRIALS:
            raise ScenarioError(f"passes the limit of {MAX_TRIALS:,} expanded trials; shorten it")
        _check_quotes(text, separator)
        fitted = [_fitted(row, header) for row in body]
        return Sheet(path, above, header, -line, [row for row in fitted if row[1] != header])


def _opening(text: str, separator: str) -> Iterator[Cells]:
    try:
        yield from islice(_rows(text, separator), HEADER_WITHIN)
    except ScenarioError:  # the wrong separator, or else reported on the full reading
        return


def _rows(text: str, separator: str) -> Iterator[Cells]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if any(cells := [_clean(cell) for cell in row]):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise ScenarioError(f"line {line}: a cell is too long; close its quotes") from None


def _check_quotes(text: str, separator: str) -> None:
    """A quote that is never closed swallows the rows below it, and so a row added at the end."""
    if '"' in text:
        *_, (line, last) = _rows(f"{text}\nend", separator)
        if last != ["end"]:
            raise ScenarioError(f'line {line}: a quote is never closed; add the missing "')


def _clean(cell: str) -> str:
    return unicodedata.normalize("NFC", " ".join(re.sub("[\ufeff\u200b\x1a]", "", cell).split()))


def _fitted(row: Cells, header: list[str]) -> Cells:
    line, cells = row
    if any(cells[len(header) :]):
        raise ScenarioError(
            f"line {line}: has more cells than the header; "
            "put quotes around a cell that holds the separator"
        )
    return line, (cells + [""] * len(header))[: len(header)]
