"""What is right in each row of a table: a card, a place, a number, a letter or an action."""

import re
from functools import lru_cache
from typing import NamedTuple

from scenarios.protocols.draft import Draft
from scenarios.protocols.imported.trial_table import headings
from scenarios.protocols.imported.trial_table.cells import CODE
from scenarios.protocols.imported.trial_table.roles import ANSWERS, PLACES
from scenarios.protocols.imported.trial_table.rows import Row
from scenarios.protocols.places import COMPARISONS, STANDARD_PLACES
from scenarios.protocols.schema import NO_RESPONSE
from scenarios.support.errors import suggest

# Those of the arms, but for "put", which in a table of trials is a word like any other.
GESTURES = ("match", "select", "press", "clap", "wave", "point", "raise")
SILENCE = re.compile(r"none|no response|nothing|do nothing|no[- ]?go|withhold", re.IGNORECASE)
CHOOSING = re.compile(r"(?:choose|select|match|pick|touch|click|point)(?: to| at| on)? (.+)", re.I)
LETTERS = {"l": "left", "m": "middle", "c": "middle", "r": "right"}
LETTERS |= {"esquerda": "left", "direita": "right", "izquierda": "left", "derecha": "right"}
WAYS = CARD, PLACE, ORDER = "card", "place", "number or letter"  # in which a comparison is named


class Answer(NamedTuple):
    """The cell that says what is right in a row."""

    row: Row
    role: str  # of its column
    text: str
    readings: dict[str, str]  # the comparison that it names, in each of the WAYS that it names one


def settle(rows: list[Row], draft: Draft) -> None:
    """Leave each row with either a `correct` card or a `response`."""
    cards = {card.casefold() for row in rows for card in row.cards()}
    answers = list(map(_answer, rows))
    offered = [answer for answer in answers if answer.row.choices()]
    choosing = {answer.role for answer in offered if answer.readings}
    choices = [answer for answer in offered if _is_choice(answer, cards, choosing)]
    way = _column_way(choices, draft)
    for answer in choices:
        answer.row.cells["correct"] = _card(answer, way, draft)
    for answer in answers:
        if "correct" not in answer.row.cells:
            answer.row.cells["response"] = action = _action(answer, cards, draft)
            verb, _, button = action.partition(" ")
            if verb == "press" and place_named(button) in _places(answer.row):
                draft.guess(
                    f"{answer.text!r} is taken to press a button. To choose the card there, write "
                    "just its place."
                )


@lru_cache(maxsize=256)
def place_named(text: str) -> str:
    """The place in `Left`, `L`, `centre` or `left key`, or else the empty string."""
    words = set(headings.words(text)) - {"key", "button", "comparison", "position"}
    word = words.pop() if len(words) == 1 else ""
    return word if word in PLACES else LETTERS.get(word, "")


@lru_cache(maxsize=256)
def _index_named(text: str) -> int | None:
    """From 2, 2.0, B, second or Comp 2."""
    words = headings.words(re.sub(r"[.,]0+$", "", text))
    words = [word for word in words if word not in ("comparison", "position", "number")]
    return headings.INDICES.get(words[0]) if len(words) == 1 and text[0] != "-" else None


def _places(row: Row) -> tuple[str, ...]:
    """Left and right name no card among five or more, which lie in several rows."""
    places = COMPARISONS.get(len(set(row.choices())), ())
    return places if set(places) <= set(PLACES) else ()


def _answer(row: Row) -> Answer:
    """Of the columns that may say what is right, one does, and another may say where it lies."""
    cells = row.cells
    given = {role: cells.pop(role) for role in ANSWERS if role in cells and role != "position"}
    if len(given) > 1:
        spoken = {role: text for role, text in given.items() if not SILENCE.fullmatch(text)}
        given = spoken or {"response": NO_RESPONSE}
    if given.keys() == {"correct", "response"} and place_named(given["response"]):
        cells.setdefault("position", given.pop("response"))
    if not given and "position" in cells:
        given = {"position": cells.pop("position")}
    if not given:
        raise row.fault("does not say what is right; fill in correct, or write none")
    if len(given) > 1:
        mend = "keep one of the two"
        if given.keys() == {"correct", "response"}:
            mend += f", or if {given['response']!r} is a place, write left, middle or right"
        raise row.fault(f"has both {' and '.join(given)}; {mend}")
    ((role, text),) = given.items()
    text = _without_verb(text, row)
    return Answer(row, role, text, _readings(text, row, role))


def _without_verb(text: str, row: Row) -> str:
    """B1 for `choose B1`. `select left` stays, being the robot's own operation."""
    if text in row.choices() or (chosen := _chosen(text)) == text:
        return text
    is_place = place_named(chosen) and not _is_gesture(text)
    return chosen if is_place or CODE.fullmatch(chosen) or CARD in _readings(chosen, row) else text


def _chosen(text: str) -> str:
    return verb[1] if (verb := CHOOSING.fullmatch(text)) else text


def _readings(text: str, row: Row, role: str = "") -> dict[str, str]:
    choices = row.choices()
    if "foils" in row.cells:
        # The right card need not be listed, but then nothing else can tell which it is.
        is_card = text in choices or role == "correct" or CODE.fullmatch(text)
        return {CARD: text} if is_card else {}
    readings = {}
    alike = [card for card in choices if card.casefold() == text.casefold()]
    if text in choices or len(alike) == 1:
        readings[CARD] = text if text in choices else alike[0]
    if place_named(text) in (places := _places(row)):
        readings[PLACE] = choices[places.index(place_named(text))]
    indices = row.indices or {card: at for at, card in enumerate(choices, 1)}
    if numbered := [card for card, at in indices.items() if at == _index_named(text)]:
        readings[ORDER] = numbered[0]
    return readings


def _is_choice(answer: Answer, cards: set[str], choosing: set[str]) -> bool:
    """`choosing` has the columns in which some answer names a comparison."""
    row, role, text, readings = answer
    if text in row.choices():
        return True
    if SILENCE.fullmatch(text):
        return role == "correct" and text.casefold() in cards  # a card may say NOTHING
    if role in ("correct", "position") or readings:
        return True
    if role == "action" or _is_gesture(text):
        return False
    # Where cards are offered, these are slips or keys of a keyboard, and no actions.
    return role in choosing or len(text) == 1 or bool(CODE.fullmatch(text))


def _is_gesture(text: str) -> bool:
    """The arms reach for places, so `select B3` is none."""
    verb, *objects = text.lower().removeprefix("^").split(" ")
    if verb in ("match", "select"):
        return set(objects) <= STANDARD_PLACES.keys()
    return verb in GESTURES


def _column_way(answers: list[Answer], draft: Draft) -> str | None:
    """The way in which all the answers are read. With None, each may be a card or a place."""
    fitted = {way: sum(way in answer.readings for answer in answers) for way in WAYS}
    fitting = [way for way in WAYS if fitted[way] == len(answers)]
    if not fitting:
        # A number that fits nearly every row shows which row holds the slip.
        mostly_numbers = fitted[ORDER] > max(fitted[CARD], fitted[PLACE])
        words_suffice = all(answer.readings.keys() & {CARD, PLACE} for answer in answers)
        return ORDER if mostly_numbers and not words_suffice else None
    if all(answer.role == "position" for answer in answers):
        way, *rivals = [way for way in fitting if way != CARD] or fitting
    else:
        # A card that is named outright is a rival reading, even if that fits only some of the rows.
        way, *rivals = dict.fromkeys([fitting[0], CARD, *fitting])
    for rival in rivals:
        for answer in answers:
            if answer.readings.get(rival) not in (None, answer.readings[way]):
                _weigh(answer, way, rival, draft)
                break
    if way == ORDER:
        draft.note("The answers give the right comparison by its order: 1 or A is the first.")
    return way


def _weigh(answer: Answer, way: str, rival: str, draft: Draft) -> None:
    """A card's own name wins over a number or a place, unless that is also a column's heading."""
    row, both = answer.row, _both(answer, way, rival)
    if way != CARD or answer.text.lower() in row.headings or place_named(answer.text) in row.cells:
        raise row.fault(f"{both}; write each as Comp 1, Comp 2 and so on")
    draft.guess(f"In {draft.brief(row.where)}, {both}. The first is taken.")


def _both(answer: Answer, *ways: str) -> str:
    meanings = (f"as a {way} it is the card {answer.readings[way]!r}" for way in ways)
    return f"the answer {answer.text!r} has two readings: {', and '.join(meanings)}"


def _card(answer: Answer, way: str | None, draft: Draft) -> str:
    row, role, text, readings = answer
    # Among cards, C is sooner a slip for C1 than the centre.
    may_be_slip = any(card[:-1] == text for card in row.choices())
    in_words = [CARD] if may_be_slip else [CARD, PLACE]
    ways = [each for each in ([way] if way else in_words) if each in readings]
    if not ways and way and readings:
        raise row.fault(f"{role}: others are numbers, and this is {text!r}; use one way")
    if not ways:
        raise row.fault(f"{role}: {text!r} is not a comparison; {suggest(text, row.choices())}")
    if readings[ways[0]] != readings[ways[-1]]:
        raise row.fault(f"{_both(answer, *ways)}; rename the cards")
    if ways == [PLACE] and "comparisons" in row.cells:
        row.cells["position"] = text
        draft.note("The answers give places, so the comparisons lie left to right as listed.")
    return readings[ways[0]]


def _action(answer: Answer, cards: set[str], draft: Draft) -> str:
    row, role, text, _ = answer
    if SILENCE.fullmatch(text):
        return NO_RESPONSE
    if role == "action" or _is_gesture(text):
        return text.lower()
    looks_chosen = role != "response" and (CODE.fullmatch(text) or place_named(text))
    if looks_chosen or _chosen(text).casefold() in cards:
        raise row.fault(
            f"{role}: {text!r} could be a card to choose or an action; "
            "list it among the comparisons, or put it in a column named action"
        )
    draft.guess(
        f"The answer {text!r} is taken for an action, not a card. "
        "If that is meant, name its column action."
    )
    return text.lower()
