"""The cards that were right and chosen, from cells that hold a card, a place, a key or a score.

How a column is meant is decided once for the whole of it, so that a slip in one cell is refused.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from scenarios.fitting.participants import some
from scenarios.fitting.reading.cells import NO, YES, fold, is_missing
from scenarios.support.errors import ScenarioError

LEFT, MIDDLE = {"left", "l", "arrowleft"}, {"middle", "center", "centre"}
RIGHT = {"right", "r", "arrowright"}
SCORED_RIGHT, SCORED_WRONG = {*YES, "right", "correct"}, {*NO, "wrong", "incorrect", "error"}


@dataclass(slots=True)
class Choice:
    """One row. `right` and `chosen` begin as its cells, and end as cards, or else empty."""

    line: str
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

    def offers(self, cell: str) -> bool:
        return fold(cell) in map(fold, self.offered)

    def refuse(self, fault: str) -> None:
        self.fault = self.fault or fault


def holds_scores(choices: Sequence[Choice], role: str) -> bool:
    """Whether all that the role's column holds could be words for right and wrong."""
    filled = _filled(choices, role)
    words = {fold(cell) for _, cell in filled}
    are_cards = all(choice.offers(cell) for choice, cell in filled)
    return not are_cards and words <= SCORED_RIGHT | SCORED_WRONG


def holds_places(choices: Sequence[Choice], role: str, keys: Sequence[str]) -> bool:
    """Whether most of the column names places or keys, and does so more often than cards."""
    words = {*LEFT, *MIDDLE, *RIGHT, *keys}
    filled = _filled(choices, role)
    places = sum(fold(getattr(choice, role)) in words for choice in choices)
    cards = sum(choice.offers(cell) for choice, cell in filled)
    if keys and role == "chosen":  # the user's keys count even where cards have their names
        return places >= cards
    return places > max(cards, len(filled) / 2)


def card_at(choice: Choice, cell: str, keys: Sequence[str]) -> str:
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


def lists_only_foils(choices: Sequence[Choice]) -> bool:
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


def check_cards(choices: Sequence[Choice], role: str, heading: str) -> None:
    """Refuse each cell that is no card on offer, or the whole column if most are none."""
    filled = _filled(choices, role)
    strays = [(choice, cell) for choice, cell in filled if cell not in choice.cards]
    if len(strays) > len(filled) / 2:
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


def chosen_by_scores(choices: Sequence[Choice], heading: str) -> None:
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


def right_by_scores(choices: Sequence[Choice], notes: list[str]) -> None:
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


def check_scores(choices: Sequence[Choice], heading: str) -> None:
    """A table's own scores show up keys in the wrong order, or the wrong column of cards."""
    for choice in choices:
        was_right = _score(choice)
        if choice.chosen and was_right not in (None, choice.chosen == choice.right):
            choice.refuse(
                f"the column {heading!r} scores the choice otherwise, so check the order of "
                "--keys and of --comparisons"
            )


def _filled(choices: Sequence[Choice], role: str) -> list[tuple[Choice, str]]:
    cells = ((choice, getattr(choice, role)) for choice in choices)
    return [(choice, cell) for choice, cell in cells if not is_missing(cell)]


def _score(choice: Choice) -> bool | None:
    word = fold(choice.score)
    if word in SCORED_RIGHT or word in SCORED_WRONG:
        return word in SCORED_RIGHT
    if not is_missing(choice.score):
        choice.refuse("the score is neither 1 nor 0, true nor false, right nor wrong")
    return None
