"""The tables, charts and page of a fit, as the texts of files."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import Any

from scenarios.fitting.comparison import MAX_LEVELS, OBSERVED, TRIAL, Comparison, Row
from scenarios.fitting.participants import Data
from scenarios.fitting.population import PopulationFit
from scenarios.population import Population, as_text
from scenarios.report.charts import Chart, chart, legend, rows_chart
from scenarios.report.style import PALETTE, legal, render, shorten
from scenarios.study.report import LINES
from scenarios.support.names import REPORT
from scenarios.support.workbooks import inert

POPULATION = "population.toml"
NAMES = "fits.csv", "curves.csv", "predictions.csv", "yields.csv", POPULATION, REPORT


@dataclass(frozen=True)
class Findings:
    """All that is shown or saved of a fit, whether to trials or to groups."""

    summary: dict[str, Any]  # as `--json` prints it
    tables: dict[str, Callable[[], Iterable[Row]]]
    charts: dict[str, Callable[[], Chart]]
    page: Callable[..., str]  # which is given the charts' drawings
    notes: Sequence[str] = ()
    population: Population | None = None

    def files(self) -> dict[str, str]:
        """The text of each, by its name."""
        texts = {f"{name}.csv": _table(rows()) for name, rows in self.tables.items()}
        if self.population:
            groups, free = len(self.summary["groups"]), ", ".join(self.summary["free"])
            remark = f"Fitted to {groups} groups, in {free}. The rest was assumed."
            texts[POPULATION] = as_text(self.population, remark)
        drawn = {name: draw().drawing() for name, draw in self.charts.items()}
        return texts | {REPORT: self.page(charts=drawn)}


def of_trials(comparison: Comparison, title: str, data: Data) -> Findings:
    models, curves = comparison.summary(), comparison.curves()
    summary = {
        "participants": len(comparison.fitted),
        "trials": comparison.trials,
        "models": models,
        "fits": [
            {"participant": each.name, **fit.model_dump(exclude={"chosen", "right"})}
            for each in comparison.fitted
            for fit in each.fits.values()
        ],
        "notes": data.notes,
        "understood": data.understood,
        "share_right": round(comparison.share_right, 6),
        "left_out": [{"participant": who, "reason": why} for who, why in data.left_out.items()],
    }
    by_column = groupby(curves, lambda row: str(row["by"]))
    return Findings(
        summary,
        {"fits": comparison.fits, "curves": curves.copy, "predictions": comparison.predictions},
        {by: partial(_curve, by, list(rows)) for by, rows in by_column},
        partial(render, "fit.html", title=title, data=data, comparison=comparison, summary=models),
        notes=[*data.understood, *data.notes],
    )


def of_groups(fit: PopulationFit, title: str) -> Findings:
    summary = {
        "population": {name: each._asdict() for name, each in fit.population.distributions.items()},
        "free": fit.free,
        "log_likelihood": round(fit.log_likelihood, 4),
        "groups": yield_rows(fit),
    }
    return Findings(
        summary,
        {"yields": partial(yield_rows, fit)},
        {"yields": partial(_yields, fit)},
        partial(render, "population.html", title=title, fit=fit),
        population=fit.population,
    )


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


def _curve(by: str, rows: Sequence[dict[str, Any]]) -> Chart:
    levels = list(dict.fromkeys(row["level"] for row in rows))[:MAX_LEVELS]
    models = [model for model in dict.fromkeys(row["model"] for row in rows) if model != OBSERVED]
    percent = {(row["model"], row["level"]): 100 * row["accuracy"] for row in rows}
    wordy = sum(map(len, levels)) > 70
    with chart(4.4 if wordy else 3.6, 1.4 if wordy else 0.55) as (figure, axes):
        observed = [percent[OBSERVED, level] for level in levels]
        axes.bar(range(len(levels)), observed, 0.7, color=PALETTE["rule"], label=OBSERVED)
        for model, (colour, marker) in zip(models, LINES, strict=False):
            shares = [percent[model, level] for level in levels]
            axes.plot(shares, color=colour, marker=marker, ms=5, lw=1.2, label=model)
        labels = [legal(shorten(level, 26)) for level in levels]
        slant: dict[str, Any] = {"rotation": 40, "ha": "right"} if wordy else {}
        axes.set_xticks(range(len(levels)), labels, **slant)
        axes.set(ylim=(0, 103), ylabel="% right", xlabel="from trial" if by == TRIAL else legal(by))
        legend(axes, 5)
        return figure


def _yields(fit: PopulationFit) -> Chart:
    rows, ink, ours = range(len(fit.yields)), PALETTE["ink"], PALETTE["derived"]
    shares, lows, highs = zip(*([100 * x for x in each.people] for each in fit.yields), strict=True)
    with rows_chart([each.group.name for each in fit.yields], right=0.97) as (figure, axes):
        axes.hlines(rows, lows, highs, color=PALETTE["rule"], lw=7)
        axes.plot(shares, rows, "o", color=ink, label="people, with the 95% interval")
        expected = [100 * each.expected for each in fit.yields]
        axes.plot(expected, rows, "D", color=ours, label="the population")
        axes.set_xlabel("% who pass")
        legend(axes, 2)
        return figure
