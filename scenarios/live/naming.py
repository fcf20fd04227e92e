"""Names for what is no word: those that the person gives, and those that a new picture gets."""

import json
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from itertools import count

from pydantic import TypeAdapter, ValidationError

from agent import Reasoner
from perception import Reading, Sensors
from perception.wiring import PICTURE, Image, Layout, Shown, find_shown, picture_of
from scenarios.live.deck_file import Deck
from scenarios.protocols.schema import MAX_PICTURES, MAX_TEXT, Text
from scenarios.support.errors import ScenarioError, a_few
from scenarios.worlds.places import TableSensors

MOST_CARDS = 8  # on a table whose pictures are named; more are no trial
_NAME: TypeAdapter[str] = TypeAdapter(Text)

Say = Callable[[str], object]


class Namer:
    """Enrols pictures in the sensors and in the deck. If `eager`, it names new ones by itself."""

    def __init__(self, sensors: Sensors, deck: Deck, met: set[str], eager: bool, say: Say) -> None:
        """The subject has `met` pictures of these names, which a new one must not inherit."""
        self.sensors, self.say = sensors, say
        self._deck, self._met, self._eager = deck, met, eager
        self._names = set(deck.cards.pictures)
        self._own: dict[str, Image] = {}  # the pictures whose names the person did not give
        self._unsaved: list[str] = []

    def review(self, layout: Layout) -> Layout:
        """The same layout, once each new picture in it has a name of its own."""
        reading, frame = layout.reading, layout.frame.pixels
        # One at a time, since two of them may be the same picture.
        while (picture := self._new_picture(reading, frame)) is not None:
            name = self._unused_name()
            self.sensors.enrol(name, picture)
            again = self.sensors.read(frame)
            if not any(card.picture == name for card in again.cards):
                self.sensors.forget(name)  # or it would get another name at every look
                break
            reading, self._own[name] = again, picture
            self._names.add(name)
            self._unsaved.append(name)
            self.say(f"A new picture is now called {name}.")
        if self._deck.file:
            self.keep()
        return layout._replace(reading=reading)

    def shown(self, frame: Image) -> list[Shown]:
        """The cards that have no name from the person, or a thing, or else a lone card."""
        cards = self.sensors.read(frame).cards
        nameless = [card for card in cards if not card.caption or card.picture in self._own]
        known = [card for card in cards if card not in nameless]
        return find_shown(nameless, known, frame) or (
            find_shown(cards, [], frame) if len(cards) == 1 else []
        )

    def name(self, shown: Shown, typed: str) -> None:
        """Enrol it in place of any picture that had its name or its looks, and save it."""
        try:
            name = _NAME.validate_python(typed)
        except ValidationError:
            raise ScenarioError(f"a name has 1 to {MAX_TEXT} printable characters") from None
        formerly = shown.card.picture if shown.card else None
        replaced = {name, formerly or name} & self._names
        if len(self._names - replaced) >= MAX_PICTURES:
            raise ScenarioError(f"a deck holds {MAX_PICTURES} pictures; begin another --deck")
        for old in replaced:
            self.sensors.forget(old)
            self._own.pop(old, None)
        self.sensors.enrol(name, shown.picture)
        self._names = self._names - replaced | {name}
        if formerly not in (None, name):
            self.say(f"  What the robot has learned of {formerly} does not carry over.")
        anew = ", in place of the one before" if name in replaced else ""
        if self._store(name, shown.picture, formerly):
            self.say(f"  Enrolled as {name}{anew}, and saved in {self._deck.file}.")
            self.keep()

    def keep(self) -> None:
        """Save the pictures that have names of their own."""
        due, self._unsaved = [name for name in self._unsaved if name in self._own], []
        if kept := [name for name in due if self._store(name, self._own[name])]:
            self.say(f"Saved {a_few(kept)} in {self._deck.file}.")

    def _new_picture(self, reading: Reading, frame: Image) -> Image | None:
        if not self._eager or len(reading.cards) > MOST_CARDS or len(self._names) >= MAX_PICTURES:
            return None
        new = (card for card in reading.cards if card.doubt == PICTURE and not card.stray)
        pictures = (picture_of(card, frame) for card in new)
        return next((picture for picture in pictures if picture is not None), None)

    def _unused_name(self) -> str:
        self._met |= self._names  # also those that are given up later
        names = (f"picture{number}" for number in count(1))
        name = next(each for each in names if each not in self._met)
        self._met.add(name)
        return name

    def _store(self, name: str, picture: Image, formerly: str | None = None) -> bool:
        try:
            self._deck.store(name, picture, formerly)
        except ScenarioError as error:
            self.say(f"  {name} is known until you quit, but is not saved: {error}")
            return False
        return True


@contextmanager
def naming(
    deck: Deck, labels: Collection[str] | None, ocr: str, subject: Reasoner, say: Say
) -> Iterator[Namer]:
    """With the sensors of free play. Unless there are `labels`, any word or picture will do."""
    words = deck.cards.labels()
    listed = [*labels, *words] if labels else None
    familiar, pictures = [*_met(subject, "ocr"), *words], _met(subject, "picture")
    if lacking := sorted(pictures - deck.cards.pictures.keys()):
        say(f"Note: the subject has met the pictures {a_few(lacking)}; give their file as --deck.")
    with TableSensors(deck.cards, listed, ocr, familiar, closed=bool(labels)) as sensors:
        yield Namer(sensors, deck, pictures, eager=not labels, say=say)


def _met(subject: Reasoner, sensor: str) -> set[str]:
    """The names of the cards that it has had from that sensor."""
    card = re.compile(rf' \* (\w+|"(?:[^"\\]|\\.)*")\) --> \(loc \* {sensor}\)')
    statements = (belief.statement for belief in subject.beliefs(sensor))
    names = {name for statement in statements for name in card.findall(statement)}
    return {json.loads(name) if name.startswith('"') else name for name in names}
