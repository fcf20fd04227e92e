"""Tell cards from clutter.

A card that is not read must stay in the reading: without it the others would get the wrong places,
or a trial would run without its cue. So a shape is dropped only if it is unlike the cards.
"""

from itertools import product
from math import isclose
from statistics import median

from perception.faces.text.transcript import Transcript
from perception.finding.cards import Card

# Shares of the brightness of the cards that were read.
IN_SHADOW, IN_HALF_LIGHT, AS_LIGHT = 0.25, 0.45, 0.8
GRAIN = 0.4  # of the contrast of their print


def without_clutter(transcripts: dict[Card, Transcript]) -> dict[Card, Transcript]:
    """The cards that were read, and whatever resembles them."""
    peers = surest_cards(transcripts)
    kept = {}
    for card, transcript in transcripts.items():
        if is_read(card, transcript) or (_resembles(card, peers) and not _is_a_gap(card, peers)):
            kept[card] = transcript
    return kept


def is_read(card: Card, transcript: Transcript) -> bool:
    return transcript.legible or card.recognised


def surest_cards(transcripts: dict[Card, Transcript]) -> list[Card]:
    """The shapes that are surest to be cards."""
    read = [card for card, transcript in transcripts.items() if is_read(card, transcript)]
    return read or [card for card in transcripts if card.edged and card.marked]


def is_lit(card: Card, peers: list[Card], share: float = AS_LIGHT) -> bool:
    return not peers or card.brightness > share * median(peer.brightness for peer in peers)


def is_printed(card: Card, peers: list[Card]) -> bool:
    """Whether it bears a colour, or ink that is more than the grain of a table."""
    contrasts = [peer.line.contrast for peer in peers if peer.line]
    if card.line and contrasts and card not in peers:
        return card.line.contrast > GRAIN * median(contrasts)
    return card.marked


def _is_a_gap(card: Card, peers: list[Card]) -> bool:
    """Whether it is the table between the grain and the edge of a card, which it then touches."""
    around = card.outline.grown(0.08 * card.outline.height)
    return not is_printed(card, peers) and any(around.share_in(peer.outline) for peer in peers)


def is_surely_a_card(card: Card, peers: list[Card]) -> bool:
    return card.edged and is_printed(card, peers) and is_lit(card, peers)


def _resembles(card: Card, peers: list[Card]) -> bool:
    if not is_lit(card, peers, IN_SHADOW if card.marked else IN_HALF_LIGHT):
        return False
    if not card.edged:
        return bool(peers) or bool(card.line and card.line.shapes > 1)
    edged = [peer.outline for peer in peers if peer.edged]
    if not edged:
        return card.marked or not peers
    # Long side against long side, since a card may lie across the others.
    usual = sorted((median(o.width for o in edged), median(o.height for o in edged)))
    sides = sorted((card.outline.width, card.outline.height))
    slack = 2.2 if card.marked else 1.35
    shares_a_side = any(isclose(*pair, rel_tol=0.15) for pair in product(sides, usual))
    if shares_a_side and card.line and card.line.flaw:  # as a card does that is partly covered
        return True
    return all(1 / slack < side / due < slack for side, due in zip(sides, usual, strict=True))
