"""A study's CSV files and workbooks, streamed a subject at a time."""

import csv
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path

from agent.wiring import Limits
from scenarios.report.trials import assignment
from scenarios.study.analysis import findings
from scenarios.study.design import Seat, Study
from scenarios.study.result import Cell, PhaseResult, Result
from scenarios.study.statistics import GroupStatistics
from scenarios.support.files import remove, replacing
from scenarios.support.workbooks import inert, write_workbook

FORMAT = 1
TRIALS, PHASES, SUBJECTS, GROUPS = "trials.csv", "phases.csv", "subjects.csv", "groups.csv"
TABLES = TRIALS, PHASES, SUBJECTS, GROUPS, *(f"{name}.csv" for name in findings.TABLES)
NAMES = *TABLES, *(name.replace(".csv", ".xlsx") for name in TABLES)
# These columns keep their places, before any that came later.
RELEASED = {
    "relations": ("group", "relation", "nodes", "trials", "correct", "accuracy", "effort", "format")
}

Row = Mapping[str, object]
Writer = Callable[[Seat, Result, Row], None]  # the row adds to, or corrects, that in subjects.csv


@contextmanager
def _table(path: Path) -> Iterator[Callable[[Row], None]]:
    """Gives a function that writes a row. The first row's keys become the header."""
    with replacing(path) as file:
        writer, header = csv.writer(file, lineterminator="\n"), list[str]()

        def write(row: Row) -> None:
            if not header:
                header.extend(row)
                writer.writerow(header)
            writer.writerow([_cell(row.get(column)) for column in header])

        yield write


def _cell(value: object) -> object:
    return int(value) if isinstance(value, bool) else inert(value)


@contextmanager
def writing(folder: Path, study: Study) -> Iterator[Writer]:
    with ExitStack() as stack:
        phases = stack.enter_context(_table(folder / PHASES))
        subjects = stack.enter_context(_table(folder / SUBJECTS))
        # By far the longest table: its cells are ready, and are written as they are.
        trials = csv.writer(stack.enter_context(replacing(folder / TRIALS)), lineterminator="\n")
        columns: list[str] = []
        has_roles = any(group.episode.protocol.counterbalanced for group in study.groups)

        def write(seat: Seat, result: Result, own: Row) -> None:
            who = {"group": seat.group.name, "subject": seat.seed - study.seeds[0] + 1}
            if not columns:
                columns.extend(result.columns)
                trials.writerow([*who, *columns])
            cells = [_cell(value) for value in who.values()]
            trials.writerows(cells + row for row in _under(columns, result))
            about = {**who, **_about(seat)}
            roles = {"assignment": assignment(seat.episode.protocol)} if has_roles else {}
            subjects({**about, **_subject(seat, result), **own, **roles})
            for phase in result.phases:
                phases({**about, **_phase(phase)})

        yield write


def write(
    folder: Path, study: Study, results: Iterable[tuple[Seat, Result]]
) -> list[GroupStatistics]:
    """All the CSV files of simulated subjects."""
    statistics = [GroupStatistics(group) for group in study.groups]
    with writing(folder, study) as write_subject:
        for seat, result in results:
            write_subject(seat, result, {})
            statistics[seat.group.number - 1].add(result)
    write_groups(folder, statistics)
    return statistics


def _under(columns: list[str], result: Result) -> list[list[Cell]]:
    """The result's rows under these columns, which differ if another release stored it."""
    if result.columns == columns:
        return result.rows
    named = (dict(zip(result.columns, row, strict=True)) for row in result.rows)
    return [[row.get(column) for column in columns] for row in named]


def write_groups(folder: Path, statistics: Sequence[GroupStatistics]) -> None:
    with _table(folder / GROUPS) as write:
        for each in statistics:
            write({**each.as_row(), "format": FORMAT, **each.caveats()})
    write_findings(folder, [each.findings for each in statistics])


def write_findings(folder: Path, groups: Sequence[findings.Findings]) -> None:
    """A table that has no rows gets no file, and loses that of an earlier analysis."""
    for name in findings.TABLES:
        path, rows = folder / f"{name}.csv", iter(findings.table(name, groups))
        if (first := next(rows, None)) is None:
            remove(path)
            continue
        with _table(path) as write:
            for row in chain([first], rows):
                write({**dict.fromkeys(RELEASED.get(name, ())), **row, "format": FORMAT})


def drop_workbooks(folder: Path) -> None:
    """Call it before the tables change, so that an interrupt leaves no workbook out of date."""
    for name in TABLES:
        remove((folder / name).with_suffix(".xlsx"))


def write_workbooks(folder: Path) -> None:
    for name in TABLES:
        if (folder / name).exists():
            write_workbook(folder / name)


def _about(seat: Seat) -> Row:
    group = seat.group
    return {
        "format": FORMAT,
        "seed": seat.seed,
        "scenario": group.episode.protocol.name,
        "condition": group.condition,
        **dict(group.levels),
    }


def _phase(phase: PhaseResult) -> Row:
    blocks = len(phase.curve) if phase.blocks is None else phase.blocks
    scores = phase.model_dump(exclude={"name", "has_criterion", "curve", "blocks"})
    passed = None if phase.pretest else phase.passed
    return {"phase": phase.name, "blocks_given": blocks, **scores, "passed": passed}


def _subject(seat: Seat, result: Result) -> Row:
    episode, (correct, given) = seat.episode, result.test_score
    return {
        "world": episode.world,
        "agent": episode.subject,
        "without": " ".join(sorted(set(episode.without))),
        "pretrained": episode.is_adult or any(phase.pretraining for phase in result.phases),
        "passed": result.passed,
        "mastered": all(phase.mastered for phase in result.phases if phase.has_criterion),
        "trials": sum(phase.all_trials for phase in result.phases),
        "pretraining_trials": sum(p.all_trials for p in result.phases if p.pretraining),
        "trials_to_criterion": result.trials_to_criterion,
        "test_trials": given,
        "test_correct": correct,
        "misreads": result.misreads,
        "lost": result.lost,
        **(Limits(**episode.limits)._asdict() if episode.population else {}),
    }
