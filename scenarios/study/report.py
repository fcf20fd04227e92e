"""The report of a study, and its figures, as the texts of files."""

from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from scenarios.report.style import render
from scenarios.study import charts
from scenarios.study.design import Study
from scenarios.study.statistics import GroupStatistics
from scenarios.support.filenames import REPORT
from scenarios.support.files import replacing

RATES = "pass-rates.svg"


def names(study: Study) -> list[str]:
    return [REPORT, RATES, *_curves(study)]


def write(
    folder: Path, study: Study, statistics: Sequence[GroupStatistics], caveats: Sequence[str]
) -> None:
    for name, text in files(study, statistics, caveats).items():
        with replacing(folder / name) as file:
            file.write(text)


def files(
    study: Study, statistics: Sequence[GroupStatistics], caveats: Sequence[str] = ()
) -> dict[str, str]:
    """By their names."""
    drawn = {RATES: charts.pass_rates(statistics)}
    for name, groups in _curves(study).items():
        drawn[name] = charts.learning_curves(statistics[groups])
    rates, *curves = drawn.values()
    page = render(
        "study.html",
        study=study,
        scenarios=list(dict.fromkeys(group.episode.protocol.name for group in study.groups)),
        remarks={group.episode.protocol.name: group.episode.remarks for group in study.groups},
        statistics=statistics,
        marked=any(p.pass_mark < 1 for g in study.groups for p in g.episode.protocol.phases),
        caveats=caveats,
        rates=rates,
        curves=curves,
        version=version("aarr-robot"),
    )
    return {name: each.wide for name, each in drawn.items()} | {REPORT: page}


def _curves(study: Study) -> dict[str, slice]:
    """Each file of curves, and the groups in it."""
    step, files = len(charts.LINES), {}
    for number, start in enumerate(range(0, len(study.groups), step), 1):
        name = "learning-curves.svg" if number == 1 else f"learning-curves-{number}.svg"
        files[name] = slice(start, start + step)
    return files
