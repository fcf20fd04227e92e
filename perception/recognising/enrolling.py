"""From one photograph of a card or a thing, to the faces by which it is known again."""

from dataclasses import replace
from math import dist

import cv2
import numpy as np

from perception.faces.noise import BEYOND_NOISE
from perception.faces.pictures.face import Face
from perception.faces.pictures.gallery import BLANK
from perception.faces.pictures.template import INSIDE, blurred, from_above, grey, ink_on
from perception.finding.cards import SEARCH_SIZE, is_in_view
from perception.finding.outlines import CARD_LIKE, light_outlines, search_outlines
from perception.finding.things import Thing, find_things, foreground, things_in
from perception.geometry import SQUARE, Image, Quad, shrink
from perception.recognising.hands import without_arms, without_fingers

LARGEST = 512  # pixels on the long side of a picture that is kept
BORDERED = 0.65  # of a card, that lies within its border at least
MOST_TRACINGS = 3
CLOSE_UP = 0.15  # of a photograph, from which its subject may pass for the table
LEAST = 0.004  # of a photograph, that its subject takes


def faces_in(photograph: Image, name: str) -> list[Face]:
    """The photograph may have been cut to the card's edge, or else show its subject on a table.

    A figure on a card cannot be told from a toy on a table, so both are kept.
    """
    photograph, _ = shrink(photograph, SEARCH_SIZE)
    if photograph.shape[2] == 4:
        is_opaque = photograph[..., 3] > 127
        if LEAST < is_opaque.mean() < CARD_LIKE:
            return [Face(photograph, (name,), photographed=True)]
        photograph = np.where(is_opaque[..., None], photograph[..., :3], 255).astype(np.uint8)
    pictures = photograph, *_subjects(photograph)
    return [Face(picture, (name,), photographed=True) for picture in pictures]


def picture_of_card(outline: Quad, frame: Image, faintest: float = BLANK) -> Image | None:
    """The card from above, unless it has no ink that deep."""
    ink = grey(ink_on(from_above(outline, frame)))
    if blurred(ink, 1)[INSIDE].max() < faintest:
        return None
    scale = min(1, LARGEST / max(outline.width, outline.height))
    return without_fingers(outline, frame, round(scale * outline.height))


def shown_things(frame: Image) -> list[Thing]:
    """Those that lie on the table, and those that a hand holds over it."""
    small, scale = shrink(frame, SEARCH_SIZE // 2)
    mask = foreground(small)
    lying = [thing for thing in things_in(mask, scale) if thing.whole]
    freed = [thing for thing in things_in(without_arms(mask, small), scale) if thing.whole]
    held = [each for each in freed if all(each.box.share_in(other.box) < 0.5 for other in lying)]
    return held + lying


def picture_of_thing(thing: Thing, frame: Image) -> Image:
    """With a clear margin, by which even a square thing is told from a card."""
    picture, _ = shrink(thing.cut_out(frame), LARGEST)
    margin = max(picture.shape) // 20
    return np.pad(picture, ((margin, margin), (margin, margin), (0, 0)))


def prominence(shape: Quad, picture: Image) -> float:
    """What is shown is large, and near the middle."""
    height, width = picture.shape[:2]
    middle = width / 2, height / 2
    off_centre = dist(shape.centre, middle) / dist((0, 0), middle)
    return float(shape.area * (1 - off_centre) ** 2)


def _subjects(photograph: Image) -> list[Image]:
    """The thing that it is a photograph of, or the card with and without any border."""
    least = LEAST * photograph.shape[0] * photograph.shape[1]
    things = [thing for thing in _things(photograph) if thing.area > least]
    thing = max(things, key=lambda each: prominence(each.box, photograph), default=None)
    cards = [card for card in _cards(photograph, things) if card.area > least]
    if thing:  # a card is most of that thing, or else the paper around it
        due = (0.6 if thing.alone else 1.5) * prominence(thing.box, photograph)
        cards = [card for card in cards if prominence(card, photograph) > due]
    if outer := max(cards, key=lambda card: prominence(card, photograph), default=None):
        pictures = (picture_of_card(outline, photograph) for outline in _tracings(outer, cards))
        if marked := [picture for picture in pictures if picture is not None]:
            return marked
    return [picture_of_thing(thing, photograph)] if thing and thing.solid and thing.alone else []


def _tracings(card: Quad, outlines: list[Quad]) -> list[Quad]:
    """The ways in which its edge was traced. The next photograph may take any of them."""
    kept: list[Quad] = []
    for outline in sorted(outlines, key=lambda outline: -outline.squareness):
        is_its_own = outline.share_in(card) > 0.9 and outline.area > BORDERED * card.area
        shares = (min(outline.share_in(other), other.share_in(outline)) for other in kept)
        if is_its_own and all(share < CARD_LIKE for share in shares):
            kept.append(outline)
    return kept[:MOST_TRACINGS]


def _cards(photograph: Image, things: list[Thing]) -> list[Quad]:
    shades = cv2.cvtColor(photograph, cv2.COLOR_BGR2GRAY)
    searches = search_outlines(photograph, shades, fullness=CARD_LIKE)
    outlines = [outline for found in searches for outline in found]
    outlines += light_outlines(photograph, CARD_LIKE)
    outlines = [outline for outline in outlines if is_in_view(outline, shades)]
    outlines += filter(None, (thing.outline for thing in things))
    return [outline for outline in outlines if outline.squareness > SQUARE]


def _things(photograph: Image) -> list[Thing]:
    """A photograph may be cut so close that a plain table shows only along its border."""
    border = np.concatenate([*photograph[[0, -1]], photograph[:, 0], photograph[:, -1]])
    table = np.median(border, axis=0)
    is_plain = np.percentile(np.abs(border - table).max(axis=1), 75) <= BEYOND_NOISE / 2
    is_close = np.mean(np.abs(photograph - table).max(axis=2) > 2 * BEYOND_NOISE) > CLOSE_UP
    if not (is_plain and is_close):
        return shown_things(photograph)
    margin = max(photograph.shape) // 2
    margins = margin, margin, margin, margin
    wider = cv2.copyMakeBorder(photograph, *margins, cv2.BORDER_CONSTANT, value=table.tolist())
    return [replace(each, contour=(each.contour - margin).clip(0)) for each in find_things(wider)]
