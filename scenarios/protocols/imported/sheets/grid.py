"""One sheet of a workbook, cell by cell. Only the filled cells take up room."""

from dataclasses import dataclass, field
from typing import NamedTuple

from scenarios.protocols.imported.sheets.sheet import MAX_COLUMNS, Known, NumberedRow, Unreadable
from scenarios.support.errors import ScenarioError

MAX_CELLS = 1_000_000  # of a workbook, with the gaps between them
UNCOMPUTED = Unreadable("is a formula without a result; open the workbook and save it again")


class Merge(NamedTuple):
    """Cells that were merged into one, by their top left corner."""

    row: int
    column: int
    height: int
    width: int


class Budget:
    """Bounds the work on one workbook: a few bytes can stand for billions of cells."""

    def __init__(self) -> None:
        self._left = MAX_CELLS

    def spend(self, cells: int) -> None:
        self._left -= max(cells, 1)
        if self._left < 0:
            raise ScenarioError(
                f"passes the limit of {MAX_CELLS:,} cells; copy the trials to a new workbook"
            )


@dataclass
class Grid:
    """Rows and columns count from 1."""

    name: str
    budget: Budget
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    _cells: dict[int, list[str]] = field(default_factory=dict)

    def put(self, row: int, column: int, text: str) -> None:
        if not text:
            return
        if column > MAX_COLUMNS:
            raise ScenarioError(
                f"row {row} has a cell far to the right, in column {column:,}; delete it"
            )
        cells = self._cells.setdefault(row, [])
        self.budget.spend(column - len(cells))
        cells += [""] * (column - len(cells))
        cells[column - 1] = text

    def rows(self, known: Known | None) -> list[NumberedRow]:
        """A merged cell holds for each of its rows, and a merged heading for each column."""
        for row, column, height, width in self.merges:
            cells = self._cells.get(row, [])
            if len(cells) < column or not (text := cells[column - 1]):
                continue
            self.budget.spend(height)
            for line in filter(self._cells.__contains__, range(row, row + height)):
                for offset in range(width if known and known(text) else 1):
                    self.put(line, column + offset, text)
        return sorted(self._cells.items())


def number(value: float, percent: bool = False) -> str:
    """As a spreadsheet shows it: 2 and not 2.0, and 0.3 for the sum of 0.1 and 0.2."""
    return f"{value * 100:.15g}%" if percent else f"{value:.15g}"


def date(shown: object) -> Unreadable:
    """Spreadsheets make a date or a time of 11/12, 1-2 and 1:2."""
    return Unreadable(
        f"has become a date or a time ({shown}); format the column as text, and type it again"
    )
