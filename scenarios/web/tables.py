"""A collection as the tables and the report of a study."""

import csv
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from scenarios.protocols import Protocol
from scenarios.protocols.presentation.made_up import as_seen, button_name
from scenarios.report.trials import COLUMNS
from scenarios.session.record import Record
from scenarios.session.scenes import describe
from scenarios.study import spreadsheets
from scenarios.study.design import Seat, Study
from scenarios.study.result import Cell
from scenarios.support import ownership
from scenarios.support.errors import ScenarioError
from scenarios.support.names import TRIALS
from scenarios.support.workbooks import PARAMETER, write_workbook
from scenarios.web import journal
from scenarios.web.collection import Collection
from scenarios.web.journal import Answered
from scenarios.web.sitting import Sitting, Turnout

TRIAL_COLUMNS = *COLUMNS, "latency_ms", "shown", "button", "time", "hidden", "page_version"
UNFINISHED = "has not finished"
MAX_PARAMETERS = 30  # that get a column; the journal has them all


class Tables:
    """From the journal alone."""

    def __init__(self, folder: Path) -> None:
        self._collection = collection = Collection.open(folder)
        self._rows: defaultdict[int, list[list[Cell]]] = defaultdict(list)
        self._answers: defaultdict[int, list[Answered]] = defaultdict(list)
        self.sittings = sorted(collection.sittings(self._note), key=lambda each: each.joined.group)
        first = collection.manifest.seed
        last = max((each.joined.seed for each in self.sittings), default=first)
        self.study = Study(collection.groups, range(first, last + 1))

    def write(self, folder: Path) -> list[Turnout]:
        """The CSV files. Returns the figures of every group, even if nobody has joined it."""
        turnouts = [Turnout(group) for group in self.study.groups]
        names = Counter(name for each in self.sittings for name in each.joined.parameters)
        parameters = [name for name, _ in names.most_common(MAX_PARAMETERS)]
        with spreadsheets.writing(folder, self.study) as write:
            for sitting in self.sittings:
                joined, lost = sitting.joined, None if sitting.finished else UNFINISHED
                result = sitting.scores.result(lost, self._rows[joined.participant], TRIAL_COLUMNS)
                seat = Seat(self.study.groups[joined.group - 1], joined.seed)
                write(seat, result, self._who(sitting, parameters))
                turnouts[joined.group - 1].count(sitting, result)
        spreadsheets.write_groups(folder, turnouts)
        return turnouts

    def _note(self, sitting: Sitting, record: Record, entry: Answered) -> None:
        made_up = self._collection.made_up(self._collection.groups[sitting.joined.group - 1])
        shown = describe(tuple(as_seen(card, made_up) for card in record.turn.trial.scene))
        button = _button(record, sitting.episode.protocol, made_up)
        hidden = None if entry.hidden is None else int(entry.hidden)
        own = [entry.latency_ms, shown, button, _stamp(entry.time), hidden, entry.page_version]
        self._rows[entry.participant].append([*sitting.scores.cells(record), *own])
        self._answers[entry.participant].append(entry)

    def _who(self, sitting: Sitting, parameters: Sequence[str]) -> dict[str, object]:
        joined, answers = sitting.joined, self._answers[sitting.joined.participant]
        versions = dict.fromkeys(each.page_version for each in answers if each.page_version)
        return {
            "world": sitting.episode.world,
            "agent": joined.agent,
            "code": joined.code,
            "began": _stamp(joined.time),
            "ended": _stamp(answers[-1].time) if sitting.finished else None,
            "consent_version": joined.page_version,
            "page_versions": " ".join(map(str, versions)),
            "hidden_trials": sum(bool(each.hidden) for each in answers),
            **{PARAMETER + name: joined.parameters.get(name) for name in parameters},
        }


def publish(folder: Path) -> int:
    """Write the tables and the report, once anyone has joined. Returns how many have."""
    from scenarios.study import report  # Matplotlib is slow to import

    tables = Tables(folder)
    if not tables.sittings:
        return 0
    names = [*spreadsheets.NAMES, *report.names(tables.study)]
    ownership.check_results(folder, names)
    with ownership.keeping_ledger(folder, names):
        spreadsheets.drop_workbooks(folder)
        turnouts = tables.write(folder)
        spreadsheets.write_workbooks(folder)
        report.write(folder, tables.study, turnouts, list(_caveats(turnouts)))
    return len(tables.sittings)


def export(wanted: Path) -> bytes:
    """The table that belongs at this path, made anew, whatever lies there or holds it open."""
    with TemporaryDirectory() as scratch:
        Tables(wanted.parent).write(Path(scratch))
        table = Path(scratch, wanted.name).with_suffix(".csv")
        if not (table.exists() and table.stat().st_size):
            raise ScenarioError("it has no rows yet")
        if wanted.suffix == ".xlsx":
            write_workbook(table)
        return table.with_suffix(wanted.suffix).read_bytes()


def is_behind(folder: Path) -> bool:
    """Whether responses have come since the tables were begun."""
    answers = (entry for entry in journal.read(folder) if isinstance(entry, Answered))
    turns = {(entry.participant, entry.turn) for entry in answers}
    if not (folder / TRIALS).exists():
        return bool(turns)
    with (folder / TRIALS).open(encoding="utf-8", errors="replace", newline="") as table:
        return sum(1 for _ in csv.reader(table)) - 1 < len(turns)


def _caveats(groups: Sequence[Turnout]) -> Iterator[str]:
    if any(each.lost for each in groups):
        yield "Whoever has not finished counts as having left, and is in no yield."
    if scripts := sum(each.scripts for each in groups):
        sessions = scripts + sum(each.began for each in groups)
        yield f"{scripts:,} of the {sessions:,} sessions were scripts, and are left out."


def _button(record: Record, protocol: Protocol, made_up: Mapping[str, str]) -> Cell:
    """The made-up word on the button that was pressed, if it had one."""
    return made_up.get(button_name(record.response, protocol)) if record.response else None


def _stamp(time: datetime | None) -> str | None:
    return time.isoformat(timespec="milliseconds") if time else None
