"""The rows of a table of trials, with each cell read and each blank filled in or left out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from scenarios.protocols.draft import Draft, Fields
from scenarios.protocols.imported.sheets.sheet import Formatted, Sheet, Unreadable, as_shown
from scenarios.protocols.imported.trial_table import cells, headings
from scenarios.protocols.imported.trial_table.lists import Lists, several
from scenarios.protocols.imported.trial_table.roles import ANSWERS, CHOICES, PLACES, is_heading
from scenarios.protocols.schema import NO_RESPONSE
from scenarios.support.errors import ScenarioError, located

FLAGS = ("reward", "punish", "demonstrate", "shuffle")
SETTINGS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("criterion", "noise"), cells.share),
    **dict.fromkeys(("consecutive", "max_blocks", "blocks", "block_trials"), cells.whole),
    **dict.fromkeys(FLAGS, cells.flag),
}
READERS = SETTINGS | {
    "feedback": cells.feedback,
    "probe": cells.flag,
    "repeat": cells.whole,
    "trials": cells.whole,
}
SHARES = ("criterion", "noise", "feedback")
LISTS = ("comparisons", "foils")
SHOWN = ("cue", "sample", *CHOICES)
OF_A_TRIAL = {*SHOWN, *ANSWERS}
NO_TRIAL = "A row that holds no trial is not used."


@dataclass(frozen=True)
class Row:
    """One trial as the table gives it."""

    where: str
    cells: Fields  # those that are filled, by role
    headings: frozenset[str]  # the words over the comparisons: comparison, 1, 2
    indices: dict[str, int] = field(default_factory=dict)  # of the cards under Comp 1, Comp 2

    def choices(self) -> list[str]:
        placed = [self.cells[place] for place in PLACES if place in self.cells]
        return [*placed, *self.cells.get("comparisons", []), *self.cells.get("foils", [])]

    def cards(self) -> list[str]:
        above = [self.cells[role] for role in ("cue", "sample") if role in self.cells]
        return above + self.choices()

    def fault(self, message: str) -> ScenarioError:
        return ScenarioError(f"{self.where}: {message}")


def read_rows(sheet: Sheet, roles: list[str | None], draft: Draft, phase: str = "") -> list[Row]:
    """The rows that are trials, each with a phase. `phase` names it until the table does."""
    rows: list[Row] = []
    section = phase
    heading: Row | None = None  # a row that names a phase, and waits for the trials under it
    for row in _Reader(sheet, roles, draft).rows():
        found = row.cells
        is_trial = not OF_A_TRIAL.isdisjoint(found)
        if heading and is_trial and found.get("phase", section) == section:
            found.update(heading.cells | found)
        elif heading:
            draft.guess(NO_TRIAL, example=draft.brief(heading.where))
        heading = None if is_trial else row
        if not is_trial:
            section = found.get("phase", section)
            continue
        # Merged cells are saved as one value with blanks under it.
        above = rows[-1].cells if rows else {}
        own_kind = found.get("kind", found.get("type"))
        if "phase" not in roles and own_kind and not section:
            found["phase"] = own_kind
        first_phase = section or own_kind or "train"
        found.setdefault("phase", above.get("phase", first_phase))
        if above.get("phase") == found["phase"] and "kind" in above and not own_kind:
            found["kind"] = above["kind"]
        rows.append(row)
    if heading:
        draft.guess(NO_TRIAL, example=draft.brief(heading.where))
    return rows


class _Reader:
    """Reads the cells of one sheet, each in the light of its whole column."""

    def __init__(self, sheet: Sheet, roles: list[str | None], draft: Draft) -> None:
        self._sheet, self._roles, self._draft = sheet, roles, draft
        self._used = [(at, role) for at, role in enumerate(roles) if role and role != "notes"]
        self._spread = {role for role in LISTS if roles.count(role) > 1}
        self._indices = [headings.index(heading) for heading in sheet.header]
        self._headings = frozenset(
            word
            for at, role in self._used
            if role in LISTS
            for word in headings.words(sheet.header[at])
        )
        self._texts = list(self._without_dittos())

        whole = ("cue", "sample", "correct", "response", *PLACES, *self._spread)
        numbers = {
            as_shown(texts[at])
            for _, texts in sheet.rows
            for at, role in self._used
            if role in LISTS and isinstance(texts[at], Formatted)
        }
        choices = self._column("correct", *self._spread)
        self._lists = Lists(self._column(*whole) | numbers, choices, self._column("foils"), draft)
        self._blanks_chosen = set(self._chosen_blanks())
        self._cued = any(not cells.BLANK_WORDS.fullmatch(cue) for cue in self._column("cue"))
        # A column of kinds may hold types of trial instead: AB, symmetry, baseline.
        self._typed = any(text.lower() not in cells.KINDS for text in self._column("kind"))

    def rows(self) -> Iterator[Row]:
        for line, texts in self._texts:
            row = Row(self._sheet.at(line), {}, self._headings)
            if is_heading(texts) and cells.tells_kind(max(texts)):  # such as Training or Test
                row.cells["phase"] = max(texts)
            else:
                for at, role in self._used:
                    if texts[at]:
                        with located(f"{row.where}: {role}"):
                            self._read(texts[at], role, at, row)
            # A row with nothing but its number is one that was never filled in.
            if row.cells or any(len(text) > 1 and not text.isdigit() for text in texts):
                yield row

    def _without_dittos(self) -> Iterator[tuple[int, list[str]]]:
        above = [""] * len(self._roles)
        for line, texts in self._sheet.rows:
            pairs = zip(above, self._labelled(texts), strict=True)
            above = [old if old and text.lower() in cells.DITTO else text for old, text in pairs]
            yield line, above

    def _labelled(self, texts: list[str]) -> list[str]:
        """A row with each label as the sheet shows it. A setting keeps its unrounded value."""
        labelled = list(texts)
        offered = {texts[at]: as_shown(texts[at]) for at, role in self._used if role in CHOICES}
        for at, role in self._used:
            if role not in READERS:
                labelled[at] = as_shown(texts[at])
            if role in ANSWERS and labelled[at] not in offered.values():
                labelled[at] = offered.get(texts[at], labelled[at])  # 5 names the card $5.00
        return labelled

    def _column(self, *roles: str) -> set[str]:
        places = [at for at, role in self._used if role in roles]
        found = {texts[at] for _, texts in self._texts for at in places}
        return {text for text in found if not cells.DASHES.fullmatch(text)}

    def _chosen_blanks(self) -> Iterator[str]:
        """NA and NIL are good nonsense syllables. One that is a right choice is a card."""
        answers = [at for at, role in self._used if role in ANSWERS]
        choices = [at for at, role in self._used if role in CHOICES]
        foils = self._column("foils")
        for _, texts in self._texts:
            for answer in (texts[at] for at in answers):
                if answer.isalpha() and cells.BLANK_WORDS.fullmatch(answer):
                    shown = {card for at in choices for card in several(texts[at])}
                    if shown - {answer} and (answer in shown or answer in foils):
                        self._draft.guess(f"{answer!r} is a right answer, and so a card.")
                        yield answer

    def _read(self, text: str, role: str, at: int, row: Row) -> None:
        if isinstance(text, Unreadable):
            raise ScenarioError(text)
        if cells.ERROR.fullmatch(text):
            raise ScenarioError(f"holds the error {text}; mend its formula")
        if self._is_blank(text, role):
            return
        if role in self._spread:
            row.cells.setdefault(role, []).append(text)
            if index := self._indices[at]:
                row.indices[text] = index
        elif role in LISTS:
            parts = self._lists.foils(text) if role == "foils" else self._lists.comparisons(text)
            row.cells[role] = [part for part in parts if not self._is_blank(part, "list")]
        elif role == "kind":
            kind = cells.kind(text)
            if kind and not (self._typed and text.lower() == "baseline"):
                row.cells["kind"] = kind
            else:
                row.cells["type"] = text
        else:
            if role in SHARES and "%" in self._sheet.header[at] and cells.is_percentage(text):
                text += "%"
            row.cells[role] = READERS.get(role, str)(text)

    def _is_blank(self, text: str, role: str) -> bool:
        if cells.DASHES.fullmatch(text):
            return True
        if text in self._blanks_chosen or not cells.BLANK_WORDS.fullmatch(text):
            return False
        if text.lower() == NO_RESPONSE and role in (*ANSWERS, *FLAGS, "probe", "feedback", "phase"):
            return False  # there it says something
        note = f"{text!r} is read as a blank."
        if text.isalpha() and (role in ("sample", "list") or (role == "cue" and self._cued)):
            self._draft.guess(f"{note} Leave the cell empty, or if it is a card, rename it.")
        elif role in SHOWN:
            self._draft.note(note)
        return True
