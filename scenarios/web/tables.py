"""A collection as the tables and the report of a study, made from its journal alone."""

import csv
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from scenarios.protocols.presentation.made_up import as_seen, as_worded, button_name
from scenarios.report.trials import COLUMNS, EARLIER_COLUMNS, LATER_COLUMNS
from scenarios.session.scenes import describe
from scenarios.study import spreadsheets
from scenarios.study.design import Seat, Study
from scenarios.study.result import Cell
from scenarios.support import ownership
from scenarios.support.errors import ScenarioError
from scenarios.support.names import TRIALS
from scenarios.support.workbooks import PARAMETER, inert, write_workbook
from scenarios.web import journal
from scenarios.web.collection import Collection
from scenarios.web.journal import Answered
from scenarios.web.screens import in_view
from scenarios.web.sitting import Sitting, Turnout

OF_PEOPLE = "latency_ms", "shown", "button", "time", "hidden", "page_version"
TRIAL_COLUMNS = *EARLIER_COLUMNS, *OF_PEOPLE, *LATER_COLUMNS, "typed"  # none has ever moved
UNFINISHED = "has not finished"
MAX_PARAMETERS = 30  # that get a column; the journal has them all


def publish(folder: Path) -> int:
    """Write the tables and the report, once anyone has joined. Returns how many have."""
    from scenarios.study import report  # Matplotlib is slow to import

    collection = Collection.open(folder)
    if not (sittings := collection.sittings(kept=None)):
        return 0
    study = _study(collection, sittings)
    names = [*spreadsheets.NAMES, *report.names(study)]
    ownership.check_results(folder, names)
    with ownership.keeping_ledger(folder, names):
        spreadsheets.drop_workbooks(folder)
        turnouts = _write(collection, sittings, folder)
        spreadsheets.write_workbooks(folder)
        made_up = [group.name for group in study.groups if collection.made_up(group)]
        report.write(folder, study, turnouts, list(_caveats(turnouts)), made_up)
    return len(sittings)


def export(wanted: Path) -> bytes:
    """The table that belongs at this path, made anew, whatever lies there or holds it open."""
    with TemporaryDirectory() as scratch:
        write_anew(wanted.parent, Path(scratch))
        table = Path(scratch, wanted.name).with_suffix(".csv")
        if not (table.exists() and table.stat().st_size):
            raise ScenarioError("it has no rows yet")
        if wanted.suffix == ".xlsx":
            write_workbook(table)
        return table.with_suffix(wanted.suffix).read_bytes()


def write_anew(folder: Path, scratch: Path) -> None:
    """The CSV files of the collection in the folder, with every response so far."""
    collection = Collection.open(folder)
    _write(collection, collection.sittings(kept=None), scratch)


def is_behind(folder: Path) -> bool:
    """Whether responses have come since the tables were begun."""
    answers = (entry for entry in journal.read(folder) if isinstance(entry, Answered))
    turns = {(entry.participant, entry.turn) for entry in answers}
    if not (folder / TRIALS).exists():
        return bool(turns)
    with (folder / TRIALS).open(encoding="utf-8", errors="replace", newline="") as table:
        return sum(1 for _ in csv.reader(table)) - 1 < len(turns)


def _write(collection: Collection, sittings: list[Sitting], folder: Path) -> list[Turnout]:
    """The CSV files. Returns the figures of every group, even if nobody has joined it."""
    turnouts = [Turnout(group) for group in collection.groups]
    sittings = sorted(sittings, key=lambda each: each.group.number)
    names = Counter(name for each in sittings for name in each.joined.parameters)
    parameters = [name for name, _ in names.most_common(MAX_PARAMETERS)]
    with spreadsheets.writing(folder, _study(collection, sittings)) as write:
        for sitting in sittings:
            rows = list(_rows(sitting, collection.made_up(sitting.group)))
            lost = None if sitting.finished else UNFINISHED
            result = sitting.scores.result(lost, rows, TRIAL_COLUMNS)
            write(Seat(sitting.group, sitting.joined.seed), result, _who(sitting, parameters))
            turnouts[sitting.group.number - 1].count(sitting, result)
    spreadsheets.write_groups(folder, turnouts)
    return turnouts


def _study(collection: Collection, sittings: list[Sitting]) -> Study:
    first = collection.manifest.seed
    last = max((each.joined.seed for each in sittings), default=first)
    return Study(collection.groups, range(first, last + 1))


def _rows(sitting: Sitting, made_up: Mapping[str, str]) -> Iterator[list[Cell]]:
    protocol = sitting.episode.protocol
    worded = as_worded(protocol, made_up)
    for entry, record in sitting.history:
        shown = describe(tuple(as_seen(card, worded) for card in in_view(record.turn)))
        button = made_up.get(button_name(record.response, protocol)) if record.response else None
        hidden = None if entry.hidden is None else int(entry.hidden)
        own = [entry.latency_ms, shown, button, _stamp(entry.time), hidden, entry.page_version]
        cells: dict[str, Cell] = dict(zip(COLUMNS, sitting.scores.cells(record), strict=True))
        cells.update(
            zip(OF_PEOPLE, own, strict=True), typed=entry.typed and str(inert(entry.typed))
        )
        yield [cells[column] for column in TRIAL_COLUMNS]


def _who(sitting: Sitting, parameters: Sequence[str]) -> dict[str, object]:
    joined, answers = sitting.joined, [entry for entry, _ in sitting.history]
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


def _caveats(groups: Sequence[Turnout]) -> Iterator[str]:
    if any(each.lost for each in groups):
        yield "Whoever has not finished counts as having left, and is in no yield."
    if scripts := sum(each.scripts for each in groups):
        sessions = scripts + sum(each.began for each in groups)
        yield f"{scripts:,} of the {sessions:,} sessions were scripts, and are left out."


def _stamp(time: datetime | None) -> str | None:
    return time.isoformat(timespec="milliseconds") if time else None
