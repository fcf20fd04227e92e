"""Show each shape to the recognisers, and keep the cards that one of them claims."""

from collections.abc import Callable
from itertools import islice
from statistics import median

import cv2
import numpy as np

from perception.faces.color import name_colour
from perception.faces.pictures.face import Match
from perception.faces.pictures.gallery import UNKNOWN, Gallery
from perception.finding.cards import Card, is_on_any
from perception.finding.edgeless import find_marks, has_room
from perception.finding.orientation import MIRROR
from perception.finding.outlines import light_outlines
from perception.finding.things import Thing, find_things
from perception.geometry import Image, Quad

# What lies within an outline of a frame, or None if that is not this recogniser's business.
Recogniser = Callable[[Quad, Image], Match | None]

PANEL = 0.2, 0.6  # of a card, that a picture on it takes; on a tray, a card takes less
GUESSES = 6  # at the outline of a card that has no edge
UNEVEN = 1.25  # the factor by which such a card's breadth may differ from the others'
SLACK = 2.5  # the factor by which the area of one thing on the table may differ from another's


def claim(outlines: list[Quad], frame: Image, gallery: Gallery) -> list[Card]:
    """The cards and things that are recognised, or too like a known one to be read as print."""
    recognisers: list[Recogniser] = [gallery.identify, name_colour] if gallery else [name_colour]
    if not gallery.has_photographs:
        return _claim_cards(outlines, frame, recognisers)
    things = [thing for thing in find_things(frame) if thing.whole]
    # A picture that runs up to its card's edge leaves no region for the edges to enclose.
    solid = filter(None, (thing.outline for thing in things))
    outlines = [*outlines, *solid, *light_outlines(frame)]
    cards = _claim_cards(outlines, frame, recognisers)
    things = [thing for thing in things if not is_on_any(thing.box, cards)]
    known = _claim_things(things, outlines, frame, gallery)
    return [card for card in cards if not is_on_any(card.outline, known)] + known


def claim_rest(cards: list[Card], frame: Image, gallery: Gallery) -> list[Card]:
    """What else lies beside these cards. A printed face without an edge must be of their size."""
    edged = [card for card in cards if card.edged and card.marked]
    peers = [card for card in edged if card.recognised] or edged
    breadth = median(card.outline.breadth for card in peers) if peers else None
    if not (gallery.has_photographs or (gallery and breadth)):
        return []
    # A smaller shape may be the very picture of a card that has no edge.
    taken = [c.outline for c in edged if c.recognised or c.outline.breadth > 0.8 * (breadth or 0)]
    taken += [card.outline for card in cards if card.recognised and not card.edged]
    found: list[Card] = []
    for marks in find_marks(frame, taken, None if gallery.has_photographs else breadth):
        guesses = (outline.scaled(marks.scale) for outline in gallery.outlines_around(marks.ink))
        others = taken + [card.outline for card in found]
        # The table between two cards is a dark mark too, but no card has room there.
        roomy = (guess for guess in guesses if has_room(guess, others))
        if card := _identify_edgeless(list(islice(roomy, GUESSES)), breadth, frame, gallery):
            found.append(card)
    return found + _unknown_things(cards + found, frame)


def _unknown_things(cards: list[Card], frame: Image) -> list[Card]:
    """Beside an enrolled thing, one of its size is no clutter: it must keep its place."""
    matches = ((card, card.match) for card in cards if card.match)
    known = [card.outline for card, match in matches if match.face and match.face.photographed]
    taken = [card for card in cards if card.match or (card.edged and card.marked)]
    taken += [card for card in cards if card.line and card.line.readable and card.line.is_word]
    found = []
    for thing in find_things(frame) if known else ():
        is_sized = any(1 / SLACK < thing.box.area / other.area < SLACK for other in known)
        is_free = all(thing.box.share_in(card.outline) < 0.3 for card in taken)
        if thing.whole and is_sized and is_free:
            found.append(claimed(thing.box, frame, Match(None, UNKNOWN), edged=False))
    return found


def claim_turned(card: Card, frame: Image, gallery: Gallery) -> Card:
    """The card, with the face that it shows if it lies another way round."""
    if card.recognised or not (card.edged and card.marked):
        return card
    outlines = (card.outline.turned(quarters) for quarters in (1, 2, 3))
    turned = (gallery.identify(outline, frame, printed_only=True) for outline in outlines)
    matches = [match for match in turned if match and match.face]
    if len({match.face for match in matches}) == 1:
        return claimed(card.outline, frame, matches[0])
    # One card cannot tell a mirroring camera from a mirrored figure, but the person can.
    reflected = gallery.has_photographs and gallery.identify(MIRROR.corners(card.outline), frame)
    if reflected and reflected.face and reflected.face.photographed:
        doubt = f"it is a mirror image of {reflected.face.caption}; if all are, add --mirror"
        return claimed(card.outline, frame, Match(None, doubt))
    return card


def _claim_cards(outlines: list[Quad], frame: Image, recognisers: list[Recogniser]) -> list[Card]:
    known: list[Card] = []
    doubtful: list[Card] = []
    # The largest first, so that no part of a picture is taken for a card.
    for outline in sorted(outlines, key=lambda outline: -outline.area):
        if is_on_any(outline, known):
            continue
        match = next(filter(None, (each(outline, frame) for each in recognisers)), None)
        if not match or (match.face and match.face.photographed and _is_panel(outline, outlines)):
            continue
        (known if match.sure else doubtful).append(claimed(outline, frame, match))
    for card in doubtful:
        bears_another = any(is_on_any(other.outline, [card]) for other in known)
        if not (bears_another or is_on_any(card.outline, known)):
            known.append(card)
    return known


def _is_panel(shape: Quad, outlines: list[Quad]) -> bool:
    """Whether it is a picture with a card all round it, which may show more."""
    framed = shape.grown(0.05 * shape.breadth)
    least, most = PANEL
    sized = (outline for outline in outlines if least < shape.area / outline.area < most)
    return any(framed.share_in(outline) > 0.99 for outline in sized)


def _claim_things(
    things: list[Thing], outlines: list[Quad], frame: Image, gallery: Gallery
) -> list[Card]:
    cards = []
    for thing in things:
        match = gallery.identify_thing(thing.cut_out(frame))
        # A word card must not go unread for a vague likeness to a box.
        if match and (match.sure or not thing.outline) and not _is_panel(thing.box, outlines):
            said = match if thing.alone else Match(None, "it lies too near something else")
            cards.append(claimed(thing.box, frame, said, edged=False))
    return cards


def _identify_edgeless(
    guesses: list[Quad], breadth: float | None, frame: Image, gallery: Gallery
) -> Card | None:
    matches = []
    for outline in guesses:
        if match := gallery.identify(outline, frame):
            is_usual = breadth and 1 / UNEVEN < outline.breadth / breadth < UNEVEN
            if is_usual or (match.face and match.face.photographed):
                matches.append((outline, match))
    if not matches:
        return None
    outline, match = max(matches, key=lambda pair: pair[1].sure)
    faces = {each.face.caption: each.face for _, each in matches if each.face}
    # Only the edge tells a small picture from a large one that is further off.
    if len(faces) > 1 or any("size" in face.dimensions for face in faces.values()):
        match = Match(None, "its edge does not show against the table")
    return claimed(outline, frame, match, edged=False)


def claimed(outline: Quad, frame: Image, match: Match, edged: bool = True) -> Card:
    # By its lightest parts, since a picture may be dark, and a thing's box is partly the table.
    face = cv2.cvtColor(outline.rectify(frame, 24), cv2.COLOR_BGR2GRAY)
    return Card(outline, None, float(np.percentile(face, 85)), edged, match)
