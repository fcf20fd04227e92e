"""The cards that were right and chosen, from cells that hold a card, a place, a key or a score.

How a column is meant is decided once for the whole of it, so that a slip in one cell is refused.
"""

from collections.abc import Sequence

from scenarios.fitting.reading import jspsych, names, scores
from scenarios.fitting.reading.cells import fold, is_missing
from scenarios.fitting.reading.choices import ANSWERS, Choice, Reading, filled
from scenarios.support.errors import ScenarioError, some

LEFT, MIDDLE = {"left", "l", "arrowleft"}, {"middle", "center", "centre"}
RIGHT = {"right", "r", "arrowright"}


def find(reading: Reading) -> None:
    """Afterwards, `right` and `chosen` are cards on offer, or else the choice has a fault."""
    choices, keys = reading.choices, _keys(reading)
    scores.find_column(reading, keys)
    given = [role for role in ANSWERS if reading.columns[role]]
    placed = [role for role in given if _holds_places(choices, role, keys)]
    scores.settle_column(reading, given, placed)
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
        scores.apply(reading)


def _keys(reading: Reading) -> Sequence[str]:
    if reading.options.keys:
        return [fold(each) for each in reading.options.keys]
    trials = [reading.rows[each.line] for each in reading.choices]
    return jspsych.keys(trials, reading.columns["chosen"])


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
