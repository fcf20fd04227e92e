"""Columns that say whether a choice was right, and whether it had feedback.

A score can stand in for the card that was right, or for the one that was chosen.
"""

from collections import defaultdict
from collections.abc import Sequence
from random import Random

from scenarios.fitting.reading import columns
from scenarios.fitting.reading.cells import NO, YES, fold, is_missing
from scenarios.fitting.reading.choices import ANSWERS, Choice, Reading, filled
from scenarios.support.errors import ScenarioError, some

SCORED_RIGHT, SCORED_WRONG = {*YES, "right", "correct"}, {*NO, "wrong", "incorrect", "error"}
OUTCOMES = {"correct", "incorrect", "wrong"}  # words that can only be scores


def find_column(reading: Reading, keys: Sequence[str]) -> None:
    """A column of right and wrong is read as such, whichever flag has named it."""
    for role in ANSWERS:
        if reading.flags.get("correct"):
            if reading.columns[role] == reading.columns["correct"]:
                _take_as_scores(reading, role)
            continue
        if not _holds_scores(reading.choices, role):
            continue
        words = {fold(getattr(each, role)) for each in reading.choices}
        heading, is_called_so = reading.heading(role), reading.is_called_score(role)
        if is_called_so and words & set(keys):
            raise ScenarioError(
                f"does the column {heading!r} say whether the choice was right? Then give "
                f"--correct {heading}. If it has the right key, call it answer"
            )
        if is_called_so or words & OUTCOMES:
            _take_as_scores(reading, role)


def settle_column(reading: Reading, given: Sequence[str], placed: Sequence[str]) -> None:
    """Scores stand in for one of the two cards. Unasked, they otherwise only check places."""
    for role, meaning in ANSWERS.items():
        if role not in given and not (given and reading.columns["correct"]):
            scores = " (or --correct, for whether the choice was right)" if given else ""
            raise columns.lacking(reading.table, role, meaning + scores)
    is_check = placed and _holds_scores(reading.choices, "score")
    if len(given) == len(ANSWERS) and not (reading.flags.get("correct") or is_check):
        reading.columns["correct"] = []


def apply(reading: Reading) -> None:
    """Fill in the card that the table lacks, or else check the two that it has."""
    if not reading.columns["chosen"]:
        _find_chosen(reading.choices, reading.heading("right"))
    _find_right(reading.choices, reading.notes)
    _check(reading.choices, reading.heading("correct"))


def _take_as_scores(reading: Reading, role: str) -> None:
    reading.columns["correct"], reading.columns[role] = reading.columns[role], []
    for choice in reading.choices:
        choice.score = getattr(choice, role)
        setattr(choice, role, "")


def _holds_scores(choices: Sequence[Choice], role: str) -> bool:
    """Whether all that the role's column holds could be words for right and wrong."""
    given = filled(choices, role)
    words = {fold(cell) for _, cell in given}
    are_cards = all(choice.offers(cell) for choice, cell in given)
    return not are_cards and words <= SCORED_RIGHT | SCORED_WRONG


def _find_chosen(choices: Sequence[Choice], heading: str) -> None:
    """`heading` is that of the right cards. A column called answer may well be the person's."""
    rewarded = {each.problem: each.right for each in filter(_score, choices)}
    errors = [each for each in choices if _score(each) is False and each.problem in rewarded]
    if errors and all(each.right != rewarded[each.problem] for each in errors):
        raise ScenarioError(
            f"the column {heading!r} has another card at every error, so it seems to hold what "
            f"was chosen; give --chosen {heading}"
        )
    for choice in choices:
        others = [card for card in choice.offered if card != choice.right]
        if (was_right := _score(choice)) is None:
            continue
        if not was_right and len(others) != 1:
            choice.refuse("a score does not say which of the foils was chosen, so give --chosen")
        else:
            choice.chosen = choice.right if was_right else others[0]


def _find_right(choices: Sequence[Choice], notes: list[str]) -> None:
    """After an error among several cards, the right one is that which was right at other times."""

    def occasions(choice: Choice) -> list[tuple[str, ...]]:
        """From the most alike to the least."""
        above = choice.cue, choice.sample
        return [choice.problem, (choice.person, *above), above]

    rewarded = defaultdict(set)
    for choice in filter(_score, choices):
        for occasion in occasions(choice):
            rewarded[occasion].add(choice.chosen)
    unknown = []
    for choice in (each for each in choices if not each.right):
        if choice.chosen and _score(choice) is None:
            choice.refuse("nothing says which card was right")
        others = [card for card in choice.offered if card != choice.chosen]
        cards = [choice.chosen] if choice.chosen and _score(choice) else others
        for occasion in occasions(choice):
            cards = [card for card in cards if card in rewarded[occasion]] or cards
        if len(cards) > 1 and choice.chosen:
            unknown.append(choice.line)
        choice.right = Random(" ".join(cards)).choice(cards) if cards else ""
    if unknown:
        notes.append(
            f"The right card of some errors is unknown, and is drawn by lot: {some(unknown)}. "
            "That changes the models' curves, but not their likelihoods."
        )


def _check(choices: Sequence[Choice], heading: str) -> None:
    """A table's own scores show up keys in the wrong order, or the wrong column of cards."""
    for choice in choices:
        was_right = _score(choice)
        if choice.chosen and was_right not in (None, choice.chosen == choice.right):
            choice.refuse(
                f"the column {heading!r} scores the choice otherwise, so check the order of "
                "--keys and of --comparisons"
            )


def _score(choice: Choice) -> bool | None:
    word = fold(choice.score)
    if word in SCORED_RIGHT or word in SCORED_WRONG:
        return word in SCORED_RIGHT
    if not is_missing(choice.score):
        choice.refuse("the score is neither 1 nor 0, true nor false, right nor wrong")
    return None


WITH_FEEDBACK = {*YES, "train", "training", "practice", "right", *OUTCOMES}
WITHOUT_FEEDBACK = {*NO, "test", "testing", "probe", "none"}


def find_tests(reading: Reading) -> set[str]:
    """The lines of the trials without feedback."""
    conditions = reading.options.no_feedback
    tests = _by_column(reading) if reading.columns["feedback"] else set()
    for condition in conditions:
        tests |= columns.matching(reading.table, reading.rows, [condition])
    if not (conditions or reading.columns["feedback"]):
        reading.notes.append(
            "No column says which trials had feedback, so all of them are taken to. "
            "--no-feedback COLUMN=VALUE names those that had none."
        )
    return tests


def _by_column(reading: Reading) -> set[str]:
    words = {each.line: fold(reading.cell(each.line, "feedback")) for each in reading.choices}
    without = {line for line, word in words.items() if word in WITHOUT_FEEDBACK}
    blank = []
    for choice in reading.choices:
        if choice.line in without or words[choice.line] in WITH_FEEDBACK:
            continue
        if not is_missing(words[choice.line]):
            choice.refuse("the feedback is neither 1 nor 0, yes nor no, train nor test")
        elif without and choice.chosen:  # so it is no column of ticks
            choice.refuse("the feedback is blank, though other rows say when there was none")
        blank.append(choice.line)
    if blank:
        reading.notes.append(f"Blank feedback is taken to mean none: {some(blank)}.")
    without.update(blank)
    errors = {each.line for each in reading.choices if each.chosen != each.right}
    if without and without == errors:
        reading.notes.append(
            "Only the errors are read as having had no feedback. If the column says what the "
            "feedback was, rather than whether there was any, give it another name."
        )
    return without
