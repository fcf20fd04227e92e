"""Participants from anyone's table, in which each trial is a row with one choice among cards."""

from collections import defaultdict
from collections.abc import Sequence
from random import Random

from scenarios.fitting.participants import Data, Observation, refuse_misfits, some
from scenarios.fitting.reading import answers, cells, columns, jspsych
from scenarios.fitting.reading.answers import Choice
from scenarios.fitting.reading.cells import Spellings, fold, is_missing
from scenarios.fitting.reading.columns import Columns, Options
from scenarios.fitting.reading.history import with_history
from scenarios.fitting.reading.tables import FILE, Table
from scenarios.protocols import Stimulus, Trial
from scenarios.protocols.entries import choosing, repeated, response
from scenarios.protocols.imported.sheets.sheet import key
from scenarios.protocols.model import COMPARISONS, CUE, SAMPLE
from scenarios.session.procedure import Consequence
from scenarios.support.errors import ScenarioError

ANSWERS = {"right": "the card that was right", "chosen": "the card that was chosen"}
SEPARATORS = "|", ",", ";", ":", "/", " "
OUTCOMES = {"correct", "incorrect", "wrong"}  # words that can only be scores
WITH_FEEDBACK = {"right", *cells.YES, "train", "training", "practice", *OUTCOMES}
WITHOUT_FEEDBACK = {*cells.NO, "test", "testing", "probe", "none"}


def read(
    table: Table, flags: Columns, options: Options, pretraining: Sequence[str], by: Sequence[str]
) -> Data:
    by = [table.column(name) for name in by]
    reader = _Reader(table, flags, options, by)
    reader.drop_other_rows()
    reader.name_people()
    reader.find_answers()
    reader.check_samples()
    tests = reader.find_tests()
    for choice in reader.choices:
        _check(choice)
    misfits = [(choice.line, choice.fault) for choice in reader.choices if choice.fault]
    refuse_misfits(misfits, mend="Correct them, or name the rows of trials by --only COLUMN=VALUE")

    observations: defaultdict[str, list[Observation]] = defaultdict(list)
    for choice in reader.choices:
        # Tables often list the right card first, and a learner would pick that up.
        places = Random(f"{choice.person} {len(observations[choice.person])}")
        observation = _observation(choice, choice.line in tests, places)
        levels = {column: reader.rows[choice.line][column] for column in by}
        observations[choice.person].append(observation._replace(levels=levels))
    data = with_history(observations, pretraining, reader.notes)
    return data._replace(understood=reader.understood(tests))


class _Reader:
    """Turns rows into choices, a step at a time. Each step notes what it has assumed."""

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
        if not self.columns["sample"]:
            self.columns["sample"] = jspsych.sample(self.rows.values(), self.columns["comparisons"])
        separator = self._separator()
        self.choices = [self._choice(line, separator) for line in self.rows]

    def drop_other_rows(self) -> None:
        """Instructions, pauses and totals offer no cards, and name none."""
        cards = {card for choice in self.choices for card in choice.offered}
        may_be_total = self._is_called_score("right")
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
        used = set(map(self._file, trials))
        if idle := [file.name for file in self.files if file.stem not in used]:
            self.notes.append(f"These files have no trials, and are not used: {some(idle)}.")

    def name_people(self) -> None:
        if not self.columns["participant"]:
            self.notes.append("No column names the participants, so all rows are one person's.")
            return
        spellings, files = Spellings(), defaultdict[str, dict[str, None]](dict)
        for choice in self.choices:
            parts = (self.rows[choice.line][name] for name in self.columns["participant"])
            choice.person = " ".join(spellings.first(part, choice.line) for part in parts)
            files[choice.person][self._file(choice)] = None
            if not choice.person.strip():
                choice.refuse("the participant is missing")
        self.notes += spellings.notes("participant")
        self.notes += [
            f"Participant {person} is read from several files, in the order {some(list(names))}. "
            f"If each is another person's, give --participant {FILE}."
            for person, names in files.items()
            if len(names) > 1 and self.files
        ]

    def find_answers(self) -> None:
        """Afterwards, `right` and `chosen` are cards on offer, or else the row has a fault."""
        keys = self._keys()
        self._find_scores(keys)
        given = [role for role in ANSWERS if self.columns[role]]
        placed = [role for role in given if answers.holds_places(self.choices, role, keys)]
        self._settle_scores(given, placed)
        self._name_cards(keys, placed)
        if not placed and answers.lists_only_foils(self.choices):
            self.notes.append("The comparisons are only the foils, so the right card joins them.")
            for choice in self.choices:
                choice.cards.append(choice.right)
        twice = [each.line for each in self.choices if repeated([*filter(None, each.cards)])]
        if twice:
            self.notes.append(f"A card that is on offer twice counts once: {some(twice)}.")
        for role in given:
            answers.check_cards(self.choices, role, self._heading(role))
        if self.columns["correct"]:
            if "chosen" not in given:
                answers.chosen_by_scores(self.choices, self._heading("right"))
            answers.right_by_scores(self.choices, self.notes)
            answers.check_scores(self.choices, self._heading("correct"))

    def check_samples(self) -> None:
        """Trials without a sample may be a task of their own, but hardly among the same cards."""
        if not self.columns["sample"]:
            self.notes.append("No column has samples. If the trials had any, give --sample.")
        matched = {tuple(choice.offered) for choice in self.choices if choice.sample}
        without = [choice for choice in self.choices if not choice.sample]
        for choice in without:
            is_meant = self._cell(choice.line, "sample").lower() in ("none", "-")
            if tuple(choice.offered) in matched and not is_meant:
                choice.refuse(
                    "the sample is blank or NA, though these comparisons have one elsewhere "
                    "(write none if there was none, and rename a card that is called NA)"
                )
        if matched and without:
            lines = some([choice.line for choice in without])
            self.notes.append(f"Some trials are taken to have had no sample: {lines}.")

    def find_tests(self) -> set[str]:
        """The lines of the trials without feedback."""
        conditions, tests = self.options.no_feedback, set[str]()
        for condition in conditions:
            tests |= columns.matching(self.table, self.rows, [condition])
        if not self.columns["feedback"]:
            if not conditions:
                self.notes.append(
                    "No column says which trials had feedback, so all of them are taken to. "
                    "--no-feedback COLUMN=VALUE names those that had none."
                )
            return tests
        words = {each.line: fold(self._cell(each.line, "feedback")) for each in self.choices}
        without = {line for line, word in words.items() if word in WITHOUT_FEEDBACK}
        blank = []
        for choice in self.choices:
            if choice.line in without or words[choice.line] in WITH_FEEDBACK:
                continue
            if not is_missing(words[choice.line]):
                choice.refuse("the feedback is neither 1 nor 0, yes nor no, train nor test")
            elif without and choice.chosen:  # so it is no column of ticks
                choice.refuse("the feedback is blank, though other rows say when there was none")
            blank.append(choice.line)
        if blank:
            self.notes.append(f"Blank feedback is taken to mean none: {some(blank)}.")
        without.update(blank)
        if without and without == {each.line for each in self.choices if each.chosen != each.right}:
            self.notes.append(
                "Only the errors are read as having had no feedback. If the column says what the "
                "feedback was, rather than whether there was any, give it another name."
            )
        return tests | without

    def understood(self, tests: set[str]) -> list[str]:
        """The columns, the cards and one trial, for the user to check."""
        flags = []
        for role, names in self.columns.items():
            for heading in map(self.table.heading, names):
                flags.append(f'--{role} "{heading}"' if " " in heading else f"--{role} {heading}")
        cards = {card for each in self.choices for card in (each.cue, each.sample, *each.cards)}
        first = self.choices[0]
        above = {"cue": first.cue, "sample": first.sample}
        shown = [f"{role} {card}" for role, card in above.items() if card]
        shown.append(f"comparisons {', '.join(filter(None, first.cards))}")
        outcome = "no feedback" if first.line in tests else "feedback"
        return [
            f"The columns are read as {' '.join(flags)}.",
            f"The cards are {some(sorted(cards - {''}))}.",
            f"The first trial ({first.line}) has {'; '.join(shown)}. The right card is "
            f"{first.right}, and {first.chosen or 'nothing'} was chosen, with {outcome}.",
        ]

    def _cell(self, line: str, role: str) -> str:
        return self.rows[line][self.columns[role][0]] if self.columns[role] else ""

    def _heading(self, role: str) -> str:
        return self.table.heading(self.columns[role][0]) if self.columns[role] else ""

    def _is_called_score(self, role: str) -> bool:
        return key(self._heading(role)) in map(key, columns.USUAL["correct"])

    def _file(self, choice: Choice) -> str:
        return self.rows[choice.line].get(key(FILE), "")

    def _separator(self) -> str:
        """The first of those by which the comparisons hold most of the right and chosen cards."""
        named = {fold(self._cell(line, role)) for line in self.rows for role in ANSWERS} - {""}
        names = self.columns["comparisons"]
        lists = {row[name] for row in self.rows.values() for name in names}

        def found(separator: str) -> int:
            cards = {fold(card) for cell in lists for card in cells.listed(cell, separator)}
            return len(cards & named)

        return max(SEPARATORS if len(names) == 1 else ("", "|"), key=found)

    def _choice(self, line: str, separator: str) -> Choice:
        lists = (self.rows[line][name] for name in self.columns["comparisons"])
        laid = [self._cell(line, "cue"), self._cell(line, "sample")]
        laid += [card for cell in lists for card in cells.listed(cell, separator)]
        cue, sample, *cards = ("" if is_missing(card) else card for card in laid)
        right, chosen, score = (self._cell(line, role) for role in ("right", "chosen", "correct"))
        return Choice(line, "1", cue, sample, cards, right, chosen, score)

    def _keys(self) -> Sequence[str]:
        if self.options.keys:
            return [fold(each) for each in self.options.keys]
        trials = [self.rows[each.line] for each in self.choices]
        return jspsych.keys(trials, self.columns["chosen"])

    def _find_scores(self, keys: Sequence[str]) -> None:
        """A column of right and wrong is read as such, whichever flag has named it."""
        for role in ANSWERS:
            if self.flags.get("correct") or not answers.holds_scores(self.choices, role):
                continue
            words = {fold(getattr(each, role)) for each in self.choices}
            heading, is_called_so = self._heading(role), self._is_called_score(role)
            if is_called_so and words & set(keys):
                raise ScenarioError(
                    f"does the column {heading!r} say whether the choice was right? Then give "
                    f"--correct {heading}. If it has the right key, call it answer"
                )
            if is_called_so or words & OUTCOMES:
                self.columns["correct"], self.columns[role] = self.columns[role], []
                for choice in self.choices:
                    choice.score = getattr(choice, role)
                    setattr(choice, role, "")

    def _settle_scores(self, given: Sequence[str], placed: Sequence[str]) -> None:
        """Scores stand in for one of the two cards. Unasked, they otherwise only check places."""
        for role, meaning in ANSWERS.items():
            if role not in given and not (given and self.columns["correct"]):
                scores = " (or --correct, for whether the choice was right)" if given else ""
                raise columns.lacking(self.table, role, meaning + scores)
        is_check = placed and answers.holds_scores(self.choices, "score")
        if len(given) == len(ANSWERS) and not (self.flags.get("correct") or is_check):
            self.columns["correct"] = []

    def _name_cards(self, keys: Sequence[str], placed: Sequence[str]) -> None:
        spellings = Spellings(self._told_apart())
        for choice in self.choices:
            laid = (choice.cue, choice.sample, *choice.cards)
            choice.cue, choice.sample, *choice.cards = (
                spellings.first(card, choice.line) for card in laid
            )
        for choice in self.choices:
            for role in ANSWERS:
                cell = getattr(choice, role)
                if role in placed:
                    card = answers.card_at(choice, cell, keys)
                else:
                    card = "" if is_missing(cell) else spellings.first(cell, choice.line)
                setattr(choice, role, card)
        self.notes += spellings.notes("card")
        self.notes += [
            f"The column {self._heading(role)!r} names {ANSWERS[role]} by its place or key. "
            "The comparisons are taken to be given from left to right."
            for role in placed
        ]

    def _told_apart(self) -> set[str]:
        """Spellings that meet in one trial are different cards, as when A is matched to a."""
        apart: dict[str, str] = {}
        for choice in self.choices:
            met: dict[str, str] = {}
            for card in (choice.cue, choice.sample, *choice.cards):
                if (other := met.setdefault(fold(card), card)) != card:
                    apart.setdefault(fold(card), f"{other!r} and {card!r} ({choice.line})")
        if apart:
            pairs = some(list(apart.values()))
            self.notes.append(f"These meet in one trial, and so are different cards: {pairs}.")
        return set(apart)


def _check(choice: Choice) -> None:
    offered = choice.offered
    if not choice.right:
        choice.refuse("the right card is missing")
    if len(offered) not in COMPARISONS:
        choice.refuse("there are not 2 to 4 comparisons, in columns or parted by |")
    if len({card.casefold() for card in offered}) < len(offered):
        choice.refuse("two cards differ only in their capitals")


def _observation(choice: Choice, is_test: bool, places: Random) -> Observation:
    offered = choice.offered
    places.shuffle(offered)
    place_of = dict(zip(offered, COMPARISONS[len(offered)], strict=True))
    above = {place: card for place, card in ((CUE, choice.cue), (SAMPLE, choice.sample)) if card}
    laid = above | {place: card for card, place in place_of.items()}
    options = {card: response(choosing(place, SAMPLE in above)) for card, place in place_of.items()}
    trial = Trial(tuple(Stimulus(*card) for card in laid.items()), options[choice.right])
    made = options.get(choice.chosen)
    if is_test:
        return Observation(choice.line, trial, "test", made, None)
    consequence: Consequence = "reward" if choice.chosen == choice.right else "punishment"
    return Observation(choice.line, trial, "train", made, consequence if made else None)
