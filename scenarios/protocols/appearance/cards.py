"""The card that bears a stimulus."""

from dataclasses import replace
from functools import cache

from PIL.Image import Image

from scenarios.protocols import plugins
from scenarios.protocols.model import Protocol, Stimulus
from scenarios.support.errors import ScenarioError
from sim import Card, SimulationError
from sim.wiring import draw_face, lacking


def card_for(stimulus: Stimulus, protocol: Protocol) -> Card:
    if stimulus.sensor == "color":
        return Card(color=stimulus.name)
    if stimulus.sensor == "picture":
        first, *others = (_pictured(name, protocol) for name in stimulus.names)
    else:
        texts = [protocol.texts.get(name, name) for name in stimulus.names]
        # Ours is kept where it will do, since OCR reads it best.
        foreign = protocol.typeface and lacking("".join(texts))
        typeface = protocol.typeface if foreign else None
        first, *others = (Card(text, typeface=typeface) for text in texts)
    return replace(first, color=stimulus.ground or None, beside=others[0] if others else None)


def with_traits(protocol: Protocol) -> Protocol:
    """The protocol, with what the user's own sensors say of each card as it is printed."""

    @cache
    def traits(card: Stimulus) -> plugins.Traits:
        return protocol.plugins.traits(face_of(card, protocol, 3 * plugins.CARD_HEIGHT))

    return protocol.with_cards(lambda card: card._replace(traits=traits(card._replace(place=""))))


def face_of(stimulus: Stimulus, protocol: Protocol, width: int) -> Image:
    try:
        return draw_face(card_for(stimulus, protocol), width)
    except SimulationError as error:
        raise ScenarioError(f"{stimulus.caption}: {error}") from error


def kinds(protocol: Protocol) -> list[Stimulus]:
    """Each card of the deck once, wherever it may lie."""
    return sorted({stimulus._replace(place="") for stimulus in protocol.stimuli()})


def _pictured(name: str, protocol: Protocol) -> Card:
    picture = protocol.pictures[name]
    is_bare_dot = picture.source is None and not picture.amounts
    size = 1 if is_bare_dot else picture.size
    return Card(
        picture=picture.source, size=size, number=picture.number, brightness=picture.brightness
    )
