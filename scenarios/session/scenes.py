"""Readings as scenes, and both in words for the person at the table."""

from collections.abc import Iterator

from perception import Reading
from scenarios.protocols import Scene, Stimulus

_KINDS = {"ocr": "word", "color": "colour", "picture": "picture"}


def sensed(reading: Reading) -> Scene:
    return tuple(
        Stimulus(*card.sensed, card.parts, card.ground or "", card.traits)
        for card in reading.cards
        if card.sensed
    )


def describe(scene: Scene) -> str:
    return " | ".join(f"{stimulus.place}: {stimulus.caption}" for stimulus in scene)


def doubts(reading: Reading) -> Iterator[str]:
    """What keeps a reading from being a scene."""
    laid = [card for card in reading.cards if not card.stray]
    for card in laid:
        if not card.caption:
            where = f"the card at {card.location}" if card.location else "a card"
            yield f"{where} cannot be read ({card.doubt or 'no reason is known'})"
    if astray := [card.caption or "?" for card in laid if not card.location]:
        yield f"the place of {', '.join(astray)} is unclear"


def differences(wanted: Scene, reading: Reading) -> list[str]:
    """All that stands between a reading and the scene that is due. Empty if it is that scene."""
    found = list(doubts(reading))
    due = {stimulus.place: stimulus for stimulus in wanted}
    for card in sensed(reading):
        if card.place not in due:
            found.append(f"{card.caption} lies at {card.place}, which should be empty")
            continue
        other = due[card.place]
        if card._replace(traits=other.traits) != other:  # the person cannot mend a misread trait
            # With the same name, only its kind tells the card that belongs there.
            kind = "" if card.caption != other.caption else f"the {_KINDS[other.sensor]} "
            found.append(
                f"{card.caption} lies at {card.place}, where {kind}{other.caption} belongs"
            )
    taken = {card.location for card in reading.cards}
    astray = {card.caption for card in reading.cards if not (card.location or card.stray)}
    missing = [s for s in wanted if s.place not in taken and s.caption not in astray]
    return found + [f"{stimulus.caption} is missing at {stimulus.place}" for stimulus in missing]
