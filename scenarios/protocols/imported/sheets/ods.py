"""LibreOffice's workbooks.

They are read directly, since the libraries for them expand every repeated cell and drop the marks
of hidden rows.
"""

from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from scenarios.protocols.imported.sheets import formats
from scenarios.protocols.imported.sheets.grid import UNCOMPUTED, Budget, Grid, Merge, date, number
from scenarios.protocols.imported.sheets.sheet import Formatted, clean
from scenarios.support.errors import located

OFFICE, STYLE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
SPACES = {f"{TEXT}p", f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break"}  # each begins with one

Shifts = dict[str, str | None]  # by style: whether its text is raised or lowered


def read_grids(archive: ZipFile) -> list[Grid]:
    grids: list[Grid] = []
    shifts: Shifts = {}
    budget, hiding, line = Budget(), set(), 1
    with archive.open("content.xml") as source:
        for event, element in iterparse(source, ("start", "end")):
            if (event, element.tag) == ("start", f"{TABLE}table"):
                hidden = element.get(f"{TABLE}style-name", "") in hiding
                grids.append(Grid(element.get(f"{TABLE}name", "Sheet"), budget, hidden))
                line = 1
            elif (event, element.tag) == ("end", f"{STYLE}style"):
                shifts |= _shift(element)
                if any(child.get(f"{TABLE}display") == "false" for child in element):
                    hiding.add(element.get(f"{STYLE}name"))
            elif (event, element.tag) == ("end", f"{TABLE}table-row"):
                lines = range(line, line + _count(element, "rows-repeated"))
                with located(f"sheet {grids[-1].name!r}"):
                    _read_row(element, lines, grids[-1], shifts)
                line = lines.stop
                element.clear()
    return grids


def _read_row(row: Element, lines: range, grid: Grid, shifts: Shifts) -> None:
    filled = list(_filled(row, shifts))
    if not filled:  # an empty row may be repeated a million times
        return
    for line in lines:
        if row.get(f"{TABLE}visibility", "visible") != "visible":
            grid.hidden_rows.add(line)
        for columns, text, cell in filled:
            for column in columns:
                grid.put(line, column, text)
            height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if height * width > 1:
                grid.merges.append(Merge(line, columns.start, height, width))


def _filled(row: Element, shifts: Shifts) -> Iterator[tuple[range, str, Element]]:
    column = 1
    for cell in row:
        columns = range(column, column + _count(cell, "columns-repeated"))
        if cell.tag == f"{TABLE}table-cell" and (text := _text(cell, shifts)):
            yield columns, text, cell
        column = columns.stop


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{TABLE}number-{what}", 1)), 1)


def _shift(style: Element) -> Shifts:
    """Whether a style raises or lowers text, under its name, if it says: `super` or `-33% 58%`."""
    text = style.find(f"{STYLE}text-properties[@{STYLE}text-position]")
    if text is None:
        return {}
    position = text.attrib[f"{STYLE}text-position"]
    shift = formats.LOWERED if position.startswith(("sub", "-")) else formats.RAISED
    return {style.get(f"{STYLE}name", ""): None if position.startswith("0%") else shift}


def _runs(part: Element, shifts: Shifts, shift: str | None) -> Iterator[tuple[str, str | None]]:
    shift = shifts.get(part.get(f"{TEXT}style-name", ""), shift)
    if part.tag in SPACES:
        yield " ", shift
    yield part.text or "", shift
    for child in part:
        yield from _runs(child, shifts, shift)
        yield child.tail or "", shift


def _text(cell: Element, shifts: Shifts) -> str:
    paragraphs = cell.findall(f"{TEXT}p")  # a comment's paragraphs lie deeper
    # A cell that is raised as a whole is only small print.
    has_parts = cell.find(f"{TEXT}p/{TEXT}span") is not None
    shift = shifts.get(cell.get(f"{TABLE}style-name", "")) if has_parts else None
    shown = formats.joined(run for each in paragraphs for run in _runs(each, shifts, shift))
    match kind := cell.get(f"{OFFICE}value-type"):
        case "float" | "percentage" if not shown.startswith(("#", "Err:")):
            value = float(cell.attrib[f"{OFFICE}value"])
            padded = shown.isdecimal() and float(shown) == value  # the card 007
            plain = shown if padded else number(value, percent=kind == "percentage")
            return Formatted.of(plain, shown or plain)
        case "date" | "time":
            return date(shown)
        case "boolean":
            plain = cell.attrib[f"{OFFICE}boolean-value"].capitalize()
            return Formatted.of(plain, shown or plain)
        case None if f"{TABLE}formula" in cell.attrib and not paragraphs:
            return UNCOMPUTED
    return shown or clean(cell.get(f"{OFFICE}string-value", ""))
