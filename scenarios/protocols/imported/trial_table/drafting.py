"""From the sheets of a table of trials to a draft."""

import re
from collections.abc import Sequence

from scenarios.protocols.attached import pictures
from scenarios.protocols.draft import Draft, Fields, card_name
from scenarios.protocols.imported.sheets.sheet import Sheet, key, no_header
from scenarios.protocols.imported.trial_table import answers, cells, headings, phases, roles, typos
from scenarios.protocols.imported.trial_table.lists import several
from scenarios.protocols.imported.trial_table.rows import SETTINGS, Row, read_rows
from scenarios.protocols.schema import FORMAT
from scenarios.support.errors import ScenarioError, located

RESULTS = {"seed", "phase", "expected", "correct"}  # columns of the trials.csv that aarr writes
PRETRAINING = re.compile(r"pre-?training(?: ?[:=] ?(.+)| (\w+))", re.IGNORECASE)


def read_table(*sheets: Sheet) -> Draft:
    """From a text file's one sheet, or from the sheets of a workbook."""
    draft = Draft(sheets[0].path, {"format": FORMAT})
    in_parts = len(sheets) > 1
    if in_parts:
        _check_sequence(sheets, draft)
    rows = [row for sheet in sheets for row in _rows(sheet, draft, in_parts)]
    draft.fields |= _preamble(sheets, rows, draft)
    typos.look_for(rows, draft)
    draft.named = _pictures(rows)
    phases.add_all(rows, draft)
    return draft


def _pictures(rows: list[Row]) -> dict[str, list[str]]:
    """A card that is named as a picture's file keeps that name, and shows the picture."""
    cards = (card for row in rows for card in (*row.cards(), row.cells.get("correct", "")))
    files = filter(pictures.is_named, dict.fromkeys(cards))
    return {card_name(file): [file] for file in files}


def _check_sequence(sheets: Sequence[Sheet], draft: Draft) -> None:
    names = ", ".join(repr(sheet.name) for sheet in sheets)
    if not all(cells.tells_kind(sheet.name) for sheet in sheets):
        raise ScenarioError(
            f"{draft.path}: the sheets {names} could be the parts of one experiment, or each an "
            "experiment of its own; save the one to run by itself, "
            "or name each sheet as a phase, such as Training and Test"
        )
    draft.guess(f"The sheets {names} are run one after the other.")


def _rows(sheet: Sheet, draft: Draft, in_parts: bool) -> list[Row]:
    if set(map(key, sheet.header)) >= RESULTS:
        raise ScenarioError(
            f"{sheet.path}: holds the results of a run, and is no protocol; "
            "to get a protocol to edit, use: aarr show SCENARIO"
        )
    known = set(map(headings.column, sheet.header)) - {None}
    if sheet.above and len(known) < 2 and known.isdisjoint(roles.ANSWERS):
        # It is a trial, with an answer such as `left`, under headings of the user's own.
        raise no_header(sheet.path)
    for texts in sheet.above:
        found = set(map(headings.column, texts))
        if "sample" in found and not found.isdisjoint(roles.ANSWERS):
            raise ScenarioError(
                f"{sheet.at(sheet.header_line)}: is a second header, unlike the first; "
                "put all the trials under one"
            )
    for guess in sheet.guesses:
        draft.guess(guess)
    with located(sheet.at(sheet.header_line)):
        used = roles.assign(sheet, draft)
    rows = read_rows(sheet, used, draft, _first_phase(sheet, used, in_parts))
    if not rows:
        raise ScenarioError(
            f"{sheet.at(sheet.header_line)}: is taken for the header, and has no trials under it; "
            "add a row for each"
        )
    phased = {"phase", "kind", "feedback", "probe"}.intersection(used)
    if not phased and all(row.cells["phase"] == "train" for row in rows):
        draft.note("No column says which rows are tests, so all of them are trained.")
    answers.settle(rows, draft)
    return rows


def _first_phase(sheet: Sheet, used: list[str | None], in_parts: bool) -> str:
    """Where no column names the phases, a line over the header may, or else the sheet."""
    if "phase" in used:
        return ""
    over = " ".join(sheet.above[-1]) if sheet.above else ""
    sectioned = any(roles.is_heading(texts) for _, texts in sheet.rows)
    if sectioned and cells.tells_kind(over) and not PRETRAINING.fullmatch(over):
        return over
    return sheet.name if in_parts else ""


def _preamble(sheets: Sequence[Sheet], rows: list[Row], draft: Draft) -> Fields:
    """The title and the pretraining, from the lines over the header or from a column."""
    fields: Fields = {}
    named = [row.cells["pretraining"] for row in rows if "pretraining" in row.cells]
    for texts in (texts for sheet in sheets for texts in sheet.above):
        line = " ".join(texts).lstrip("# ")
        subject = re.split("[:=]", texts[0])[0]
        if found := PRETRAINING.fullmatch(line):
            named.append(found[1] or found[2])
        elif not line.lower().startswith("sep="):
            fields.setdefault("title", line)
            is_setting = headings.column(subject) in (*SETTINGS, "feedback", "trials", "repeat")
            stimuli = [text for text in texts if cells.CODE.match(text)]
            if is_setting or len(stimuli) > 1:
                draft.guess(f"{line!r}, over the header, is not used. Put it in the table.")
    listed = [name for cell in named for name in several(cell)]
    names = dict.fromkeys(name.strip('"').lower() for name in listed)
    if chosen := [name for name in names if name not in cells.NO]:
        fields["pretraining"] = chosen
    return fields
