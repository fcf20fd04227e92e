"""What is right in each row of a table: a card, a place, a number, a letter or an action."""

import re
from collections.abc import Callable
from functools import lru_cache

from scenarios.protocols.draft import Draft
from scenarios.protocols.imported.trial_table import headings
from scenarios.protocols.imported.trial_table.cells import CODE
from scenarios.protocols.imported.trial_table.roles import ANSWERS, PLACES
from scenarios.protocols.imported.trial_table.rows import Row
from scenarios.protocols.model import COMPARISONS, STANDARD_PLACES
from scenarios.protocols.schema import NO_RESPONSE
from scenarios.support.errors import ScenarioError, located, suggest

GESTURES = ("match", "select", "press", "clap", "wave", "point", "raise")  # of the arms
SILENCE = re.compile(r"none|no response|nothing|do nothing|no[- ]?go|withhold", re.IGNORECASE)
CHOOSING = re.compile(r"(?:choose|select|match|pick|touch|click|point)(?: to| at| on)? (.+)", re.I)
LETTERS = {"l": "left", "m": "middle", "c": "middle", "r": "right"}
LETTERS |= {"esquerda": "left", "direita": "right", "izquierda": "left", "derecha": "right"}

Way = Callable[[str, Row], str | None]  # from an answer to the card that it names


def settle(rows: list[Row], draft: Draft) -> None:
    """Leave each row with either a `correct` card or a `response`."""
    cards = {card.casefold() for row in rows for card in row.cards()}
    for row in rows:
        with located(row.where):
            _one_answer(row)
    offered = [row for row in rows if row.choices()]
    choosing = {row.cells["answer"][1] for row in offered if _names_comparison(row)}
    asked = [row for row in offered if _is_choice(row, cards, choosing)]
    way = _column_way(asked, draft)
    for row in asked:
        with located(row.where):
            row.cells["correct"] = _choose(row, way, draft)
    for row in rows:
        answer, role = row.cells.pop("answer")
        if "correct" not in row.cells:
            with located(row.where):
                row.cells["response"] = _action(answer, role, cards, draft)
            verb, _, button = row.cells["response"].partition(" ")
            if verb == "press" and place_named(button, row):
                draft.guess(
                    f"{answer!r} is taken to press a button. To choose the card there, write "
                    "just its place."
                )


def place_named(answer: str, row: Row) -> str | None:
    """The place in `Left`, `L`, `centre` or `left key`, if the row has such a place."""
    place = _place_word(answer)
    return place if place in COMPARISONS.get(_width(row), ()) else None


@lru_cache(maxsize=256)
def _place_word(answer: str) -> str | None:
    words = set(headings.words(answer)) - {"key", "button", "comparison", "position"}
    if len(words) != 1:
        return None
    (word,) = words
    return word if word in PLACES else LETTERS.get(word)


def _width(row: Row) -> int:
    cards = set(row.choices())
    if correct := row.cells.get("correct"):
        cards.add(correct)
    return len(cards)


def _one_answer(row: Row) -> None:
    """Of the columns that may say what is right, one does, and another may say where it lies."""
    cells = row.cells
    given = {role: cells.pop(role) for role in ANSWERS if role in cells and role != "position"}
    if len(given) > 1:
        spoken = {role: text for role, text in given.items() if not SILENCE.fullmatch(text)}
        given = spoken or {"response": NO_RESPONSE}
    if given.keys() == {"correct", "response"} and _place_word(given["response"]):
        cells.setdefault("position", given.pop("response"))
    if not given and "position" in cells:
        given = {"position": cells.pop("position")}
    if not given:
        raise ScenarioError("does not say what is right; fill in correct, or write none")
    if len(given) > 1:
        mend = "keep one of the two"
        if given.keys() == {"correct", "response"}:
            mend += f", or if {given['response']!r} is a place, write left, middle or right"
        raise ScenarioError(f"has both {' and '.join(given)}; {mend}")
    ((role, answer),) = given.items()
    cells["answer"] = _without_verb(answer, row), role


def _without_verb(answer: str, row: Row) -> str:
    """B1 for `choose B1`. `select left` stays, being the robot's own operation."""
    if answer in row.choices() or (chosen := _chosen(answer)) == answer:
        return answer
    is_place = _place_word(chosen) and not _is_gesture(answer)
    return chosen if is_place or CODE.fullmatch(chosen) or _by_card(chosen, row) else answer


def _chosen(answer: str) -> str:
    return verb[1] if (verb := CHOOSING.fullmatch(answer)) else answer


def _names_comparison(row: Row) -> bool:
    return any(way(row.cells["answer"][0], row) for way in WAYS.values())


def _is_choice(row: Row, cards: set[str], choosing: set[str]) -> bool:
    """`choosing` has the columns in which some answer names a comparison."""
    answer, role = row.cells["answer"]
    if answer in row.choices():
        return True
    if SILENCE.fullmatch(answer):
        return role == "correct" and answer.casefold() in cards  # a card may say NOTHING
    if role in ("correct", "position") or _names_comparison(row):
        return True
    if role == "action" or _is_gesture(answer):
        return False
    # Where cards are offered, these are slips or keys of a keyboard, and no actions.
    return role in choosing or len(answer) == 1 or bool(CODE.fullmatch(answer))


def _is_gesture(answer: str) -> bool:
    """The arms reach for places, so `select B3` is none."""
    verb, *objects = answer.lower().removeprefix("^").split(" ")
    if verb in ("match", "select"):
        return set(objects) <= STANDARD_PLACES.keys()
    return verb in GESTURES


def _by_card(answer: str, row: Row) -> str | None:
    choices = row.choices()
    if answer in choices:
        return answer
    if "foils" in row.cells:
        # The right card need not be listed, but then nothing else can tell which it is.
        is_card = row.cells.get("answer", ("", ""))[1] == "correct" or CODE.fullmatch(answer)
        return answer if is_card else None
    alike = [card for card in choices if card.casefold() == answer.casefold()]
    return alike[0] if len(alike) == 1 else None


def _by_place(answer: str, row: Row) -> str | None:
    place = place_named(answer, row)
    if not place or "foils" in row.cells:
        return None
    return dict(zip(COMPARISONS[_width(row)], row.choices(), strict=False))[place]


def _by_index(answer: str, row: Row) -> str | None:
    index = _index_word(answer)
    if not index or "foils" in row.cells:
        return None
    indices = row.indices or {card: at for at, card in enumerate(row.choices(), 1)}
    return next((card for card, at in indices.items() if at == index), None)


@lru_cache(maxsize=256)
def _index_word(answer: str) -> int | None:
    """From 2, 2.0, B, second or Comp 2."""
    words = headings.words(re.sub(r"[.,]0+$", "", answer))
    words = [word for word in words if word not in ("comparison", "position", "number")]
    return headings.INDICES.get(words[0]) if len(words) == 1 and answer[0] != "-" else None


WAYS: dict[str, Way] = {"card": _by_card, "place": _by_place, "number or letter": _by_index}


def _column_way(rows: list[Row], draft: Draft) -> str | None:
    """The way to read the answers that fits every row, if there is one."""
    readings = {
        name: [way(row.cells["answer"][0], row) for row in rows] for name, way in WAYS.items()
    }
    fitting = [name for name, cards in readings.items() if rows and all(cards)]
    if not fitting:
        # A number that fits nearly every row shows which row holds the slip.
        fitted = {name: len([card for card in cards if card]) for name, cards in readings.items()}
        best = max(fitted, key=fitted.__getitem__)
        by_words = zip(readings["card"], readings["place"], strict=True)
        words_suffice = all(card or place for card, place in by_words)
        return best if best == "number or letter" and not words_suffice else None
    by_position = all(row.cells["answer"][1] == "position" for row in rows)
    if by_position and len(fitting) > 1:
        fitting = [name for name in fitting if name != "card"]
    first = fitting[0]
    # A card that is named outright is a rival reading, even if that fits only some of the rows.
    rivals = fitting[1:] if by_position or first == "card" else ["card", *fitting[1:]]
    for rival in rivals:
        for row, one, other in zip(rows, readings[first], readings[rival], strict=True):
            if other and one != other:
                _weigh(row, {first: one, rival: other}, draft)
                break
    if first == "number or letter":
        draft.note("The answers give the right comparison by its order: 1 or A is the first.")
    return first


def _weigh(row: Row, readings: dict[str, str | None], draft: Draft) -> None:
    """A card's own name wins over a number or a place, unless that is also a column's heading."""
    answer, both = row.cells["answer"][0], _both(row, readings)
    is_heading = answer.lower() in row.headings or _place_word(answer) in row.cells
    if is_heading or next(iter(readings)) != "card":
        raise ScenarioError(f"{row.where}: {both}; write each as Comp 1, Comp 2 and so on")
    draft.guess(f"In {draft.brief(row.where)}, {both}. The first is taken.")


def _both(row: Row, readings: dict[str, str | None]) -> str:
    meanings = (f"as a {name} it is the card {card!r}" for name, card in readings.items())
    return f"the answer {row.cells['answer'][0]!r} has two readings: {', and '.join(meanings)}"


def _choose(row: Row, way: str | None, draft: Draft) -> str:
    answer, role = row.cells["answer"]
    ways = [way] if way else ["card", "place"]
    readings = {name: WAYS[name](answer, row) for name in ways}
    if not way and any(card[:-1] == answer for card in row.choices()):
        del readings["place"]  # among cards, C is sooner a slip for C1 than the centre
    cards = set(readings.values()) - {None}
    if not cards:
        if way and (_by_card(answer, row) or _by_place(answer, row)):
            raise ScenarioError(f"{role}: others are numbers, and this is {answer!r}; use one way")
        mend = suggest(answer, row.choices())
        raise ScenarioError(f"{role}: {answer!r} is not a comparison; {mend}")
    if len(cards) > 1:
        raise ScenarioError(f"{_both(row, readings)}; rename the cards")
    if not readings.get("card") and readings.get("place") and "comparisons" in row.cells:
        row.cells["position"] = answer
        draft.note("The answers give places, so the comparisons lie left to right as listed.")
    return str(cards.pop())


def _action(answer: str, role: str, cards: set[str], draft: Draft) -> str:
    if SILENCE.fullmatch(answer):
        return NO_RESPONSE
    action = answer.lower()
    if role == "action" or _is_gesture(answer):
        return action
    looks_chosen = role != "response" and (CODE.fullmatch(answer) or _place_word(answer))
    if looks_chosen or _chosen(answer).casefold() in cards:
        raise ScenarioError(
            f"{role}: {answer!r} could be a card to choose or an action; "
            "list it among the comparisons, or put it in a column named action"
        )
    draft.guess(
        f"The answer {answer!r} is taken for an action, not a card. "
        "If that is meant, name its column action."
    )
    return action
