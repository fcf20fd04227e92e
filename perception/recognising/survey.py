"""All the cards in a frame and what they show: find, recognise, and read the print on the rest."""

from collections.abc import Sequence

from perception.faces.ink.line import Line
from perception.faces.pictures.face import Match
from perception.faces.pictures.gallery import UNKNOWN, Gallery
from perception.faces.text.deck import Deck
from perception.faces.text.engines import Engine
from perception.faces.text.ocr import read_lines
from perception.faces.text.transcript import PICTURE, Transcript
from perception.finding.cards import CROWD, Card, among_neighbours, is_on_any
from perception.finding.detector import find_lines
from perception.finding.orientation import UPRIGHT, Turn, likeliest_turn, with_turned_cards
from perception.finding.overlooked import find_overlooked
from perception.finding.quick import clear_outlines, find_plain_cards
from perception.finding.thorough import all_outlines, search_cards
from perception.geometry import Image, Quad
from perception.places.clutter import without_clutter
from perception.recognising.claims import claim, claim_rest, claim_turned, claimed
from perception.recognising.strangers import find_strangers
from perception.recognising.turns import pictured_turn

BLANK = "it bears no print"
FAINT = "it is too dim or blurred"


class Survey:
    """If it is `closed`, it reports no word but those of the deck, which may have none."""

    def __init__(self, engine: Engine, deck: Deck, gallery: Gallery, closed: bool) -> None:
        self._engine, self._deck, self._gallery, self._closed = engine, deck, gallery, closed

    def glance(self, frame: Image, grey: Image) -> dict[Card, Transcript]:
        """The transcripts of the cards with clear edges. There are none if anything is in doubt."""
        outlines = clear_outlines(frame)
        cards = find_plain_cards(frame, grey, outlines, claim(outlines, frame, self._gallery))
        transcripts = without_clutter(self._transcribe(cards, hasty=True))
        settled = (transcripts[card].legible or card.recognised for card in transcripts)
        if not (transcripts and all(settled)):
            return {}
        if find_overlooked(list(transcripts), grey) or claim_rest(cards, frame, self._gallery):
            return {}
        return with_turned_cards(transcripts, self._read_hastily)

    def search(
        self,
        frame: Image,
        grey: Image,
        noise: float,
        markers: Sequence[Quad] = (),
        may_turn: bool = False,
    ) -> tuple[dict[Card, Transcript], Turn]:
        """The transcripts after a thorough search, and the turn of the frame that they are in."""
        boxes = find_lines(frame)
        cards = without_markers(self._find(frame, grey, boxes, noise), markers)
        turn = self._turn(cards, frame, grey) if may_turn else UPRIGHT
        if turn != UPRIGHT:
            boxes, markers = turn.shapes(boxes, frame), turn.shapes(markers, frame)
            frame, grey = turn.picture(frame), turn.picture(grey)
            cards = without_markers(self._find(frame, grey, boxes, noise), markers)
        return self._settle(cards, frame, grey), turn

    def _find(self, frame: Image, grey: Image, boxes: list[Quad], noise: float) -> list[Card]:
        outlines = all_outlines(frame, boxes, noise)
        known = claim(outlines, frame, self._gallery)
        cards = search_cards(frame, grey, boxes, outlines, known)
        if rest := claim_rest(cards, frame, self._gallery):
            return search_cards(frame, grey, boxes, outlines, known + rest)
        return cards

    def _turn(self, cards: list[Card], frame: Image, grey: Image) -> Turn:
        turn = likeliest_turn(cards, grey, self._read_hastily)
        if turn != UPRIGHT or not self._gallery or all(card.recognised for card in cards):
            return turn
        outlines = [card.outline for card in cards if card.edged and card.marked][:CROWD]
        return pictured_turn(outlines, frame, self._gallery)

    def _settle(self, cards: list[Card], frame: Image, grey: Image) -> dict[Card, Transcript]:
        if self._gallery and len(cards) <= CROWD:
            cards = [claim_turned(card, frame, self._gallery) for card in cards]
        seen = with_turned_cards(self._transcribe(cards), self._read_hastily)
        unknown = Match(None, UNKNOWN if self._closed and self._gallery else PICTURE)
        pictured = find_strangers(seen, frame, self._read_any_word)
        strangers = [claimed(outline, frame, unknown) for outline in pictured]
        seen = {card: seen[card] for card in seen if not _is_a_part(card, strangers)}
        seen = without_clutter(seen | self._transcribe(strangers))
        return seen | dict.fromkeys(find_overlooked(list(seen), grey), Transcript(None, FAINT))

    def _transcribe(self, cards: list[Card], hasty: bool = False) -> dict[Card, Transcript]:
        cards = among_neighbours(cards)
        whole = {card: card.line for card in cards if card.line and card.line.readable}
        transcripts = {card: Transcript(None, _doubt(card)) for card in cards}
        read = self._read(list(whole.values()), hasty)
        return transcripts | dict(zip(whole, read, strict=True))

    def _read_hastily(self, lines: Sequence[Line]) -> list[Transcript]:
        return self._read(lines, hasty=True)

    def _read_any_word(self, lines: Sequence[Line]) -> list[Transcript]:
        return read_lines(lines, self._engine, Deck())

    def _read(self, lines: Sequence[Line], hasty: bool) -> list[Transcript]:
        unknown = Transcript(None, UNKNOWN)
        if self._closed and not self._deck.closed:
            return [unknown] * len(lines)
        transcripts = read_lines(lines, self._engine, self._deck, hasty)
        if not (self._closed and self._gallery):
            return transcripts
        return [unknown if each.doubt == PICTURE else each for each in transcripts]


def without_markers(cards: list[Card], markers: Sequence[Quad]) -> list[Card]:
    return [card for card in cards if not any(_is_marker(card, marker) for marker in markers)]


def _is_marker(card: Card, marker: Quad) -> bool:
    """Whether it is a part of a marker or its white surround. A card may bear such a figure."""
    if card.match and card.match.face:
        return False
    seen = card.label.box if card.label and not card.edged else card.outline
    return seen.share_in(marker.grown(0.3 * marker.height)) > 0.7


def _is_a_part(card: Card, others: list[Card]) -> bool:
    """Whether it lies on one of them, or what it has for print does."""
    shapes = [card.outline, card.label.box] if card.label else [card.outline]
    return any(is_on_any(shape, others) for shape in shapes)


def _doubt(card: Card) -> str | None:
    """What speaks against a card before any print is read."""
    if card.match:
        return card.match.doubt
    return card.line.flaw if card.line else BLANK
