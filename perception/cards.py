"""The card finder: which shapes in a frame are cards, and what is printed on each."""

from dataclasses import dataclass
from statistics import median

import cv2
import numpy as np

from perception.color import Swatch, find_swatch
from perception.geometry import Image, Quad, shrink
from perception.ink import FACE_HEIGHT, find_print
from perception.line import Line
from perception.loose import LoosePrint
from perception.outlines import search_outlines

SEARCH_SIZE = 640  # pixels on the long side, at least; outlines need less detail than print
MOST_CARDS = 100
CROWD, SMALL_PRINT = 8, 7  # more cards, or print of fewer pixels, call for a closer search
LOST_PRINT = 0.1  # of the height of its shape, which may then be a whole board
FAINT_PRINT = 0.6  # of the usual contrast in a picture
LESSER_PRINT = 0.75  # of the contrast of a line beside it


@dataclass(frozen=True, eq=False)
class Card:
    outline: Quad
    line: Line | None
    """None on a card without print."""
    brightness: float
    edged: bool = True
    """False where only the print was seen, and the outline is an estimate."""
    swatch: Swatch | None = None

    @property
    def marked(self) -> bool:
        """Whether it bears print or a colour."""
        return bool(self.line or self.swatch)


def find_cards(frame: Image) -> list[Card]:
    """Everything in a BGR frame that may be a card."""
    grey = cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY)
    candidates: list[Card] = []
    small, scale = shrink(frame, SEARCH_SIZE)
    cards = _search(frame, grey, small, scale, candidates)
    if scale > 1 and _needs_closer_search(cards, scale):
        closer, finer = shrink(frame, 2 * SEARCH_SIZE)
        if finer < scale:
            cards = _search(frame, grey, closer, finer, candidates)
    return cards


def _needs_closer_search(cards: list[Card], scale: int) -> bool:
    """Whether there may be cards that were too small, or too close together, to be told apart."""
    shares = {
        card: len(card.line.ink) / FACE_HEIGHT if card.line else 1.0
        for card in cards
        if card.marked and card.edged
    }
    return (
        not shares
        or len(cards) > CROWD
        or median(share * card.outline.height for card, share in shares.items())
        < SMALL_PRINT * scale
        or median(shares.values()) < LOST_PRINT
    )


def _search(
    frame: Image, grey: Image, small: Image, scale: int, candidates: list[Card]
) -> list[Card]:
    """The cards that show in a small copy of the frame. `candidates` gains every shape seen."""
    small_grey = cv2.cvtColor(small, cv2.COLOR_BGR2GRAY)
    loose = LoosePrint(small_grey)
    for quads in search_outlines(small, small_grey):
        for quad in sorted(quads, key=lambda quad: -quad.area)[:MOST_CARDS]:
            outline = quad.scaled(scale)
            if not any(outline.coincides(known.outline) for known in candidates):
                candidates.append(_colored(outline, frame) or _inspect(outline, grey))
        candidates[:] = [c for c in candidates if not loose.fills(c.outline.scaled(1 / scale))]
        cards = _untangle(candidates)
        words = loose.outside([card.outline.scaled(1 / scale) for card in cards if card.marked])
        if cards and not words:  # no print is left unexplained
            break
    return _with_loose_print(cards, [word.scaled(scale) for word in words], grey)


def _colored(outline: Quad, frame: Image) -> Card | None:
    swatch = find_swatch(outline, frame)
    return Card(outline, None, swatch.paper, swatch=swatch) if swatch else None


def _inspect(outline: Quad, grey: Image, edged: bool = True) -> Card:
    face = outline.rectify(grey, FACE_HEIGHT)
    corners = outline.corners
    cropped = bool((corners < 4).any() or (corners > np.subtract(grey.shape[::-1], 5)).any())
    return Card(outline, find_print(face, cropped), cv2.mean(face)[0], edged)


def _untangle(candidates: list[Card]) -> list[Card]:
    """Keep one of shapes that overlap: a card, not the tray under it or a panel printed on it."""
    cards: list[Card] = []
    for card in sorted(candidates, key=lambda card: (not card.marked, -card.outline.area)):
        if not _covered(card.outline, cards) and not any(_bears(card, c) for c in candidates):
            cards.append(card)
    return cards


def _bears(support: Card, card: Card) -> bool:
    return (
        card.marked
        and card.outline.area < 0.4 * support.outline.area
        and card.outline.elongation < 2.6
        and card.outline.share_in(support.outline) > 0.9
        and not (card.line and support.line and card.line.contrast <= 0.7 * support.line.contrast)
        and card.brightness > 0.85 * support.brightness
    )


def _covered(quad: Quad, cards: list[Card]) -> bool:
    return any(quad.share_in(card.outline) > 0.4 for card in cards)


def _with_loose_print(cards: list[Card], words: list[Quad], grey: Image) -> list[Card]:
    """Add the cards whose edges cannot be traced: white on white, or touching one another."""
    outlines = [card.outline for card in cards if card.marked]
    usual = median(outline.height for outline in outlines) if outlines else None
    loose: list[Card] = []
    for word in sorted(words, key=lambda word: -word.height)[:MOST_CARDS]:
        if (usual and not 0.08 < word.height / usual < 0.9) or _covered(word, loose):
            continue
        card = _inspect(word.grown(word.height), grey, edged=False)
        if card.line:
            loose.append(card)
    # Without an edge to tell by, print much fainter than the rest is some card's small print.
    contrasts = {card: card.line.contrast for card in cards + loose if card.line}
    loose = [card for card in loose if contrasts[card] > FAINT_PRINT * median(contrasts.values())]
    loose = [card for card in loose if not any(_outshines(c, card) for c in contrasts)]
    if len(contrasts) > CROWD:  # where cards touch, a panel of small print may pass for one
        faint = FAINT_PRINT * median(contrasts.values())
        lesser = [card for card in cards if contrasts.get(card, 1) < faint]
        lesser = [card for card in lesser if any(_outshines(c, card) for c in contrasts)]
        cards = [card for card in cards if card not in lesser]
    return [
        c for c in cards if c.marked or not any(x.outline.share_in(c.outline) for x in loose)
    ] + loose


def _outshines(card: Card, word: Card) -> bool:
    """Whether `word` is the lesser print just above or below the line of `card`."""
    if not (card.line and word.line) or word.line.contrast > LESSER_PRINT * card.line.contrast:
        return False
    offset = complex(*(word.outline.centre - card.outline.centre)) / card.outline.rightward
    return abs(offset.real) < 0.6 * card.outline.width and abs(offset.imag) < 1.3 * max(
        word.outline.height, 0.5 * card.outline.height
    )
