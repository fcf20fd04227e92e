"""Readings as scenes, and both in words for the person at the table."""

from collections.abc import Iterator

from perception import CardReading, Reading
from scenarios.protocols import Scene, Stimulus


def sensed(reading: Reading) -> Scene:
    return tuple(Stimulus(*card.sensed) for card in reading.cards if card.sensed)


def describe(scene: Scene) -> str:
    return " | ".join(f"{stimulus.place}: {stimulus.name}" for stimulus in scene)


def doubts(reading: Reading) -> Iterator[str]:
    """What keeps a reading from being a scene."""
    for card in reading.cards:
        if not _name(card):
            where = f"the card at {card.location}" if card.location else "a card"
            yield f"{where} cannot be read ({card.doubt or 'no reason is known'})"
    if astray := [_name(card) or "?" for card in reading.cards if not card.location]:
        yield f"the place of {', '.join(astray)} is unclear"


def differences(wanted: Scene, reading: Reading) -> list[str]:
    """All that stands between a reading and the scene that is due. Empty if it is that scene."""
    found = list(doubts(reading))
    due = {stimulus.place: stimulus for stimulus in wanted}
    for card in sensed(reading):
        if card.place not in due:
            found.append(f"{card.name} lies at {card.place}, which should be empty")
        elif card != (other := due[card.place]):
            kind = "" if card.name != other.name else f"the {_KINDS[other.sensor]} "
            found.append(f"{card.name} lies at {card.place}, where {kind}{other.name} belongs")
    taken = {card.location for card in reading.cards}
    astray = {_name(card) for card in reading.cards if not card.location}
    missing = [s for s in wanted if s.place not in taken and s.name not in astray]
    return found + [f"{stimulus.name} is missing at {stimulus.place}" for stimulus in missing]


_KINDS = {"ocr": "word", "color": "colour"}


def _name(card: CardReading) -> str | None:
    return card.text or card.color
