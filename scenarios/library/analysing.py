"""`aarr.analyse`: the analysis of trials that are already stored."""

import csv
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from scenarios.library import frontend, views
from scenarios.library.arguments import checked
from scenarios.study import spreadsheets
from scenarios.study.analysis.findings import TABLES, Findings
from scenarios.support.errors import ScenarioError, briefly
from scenarios.support.workbooks import unguarded

if TYPE_CHECKING:
    from pandas import DataFrame

NEEDED = "scenario", "seed", "trial", "phase", "kind", "block", "cards", "response", "correct"
VERDICT = "world", "passed", "lost"
EARLY = (
    "These trials have no pretest and pass_mark columns, so any pretest is pooled with the other "
    "tests, and emergence is left out."
)
UNVETTED = "Without subjects.csv beside the trials, people who did not finish are in the analysis."

Row = dict[str, str]
Who = tuple[str, str]  # a group and a seed


@checked()
def analyse(trials: "str | Path | DataFrame") -> dict[str, "DataFrame"]:
    """Analyse the test trials of a study, a collection or a run, as its report does.

    Args:
        trials: Its folder, its trials.csv, or a DataFrame of some of those rows. Yields are
            compared, and people who did not finish are left out, only if subjects.csv lies beside.

    Returns:
        A dict of DataFrames, one for each table of [the analysis](analysis.md).

    Example:
        >>> study = aarr.study("equivalence", subjects=2, world="symbolic", jobs=1, out="study")
        >>> aarr.analyse("study")["nodes"].mean_accuracy.tolist()
        [1.0, 1.0]
    """
    with TemporaryDirectory() as name:
        scratch = Path(name)
        path = _table(trials, scratch)
        try:
            groups = _findings(path)
        except (ValueError, csv.Error) as error:
            cause = f"a table is not as aarr writes it ({error})"
            raise ScenarioError(f"--trials: {cause}; give the original files") from None
        (results := scratch / "results").mkdir()
        spreadsheets.write_findings(results, groups)
        return views.frames(results, TABLES)


def _table(trials: object, scratch: Path) -> Path:
    """The file of trials. A collection's is made anew, since responses may have come since."""
    import pandas

    from scenarios.web import collection, tables

    if isinstance(trials, pandas.DataFrame):
        trials.to_csv(scratch / spreadsheets.TRIALS, index=False)
        return scratch / spreadsheets.TRIALS
    if not isinstance(trials, str | Path):
        raise ScenarioError(f"--trials is {briefly(trials)}; give a path or a DataFrame")
    path = Path(trials).expanduser()
    if collection.holds_collection(path):
        tables.write_anew(path, scratch)
        return scratch / spreadsheets.TRIALS
    if not (path := path / spreadsheets.TRIALS if path.is_dir() else path).is_file():
        raise ScenarioError(f"--trials: there is no {path}; give the folder that was --out")
    return path


def _findings(path: Path) -> list[Findings]:
    subjects = _subjects(path.with_name(spreadsheets.SUBJECTS))
    groups: dict[str, Findings] = {}
    is_vetted = True
    for who, rows in _trials(path, [who for who, about in subjects.items() if about["lost"]]):
        about = subjects.get(who) or rows[0]
        world, finished = about.get("world"), not about.get("lost")
        is_vetted &= who in subjects or world != "browser"
        if world != "script" and (finished or world != "browser"):
            passed = about["passed"] == "1" if who in subjects else None
            groups.setdefault(who[0], Findings(who[0])).add(rows, passed, finished)
    if not is_vetted:
        frontend.current().remark(UNVETTED)
    return list(groups.values())


def _trials(path: Path, lost: list[Who]) -> Iterator[tuple[Who, list[Row]]]:
    """One subject's rows at a time. One that was `lost` counts, even if it has none."""
    seen = set()
    with _reading(path) as table:
        columns = table.fieldnames or ()
        if missing := [column for column in NEEDED if column not in columns]:
            raise ValueError(f"it has no rows, or no column {missing[0]}")
        if "pretest" not in columns:
            frontend.current().remark(EARLY)
        for who, rows in groupby(table, key=_who):
            if who in seen:
                raise ValueError("the rows of group {}, seed {} lie apart".format(*who))
            seen.add(who)
            yield who, sorted(rows, key=lambda row: float(row["trial"]))
    yield from ((who, []) for who in lost if who not in seen)


def _subjects(path: Path) -> dict[Who, Row]:
    """Each one's verdict, if the file is one of ours."""
    if not path.is_file():
        return {}
    with _reading(path) as table:
        if not {"group", "seed", *VERDICT}.issubset(table.fieldnames or ()):
            return {}
        return {_who(row): {column: row[column] for column in VERDICT} for row in table}


@contextmanager
def _reading(path: Path) -> Iterator["csv.DictReader[str]"]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        yield csv.DictReader(file, restval="")


def _who(row: Row) -> Who:
    return unguarded(row.get("group") or row["scenario"]), row["seed"]
