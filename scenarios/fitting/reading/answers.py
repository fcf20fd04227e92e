"""The cards that were right and chosen, from cells that hold a card, a place, a key or a score.

How a column is meant is decided once for the whole of it, so that a slip in one cell is refused.
A score, which says whether the choice was right, can stand in for either of the two cards.
"""

from collections import defaultdict
from collections.abc import Sequence
from random import Random

from scenarios.fitting.reading import columns, jspsych, names
from scenarios.fitting.reading.cells import NO, YES, fold, is_missing
from scenarios.fitting.reading.choices import ANSWERS, Choice, Reading, filled
from scenarios.support.errors import ScenarioError, some

LEFT, MIDDLE = {"left", "l", "arrowleft"}, {"middle", "center", "centre"}
RIGHT = {"right", "r", "arrowright"}
SCORED_RIGHT, SCORED_WRONG = {*YES, "right", "correct"}, {*NO, "wrong", "incorrect", "error"}
OUTCOMES = {"correct", "incorrect", "wrong"}  # words that can only be scores


def find(reading: Reading) -> None:
    """Afterwards, `right` and `chosen` are cards on offer, or else the choice has a fault."""
    choices, keys = reading.choices, [fold(each) for each in reading.options.keys]
    keys = keys or jspsych.keys([each.row for each in choices], reading.columns["chosen"])
    _find_scores(reading, keys)
    given = [role for role in ANSWERS if reading.columns[role]]
    _require_columns(reading, given)
    placed = [role for role in given if _holds_places(choices, role, keys)]
    # Beside both cards, scores that no flag has named are used only to check places and keys.
    is_check = reading.flags.get("correct") or (placed and _holds_scores(choices, "score"))
    if len(given) == len(ANSWERS) and not is_check:
        reading.columns["correct"] = []
    names.name_cards(reading, [role for role in ANSWERS if role not in placed])
    for role in placed:
        reading.notes.append(
            f"The column {reading.heading(role)!r} names {ANSWERS[role]} by its place or key. "
            "The comparisons are taken to be given from left to right."
        )
        for choice in choices:
            setattr(choice, role, _card_at(choice, getattr(choice, role), keys))
    if not placed and _lists_only_foils(choices):
        reading.notes.append("The comparisons are only the foils, so the right card joins them.")
        for choice in choices:
            choice.cards.append(choice.right)
    for role in given:
        _check_cards(choices, role, reading.heading(role))
    if reading.columns["correct"]:
        if "chosen" not in given:
            _find_chosen(choices, reading.heading("right"))
        _find_right(choices, reading.notes)
        _check_scores(choices, reading.heading("correct"))


def _require_columns(reading: Reading, given: Sequence[str]) -> None:
    """Those of both cards, or of one card and the score."""
    for role, meaning in ANSWERS.items():
        if role not in given and not (given and reading.columns["correct"]):
            scores = " (or --correct, for whether the choice was right)" if given else ""
            raise columns.lacking(reading.table, role, meaning + scores)


def _holds_places(choices: Sequence[Choice], role: str, keys: Sequence[str]) -> bool:
    """Whether most of the column names places or keys, and does so more often than cards."""
    words = {*LEFT, *MIDDLE, *RIGHT, *keys}
    given = filled(choices, role)
    places = sum(fold(getattr(choice, role)) in words for choice in choices)
    cards = sum(choice.offers(cell) for choice, cell in given)
    if keys and role == "chosen":  # the user's keys count even where cards have their names
        return places >= cards
    return places > max(cards, len(given) / 2)


def _card_at(choice: Choice, cell: str, keys: Sequence[str]) -> str:
    """The card at the place that the cell names. It is empty if the cell is."""
    word, cards, card = fold(cell), choice.cards, ""
    if word in keys:
        if keys.index(word) < len(cards) <= len(keys):
            card = cards[keys.index(word)]
    elif is_missing(cell):
        return ""
    elif word in LEFT | RIGHT:
        card = cards[0 if word in LEFT else -1]
    elif word in MIDDLE and len(cards) == 3:
        card = cards[1]
    if not card:
        choice.refuse(f"{cell!r} is the place of no card, unless --keys lists a key for each")
    return card


def _lists_only_foils(choices: Sequence[Choice]) -> bool:
    """Whether the comparisons always lack the right card, which is surely a card all the same."""
    if not any(each.right for each in choices) or any(each.right in each.cards for each in choices):
        return False
    answered = [each for each in choices if each.chosen]
    if answered and not any(each.chosen == each.right for each in answered):
        return False
    foils = {card for each in choices for card in each.offered}
    # Keys would be right and chosen too, but never share a column with the foils.
    meets_foils = any(each.right in foils or each.chosen in foils for each in choices)
    return meets_foils or all(len(each.offered) == 1 for each in choices)


def _check_cards(choices: Sequence[Choice], role: str, heading: str) -> None:
    """Refuse each cell that is no card on offer, or the whole column if most are none."""
    given = filled(choices, role)
    strays = [(choice, cell) for choice, cell in given if cell not in choice.cards]
    if len(strays) > len(given) / 2:
        values = sorted({cell for _, cell in strays})
        example = ",".join(values) if 2 <= len(values) <= 4 else "f,j"
        raise ScenarioError(
            f"the column {heading!r} has values that are no card on offer, from "
            f"{strays[0][0].line} on: {some(values)}. If they are keys or the numbers of places, "
            f"give them from left to right, as in --keys {example}. If they say whether the "
            f"choice was right, give --correct {heading}. Or else check --{role} and --comparisons"
        )
    for choice, _ in strays:
        choice.refuse(f"the {role} card is not among the comparisons")


def _find_scores(reading: Reading, keys: Sequence[str]) -> None:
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
    """From the right card and the score. `heading` is that of the right cards."""
    # A column that is called answer may well hold the person's answers.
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


def _check_scores(choices: Sequence[Choice], heading: str) -> None:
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
