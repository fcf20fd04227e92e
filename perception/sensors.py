"""The sensors: a frame in, a reading out."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Self

import cv2
import numpy as np

from perception.faces.ink.line import Line
from perception.faces.noise import calmed, measure_noise
from perception.faces.pictures.face import Face, Match
from perception.faces.pictures.gallery import UNKNOWN, Gallery
from perception.faces.text.deck import Deck
from perception.faces.text.engines import Engine, open_engine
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
from perception.places.locating import Placement, place_cards
from perception.places.mat import DENSITY, Mat, Sighting, find_markers, find_mat, shows_markers
from perception.reading import CardReading, PerceptionError, Point, Reading
from perception.recognising.claims import claim, claim_rest, claim_turned, claimed
from perception.recognising.enrolling import faces_in
from perception.recognising.strangers import find_strangers
from perception.recognising.turns import pictured_turn

BLANK = "it bears no print"
FAINT = "it is too dim or blurred"
MIRROR = Turn(mirror=True)
FACE_HEIGHT = 160  # pixels of the picture of a card whose traits are asked for


class Sensors:
    """Finds the cards in a frame, names their places and reads them. One serves one thread.

    Args:
        labels: A card's text is one of these, or None. Without them, it is whatever the card says.
        engine: One of `ENGINES`.
        places: The pixel of each place, if cards are not to be located by their arrangement.
        mat: The row and column of each place that a printed mat has beyond the standard ones.
            A mat in view overrides both `places` and the arrangement.
        familiar: Without `labels`, these texts are preferred where the print leaves a choice.
        faces: A card that shows one of these is recognised as a whole.
        traits: It is given each card's picture, and says what further sensors make of it.
        closed: Whether any word but the `labels` is left unread. Unless told, it is if there are
            `labels` or `faces`.

    Example:
        >>> with Sensors(["A1", "B1", "B2"]) as sensors:
        ...     [card.text for card in sensors.read(cv2.imread("table.png")).cards]
        ['A1', 'B1', 'B2']
    """

    def __init__(
        self,
        labels: Collection[str] | None = None,
        engine: str = "tesserocr",
        places: Mapping[str, Point] | None = None,
        mat: Mapping[str, tuple[float, float]] | None = None,
        familiar: Collection[str] = (),
        faces: Collection[Face] = (),
        traits: Callable[[Image], tuple[tuple[str, str], ...]] | None = None,
        closed: bool | None = None,
    ) -> None:
        if isinstance(labels, str):
            raise PerceptionError(f"The labels are one string, {labels!r}: pass a list of them.")
        deck = [label for label in labels or () if label.strip()]
        self._closed = bool(deck or faces) if closed is None else closed
        self._deck = Deck(deck or familiar, closed=self._closed and bool(deck))
        self._gallery = Gallery(faces)
        self._places = dict(places or {})
        self._mat, self._traits = Mat(mat), traits
        self._engine: Engine | None = open_engine(engine)
        # On pictures this small, OpenCV's threads spend a third more CPU and save no time.
        cv2.setNumThreads(1)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Release the OCR engine."""
        if self._engine:
            self._engine.close()
            self._engine = None

    def enrol(self, name: str, photograph: Image) -> None:
        """From now on, report this card or thing as the `picture` of that name, at any angle.

        The photograph, in BGR or BGRA, is cut to the card's edge or shows its subject on a table.
        """
        _check(photograph, channels=(3, 4))
        self._gallery.add(faces_in(photograph, name))

    def forget(self, name: str) -> None:
        """Stop recognising what was enrolled under that name."""
        self._gallery.forget(name)

    def read(self, frame: Image) -> Reading:
        """The cards in a BGR frame. The same frame always gives the same reading."""
        _check(frame)
        reading = self._read_cards(frame)
        if not (traits := self._traits):
            return reading
        faces = (
            Quad(np.array(card.outline, np.float32)).rectify(frame, FACE_HEIGHT)
            for card in reading.cards
        )
        cards = zip(reading.cards, faces, strict=True)
        return reading.with_cards(replace(card, traits=traits(face)) for card, face in cards)

    def _read_cards(self, frame: Image) -> Reading:
        noise = measure_noise(frame)
        # Print is lifted from the grey, and suffers more from blur than from noise.
        grey = calmed(cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY), noise / 2)
        frame = calmed(frame, noise)
        if not shows_markers(grey) and (transcripts := self._glance(frame, grey)):
            return self._report(transcripts, frame, UPRIGHT)
        markers = find_markers(grey)
        if sighting := find_mat(markers):
            return self._read_mat(frame, sighting, UPRIGHT, noise)
        reflected = find_markers(MIRROR.picture(grey))  # in a mirror, each is another or none
        if sighting := find_mat(reflected):
            return self._read_mat(frame, sighting, MIRROR, noise)
        shapes = [*markers.values(), *MIRROR.shapes(reflected.values(), frame)]
        transcripts, turn = self._search(frame, grey, shapes, noise)
        return self._report(transcripts, frame, turn)

    def _open_engine(self) -> Engine:
        if self._engine is None:
            raise PerceptionError("These sensors are closed: read inside their `with` block.")
        return self._engine

    def _read_hastily(self, lines: Sequence[Line]) -> list[Transcript]:
        return self._read(lines, hasty=True)

    def _read_openly(self, lines: Sequence[Line]) -> list[Transcript]:
        return read_lines(lines, self._open_engine(), Deck())

    def _read(self, lines: Sequence[Line], hasty: bool) -> list[Transcript]:
        transcripts = read_lines(lines, self._open_engine(), self._deck, hasty)
        if not (self._closed and (self._gallery or not self._deck.closed)):
            return transcripts
        # A deck of pictures alone has no labels to close it with.
        return [
            Transcript(None, UNKNOWN)
            if transcript.doubt == PICTURE or not self._deck.closed
            else transcript
            for transcript in transcripts
        ]

    def _glance(self, picture: Image, grey: Image) -> dict[Card, Transcript]:
        """The transcripts of the cards with clear edges. There are none if anything is in doubt."""
        outlines = clear_outlines(picture)
        cards = find_plain_cards(picture, grey, outlines, claim(outlines, picture, self._gallery))
        transcripts = without_clutter(self._transcribe(cards, hasty=True))
        settled = (transcripts[card].legible or card.recognised for card in transcripts)
        if not (transcripts and all(settled)) or find_overlooked(list(transcripts), grey):
            return {}
        if claim_rest(cards, picture, self._gallery):
            return {}
        return with_turned_cards(transcripts, self._read_hastily)

    def _search(
        self, frame: Image, grey: Image, markers: Sequence[Quad], noise: float
    ) -> tuple[dict[Card, Transcript], Turn]:
        """The transcripts after a thorough search, and the turn of the frame that they are in."""
        boxes = find_lines(frame)
        cards = _without_markers(self._find(frame, grey, boxes, noise), markers)
        # A map is in the pixels of the frame as it is.
        turn = UPRIGHT if self._places else self._turn(cards, frame, grey)
        if turn != UPRIGHT:
            boxes, markers = turn.shapes(boxes, frame), turn.shapes(markers, frame)
            frame, grey = turn.picture(frame), turn.picture(grey)
            cards = _without_markers(self._find(frame, grey, boxes, noise), markers)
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
        pictured = find_strangers(seen, frame, self._read_openly)
        strangers = [claimed(outline, frame, unknown) for outline in pictured]
        seen = {card: seen[card] for card in seen if not is_on_any(card.outline, strangers)}
        seen = without_clutter(seen | self._transcribe(strangers))
        return seen | dict.fromkeys(find_overlooked(list(seen), grey), Transcript(None, FAINT))

    def _transcribe(self, cards: list[Card], hasty: bool = False) -> dict[Card, Transcript]:
        cards = among_neighbours(cards)
        whole = {card: card.line for card in cards if card.line and card.line.readable}
        transcripts = {card: Transcript(None, _doubt(card)) for card in cards}
        read = self._read(list(whole.values()), hasty)
        return transcripts | dict(zip(whole, read, strict=True))

    def _read_mat(self, frame: Image, sighting: Sighting, turn: Turn, noise: float) -> Reading:
        view = sighting.from_above(turn.picture(frame))
        height = self._mat.card[1] * DENSITY
        grey = cv2.cvtColor(view, cv2.COLOR_BGR2GRAY)
        found = self._glance(view, grey) or self._settle(
            self._find(view, grey, find_lines(view), noise), view, grey
        )
        cards = _without_markers(list(found), sighting.corners())
        transcripts = {card: found[card] for card in cards if _lies_on_mat(card, height)}
        spots = {name: (x * DENSITY, y * DENSITY) for name, (x, y) in self._mat.places.items()}
        placements = place_cards(transcripts, spots, _middle(view))
        if sighting.edition != self._mat.edition:
            placements = dict.fromkeys(placements, Placement())
        return _reading(
            transcripts, placements, sighting.warp @ turn.warp(frame), turn, on_mat=True
        )

    def _report(self, transcripts: dict[Card, Transcript], frame: Image, turn: Turn) -> Reading:
        across, down = _middle(frame)
        middle = (down, across) if turn.quarters % 2 else (across, down)
        placements = place_cards(transcripts, self._places, middle)
        return _reading(transcripts, placements, turn.warp(frame), turn)


def _middle(picture: Image) -> Point:
    height, width = picture.shape[:2]
    return width / 2, height / 2


def _without_markers(cards: list[Card], markers: Sequence[Quad]) -> list[Card]:
    return [card for card in cards if not any(_is_marker(card, marker) for marker in markers)]


def _is_marker(card: Card, marker: Quad) -> bool:
    """Whether it is a part of a marker or its white surround. A card may bear such a figure."""
    if card.match and card.match.face:
        return False
    seen = card.label.box if card.label and not card.edged else card.outline
    return seen.share_in(marker.grown(0.3 * marker.height)) > 0.7


def _lies_on_mat(card: Card, height: float) -> bool:
    """Whether this is a card, of about the given height, and not the mat's own print."""
    if not card.edged:
        return True
    fits = 0.6 < card.outline.height / height < 1.8
    return fits and (card.marked or card.outline.elongation > 1.3)


def _reading(
    transcripts: dict[Card, Transcript],
    placements: dict[Card, Placement],
    warp: Image,
    turn: Turn,
    on_mat: bool = False,
) -> Reading:
    """The reading of cards that were found in a frame after `warp`."""
    back = cv2.invert(warp)[1]
    cards = []
    for card, (place, stray) in placements.items():
        text, doubt = transcripts[card].text, transcripts[card].doubt
        seen = CardReading(place, text, card.outline.warped(back).points, doubt, stray=stray)
        cards.append(card.match.told(seen) if card.match else seen)
    return Reading((), turn.mirror, 90 * turn.quarters, on_mat).with_cards(cards)


def _check(frame: object, channels: tuple[int, ...] = (3,)) -> None:
    if not isinstance(frame, np.ndarray):
        got = type(frame).__name__
    elif (
        frame.dtype != np.uint8
        or frame.ndim != 3
        or frame.shape[2] not in channels
        or not frame.size
    ):
        got = f"{frame.dtype} of shape {frame.shape}"
    else:
        return
    raise PerceptionError(f"A frame must be a uint8 BGR array (height, width, 3), not {got}.")


def _doubt(card: Card) -> str | None:
    """What speaks against a card before any print is read."""
    if card.match:
        return card.match.doubt
    return card.line.flaw if card.line else BLANK
