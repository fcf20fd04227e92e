"""A table of results as a workbook, since Excel garbles the accents of a CSV file in UTF-8."""

import csv
import io
import re
import sys
import tempfile
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

from scenarios.support.files import replacing
from scenarios.support.signatures import WORKBOOK_AUTHOR, WORKBOOK_DATE

MOST_ROWS = 1_048_576  # of a sheet in Excel
FORMULA_STARTS = ("=", "+", "-", "@")
# These hold the user's words, which may look like numbers: a phase 01, a label 1e3.
TEXT_COLUMNS = {
    *("group", "scenario", "condition", "phase", "label", "cards", "read"),
    *("expected", "chosen", "response", "lost", "code", "reinforcer", "shown", "page_versions"),
    *("cue", "sample", "comparisons", "target", "choice", "typed", "assignment", "against"),
    *("classes", "wrong_choices"),
}
PARAMETER = "link_"  # and so do the columns that begin with this
_NUMBER = re.compile(r"-?\d{1,15}(\.\d+)?(e[-+]\d+)?")  # Excel keeps only 15 digits


def inert(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would otherwise run as a formula."""
    return f"'{cell}" if isinstance(cell, str) and _is_formula(cell) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _is_formula(cell[1:]) else cell


def text_columns(header: list[str]) -> set[str]:
    texts = {name for name in header if name in TEXT_COLUMNS or name.startswith(PARAMETER)}
    return texts - {"lost"} if "subjects" in header else texts  # of a group, it is a count


def write_workbook(table: Path) -> None:
    """Write NAME.xlsx beside NAME.csv, a row at a time."""
    path = table.with_suffix(".xlsx")
    if sum(1 for _ in _rows(table)) > MOST_ROWS:
        print(f"note: {table} is too long for Excel, and gets no .xlsx.", file=sys.stderr)
        return
    with replacing(path, "wb") as file, tempfile.TemporaryDirectory() as scratch:
        file.write(_convert(table, scratch))


def _convert(table: Path, scratch: str) -> bytes:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    # Only the packed book is held: an archive that meets a full disk prints a traceback.
    packed = io.BytesIO()
    book = Workbook(packed, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
    # With a fixed date, the same results give the same bytes.
    date = datetime.fromisoformat(WORKBOOK_DATE)
    book.set_properties({"author": WORKBOOK_AUTHOR, "created": date})
    sheet, rows = book.add_worksheet(table.stem), _rows(table)
    header = next(rows)
    texts = text_columns(header)
    for index, name in enumerate(header):
        sheet.set_column(index, index, 24 if name in texts else max(len(name) + 2, 10))
    sheet.write_row(0, 0, header, book.add_format({"bold": True}))
    sheet.freeze_panes(1, 0)
    for number, row in enumerate(rows, 1):
        for index, cell in enumerate(row):
            if header[index] not in texts and _NUMBER.fullmatch(cell):
                sheet.write_number(number, index, float(cell))
            elif cell:
                _write_text(sheet, number, index, cell)
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None  # the system's own fault, such as a full disk
    return packed.getvalue()


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    text = unguarded(text)  # a cell that is typed as text needs no guard
    if text.startswith("<r>") and text.endswith("</r>"):  # the library would take it for XML
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, column, text)


def _is_formula(text: str) -> bool:
    return text.lstrip().startswith(FORMULA_STARTS)


def _rows(table: Path) -> Iterator[list[str]]:
    with table.open(encoding="utf-8", newline="") as file:
        yield from csv.reader(file)
