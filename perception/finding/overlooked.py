"""A last look for cards that show neither a clear edge nor clear print, as in blur and shade.

They cannot be read. But without them, the other cards would pass for a whole trial.
"""

from collections.abc import Iterator
from statistics import median

import cv2
import numpy as np

from perception.faces.noise import BEYOND_NOISE
from perception.finding.cards import CROWD, SEARCH_SIZE, Card, is_in_view
from perception.finding.edgeless import OVERLAP
from perception.geometry import Image, Quad, blacked_out, shrink, square

LIGHTER = 1.3  # how many times as light as the table around it paper is, in any light
SLACK = 1.2  # the factor by which a side of one card may differ from another's
ROUND = 0.84  # of its box, that a mug or a plate fills at most; two cards in a row may too


def find_overlooked(cards: list[Card], grey: Image) -> list[Card]:
    """The patches of paper beside these cards that could be further ones."""
    peers = [card for card in cards if card.edged and card.marked]
    if not peers or len(cards) > CROWD:
        return []
    small, scale = shrink(grey, SEARCH_SIZE // 4)
    small = cv2.medianBlur(small, 3)  # or specks of noise fray a patch
    light = median(card.brightness for card in peers)
    if light < cv2.mean(small)[0]:  # among dark cards, a light patch is the table
        return []
    outlines = [card.outline.scaled(1 / scale) for card in peers]
    longest = max(max(outline.width, outline.height) for outline in outlines)
    least_area = min(outline.area for outline in outlines) / SLACK**2
    rest = blacked_out(small, (card.outline.scaled(1 / scale).grown(1) for card in cards))
    # Whatever is broader than a card is long, is the table or a thing on it.
    table = cv2.morphologyEx(small, cv2.MORPH_OPEN, square(SLACK * longest))
    paper = rest > LIGHTER * table + BEYOND_NOISE / 2
    found: list[Card] = []
    for patch in _patches(paper.astype(np.uint8), least_area):
        outline = patch.scaled(scale)
        # A card may have been traced by a panel or a colour on it, which leaves its border over.
        is_free = sum(outline.share_in(card.outline) for card in cards + found) < OVERLAP
        if is_free and is_in_view(outline, grey) and _stands_out(patch, rest):
            # It is the same paper as the others, so its dimness does not make it clutter.
            found.append(Card(outline, None, light, edged=False))
    return found


def _patches(paper: Image, least_area: float) -> Iterator[Quad]:
    """A box around each large shape with corners. A colour card's paper is a ring, maybe broken."""
    contours, _ = cv2.findContours(paper, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    for hull in map(cv2.convexHull, contours):
        if (area := cv2.contourArea(hull)) > least_area:
            box = Quad.through(cv2.boxPoints(cv2.minAreaRect(hull)))
            if area > ROUND * box.area or box.elongation > 2:
                yield box


def _stands_out(patch: Quad, grey: Image) -> bool:
    """Whether the light drops all round it, and at once. A glare or a shadow fades."""
    lightest = np.percentile(patch.rectify(grey, 16), 90)
    within = np.median(_rim(patch.grown(-2), grey))
    around = np.percentile(_rim(patch.grown(2), grey), 80)
    return bool(within > LIGHTER * around and within - around > lightest - within)


def _rim(shape: Quad, grey: Image) -> Image:
    seen = shape.rectify(grey, 32)
    return np.concatenate([seen[0], seen[-1], seen[:, 0], seen[:, -1]])
