"""What the results share: tables for pandas, a chart by its name, and a view for a notebook."""

import csv
import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from scenarios.support.errors import suggest
from scenarios.support.workbooks import text_columns, unguarded

if TYPE_CHECKING:
    from pandas import DataFrame

    from scenarios.report.charts import Chart

Charts: TypeAlias = "Mapping[str, Callable[[], Chart]]"


def frame(table: str) -> "DataFrame":
    """One of our CSV files. A label such as NA or 007 stays text, and only a blank is missing."""
    import pandas

    if not table:
        return pandas.DataFrame()
    header = next(csv.reader(io.StringIO(table)))
    texts = dict.fromkeys(text_columns(header), str)
    read = pandas.read_csv(io.StringIO(table), dtype=texts, keep_default_na=False, na_values=[""])
    for name in texts:
        read[name] = read[name].map(unguarded, na_action="ignore")
    return read


def frames(folder: Path, names: Iterable[str]) -> dict[str, "DataFrame"]:
    """The folder's CSV files of these names. One that is not there has no rows."""
    paths = {name: folder / f"{name}.csv" for name in names}
    return {name: frame(p.read_text("utf-8") if p.exists() else "") for name, p in paths.items()}


def chosen(charts: Charts, name: str | None) -> "Chart":
    """The first, unless one is named."""
    if not charts:
        raise ValueError("there is nothing to plot, since no trial was scored")
    if name is not None and name not in charts:
        raise ValueError(f"chart: there is no {name!r}; {suggest(str(name), charts)}")
    return charts[name or next(iter(charts))]()


def notebook_view(heading: str, table: "DataFrame", charts: Charts, notes: Sequence[str]) -> str:
    from scenarios.report.style import render

    chart = chosen(charts, None).svg() if charts else None
    cells = table.to_html(index=False, na_rep="", max_rows=60, float_format="{:g}".format)
    return render("view.html", heading=heading, table=cells, chart=chart, notes=notes)
