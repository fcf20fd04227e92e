"""A sheet out of text that a spreadsheet saved, with commas, semicolons or tabs."""

import csv
import io
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from scenarios.protocols.imported.sheets import sheet
from scenarios.protocols.imported.sheets.sheet import HEADER_WITHIN, Known, NumberedRow, Sheet
from scenarios.protocols.schema import MAX_TRIALS
from scenarios.support.errors import ScenarioError, located
from scenarios.support.text import MAX_BYTES, decode

CODE_PAGE = "cp1252"
SEPARATORS = "\t;,|"
WIDEST = 16_384  # the columns of a spreadsheet, all of which it may save


def read_sheet(path: Path, known: Known, most_bytes: int = MAX_BYTES) -> Sheet:
    """The header is the row, under any separator, with the most headings that are `known`."""

    def merit(rows: list[NumberedRow]) -> tuple[int, ...]:
        """Of two headers with as many, the earlier is the likelier, and then the wider."""
        count, line = sheet.find_header(rows, known)
        return count, -line, len(dict(rows).get(line, ()))

    text, guesses = decode(path, CODE_PAGE, most_bytes)
    if "\0" in text:
        raise ScenarioError(f"{path}: is not text; save the table as CSV, or name it .xlsx or .ods")
    separator = likeliest_separator(text, merit)
    count, header_line = sheet.find_header(_opening(text, separator), known)
    if not count:
        raise sheet.no_header(path)
    with located(path):
        rows = list(islice(rows_of(text, separator), HEADER_WITHIN + MAX_TRIALS + 1))
        width = len(dict(rows)[header_line])
        if width > WIDEST:
            raise sheet.too_wide(width)
        for line, cells in rows:
            if line > header_line and any(cells[width:]):
                raise ScenarioError(
                    f"line {line}: has more cells than the header; "
                    "put quotes around a cell that holds the separator"
                )
        return replace(sheet.sheet_of(path, rows, header_line), guesses=guesses)


def likeliest_separator(text: str, merit: Callable[[list[NumberedRow]], tuple[int, ...]]) -> str:
    """The separator that gives the first rows of the text the most merit."""
    return max(SEPARATORS, key=lambda separator: merit(_opening(text, separator)))


def rows_of(text: str, separator: str) -> Iterator[NumberedRow]:
    """The rows that are not blank."""
    # A quote that is never closed swallows the rows below it, and so a row added at the end.
    if '"' in text:
        *_, (line, last) = _parsed(f"{text}\nend", separator)
        if last != ["end"]:
            raise ScenarioError(f'line {line}: a quote is never closed; add the missing "')
    return _parsed(text, separator)


def _opening(text: str, separator: str) -> list[NumberedRow]:
    rows: list[NumberedRow] = []
    with suppress(ScenarioError):  # the wrong separator, or else reported on the full reading
        rows.extend(islice(_parsed(text, separator), 2 * HEADER_WITHIN))
    return rows


def _parsed(text: str, separator: str) -> Iterator[NumberedRow]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            cells = [sheet.clean(cell) if cell else "" for cell in row]
            if any(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise ScenarioError(f"line {line}: a cell is too long; close its quotes") from None
