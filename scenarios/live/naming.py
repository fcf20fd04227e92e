"""Names for what is no word: those that the person gives, and those that a new picture gets."""

from collections.abc import Callable, Collection
from itertools import count
from pathlib import Path

from pydantic import TypeAdapter, ValidationError
from tomlkit.exceptions import TOMLKitError

from perception import Reading
from perception.wiring import PICTURE, Image, Shown, find_shown, picture_of
from scenarios.live.deck_file import store, unused_deck
from scenarios.protocols import Protocol
from scenarios.protocols.schema import MAX_PICTURES, MAX_TEXT, Text
from scenarios.support.errors import ScenarioError, describe_fault
from scenarios.worlds.places import TableSensors

MOST_CARDS = 8  # on a table whose pictures are named; more are no trial
_NAME: TypeAdapter[str] = TypeAdapter(Text)


class NamingSensors(TableSensors):
    """Reads any word unless there are `labels`, and gives each new picture a name of its own."""

    def __init__(
        self,
        protocol: Protocol,
        labels: Collection[str] | None,
        ocr: str,
        familiar: Collection[str],
        met: Collection[str],
        deck: Path | None,
    ) -> None:
        """The subject has `met` pictures of these names, which a new one must not inherit."""
        if labels:
            labels = [*labels, *protocol.labels()]
        super().__init__(
            protocol, labels, ocr, [*familiar, *protocol.labels()], closed=bool(labels)
        )
        self.say: Callable[[str], object] = lambda _: None
        self.deck = deck
        self._names, self._met = set(protocol.pictures), met
        self._own: dict[str, Image] = {}  # the pictures that were named here, and by nobody
        self._unsaved: list[str] = []
        self._is_open = not labels

    def read(self, frame: Image) -> Reading:
        reading = super().read(frame)
        if not self._is_open or len(reading.cards) > MOST_CARDS:
            return reading
        # One at a time, since two of them may be the same picture.
        while (picture := self._new_picture(reading, frame)) is not None:
            names = (f"picture{number}" for number in count(1))
            name = next(each for each in names if each not in self._names and each not in self._met)
            self.enrol(name, picture)
            again = super().read(frame)
            if not any(card.picture == name for card in again.cards):
                self.forget(name)  # it would get another name at every look
                break
            reading, self._own[name] = again, picture
            self._names.add(name)
            self._unsaved.append(name)
            self.say(f"A new picture is now called {name}.")
            if self.deck:
                self.keep()
        return reading

    def shown(self, frame: Image) -> list[Shown]:
        """The cards that have no name from the person, or else a thing, or else a lone card."""
        cards = super().read(frame).cards
        nameless = [card for card in cards if not card.caption or card.picture in self._own]
        known = [card for card in cards if card not in nameless]
        if found := find_shown(nameless, known, frame):
            return found
        face = picture_of(cards[0], frame) if len(cards) == 1 else None
        return [] if face is None else [Shown(face, "card", cards[0])]

    def name(self, shown: Shown, typed: str) -> None:
        """Enrol it, and save it in the deck."""
        try:
            name = _NAME.validate_python(typed)
        except ValidationError:
            raise ScenarioError(f"a name has 1 to {MAX_TEXT} printable characters") from None
        formerly = shown.card.picture if shown.card else None
        replaced = {name, formerly or name} & self._names
        if len(self._names - replaced) >= MAX_PICTURES:
            raise ScenarioError(f"a deck holds {MAX_PICTURES} pictures; begin another --deck")
        for old in replaced:
            self.forget(old)
            self._own.pop(old, None)
        self.enrol(name, shown.picture)
        self._names = self._names - replaced | {name}
        self.say(f"  It is now {name}{', in place of the one before' if name in replaced else ''}.")
        if formerly not in (None, name):
            self.say(f"  What the robot has learned of {formerly} does not carry over to it.")
        if self._store(name, shown.picture, formerly):
            self.keep()
            self.say(f"  Saved in the deck {self.deck}.")

    def keep(self) -> bool:
        """Save the pictures that have names of their own. Gives whether there were any."""
        due = [name for name in self._unsaved if name in self._own]
        self._unsaved = [name for name in due if not self._store(name, self._own[name])]
        return len(due) > len(self._unsaved)

    def _new_picture(self, reading: Reading, frame: Image) -> Image | None:
        new = (card for card in reading.cards if card.doubt == PICTURE and not card.stray)
        pictures = (picture_of(card, frame) for card in new if len(self._names) < MAX_PICTURES)
        return next((picture for picture in pictures if picture is not None), None)

    def _store(self, name: str, picture: Image, formerly: str | None = None) -> bool:
        self.deck = self.deck or unused_deck()
        try:
            store(self.deck, name, picture, formerly)
        except (OSError, ScenarioError, TOMLKitError) as error:
            fault = describe_fault(error) if isinstance(error, OSError) else f"{self.deck}: {error}"
            self.say(f"  {name} is known until you quit, but is not saved: {fault}")
            return False
        return True
