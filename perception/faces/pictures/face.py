"""A card or a thing of the deck, and what a recogniser makes of a shape that may be one."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from perception.geometry import Image
from perception.reading import CardReading

Box = tuple[float, float, float, float]  # left, top, right, bottom, in the card's height


@dataclass(frozen=True, eq=False)
class Face:
    """What a card looks like, and what to report when it is seen."""

    pixels: Image = field(repr=False)  # BGR from edge to edge, or BGRA for a thing that is no card
    names: tuple[str, ...]  # its word or picture, or the two of a compound
    sensor: str = "picture"  # or "ocr"
    ground: str | None = None  # the colour under its print
    dimensions: tuple[str, ...] = ()  # along which it is to be measured
    slots: tuple[Box, ...] = ()  # where a measured picture, or a copy of it, may be
    plain: bool = False  # print that is left to OCR, and known only so as not to be mistaken
    spelled: bool = False  # print that OCR may read too, if it is in some other typeface
    photographed: bool = False  # as it was seen once, and not as we print it

    @property
    def is_a_thing(self) -> bool:
        return bool(self.pixels.shape[2] == 4)

    @property
    def caption(self) -> str:
        name = " + ".join(self.names)
        return f"{name} on {self.ground}" if self.ground else name

    def is_same_stimulus(self, other: "Face") -> bool:
        return (self.caption, self.sensor) == (other.caption, other.sensor)


class Match(NamedTuple):
    """The face or the colour that a card shows, or else why that cannot be told."""

    face: Face | None
    doubt: str | None = None
    amounts: tuple[tuple[str, float], ...] = ()  # by dimension
    color: str | None = None

    @property
    def sure(self) -> bool:
        return self.doubt is None

    def told(self, card: CardReading) -> CardReading:
        """The reading of a card, with what its face shows filled in."""
        if not (face := self.face):
            return replace(card, color=self.color)
        name = " + ".join(face.names)
        return replace(
            card,
            text=name if face.sensor == "ocr" else None,
            picture=name if face.sensor == "picture" else None,
            parts=face.names if len(face.names) > 1 else (),
            color=face.ground,
            amounts=self.amounts,
        )
