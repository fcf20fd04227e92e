"""A card as a search finds it, and what both searches need to tell cards from other shapes."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from perception.faces.ink.cover import find_cover
from perception.faces.ink.lifting import Print, lift_face
from perception.faces.ink.line import Line
from perception.faces.ink.neighbours import Labelled, compared
from perception.faces.pictures.face import Match
from perception.geometry import Image, Quad

SEARCH_SIZE = 640  # pixels on the long side, at least; outlines need less detail than print
MOST_CARDS = 100
CROWD = 12  # shapes; among more, some card is sure to have lost its edge
BORDER = 5  # pixels; a card that comes this near to the picture's edge may go on beyond it
LEAST_PRINT = 0.08  # of the height of its card; a shape that is larger is a tray or a mat


@dataclass(frozen=True, eq=False)
class Card:
    """A shape that may be a card, with any print on it, which is not yet read."""

    outline: Quad
    label: Print | None
    brightness: float
    edged: bool = True
    """False where only the print was seen, and the outline is an estimate."""
    match: Match | None = None
    """What a recogniser made of it, in which case it has no label."""

    @classmethod
    def bearing(cls, label: Print | None, outline: Quad, frame: Image, edged: bool) -> "Card":
        """The card in a BGR frame, with a flaw in its label if a part of that may be hidden."""
        if label and not label.line.flaw:
            label = label.flawed(find_cover(label, outline if edged else None, frame))
        paper = outline if edged or not label else label.box.padded(0.4, 0.4)
        face = cv2.cvtColor(paper.rectify(frame, 16), cv2.COLOR_BGR2GRAY)
        return cls(outline, label, cv2.mean(face)[0], edged)

    @classmethod
    def within(cls, outline: Quad, frame: Image, grey: Image) -> "Card":
        """Whatever an outline holds: print or nothing."""
        return cls.bearing(lift_face(outline, grey), outline, frame, edged=True)

    @property
    def line(self) -> Line | None:
        return self.label.line if self.label else None

    @property
    def marked(self) -> bool:
        """Whether it bears print, a colour or a picture."""
        return bool(self.label or self.match)

    @property
    def recognised(self) -> bool:
        """Whether it is surely a colour, or one of the deck's known faces."""
        return bool(self.match and self.match.sure)


def is_on_any(shape: Quad, cards: list[Card]) -> bool:
    return any(shape.share_in(card.outline) > 0.5 for card in cards)


def among_neighbours(cards: list[Card]) -> list[Card]:
    """The same cards, once each has been set beside the others to tell whether it is whole."""
    seen = {card: Labelled(card.label, card.outline) for card in cards if card.label and card.edged}
    labels = dict(zip(seen, compared(list(seen.values())), strict=True))
    return [replace(card, label=labels[card]) if card in labels else card for card in cards]


def is_in_view(outline: Quad, grey: Image) -> bool:
    """Whether the shape has edges of its own all round, and none of the picture's."""
    corners, far = outline.corners, np.subtract(grey.shape[::-1], BORDER)
    return bool((corners > BORDER).all() and (corners < far).all())


def distinct(outlines: list[Quad]) -> list[Quad]:
    """The outlines without those that repeat an earlier one."""
    kept: list[Quad] = []
    for outline in outlines:
        if not any(outline.coincides(known) for known in kept):
            kept.append(outline)
    return kept


def untangle(candidates: list[Card]) -> list[Card]:
    """Keep one of shapes that overlap: a card, not the tray under it or a panel printed on it."""
    cards: list[Card] = []
    for card in sorted(candidates, key=lambda card: (not card.marked, -card.outline.area)):
        covered = any(card.outline.share_in(kept.outline) > 0.4 for kept in cards)
        if not covered and not any(_bears(card, other) for other in candidates):
            cards.append(card)
    return cards


def _bears(support: Card, card: Card) -> bool:
    if not (card.marked and lies_on(card.outline, support.outline)):
        return False
    is_fainter = card.line and support.line and card.line.contrast <= 0.7 * support.line.contrast
    return not is_fainter and card.brightness > 0.85 * support.brightness


def lies_on(card: Quad, support: Quad) -> bool:
    """Whether one shape is a card on the other, and not a panel that is printed on it."""
    return card.area < 0.4 * support.area and card.elongation < 2.6 and card.share_in(support) > 0.9
