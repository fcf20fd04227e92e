"""Excel's workbooks, through openpyxl's streaming reader."""

import re
from typing import IO, Any
from xml.etree.ElementTree import iterparse

from openpyxl.cell.rich_text import CellRichText
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import coordinate_to_tuple

from scenarios.protocols.imported.sheets import formats
from scenarios.protocols.imported.sheets.grid import UNCOMPUTED, Budget, Grid, Merge, date, number
from scenarios.protocols.imported.sheets.sheet import Formatted, clean
from scenarios.support.errors import ScenarioError, located

MAX_VISITS = 20_000_000  # to cells and rows, the empty ones included
LITERALS = re.compile(r'"[^"]*"|\\.')  # in a number's format


def read_grids(file: IO[bytes]) -> list[Grid]:
    reader = ExcelReader(file, read_only=True, data_only=True, keep_links=False, rich_text=True)
    reader.read()
    parts = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}
    grids, budget = [], Budget()
    for worksheet in reader.wb.worksheets:
        grid = Grid(worksheet.title, budget, hidden=worksheet.sheet_state != "visible")
        with located(f"sheet {grid.name!r}"):
            _read_values(worksheet, grid)
            with reader.archive.open(parts[grid.name]) as source:
                _read_layout(source, grid)
        grids.append(grid)
    return grids


def _read_values(worksheet: Any, grid: Grid) -> None:
    worksheet.reset_dimensions()  # the size that a sheet declares may be far too small or large
    visits = 0
    for row in worksheet.iter_rows():
        visits += len(row) + 1
        if visits > MAX_VISITS:
            raise ScenarioError("is formatted far beyond the table; copy it to a new workbook")
        for cell in row:
            if cell.value is not None:
                grid.put(cell.row, cell.column, _text(cell))


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, CellRichText):
        return _rich_text(value, cell.font.vertAlign)
    if isinstance(value, bool):
        return Formatted.of(str(value), str(value).upper())
    if isinstance(value, str):
        return clean(value)
    if not isinstance(value, int | float):
        return date(str(value).removesuffix(" 00:00:00"))
    shown = formats.shown_number(value, cell.number_format)
    return Formatted.of(_value(value, cell.number_format), shown)


def _rich_text(runs: CellRichText, shift: str | None = None) -> str:
    """A run with no font of its own has the `shift` of its cell."""
    return formats.joined(
        (run, shift) if isinstance(run, str) else (run.text, run.font.vertAlign) for run in runs
    )


def _value(value: float, number_format: str) -> str:
    if re.fullmatch("00+", number_format):  # the card 007
        return number(value).zfill(len(number_format))
    return number(value, percent="%" in LITERALS.sub("", number_format))


def _read_layout(source: IO[bytes], grid: Grid) -> None:
    """What the streaming reader passes over: hidden rows, merged cells, formulas and some fonts."""
    results: dict[tuple[int, int], str | None] = {}
    for _, element in iterparse(source):
        tag = element.tag.rpartition("}")[2]
        if tag == "c" and element.find("{*}f") is not None and "r" in element.attrib:
            result = element.findtext("{*}v") or ("" if element.get("t") == "str" else None)
            results[coordinate_to_tuple(element.attrib["r"])] = result
        elif tag == "c" and element.find("{*}is/{*}r") is not None and "r" in element.attrib:
            inline: Any = element.find("{*}is")
            runs = CellRichText.from_tree(inline)
            grid.put(*coordinate_to_tuple(element.attrib["r"]), _rich_text(runs))
        elif tag == "mergeCell":
            first, _, last = element.attrib["ref"].partition(":")
            (top, left), (bottom, right) = map(coordinate_to_tuple, (first, last or first))
            grid.merges.append(Merge(top, left, bottom - top + 1, right - left + 1))
        elif tag == "row":
            if element.get("hidden") in ("1", "true"):
                grid.hidden_rows.add(int(element.get("r", 0)))
            element.clear()
    # Programs that write formulas but cannot compute them leave no result, or 0 for each.
    only_zeros = set(results.values()) == {"0"}
    for (row, column), result in results.items():
        if result is None or only_zeros:
            grid.put(row, column, UNCOMPUTED)
