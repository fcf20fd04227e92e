"""Give each card its place, and set the strays apart."""

from collections.abc import Mapping
from typing import NamedTuple

from perception.faces.text.transcript import Transcript
from perception.finding.cards import Card
from perception.geometry import Quad
from perception.places.arrangement import arrange, find_strays
from perception.places.assigning import assign, is_off_the_map
from perception.places.clutter import is_lit, is_printed, is_read, is_surely_a_card, surest_cards
from perception.reading import Point


class Placement(NamedTuple):
    """Where a card lies. It has no place if the cards form no layout, or if it is a stray."""

    place: str | None = None
    stray: bool = False


def place_cards(
    transcripts: dict[Card, Transcript], places: Mapping[str, Point], middle: Point
) -> dict[Card, Placement]:
    """The cards in reading order, placed by the map if there is one, and strays last."""
    peers = surest_cards(transcripts)
    cards = list(transcripts)
    placements = _place(cards, places, middle)
    if not all(placements[card].place for card in peers):
        # A dim, empty shape is a card only if it fills a gap. It may be a patch of the table.
        cards = [card for card in cards if is_printed(card, peers) or is_lit(card, peers)]
        placements = _place(cards, places, middle)
    kept = {}
    for card, placement in placements.items():
        if not placement.stray or is_read(card, transcripts[card]) or is_surely_a_card(card, peers):
            kept[card] = placement
    return kept


def _place(cards: list[Card], places: Mapping[str, Point], middle: Point) -> dict[Card, Placement]:
    by_outline = {card.outline: card for card in cards}
    outlines = list(by_outline)
    found: dict[Quad, str | None]
    if places:
        strays = [outline for outline in outlines if is_off_the_map(outline, places)]
        found = assign([outline for outline in outlines if outline not in strays], places)
    else:
        found, strays = arrange(outlines), []
        if not all(found.values()):
            strays = find_strays(
                outlines, middle, [card.outline for card in cards if not card.edged]
            )
            found = arrange([outline for outline in outlines if outline not in strays])
    placed = {by_outline[outline]: Placement(place) for outline, place in found.items()}
    return placed | {by_outline[outline]: Placement(stray=True) for outline in strays}
