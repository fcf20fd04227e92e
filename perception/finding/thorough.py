"""The thorough way to find cards: look for print first, and then for the edge around each label."""

from dataclasses import replace
from itertools import combinations, islice
from statistics import median

import cv2
import numpy as np

from perception.faces.ink.cover import is_centred
from perception.faces.ink.lifting import Print, lift_line
from perception.faces.ink.line import SHADED, SIDEWAYS
from perception.faces.ink.spotting import glyphs_outside
from perception.finding.cards import (
    CROWD,
    LEAST_PRINT,
    MOST_CARDS,
    SEARCH_SIZE,
    Card,
    distinct,
    is_in_view,
    is_on_any,
    lies_on,
    untangle,
)
from perception.finding.labels import find_labels
from perception.finding.outlines import search_outlines
from perception.geometry import Image, Quad, shrink

SMALL_PRINT = 14  # pixels of a line's box in the small copy; less calls for a larger copy
PEER = 0.6  # of a label's prominence, from which other print is another card's label
HUGE = 0.2  # of the picture's shorter side; broken print of this height is a thing on the table
SOLID = 0.35  # a weight of stroke that a mug or a dot on a cloth has, and no print
USUAL_INK = 0.6  # its contrast, where no card has print to show it
BOLD_LIGHT_PRINT = 0.9  # a contrast that the white print of the mat does not reach


def search_cards(
    frame: Image, grey: Image, boxes: list[Quad], outlines: list[Quad], known: list[Card]
) -> list[Card]:
    """The `known` cards, and all else that may be one. The `boxes` lie around lines of print."""
    edged = [card for card in known if card.edged]
    edgeless = [card for card in known if not card.edged]
    boxes = [box for box in boxes if not is_on_any(box, known)]
    outlines = [outline for outline in outlines if not _overlaps_any(outline, _of(known))]
    labels = find_labels(boxes, outlines, grey)[:MOST_CARDS]
    loose: list[Print] = []
    for label in labels:
        if any(label.lies_in(card.outline) for card in edged):
            continue
        if outline := _edge(label, outlines, labels):
            edged.append(Card.bearing(label, outline, frame, edged=True))
        else:
            loose.append(label)
    cards = edged + edgeless + _without_edges(loose, edged, frame)
    cards += _without_labels(outlines, cards, frame, grey)
    remains = _remains([card for card in cards if card.marked], edged, frame, grey)
    broken = [card.outline for card in remains]
    whole = [card for card in cards if card.marked or not _overlaps_any(card.outline, broken)]
    return whole + remains


def all_outlines(frame: Image, boxes: list[Quad], noise: float) -> list[Quad]:
    """From the clearest edges to the faintest. `noise` is the frame's, before it was calmed."""
    small, scale = shrink(frame, SEARCH_SIZE)
    if boxes and median(box.breadth for box in boxes) < SMALL_PRINT * scale:
        small, scale = shrink(frame, 2 * SEARCH_SIZE)
    outlines = []
    for quads in search_outlines(small, cv2.cvtColor(small, cv2.COLOR_BGR2GRAY), noise / scale):
        largest = sorted(quads, key=lambda quad: -quad.area)[:MOST_CARDS]
        outlines += [quad.scaled(scale) for quad in largest]
    return distinct(outlines)


def _without_labels(
    outlines: list[Quad], cards: list[Card], frame: Image, grey: Image
) -> list[Card]:
    """Colours, figures and blanks, which have only their edges to be found by."""
    taken = [card.outline for card in cards]
    # Where only the panel of a label was traced, the rest of its card is no further card.
    taken += [outline.padded(0, 1.5) for outline in taken if outline.elongation > 2.6]
    free = [outline for outline in outlines if not _overlaps_any(outline, taken)]
    found = untangle([Card.within(outline, frame, grey) for outline in free[:MOST_CARDS]])
    if cards or any(card.marked for card in found):
        return found
    # On a bare table, what a shadow cuts out of the picture's corner is no blank card.
    return [card for card in found if is_in_view(card.outline, grey)]


def _remains(cards: list[Card], edged: list[Card], frame: Image, grey: Image) -> list[Card]:
    """What a hand or a shadow leaves of a card that has no whole edge: some ink on paper."""
    if not edged or len(cards) > CROWD:
        return []
    small, scale = shrink(grey, SEARCH_SIZE)
    table = float(np.median(small))
    ink = median([card.line.contrast for card in edged if card.line] or [USUAL_INK])
    found: list[Card] = []
    glyphs = glyphs_outside([card.outline.scaled(1 / scale) for card in cards], small)
    for glyph in islice(glyphs, MOST_CARDS):
        label = lift_line(glyph.scaled(scale).grown(scale), grey)
        if label and not any(label.lies_in(card.outline) for card in found):
            around = float(np.median(label.box.grown(0.4 * label.height).rectify(grey, 16)))
            unlike_paper = min(abs(around - card.brightness) for card in edged)
            on_paper = unlike_paper < max(0.5 * abs(around - table), 0.08 * around)
            if on_paper and label.line.contrast > 0.7 * ink:
                found += map(_suspected, _without_edges([label], edged, frame))
    return [card for card in found if all(card.outline.share_in(c.outline) < 0.1 for c in cards)]


def _suspected(card: Card) -> Card:
    """Something kept both the edges and the detector from it, so its label may not be whole."""
    assert card.label
    return replace(card, label=card.label.flawed(card.label.line.flaw or SHADED))


def _edge(label: Print, outlines: list[Quad], labels: list[Print]) -> Quad | None:
    """The outline of a label's card: the largest around it that is no tray and no two cards."""
    peers = [
        other
        for other in labels
        if other is not label and other.prominence > PEER * label.prominence
    ]
    beside = [outline for outline in outlines if not _overlap(outline, label.box)]
    around = [
        outline
        for outline in outlines
        if label.lies_in(outline)
        and outline.area > 1.5 * label.box.area
        and label.height > LEAST_PRINT * outline.breadth
        and not any(peer.lies_in(outline) for peer in peers)
        and not _is_table(outline, beside)
    ]
    cards = [outline for outline in around if not any(lies_on(o, outline) for o in around)]
    # A card's outline may have taken in a patch of the table, which puts its label off centre.
    centred = [outline for outline in cards if is_centred(label, outline)]
    return max(centred or cards, key=lambda outline: outline.area, default=None)


def _is_table(outline: Quad, outlines: list[Quad]) -> bool:
    """Whether two shapes of one size lie on it side by side."""
    shapes = [o for o in outlines if o.area > 0.01 * outline.area and lies_on(o, outline)]
    return any(
        0.85 < one.area / other.area < 1.18 and not _overlap(one, other)
        for one, other in combinations(shapes, 2)
    )


def _without_edges(labels: list[Print], edged: list[Card], frame: Image) -> list[Card]:
    """The cards whose edges cannot be traced: white on white, or touching one another."""
    cards = []
    for label in labels:
        box, line = label.box, label.line
        if line.weight > SOLID or (line.light and line.contrast < BOLD_LIGHT_PRINT):
            continue
        if edged:
            width = median(card.outline.width for card in edged)
            height = median(card.outline.height for card in edged)
            if not LEAST_PRINT < label.height / min(width, height) < 0.8:
                continue
            if label.line.flaw == SIDEWAYS:
                width, height = max(width, height), min(width, height)
            outline = Quad.around(box.centre, width, height, box.rightward)
        else:
            outline = box.grown(label.height)
        card = Card.bearing(label, outline, frame, edged=False)
        is_broken = card.line and card.line.flaw
        is_huge = label.height > HUGE * min(frame.shape[:2])
        if not (is_broken and is_huge):
            cards.append(card)
    return cards


def _of(cards: list[Card]) -> list[Quad]:
    return [card.outline for card in cards]


def _overlap(one: Quad, other: Quad) -> bool:
    return max(one.share_in(other), other.share_in(one)) > 0.4


def _overlaps_any(one: Quad, others: list[Quad]) -> bool:
    return any(_overlap(one, other) for other in others)
