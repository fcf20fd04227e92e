"""The sensors: a frame in, a reading out."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Self

import cv2
import numpy as np

from perception.faces.noise import calmed, measure_noise
from perception.faces.pictures.face import Face
from perception.faces.pictures.gallery import Gallery
from perception.faces.text.deck import Deck
from perception.faces.text.engines import Engine, open_engine
from perception.faces.text.transcript import Transcript
from perception.finding.cards import Card
from perception.finding.orientation import MIRROR, UPRIGHT, Turn
from perception.geometry import Image, Quad
from perception.places.locating import Placement, place_cards
from perception.places.mat import DENSITY, Mat, Sighting, find_markers, find_mat, shows_markers
from perception.reading import CardReading, PerceptionError, Point, Reading
from perception.recognising.enrolling import faces_in
from perception.recognising.survey import Survey, without_markers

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
        closed = bool(deck or faces) if closed is None else closed
        words = Deck(deck or familiar, closed=closed and bool(deck))
        self._gallery = Gallery(faces)
        self._places = dict(places or {})
        self._mat, self._traits = Mat(mat), traits
        self._engine: Engine | None = open_engine(engine)
        self._survey = Survey(self._engine, words, self._gallery, closed)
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
        _check(photograph, channels=((3,), (4,)))
        self._gallery.add(faces_in(photograph, name))

    def forget(self, name: str) -> None:
        """Stop recognising what was enrolled under that name."""
        self._gallery.forget(name)

    def read(self, frame: Image) -> Reading:
        """The cards in a BGR frame. The same frame always gives the same reading."""
        _check(frame)
        if self._engine is None:
            raise PerceptionError("These sensors are closed: read inside their `with` block.")
        reading = self._read_cards(frame)
        if not (traits := self._traits):
            return reading
        faces = (Quad.of(card.outline).rectify(frame, FACE_HEIGHT) for card in reading.cards)
        cards = zip(reading.cards, faces, strict=True)
        return reading.with_cards(replace(card, traits=traits(face)) for card, face in cards)

    def _read_cards(self, frame: Image) -> Reading:
        noise = measure_noise(frame)
        # Print is lifted from the grey, and suffers more from blur than from noise.
        grey = calmed(cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY), noise / 2)
        frame = calmed(frame, noise)
        if not shows_markers(grey) and (transcripts := self._survey.glance(frame, grey)):
            return self._report(transcripts, frame, UPRIGHT)
        markers = find_markers(grey)
        if sighting := find_mat(markers):
            return self._read_mat(frame, sighting, UPRIGHT, noise)
        reflected = find_markers(MIRROR.picture(grey))  # in a mirror, each is another or none
        if sighting := find_mat(reflected):
            return self._read_mat(frame, sighting, MIRROR, noise)
        shapes = [*markers.values(), *MIRROR.shapes(reflected.values(), frame)]
        # A map is in the pixels of the frame as it is.
        transcripts, turn = self._survey.search(frame, grey, noise, shapes, not self._places)
        return self._report(transcripts, frame, turn)

    def _read_mat(self, frame: Image, sighting: Sighting, turn: Turn, noise: float) -> Reading:
        view = sighting.from_above(turn.picture(frame))
        height = self._mat.card[1] * DENSITY
        grey = cv2.cvtColor(view, cv2.COLOR_BGR2GRAY)
        found = self._survey.glance(view, grey) or self._survey.search(view, grey, noise)[0]
        cards = without_markers(list(found), sighting.corners())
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


def _check(frame: object, channels: Collection[tuple[int]] = ((3,),)) -> None:
    if not isinstance(frame, np.ndarray):
        got = type(frame).__name__
    elif frame.dtype != np.uint8 or frame.shape[2:] not in channels or frame.size == 0:
        got = f"{frame.dtype} of shape {frame.shape}"
    else:
        return
    raise PerceptionError(f"A frame must be a uint8 BGR array (height, width, 3), not {got}.")
