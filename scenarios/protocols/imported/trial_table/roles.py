"""What each column of a table is for: by its heading, and then by what it holds."""

from collections import defaultdict

from scenarios.protocols.draft import Draft
from scenarios.protocols.imported.sheets.sheet import Sheet, key
from scenarios.protocols.imported.trial_table import cells, headings
from scenarios.protocols.places import ROW, STANDARD_PLACES
from scenarios.support.errors import ScenarioError

PLACES = tuple(place for place in STANDARD_PLACES if place in ROW)  # from the left
CHOICES = ("comparisons", "foils", *PLACES)
ANSWERS = ("correct", "position", "response", "action")
# Vague headings, which give a column only where no other heading does.
STAND_INS = {
    "block": "phase",
    "stimulus": "sample",
    "l": "left",
    "m": "middle",
    "r": "right",
}
YES_OR_NO = {"test": "probe", "testtrial": "probe", "istest": "probe"}
YES_OR_NO |= dict.fromkeys(("consequence", "consequences", "reward"), "feedback")
PHASE_WORDS = {"condition", "session", "step", "part", "task", "procedure"}
CUE_WORDS = {"same", "opposite", "different", "more", "less", "more than", "less than"}


def assign(sheet: Sheet, draft: Draft) -> list[str | None]:
    """Each column's role, or None. The draft is told of every guess, and of what is not used."""
    table = _Table(sheet, draft)
    table.read_vague_headings()
    table.find_comparisons()
    table.find_phases()
    table.check()
    table.find_cue()
    table.report()
    return table.roles


def is_heading(texts: list[str]) -> bool:
    """Whether a row has just one text, and so is a title for the rows under it."""
    return len(set(texts) - {""}) == 1


class _Table:
    """The roles of the columns so far, which each step may revise."""

    def __init__(self, sheet: Sheet, draft: Draft) -> None:
        self._header, self._draft = sheet.header, draft
        self.roles = [headings.column(heading) for heading in sheet.header]
        self._rows = [texts for _, texts in sheet.rows]
        trials = [texts for texts in self._rows if not is_heading(texts)]
        self._values = [
            [texts[at] for texts in trials if not cells.DASHES.fullmatch(texts[at])]
            for at in range(len(self.roles))
        ]

    def read_vague_headings(self) -> None:
        for at, heading in enumerate(self._header):
            role, word = self.roles[at], key(heading)
            stand_in = STAND_INS.get(role or word)
            if stand_in and not self._has(stand_in):
                self.roles[at] = stand_in
            elif word in YES_OR_NO and not self._are_flags(at):
                self.roles[at] = None
            elif word in YES_OR_NO and not self._has(YES_OR_NO[word], "punish"):
                self._guess(at, YES_OR_NO[word])
            elif role == "block":
                self.roles[at] = None
            elif word == "right" and self._has("foils") and not self._has(*ANSWERS):
                self.roles[at] = "correct"
            elif word == "target" and self.roles.count("correct") > 1 and not self._has("sample"):
                self._guess(at, "sample")
            elif word == "c" and self._has("left") and not self._has("middle"):
                self.roles[at] = "middle"
            elif word == "trials" and self._counts_rows(at):
                self.roles[at] = "notes"

    def find_comparisons(self) -> None:
        answers = self._at(*ANSWERS)
        for at in range(1, len(self.roles)):
            # A heading that was merged over several columns is saved in the first of them.
            before = self.roles[at - 1]
            unnamed = not self._header[at] and self._values[at]
            within = any(self._header[at:]) or self._holds_answers([at], answers)
            if unnamed and within and before in ("comparisons", "foils"):
                self._guess(at, before)
        if not self._has(*CHOICES):
            numbered = defaultdict(list)
            for at in self._at(None):
                words = frozenset(headings.words(self._header[at]))
                if (stem := words.difference(headings.INDICES)) != words:
                    numbered[stem].append(at)
            for group in numbered.values():
                if len(group) > 1 and self._holds_answers(group, answers):
                    for at in group:
                        self._guess(at, "comparisons")
        listed = self._at("comparisons")
        indices = {headings.index(self._header[at]) for at in listed}
        if 2 in indices and indices.isdisjoint({1, None}) and self._has("correct"):
            for at in listed:  # the correct one is comparison 1
                self.roles[at] = "foils"

    def find_phases(self) -> None:
        """A column that says train or test in its cells is not dropped, whatever its heading."""
        for at, role in enumerate(self.roles):
            values = set(self._values[at])
            if role not in (None, "notes", "label") or not values or self._has("kind"):
                continue
            telling = [cells.tells_kind(value) for value in values]
            if self._has("phase"):
                if role is None and all(value.lower() in cells.KINDS for value in values):
                    self._guess(at, "kind")
            elif role is None and key(self._header[at]) in PHASE_WORDS and any(telling):
                self.roles[at] = "phase"
            elif role == "label" and len(values) == 1:
                continue  # a relation of any name may be trained
            elif all(telling) and not self._has("feedback", "probe"):
                self._guess(at, "kind" if role == "notes" else "phase")

    def check(self) -> None:
        """A misspelt heading is refused: to skip its column would change the experiment."""
        seen: dict[str, str] = {}
        for heading, role in zip(self._header, self.roles, strict=True):
            if role is None:
                near = None if headings.column(heading) else headings.near_miss(heading)
                if near and (near in ("comparisons", "foils") or not self._has(near)):
                    raise ScenarioError(
                        f"no column {heading!r}; did you mean {near!r}? If not, name it notes"
                    )
            elif role in seen and role not in headings.SEVERAL:
                raise ScenarioError(
                    f"{seen[role]!r} and {heading!r} both give the {role}; "
                    "remove one, or join their cells in one column"
                )
            else:
                seen[role] = heading
        if not self._has(*ANSWERS):
            raise ScenarioError(
                "no column says what is right; name one correct, if it gives a card or its place, "
                "or else action"
            )

    def find_cue(self) -> None:
        """If the same cards have two answers, a column that tells them apart must be used."""
        rows = self._contradiction()
        for at in self._at(None, "label"):
            values = {texts[at].lower() for texts in rows}
            if len(values) < 2:
                continue
            if values <= CUE_WORDS and not self._has("cue"):
                self._guess(at, "cue")
                return
            if self.roles[at] is None:
                unknown = [self._header[each] for each in self._at(None) if self._values[each]]
                raise ScenarioError(
                    f"the right answer depends on the column {self._header[at]!r}, which is not "
                    f"known; name {', '.join(map(repr, unknown))} by what each holds: sample, cue, "
                    "left, middle, right, foil, phase, or notes"
                )

    def _contradiction(self) -> list[list[str]]:
        """Two rows of one phase that show the same cards and have different answers, or none."""
        shown, answers = self._at("cue", "sample", *CHOICES), self._at(*ANSWERS)
        naming = self._at("phase", "kind")
        phase: list[str] = []
        seen: dict[tuple[str, ...], list[str]] = {}
        for texts in self._rows:
            names = [texts[at] for at in naming]
            if is_heading(texts) or (any(names) and names != phase):
                phase, seen = names, {}
            other = seen.setdefault(tuple(texts[at] for at in shown), texts)
            if any(other[at] != texts[at] for at in answers):
                return [other, texts]
        return []

    def report(self) -> None:
        for at in self._at(None):
            if self._values[at]:
                self._draft.guess(f"{self._name(at)} is not used.")
        for at in self._at("label", "notes"):
            values = {value.lower() for value in self._values[at]}
            if self.roles[at] == "label" and values & CUE_WORDS and not self._has("cue"):
                self._draft.guess(
                    f"{self._name(at)} only labels the trials. "
                    "If the subject is to see its words, name it cue."
                )
            phased = self._has("phase", "kind", "feedback", "probe")
            if not phased and "test" in map(cells.kind_named, values):
                self._draft.guess(
                    f"{self._name(at)} speaks of a test, but makes no row one. "
                    "Say train or test in a column named kind."
                )

    def _has(self, *roles: str) -> bool:
        return any(role in self.roles for role in roles)

    def _at(self, *roles: str | None) -> list[int]:
        return [at for at, role in enumerate(self.roles) if role in roles]

    def _name(self, at: int) -> str:
        heading = self._header[at]
        return f"The column {heading!r}" if heading else f"Column {at + 1}, which has no heading,"

    def _guess(self, at: int, role: str) -> None:
        self.roles[at] = role
        self._draft.guess(f"{self._name(at)} is taken to give the {role}. Name it {role}.")

    def _are_flags(self, at: int) -> bool:
        flags = {*cells.YES, *cells.NO, *cells.SCHEDULES}
        return all(value.lower() in flags for value in self._values[at])

    def _counts_rows(self, at: int) -> bool:
        values = self._values[at]
        return len(values) > 1 and values == [str(n) for n in range(1, len(values) + 1)]

    def _holds_answers(self, group: list[int], answers: list[int]) -> bool:
        pairs = [(at, answer) for at in group for answer in answers]
        return any(row[at] and row[at] == row[answer] for row in self._rows for at, answer in pairs)
