"""A sheet out of text that a spreadsheet saved, with commas, semicolons or tabs."""

import csv
import io
from collections.abc import Iterator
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


def read_sheet(path: Path, known: Known | None, most_bytes: int = MAX_BYTES) -> Sheet:
    """The header is the row, under any separator, with the most headings that are `known`."""
    text, guesses = decode(path, CODE_PAGE, most_bytes)
    if "\0" in text:
        raise ScenarioError(f"{path}: is not text; save the table as CSV, or name it .xlsx or .ods")
    candidates = []
    for separator in SEPARATORS:
        first_rows = dict(opening(text, separator))
        count, line = sheet.find_header(first_rows.items(), known)
        # Of two headers with as many, the earlier is the likelier, and then the wider.
        candidates.append((count, -line, len(first_rows.get(line, ())), separator, line))
    count, _, width, separator, header_line = max(candidates)
    if not count:
        raise sheet.no_header(path)
    with located(path):
        rows = list(islice(rows_of(text, separator), HEADER_WITHIN + MAX_TRIALS + 1))
        if width > WIDEST:
            raise sheet.too_wide(width)
        for line, cells in rows:
            if line > header_line and any(cells[width:]):
                raise ScenarioError(
                    f"line {line}: has more cells than the header; "
                    "put quotes around a cell that holds the separator"
                )
        return replace(sheet.sheet_of(path, rows, header_line), guesses=guesses)


def rows_of(text: str, separator: str) -> Iterator[NumberedRow]:
    """The rows that are not blank."""
    # A quote that is never closed swallows the rows below it, and so a row added at the end.
    if '"' in text:
        *_, (line, last) = _parsed(f"{text}\nend", separator)
        if last != ["end"]:
            raise ScenarioError(f'line {line}: a quote is never closed; add the missing "')
    return _parsed(text, separator)


def opening(text: str, separator: str) -> list[NumberedRow]:
    """The first rows, by which a separator can be judged."""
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
