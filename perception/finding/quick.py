"""The quick way to find cards: by their clear edges."""

import cv2

from perception.faces.ink.spotting import glyphs_outside
from perception.finding.cards import (
    CROWD,
    LEAST_PRINT,
    SEARCH_SIZE,
    Card,
    distinct,
    is_in_view,
    is_on_any,
    untangle,
)
from perception.finding.outlines import search_outlines
from perception.geometry import Image, Quad, shrink


def clear_outlines(frame: Image) -> list[Quad]:
    small, scale = shrink(frame, SEARCH_SIZE)
    clearest = next(search_outlines(small, cv2.cvtColor(small, cv2.COLOR_BGR2GRAY)))
    return distinct([quad.scaled(scale) for quad in clearest])


def find_plain_cards(
    frame: Image, grey: Image, outlines: list[Quad], known: list[Card]
) -> list[Card]:
    """The `known` cards and the others, if each of those has a clear edge and one label.

    If not, or if other print shows, there are none, and the thorough search is due.
    """
    outlines = [outline for outline in outlines if not is_on_any(outline, known)]
    if len(outlines) > 2 * CROWD:
        return []
    cards = untangle(known + [Card.within(outline, frame, grey) for outline in outlines])
    if not 0 < len(cards) <= CROWD or not all(_is_plain(card, grey) for card in cards):
        return []
    small_grey, scale = shrink(grey, SEARCH_SIZE)
    marked = [card.outline.scaled(1 / scale) for card in cards if card.marked]
    tones = [small_grey]
    if any(card.line and card.line.light for card in cards):
        tones.append(cv2.bitwise_not(small_grey))
    other_print = any(any(glyphs_outside(marked, tone)) for tone in tones)
    return [] if other_print else cards


def _is_plain(card: Card, grey: Image) -> bool:
    if not (label := card.label):
        return card.marked or is_in_view(card.outline, grey)
    large = label.height > LEAST_PRINT * card.outline.height
    return is_in_view(card.outline, grey) and label.alone and large
