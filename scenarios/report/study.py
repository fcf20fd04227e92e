"""The report of a study, and its figures, as the texts of files."""

import base64
from collections.abc import Sequence
from importlib.metadata import version

from scenarios.report import study_charts
from scenarios.report.style import render
from scenarios.study.design import Study
from scenarios.study.statistics import Figures


def files(study: Study, figures: Sequence[Figures]) -> dict[str, str]:
    """By their names."""
    step = len(study_charts.LINES)
    charts = {"pass-rates.svg": study_charts.pass_rates(figures)}
    for number, start in enumerate(range(0, len(figures), step), 1):
        name = "learning-curves.svg" if number == 1 else f"learning-curves-{number}.svg"
        charts[name] = study_charts.learning_curves(figures[start : start + step])
    rates, *curves = (
        "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
        for svg in charts.values()
    )
    page = render(
        "study.html",
        study=study,
        scenarios=list(dict.fromkeys(group.episode.protocol.name for group in study.groups)),
        figures=figures,
        rates=rates,
        curves=curves,
        version=version("aarr-robot"),
    )
    return {**charts, "report.html": page}
