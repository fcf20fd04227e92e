"""Readings as scenes, and both in words for the person at the table."""

from collections.abc import Iterator

from perception import CardReading, Reading
from scenarios.protocols import Scene, Stimulus
from scenarios.protocols.model import in_order
from scenarios.protocols.places import STANDARD_PLACES

_KINDS = {"ocr": "word", "color": "colour", "picture": "picture"}

_MOST_CARDS = 6  # that their arrangement can place: a cue, a sample and a row of four
_ARRANGEMENTS = {  # how so many cards should lie
    2: "lay two cards side by side, or one straight above the other",
    3: "lay the sample well above the gap between the other two, or all three in an even row",
}
_WHOLE_TRIAL = (
    "lay the comparisons in an even row, the sample well above its middle, and any cue above that"
)
_CROWD = f"a trial has at most {_MOST_CARDS} cards, so take the others out of view"
_MAT = "lay each card on a place of its own, on the mat that was printed for this protocol"
_MAP = (
    "leave the sample's place in the middle of the picture and a finger's gap between places, "
    "or use the protocol's printed mat"
)


def sensed(reading: Reading) -> Scene:
    return in_order(
        Stimulus(*card.sensed, card.parts, card.ground or "", card.traits)
        for card in reading.cards
        if card.sensed
    )


def describe(scene: Scene) -> str:
    return " | ".join(f"{stimulus.place}: {stimulus.caption}" for stimulus in scene)


def unread(reading: Reading) -> list[CardReading]:
    return [card for card in reading.cards if not (card.stray or card.caption)]


def doubts(reading: Reading, mapped: bool = False) -> Iterator[str]:
    """What keeps a reading from being a scene. Places are `mapped` if a protocol has its own."""
    laid = [card for card in reading.cards if not card.stray]
    for card in unread(reading):
        where = f"the card at {card.location}" if card.location else "a card"
        yield f"{where} cannot be read ({card.doubt or 'no reason is known'})"
    if astray := [card.caption or "?" for card in laid if not card.location]:
        yield f"the place of {', '.join(astray)} is unclear ({_how_to_lay(reading, mapped)})"


def _how_to_lay(reading: Reading, mapped: bool) -> str:
    places = [card.location for card in reading.cards if not card.stray]
    if reading.on_mat:
        return _MAT
    if mapped or any(places) or len(places) == 1:  # an arrangement places all cards or none
        return _MAP
    return _CROWD if len(places) > _MOST_CARDS else _ARRANGEMENTS.get(len(places), _WHOLE_TRIAL)


def differences(wanted: Scene, reading: Reading) -> list[str]:
    """All that stands between a reading and the scene that is due. Empty if it is that scene."""
    found = list(doubts(reading, mapped=any(s.place not in STANDARD_PLACES for s in wanted)))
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
