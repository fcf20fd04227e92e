"""What a person lays down or holds up to be enrolled, cut out of the frame."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2

from perception.faces.ink.sheet import is_crossed
from perception.finding.edgeless import find_marks
from perception.finding.outlines import CARD_LIKE, fit_outline, light_outlines
from perception.finding.things import Thing
from perception.geometry import SQUARE, Image, Quad
from perception.reading import CardReading
from perception.recognising.enrolling import (
    picture_of_card,
    picture_of_thing,
    prominence,
    shown_things,
)

PAPER = 0.2  # of a drawing's length, that is kept all round it where its sheet shows no edge
PEN = 0.2  # of the paper's light, that a drawn line takes and the grain of a table does not
UNCOVERED = 0.8  # of a card, that the fingers which hold it leave in view


class Shown(NamedTuple):
    """A picture to enrol, and what the sensors made of it."""

    picture: Image
    kind: str  # card, thing or drawing
    card: CardReading | None = None


def picture_of(card: CardReading, frame: Image) -> Image | None:
    """Its face, unless that is blank or a finger lies on it."""
    outline = Quad.of(card.outline)
    return None if is_crossed(outline, frame) else _face(outline, frame)


def find_shown(
    nameless: Sequence[CardReading], known: Sequence[CardReading], frame: Image
) -> list[Shown]:
    """The nameless cards, and the most prominent thing unless a card outshines it.

    The sensors take any print on a toy for a card, so only its silhouette can tell.
    """
    taken = [Quad.of(card.outline) for card in known]
    things = [thing for thing in shown_things(frame) if not _meets(thing.box, taken)]
    held = [outline for thing in things if (outline := _held_card(thing))]
    toys = [thing for thing in things if thing.solid and not _held_card(thing)]
    cards: dict[Quad, CardReading | None] = {}
    for card in nameless:
        outline = Quad.of(card.outline)
        is_whole = card.picture or any(map(outline.coincides, held))
        is_a_part = _meets(outline, [*held, *(toy.box for toy in toys)])
        if not card.stray and (is_whole or not (is_a_part or _is_faint(outline, frame))):
            cards[outline] = card
    if unseen := [outline for outline in held if not _meets(outline, list(cards))]:
        cards[max(unseen, key=lambda outline: prominence(outline, frame))] = None
    faces = {outline: _face(outline, frame) for outline in cards}
    marked = {outline: face for outline, face in faces.items() if face is not None}
    shown = [Shown(face, "card", cards[outline]) for outline, face in marked.items()]
    toys = [thing for thing in things if thing.solid and not _meets(thing.box, list(marked))]
    toy = max(toys, key=lambda toy: prominence(toy.box, frame), default=None)
    if toy and all(prominence(toy.box, frame) > prominence(card, frame) for card in marked):
        shown.append(Shown(picture_of_thing(toy, frame), "thing"))
    return shown or _drawing(taken, frame)


def _face(outline: Quad, frame: Image) -> Image | None:
    """An outline may take in a sliver of the table, which must not become a part of the face."""
    truer = (each for each in light_outlines(frame, CARD_LIKE) if each.coincides(outline))
    return picture_of_card(next(truer, outline), frame)


def _is_faint(outline: Quad, frame: Image) -> bool:
    return picture_of_card(outline, frame, PEN) is None


def _held_card(thing: Thing) -> Quad | None:
    hull = cv2.convexHull(thing.contour)
    outline = fit_outline(hull, cv2.contourArea(hull), CARD_LIKE)
    is_a_card = outline and outline.squareness > SQUARE and thing.area > UNCOVERED * outline.area
    return outline if is_a_card else None


def _drawing(taken: list[Quad], frame: Image) -> list[Shown]:
    """On a sheet that is as white as the table, or larger than the view."""
    boxes = [marks.box for marks in find_marks(frame, taken, None)]
    if not boxes:
        return []
    box = max(boxes, key=lambda box: prominence(box, frame))
    picture = picture_of_card(box.grown(PAPER * max(box.width, box.height)), frame, PEN)
    return [] if picture is None else [Shown(picture, "drawing")]


def _meets(shape: Quad, others: Sequence[Quad]) -> bool:
    return any(max(shape.share_in(other), other.share_in(shape)) > 0.5 for other in others)
