"""The card finder: which shapes in a frame are cards, and what is printed on each."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median

import cv2
import numpy as np

from perception.geometry import Image, Quad
from perception.ink import FACE_HEIGHT, Blot, Line, darkness, find_print, join_rows
from perception.outlines import Edges

SEARCH_SIZE = 640  # pixels on the long side, at least; outlines need less detail than print
EDGE_STRENGTHS = (36, 18, 11, 70)  # in the order tried, while print lies outside all outlines
MOST_CARDS = 100


@dataclass(frozen=True, eq=False)
class Card:
    outline: Quad
    line: Line | None
    """None on a card without print."""
    brightness: float
    edged: bool = True
    """False where only the print was seen, and the outline is an estimate."""


def find_cards(frame: Image) -> list[Card]:
    """Everything in a BGR frame that may be a card."""
    grey = cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY)
    small, scale = _shrink(frame)
    edges = Edges(small)
    words = [word.scaled(scale) for word in _words(cv2.cvtColor(small, cv2.COLOR_BGR2GRAY))]
    candidates: list[Card] = []
    for strength in EDGE_STRENGTHS:
        for quad in sorted(edges.outlines(strength), key=lambda quad: -quad.area)[:MOST_CARDS]:
            outline = quad.scaled(scale)
            if not any(outline.coincides(known.outline) for known in candidates):
                candidates.append(_inspect(outline, grey))
        cards = _untangle(candidates)
        words = [word for word in words if not _covered(word, cards)]
        if cards and not words:
            break
    return _with_loose_print(cards, words, grey)


def _shrink(frame: Image) -> tuple[Image, int]:
    scale = max(1, round(max(frame.shape[:2]) / SEARCH_SIZE - 0.2))
    height, width = (max(1, side // scale) for side in frame.shape[:2])
    # Averaging over whole pixels is several times faster than over fractions.
    whole = frame[: height * scale, : width * scale]
    return cv2.resize(whole, (width, height), interpolation=cv2.INTER_AREA), scale


def _inspect(outline: Quad, grey: Image, edged: bool = True) -> Card:
    face = outline.rectify(grey, FACE_HEIGHT)
    return Card(outline, find_print(face), cv2.mean(face)[0], edged)


def _untangle(candidates: list[Card]) -> list[Card]:
    """Keep one of shapes that overlap: a card, not the tray under it or a panel printed on it."""
    cards: list[Card] = []
    for card in sorted(candidates, key=lambda card: (card.line is None, -card.outline.area)):
        if not _covered(card.outline, cards) and not any(_bears(card, c) for c in candidates):
            cards.append(card)
    return cards


def _bears(support: Card, card: Card) -> bool:
    return (
        card.line is not None
        and card.outline.area < 0.4 * support.outline.area
        and card.outline.elongation < 2.6
        and card.outline.share_in(support.outline) > 0.9
        and card.line.contrast > 0.7 * (support.line.contrast if support.line else 0)
        and card.brightness > 0.85 * support.brightness
    )


def _covered(quad: Quad, cards: list[Card]) -> bool:
    return any(quad.share_in(card.outline) > 0.4 for card in cards if card.line)


def _words(grey: Image) -> Iterator[Quad]:
    """Boxes around what looks like dark print on a plain ground, wherever it lies."""
    ink = darkness(grey, 13)
    _, _, boxes, _ = cv2.connectedComponentsWithStats((ink > 0.24).astype(np.uint8))
    _, _, w, h, area = boxes.T
    glyphs = boxes[(h >= 5) & (h < len(grey) / 4) & (w < 9 * h) & (area > 0.2 * w * h)]
    largest = glyphs[np.argsort(-glyphs[:, 4], kind="stable")[: 4 * MOST_CARDS]]
    blots = [Blot(x, y, x + w, y + h, 1.0, ()) for x, y, w, h, _ in largest.tolist()]
    for row in join_rows(blots, 5):
        if row.width > 0.8 * row.height and _stands_alone(row, grey):
            yield Quad.upright(row.left, row.top, row.right, row.bottom)


def _stands_alone(row: Blot, grey: Image) -> bool:
    """Whether even paper surrounds the row."""
    near, far = 2, max(4, row.height // 2)
    if min(row.left, row.top) < far:
        return False
    patch = grey[row.top - far : row.bottom + far, row.left - far : row.right + far]
    ring = np.ones(patch.shape, bool)
    ring[far - near : far + row.height + near, far - near : far + row.width + near] = False
    paper = np.sort(patch[ring])
    darkest, usual = float(paper[len(paper) // 20]), float(paper[len(paper) // 2])
    return usual - darkest < 0.4 * (usual - float(patch.min()))


def _with_loose_print(cards: list[Card], words: list[Quad], grey: Image) -> list[Card]:
    """Add the cards whose edges cannot be traced: white on white, or touching one another."""
    outlines = [card.outline for card in cards if card.line]
    usual = median(outline.height for outline in outlines) if outlines else None
    loose: list[Card] = []
    for word in sorted(words, key=lambda word: -word.height)[:MOST_CARDS]:
        if (usual and word.height < 0.1 * usual) or _covered(word, loose):
            continue
        margin = 0.9 * word.height
        card = _inspect(word.grown(margin), grey, edged=False)
        if card.line:
            loose.append(card)
    return [
        c for c in cards if c.line or not any(x.outline.share_in(c.outline) for x in loose)
    ] + loose
