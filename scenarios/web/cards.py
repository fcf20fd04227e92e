"""What the page is told of a card. A picture or a recording goes by a number that means nothing."""

from collections.abc import Iterable, Iterator, Mapping
from random import Random
from typing import Any, TypeVar

from scenarios.protocols import Protocol, Stimulus
from scenarios.protocols.appearance.cards import face_of, kinds
from scenarios.protocols.places import STANDARD_PLACES
from scenarios.protocols.plugins import png
from scenarios.protocols.presentation import typed
from scenarios.protocols.presentation.made_up import as_seen, as_worded
from sim.wiring import COLORS

WIDTH = 520  # pixels of a picture's card

Json = dict[str, Any]
T = TypeVar("T")


class Cards:
    """One protocol's cards. Its pictures are drawn at once, so that no reply waits for one."""

    def __init__(self, protocol: Protocol, secret: str, made_up: Mapping[str, str]) -> None:
        self._protocol, self.worded = protocol, as_worded(protocol, made_up)
        self._places = {**STANDARD_PLACES, **protocol.places}
        pictured = [card for card in kinds(protocol) if card.sensor == "picture"]
        self._numbers = _numbered(pictured, secret)
        self.pictures = {str(number): self._drawn(card) for card, number in self._numbers.items()}
        names = sorted({name for card in pictured for name in card.names})
        self._aliases = _numbered(names, secret)
        self._sounds = _numbered(sorted(protocol.sounds.keys() & protocol.labels()), secret)
        sounds = {str(number): protocol.sounds[name] for name, number in self._sounds.items()}
        self.recordings = {at: sound.recording for at, sound in sounds.items() if sound.recording}
        self.speaks = any(sound.says for sound in sounds.values())

    def where(self, place: str) -> Json:
        return {"place": place, **self._places[place]._asdict()}

    def shown(self, card: Stimulus) -> Json:
        page, shown, labels = self._protocol.page, self.where(card.place), []
        if card.sensor == "picture":
            shown["picture"] = self._numbers[card._replace(place="")]
            labels = [f"{page.words.picture} {self._aliases[name] + 1}" for name in card.names]
        elif sound := self._protocol.sounds.get(card.name):
            shown |= {"says": sound.says} if sound.says else {"recording": self._sounds[card.name]}
            labels = [page.words.sound]
        elif card.sensor == "ocr":
            labels = shown["words"] = list(as_seen(card, self.worded).names)
        if card.color:
            shown["colour"] = COLORS[card.color]
            labels = [*labels, page.responses.get(card.color, card.color)]
        return shown | {"label": ", ".join(labels)}

    def _drawn(self, card: Stimulus) -> bytes:
        return png(face_of(card, self._protocol, 2 * WIDTH).reduce(2))


def _numbered(items: Iterable[T], secret: str) -> dict[T, int]:
    shuffled = list(items)
    Random(secret).shuffle(shuffled)  # in the order A1, A2, B1, a number would betray its class
    return {item: number for number, item in enumerate(shuffled)}


def obstacles(protocol: Protocol, made_up: Mapping[str, str]) -> Iterator[str]:
    """What keeps people from taking it in a browser, and how to mend it."""
    for card in kinds(protocol):
        if card.color and card.color not in COLORS:
            yield f"no card has the colour {card.color!r}; use {', '.join(COLORS)}"
        if not protocol.sounds.keys().isdisjoint(card.parts):
            yield f"{card.name} has a sound as one of its parts; give the sound a card of its own"
    yield from typed.obstacles(protocol, made_up)
