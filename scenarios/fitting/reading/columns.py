"""Which column of anyone's table has which role, by the user's flags or else by its heading."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from scenarios.fitting.reading.cells import fold
from scenarios.fitting.reading.tables import FILE, Row, Table
from scenarios.protocols.imported.sheets.sheet import clean, key
from scenarios.support.errors import ScenarioError, suggest

# The headings that are taken for each role where no flag names one.
USUAL = {
    "participant": ("participant", "subject", FILE, "id", "participant_id", "subject_id"),
    "cue": ("cue",),
    "sample": ("sample",),
    "comparisons": ("comparisons", "choices", "Comps"),
    "right": ("answer", "target", "expected", "correct_response", "correct_answer", "correct"),
    "chosen": ("chosen", "choice", "response", "Selcted_Comp"),
    "correct": ("correct", "accuracy", "acc", "is_correct", "corr"),
    "feedback": ("feedback",),
}
SIDES = "left", "middle", "center", "centre", "right"

Columns = Mapping[str, Sequence[str]]  # for each role


class Options(NamedTuple):
    """What the user says of the rows and their values."""

    keys: Sequence[str] = ()  # from left to right
    only: Sequence[str] = ()  # each as COLUMN=VALUE
    no_feedback: Sequence[str] = ()  # likewise

    @property
    def headings(self) -> list[str]:
        return [condition.partition("=")[0] for condition in (*self.only, *self.no_feedback)]


def find(table: Table, flags: Columns, options: Options) -> dict[str, list[str]]:
    """The keys of the columns of each role."""
    columns = {role: [table.column(name) for name in flags.get(role, ())] for role in USUAL}
    taken = {name for names in columns.values() for name in names}
    for role, usual in USUAL.items():
        if columns[role] or (role == "feedback" and options.no_feedback):
            continue
        free = [name for name in usual if table.has(name) and key(name) not in taken][:1]
        if role == "comparisons" and not free and table.has("left", "right"):
            free = [name for name in SIDES if table.has(name) and name not in taken]
        columns[role] = [table.column(name) for name in free]
        taken.update(columns[role])
    if not columns["comparisons"]:
        raise lacking(table, "comparisons", "the cards on offer")
    return columns


def without_other_files(table: Table, columns: Columns) -> Table:
    """A folder may also hold a list of ages, say, whose columns must not be taken for a role."""
    needed = {*columns["comparisons"], *columns["right"], *columns["chosen"]}
    sheets = [sheet for sheet in table.sheets if needed.intersection(map(key, sheet.header))]
    return replace(table, sheets=sheets or table.sheets)


def lacking(table: Table, role: str, meaning: str) -> ScenarioError:
    headings = ", ".join(table.headings[:100])
    return ScenarioError(f"which column has {meaning}? Give --{role} one of {headings}")


def matching(table: Table, rows: Mapping[str, Row], conditions: Sequence[str]) -> set[str]:
    """The lines that meet, in every column that is named, one of its conditions COLUMN=VALUE."""
    wanted: dict[str, set[str]] = {}
    for condition in conditions:
        heading, _, value = condition.partition("=")
        column = table.column(heading)
        pattern = ".*".join(map(re.escape, fold(clean(value)).split("*")))
        values = {row[column] for row in rows.values() if row[column] or not value}
        found = {each for each in values if re.fullmatch(pattern, fold(each))}
        if not found:
            raise ScenarioError(f"no row has {condition}; {suggest(value, sorted(values))}")
        wanted.setdefault(column, set()).update(found)
    return {line for line, row in rows.items() if all(row[at] in wanted[at] for at in wanted)}
