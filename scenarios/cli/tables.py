"""A table for the terminal."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text


def print_table(titles: Sequence[str], rows: Iterable[Sequence[str | Text]], *after: Text) -> None:
    """A title that begins with > heads numbers. No cell is taken for markup."""
    columns = [
        Column(title[1:], justify="right") if title[0] == ">" else Column(title, overflow="fold")
        for title in titles
    ]
    table, console = Table(*columns, box=box.SIMPLE_HEAD), Console(highlight=False)
    for row in rows:
        table.add_row(*(Text(cell) if isinstance(cell, str) else cell for cell in row))
    console.print(table)
    for line in after:
        console.print(line, soft_wrap=True)


def shown(number: object, style: str = "") -> str:
    return "" if number is None else format(number, style)
