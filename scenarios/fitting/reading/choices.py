"""The rows of anyone's table that are trials, each as a choice among cards."""

from collections.abc import Sequence
from dataclasses import dataclass

from scenarios.fitting.reading import cells, columns, jspsych
from scenarios.fitting.reading.cells import fold, is_missing
from scenarios.fitting.reading.columns import Columns, Options
from scenarios.fitting.reading.tables import FILE, Row, Table
from scenarios.protocols.imported.sheets.sheet import key
from scenarios.support.errors import ScenarioError, some

ANSWERS = {"right": "the card that was right", "chosen": "the card that was chosen"}
SEPARATORS = "|", ",", ";", ":", "/", " "


@dataclass(slots=True)
class Choice:
    """One row. `right` and `chosen` begin as its cells, and end as cards, or else empty."""

    line: str
    row: Row
    person: str
    cue: str
    sample: str
    cards: list[str]  # from left to right, with an empty one for an empty column
    right: str
    chosen: str
    score: str
    fault: str = ""  # the first reason for which it fits no trial

    @property
    def offered(self) -> list[str]:
        return sorted(set(self.cards) - {""})

    @property
    def problem(self) -> tuple[str, ...]:
        return self.person, self.cue, self.sample, *self.offered

    @property
    def file(self) -> str:
        return self.row.get(key(FILE), "")

    def offers(self, cell: str) -> bool:
        return fold(cell) in map(fold, self.offered)

    def refuse(self, fault: str) -> None:
        self.fault = self.fault or fault


class Reading:
    """A table on its way to trials. Each step completes the choices, and notes what it assumes."""

    def __init__(self, table: Table, flags: Columns, options: Options, by: Sequence[str]) -> None:
        self.flags, self.options, self.notes = flags, options, list(table.notes)
        self.files = [sheet.path for sheet in table.sheets if table.is_folder]
        self.table = columns.without_other_files(table, columns.find(table, flags, options))
        self.columns = columns.find(self.table, flags, options)
        used = [name for names in self.columns.values() for name in names]
        rows = dict(self.table.rows([*used, *by, *options.headings, FILE, *jspsych.HEADINGS]))
        kept = columns.matching(self.table, rows, options.only)
        self.rows = {line: row for line, row in rows.items() if line in kept}
        if options.only:
            self.notes.append(f"--only keeps {len(kept):,} of the {len(rows):,} rows.")
        comparisons = self.columns["comparisons"]
        if not flags.get("comparisons") and jspsych.lists_keys(self.rows.values(), comparisons):
            raise columns.lacking(self.table, "comparisons", "the cards on offer, and not the keys")
        if not self.columns["sample"]:
            self.columns["sample"] = jspsych.sample(self.rows.values(), comparisons)
        separator = self._separator()
        self.choices = [self._choice(line, separator) for line in self.rows]

    def drop_other_rows(self) -> None:
        """Leave out instructions, pauses and totals, which offer no cards and name none."""
        cards = {card for choice in self.choices for card in choice.offered}
        may_be_total = self.is_called_score("right")
        trials, others = [], []
        for choice in self.choices:
            has_answer = not (is_missing(choice.right) or may_be_total)
            if choice.offered or has_answer or choice.chosen in cards:
                trials.append(choice)
            else:
                others.append(choice.line)
        if not trials:
            raise ScenarioError("no row has cards on offer; check --comparisons and --only")
        if others:
            self.notes.append(
                f"Rows without cards are taken to be no trials: {some(others, most=5)}."
            )
        self.choices = trials
        used = {choice.file for choice in trials}
        if idle := [file.name for file in self.files if file.stem not in used]:
            self.notes.append(f"These files have no trials, and are not used: {some(idle)}.")

    def cell(self, row: Row, role: str) -> str:
        return row[self.columns[role][0]] if self.columns[role] else ""

    def heading(self, role: str) -> str:
        return self.table.heading(self.columns[role][0]) if self.columns[role] else ""

    def is_called_score(self, role: str) -> bool:
        """Whether the column of that role has a heading such as correct or accuracy."""
        return key(self.heading(role)) in map(key, columns.USUAL["correct"])

    def _separator(self) -> str:
        """The one under which most of the right and chosen cards are among the comparisons."""
        named = {fold(self.cell(row, role)) for row in self.rows.values() for role in ANSWERS}
        names = self.columns["comparisons"]
        lists = {row[name] for row in self.rows.values() for name in names}

        def found(separator: str) -> int:
            cards = {fold(card) for cell in lists for card in cells.listed(cell, separator)}
            return len((cards & named) - {""})

        return max(SEPARATORS if len(names) == 1 else ("", "|"), key=found)

    def _choice(self, line: str, separator: str) -> Choice:
        row = self.rows[line]
        lists = (row[name] for name in self.columns["comparisons"])
        laid = [self.cell(row, "cue"), self.cell(row, "sample")]
        laid += [card for cell in lists for card in cells.listed(cell, separator)]
        cue, sample, *cards = ("" if is_missing(card) else card for card in laid)
        right, chosen, score = (self.cell(row, role) for role in ("right", "chosen", "correct"))
        return Choice(line, row, "1", cue, sample, cards, right, chosen, score)


def filled(choices: Sequence[Choice], role: str) -> list[tuple[Choice, str]]:
    """The cells of the role that are not missing, each with its choice."""
    pairs = ((choice, getattr(choice, role)) for choice in choices)
    return [(choice, cell) for choice, cell in pairs if not is_missing(cell)]
