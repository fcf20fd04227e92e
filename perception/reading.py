"""What the sensors report. Plain values: nothing here loads OpenCV or Tesseract."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import permutations
from typing import NamedTuple, Self

ENGINES = ("tesserocr", "pytesseract")

Point = tuple[float, float]


class PerceptionError(Exception):
    """The sensors cannot work. The message names the cause and the mend."""


def event(location: str, value: str | tuple[str, ...], sensor: str = "ocr") -> str:
    """The Narsese event that says that `sensor` found `value`, or two values, at `location`.

    Args:
        location: The card's place.
        value: What the card shows, or the two parts of a compound.
        sensor: What read it.

    Returns:
        A line for `agent.Reasoner.tell`. Any text is quoted, and so stays one term.

    Example:
        >>> event("left", "ice cream")
        '<(left * "ice cream") --> (loc * ocr)>. :|:'
    """
    found = _name(value) if isinstance(value, str) else f"({' * '.join(map(_name, value))})"
    return f"<({_name(location)} * {found}) --> (loc * {_name(sensor)})>. :|:"


def _name(text: str) -> str:
    return text if re.fullmatch(r"\w+", text) else json.dumps(text, ensure_ascii=False)


# For each dimension, the relation of a card to one that has less, and to one that has as much.
DIMENSIONS = {
    "size": ("larger", "as_large"),
    "number": ("more_numerous", "as_numerous"),
    "brightness": ("brighter", "as_bright"),
}


class PhysicalRelation(NamedTuple):
    """What is seen on one card, set beside what is seen on another.

    Example:
        >>> PhysicalRelation("left", "sample", "larger").event
        '<(left * sample) --> larger>. :|:'
    """

    place: str
    other: str
    name: str

    @property
    def event(self) -> str:
        return f"<({_name(self.place)} * {_name(self.other)}) --> {self.name}>. :|:"

    @property
    def dimension(self) -> str:
        return next(each for each, names in DIMENSIONS.items() if self.name in names)

    @classmethod
    def among(cls, amounts: Mapping[str, float], dimension: str) -> Iterator["PhysicalRelation"]:
        """The relations among cards that have these exact amounts, by their places."""
        more, as_much = DIMENSIONS[dimension]
        for place, other in permutations(amounts, 2):
            if amounts[place] >= amounts[other]:
                yield cls(place, other, more if amounts[place] > amounts[other] else as_much)


@dataclass(frozen=True)
class CardReading:
    """One card in a frame.

    Example:
        >>> with Sensors() as sensors:
        ...     card = sensors.read(cv2.imread("table.png")).cards[0]
        >>> card.location, card.text, len(card.outline)
        ('sample', 'A1', 4)
    """

    location: str | None
    """Its place, or None where the cards form no trial layout."""
    text: str | None
    """Its most prominent print, or None if that is not certain."""
    outline: tuple[Point, ...]
    """Four corners in pixels, clockwise from the top left."""
    doubt: str | None = None
    """Why there is no text, picture or colour."""
    color: str | None = None
    """The name of its colour, if it is a colour card or has print on one."""
    stray: bool = False
    """Whether it lies well away from the others, which form a layout without it."""
    picture: str | None = None
    """The name of the deck's picture that it shows, if that is certain."""
    parts: tuple[str, ...] = ()
    """Of a compound: its two words or pictures. Its text or picture is then `A1 + B1`."""
    amounts: tuple[tuple[str, float], ...] = ()
    """What was measured on it, by dimension."""
    traits: tuple[tuple[str, str], ...] = ()
    """What the user's own sensors say of it, each with its name."""

    @property
    def ground(self) -> str | None:
        """The colour under its print."""
        return self.color if self.text else None

    @property
    def caption(self) -> str | None:
        """All that it shows, in words. None if it was not read."""
        name = self.text or self.picture or self.color
        return f"{name} on {self.ground}" if self.ground else name

    @property
    def sensed(self) -> tuple[str, str, str] | None:
        """Its location, value and sensor, if all are known."""
        if self.location and self.text:
            return self.location, self.text, "ocr"
        if self.location and self.picture:
            return self.location, self.picture, "picture"
        if self.location and self.color:
            return self.location, self.color, "color"
        return None

    @property
    def events(self) -> list[str]:
        """One for what it shows, and then one for the colour under that and for each trait."""
        if not self.sensed:
            return []
        location, value, sensor = self.sensed
        shown = event(location, self.parts or value, sensor)
        ground = [event(location, self.ground, "color")] if self.ground else []
        return [shown, *ground, *(event(location, word, name) for name, word in self.traits)]


@dataclass(frozen=True)
class Reading:
    """The cards in a frame, top to bottom and left to right.

    Example:
        >>> with Sensors() as sensors:
        ...     reading = sensors.read(cv2.imread("table.png"))
        >>> reading.certain, reading.events[0]
        (True, '<(sample * A1) --> (loc * ocr)>. :|:')
    """

    cards: tuple[CardReading, ...]
    mirrored: bool = False
    """Whether the frame had to be flipped from left to right before it could be read."""
    rotation: int = 0
    """The degrees by which it then had to be turned clockwise."""
    on_mat: bool = False
    """Whether a printed mat gave the places."""
    relations: tuple[PhysicalRelation, ...] = ()
    """Which card has more than which, or as much, along each dimension that was measured."""

    def with_cards(self, cards: Iterable[CardReading]) -> Self:
        """The same reading with these cards, and the relations among those that have a place."""
        cards = tuple(cards)
        amounts: dict[str, dict[str, float]] = defaultdict(dict)
        for card in cards:
            for dimension, amount in card.amounts:
                if card.location:
                    amounts[dimension][card.location] = amount
        found = (r for name in amounts for r in PhysicalRelation.among(amounts[name], name))
        return replace(self, cards=cards, relations=tuple(sorted(found)))

    @property
    def certain(self) -> bool:
        """Whether there are cards, and each but a stray has a location and was read."""
        return bool(self.events) and all(card.sensed or card.stray for card in self.cards)

    @property
    def notes(self) -> list[str]:
        """What was put right or left out, in words for the person at the table."""
        notes = []
        for card in self.cards:
            if card.stray:
                name = card.caption or f"a card ({card.doubt})"
                notes.append(f"{name} is a stray, and is left out")
        faults = ["mirrored"] if self.mirrored else []
        if self.rotation:
            faults.append("upside down" if self.rotation == 180 else "on its side")
        if faults:
            notes.append(
                f"the picture is {' and '.join(faults)}, and was put right; "
                "--mirror and --rotate set a camera right for good"
            )
        return notes

    @property
    def events(self) -> list[str]:
        """Those of each card that has a location and was read, and then the relations."""
        shown = [line for card in self.cards for line in card.events]
        return shown + [relation.event for relation in self.relations]
