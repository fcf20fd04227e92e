"""The tables, charts and page of a fit, as the texts of files."""

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

from scenarios.fitting.comparison import MAX_LEVELS, OBSERVED, TRIAL, Comparison, Row
from scenarios.fitting.participants import Data
from scenarios.fitting.population import PopulationFit
from scenarios.population import files
from scenarios.report.charts import chart, drawing
from scenarios.report.style import PALETTE, Drawing, legal, render, shorten
from scenarios.study.charts import LINES
from scenarios.support.filenames import REPORT
from scenarios.support.workbooks import inert

FITS, CURVES, PREDICTIONS = "fits.csv", "curves.csv", "predictions.csv"
POPULATION, YIELDS = "population.toml", "yields.csv"
NAMES = FITS, CURVES, PREDICTIONS, POPULATION, YIELDS, REPORT


def of_trials(comparison: Comparison, title: str, data: Data) -> dict[str, str]:
    curves = comparison.curves()
    charts = {
        str(by): _curve(str(by), list(rows)) for by, rows in groupby(curves, lambda row: row["by"])
    }
    page = render(
        "fit.html",
        title=title,
        data=data,
        comparison=comparison,
        summary=comparison.summary(),
        charts=charts,
    )
    return {
        FITS: _table(comparison.fits()),
        CURVES: _table(curves),
        PREDICTIONS: _table(comparison.predictions()),
        REPORT: page,
    }


def of_groups(fit: PopulationFit, title: str) -> dict[str, str]:
    page = render("population.html", title=title, fit=fit, chart=_yields(fit))
    remark = f"Fitted to {len(fit.yields)} groups, in {', '.join(fit.free)}. The rest was assumed."
    return {
        POPULATION: files.as_text(fit.population, remark),
        YIELDS: _table(yield_rows(fit)),
        REPORT: page,
    }


def yield_rows(fit: PopulationFit) -> list[Row]:
    return [
        {
            "group": each.group.name,
            "subjects": each.group.subjects,
            "passed": each.group.passed,
            "low": round(each.people.low, 4),
            "high": round(each.people.high, 4),
            "expected_yield": round(each.expected, 4),
            "inside": int(each.inside),
            "simulated": each.simulated,
            "simulated_passed": each.passed,
        }
        for each in fit.yields
    ]


def _table(rows: Iterable[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for number, row in enumerate(rows):
        if not number:
            writer.writerow(row)
        writer.writerow(map(inert, row.values()))
    return text.getvalue()


def _curve(by: str, rows: Sequence[dict[str, Any]]) -> Drawing:
    levels = list(dict.fromkeys(row["level"] for row in rows))[:MAX_LEVELS]
    models = [model for model in dict.fromkeys(row["model"] for row in rows) if model != OBSERVED]
    percent = {(row["model"], row["level"]): 100 * row["accuracy"] for row in rows}
    wordy = sum(map(len, levels)) > 70
    with chart(4.4 if wordy else 3.6, 1.4 if wordy else 0.55) as axes:
        observed = [percent[OBSERVED, level] for level in levels]
        axes.bar(range(len(levels)), observed, 0.7, color=PALETTE["rule"], label=OBSERVED)
        for model, (colour, marker) in zip(models, LINES, strict=False):
            shares = [percent[model, level] for level in levels]
            axes.plot(shares, color=colour, marker=marker, ms=5, lw=1.2, label=model)
        labels = [legal(shorten(level, 26)) for level in levels]
        slant: dict[str, Any] = {"rotation": 40, "ha": "right"} if wordy else {}
        axes.set_xticks(range(len(levels)), labels, **slant)
        axes.set(ylim=(0, 103), ylabel="% right", xlabel="from trial" if by == TRIAL else legal(by))
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=5, borderaxespad=0)
        return drawing(axes)


def _yields(fit: PopulationFit) -> Drawing:
    names = [legal(shorten(each.group.name, 46)) for each in fit.yields]
    rows, ink, ours = range(len(names)), PALETTE["ink"], PALETTE["derived"]
    shares, lows, highs = zip(*([100 * x for x in each.people] for each in fit.yields), strict=True)
    with chart(1.1 + 0.36 * len(names)) as axes:
        box, left = axes.get_position(), 0.04 + 0.0088 * max(map(len, names))
        axes.set_position((left, box.y0, 0.97 - left, box.height))
        axes.hlines(rows, lows, highs, color=PALETTE["rule"], lw=7)
        axes.plot(shares, rows, "o", color=ink, label="people, with the 95% interval")
        expected = [100 * each.expected for each in fit.yields]
        axes.plot(expected, rows, "D", color=ours, label="the population")
        axes.set_yticks(rows, names)
        axes.set(xlim=(-3, 103), ylim=(len(names) - 0.5, -0.5), xlabel="% who pass")
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
        return drawing(axes)
