"""The sensors: a frame in, a reading out."""

from collections.abc import Collection, Mapping
from statistics import median
from typing import Self

import cv2
import numpy as np

from perception.cards import Card, find_cards
from perception.engines import Engine, open_engine
from perception.geometry import Image
from perception.layout import arrange, assign
from perception.mat import DENSITY, Mat, Sighting, find_mat
from perception.ocr import read_lines, read_turned
from perception.orientation import CLEAR_LEAD, evidence, turned, turns_to_try
from perception.reading import CardReading, PerceptionError, Point, Reading
from perception.verdict import Deck, Verdict

BLANK = "it bears no print"
BOLD_PRINT = 0.35  # a contrast that nothing drawn on the mat reaches


class Sensors:
    """Finds the cards in a frame, names their places and reads them.

    With `labels`, a card's text is one of them or None; without, it is whatever the card says.
    With `places`, each a pixel of the frame, cards are located by that map and not by their
    arrangement. A printed mat in view overrides both; `mat` gives the row and column of each place
    that it has beyond the standard ones. One instance serves one thread.
    """

    def __init__(
        self,
        labels: Collection[str] | None = None,
        engine: str = "tesserocr",
        places: Mapping[str, Point] | None = None,
        mat: Mapping[str, tuple[float, float]] | None = None,
    ) -> None:
        if isinstance(labels, str):
            raise PerceptionError(f"The labels are one string, {labels!r}: pass a list of them.")
        self._deck = Deck([label for label in labels or () if label.strip()])
        self._places = dict(places or {})
        self._mat = Mat(mat)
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

    def read(self, frame: Image) -> Reading:
        """The cards in a BGR frame. The same frame always gives the same reading."""
        _check(frame)
        if sighting := find_mat(frame):
            return self._read_mat(frame, sighting)
        verdicts, warp = self._survey(frame), None
        if not self._places:  # a map is in the pixels of the frame as it is
            verdicts, warp = self._upright(frame, verdicts)
        verdicts = self._with_turned_cards(verdicts)
        return _report(verdicts, _locate(verdicts, self._deck, self._places), warp)

    def _open_engine(self) -> Engine:
        if self._engine is None:
            raise PerceptionError("These sensors are closed: read inside their `with` block.")
        return self._engine

    def _survey(self, frame: Image) -> dict[Card, Verdict]:
        return self._judge(find_cards(frame))

    def _judge(self, cards: list[Card]) -> dict[Card, Verdict]:
        whole = {card: card.line for card in cards if card.line and not card.line.flaw}
        verdicts = {card: Verdict(None, _doubt(card)) for card in cards}
        read = read_lines(list(whole.values()), self._open_engine(), self._deck)
        return verdicts | dict(zip(whole, read, strict=True))

    def _with_turned_cards(self, verdicts: dict[Card, Verdict]) -> dict[Card, Verdict]:
        """Read the odd card that faces the other side of the table."""
        unread = {
            card: card.line
            for card, verdict in verdicts.items()
            if card.edged and card.line and not card.line.flaw and not verdict.legible
        }
        texts = read_turned(list(unread.values()), self._open_engine(), self._deck)
        return verdicts | {c: Verdict(text) for c, text in zip(unread, texts, strict=True) if text}

    def _upright(
        self, frame: Image, verdicts: dict[Card, Verdict]
    ) -> tuple[dict[Card, Verdict], Image | None]:
        """The verdicts with the frame the right way up, and the warp that turned it, if any."""
        best, best_warp = verdicts, None
        to_beat = CLEAR_LEAD * evidence(verdicts, self._deck)
        for quarters in turns_to_try(verdicts):
            picture, warp = turned(frame, quarters)
            seen = self._survey(picture)
            if (count := evidence(seen, self._deck)) > to_beat and not turns_to_try(seen):
                best, best_warp, to_beat = seen, warp, count
                if count > 2:
                    break
        return best, best_warp

    def _read_mat(self, frame: Image, sighting: Sighting) -> Reading:
        cards = find_cards(sighting.from_above(frame))
        height = self._mat.card[1] * DENSITY
        verdicts = self._judge([card for card in cards if _lies_on_mat(card, height)])
        verdicts = self._with_turned_cards(verdicts)
        by_outline = {card.outline: card for card in verdicts}
        spots = {name: (x * DENSITY, y * DENSITY) for name, (x, y) in self._mat.places.items()}
        ours = sighting.edition == self._mat.edition
        places = assign(list(by_outline), spots).items()
        located = {by_outline[outline]: place if ours else None for outline, place in places}
        return _report(verdicts, located, sighting.warp)


def _lies_on_mat(card: Card, height: float) -> bool:
    """Whether this is a card, of about the given height, and not the mat's own print."""
    if card.edged:
        return 0.6 < card.outline.height / height < 1.8 and (
            card.marked or card.outline.elongation > 1.3
        )
    return bool(card.line and card.line.contrast > BOLD_PRINT and card.outline.width > height)


def _report(
    verdicts: dict[Card, Verdict], places: dict[Card, str | None], warp: Image | None
) -> Reading:
    """The reading of cards that were found in a frame after `warp`."""
    back = None if warp is None else cv2.invert(warp)[1]
    return Reading(
        tuple(
            CardReading(
                place,
                verdicts[card].text,
                (card.outline if back is None else card.outline.warped(back)).points,
                verdicts[card].doubt,
                card.swatch.name if card.swatch else None,
            )
            for card, place in places.items()
        )
    )


def _check(frame: object) -> None:
    if not isinstance(frame, np.ndarray):
        got = type(frame).__name__
    elif frame.dtype != np.uint8 or frame.shape[2:] != (3,) or frame.size == 0:
        got = f"{frame.dtype} of shape {frame.shape}"
    else:
        return
    raise PerceptionError(f"A frame must be a uint8 BGR array (height, width, 3), not {got}.")


def _doubt(card: Card) -> str | None:
    """What speaks against a card before any print is read."""
    if card.swatch:
        return card.swatch.doubt
    return card.line.flaw if card.line else BLANK


def _locate(
    verdicts: dict[Card, Verdict], deck: Deck, known: Mapping[str, Point]
) -> dict[Card, str | None]:
    """Tell cards from clutter, and place them.

    An unread card must keep its place, or its neighbours would be given the wrong ones. So what
    resembles the other cards stays if it has an edge and print, or if it completes a layout.
    """
    read = [
        card
        for card, (text, _) in verdicts.items()
        if (card.swatch and card.swatch.name) or (text and _proves_a_card(text, deck))
    ]
    if edged := [card for card in read if card.edged]:
        read = [card for card in read if card.edged or _is_as_light(card, edged)]
    peers = read or [card for card in verdicts if card.edged and card.marked]
    alike = [card for card in verdicts if card not in read and _resembles(card, peers)]
    for cards in (read + alike, read + [card for card in alike if card.edged and card.marked]):
        outlines = [card.outline for card in cards]
        places = assign(outlines, known) if known else arrange(outlines)
        if all(places.values()):
            break
    by_outline = {card.outline: card for card in cards}
    return {by_outline[outline]: place for outline, place in places.items()}


def _proves_a_card(text: str, deck: Deck) -> bool:
    """Any scratch reads as some character, and a pattern in the cloth as a pair of letters."""
    return len(text) > (2 if text.isalpha() and text not in deck else 1)


def _is_as_light(card: Card, peers: list[Card]) -> bool:
    return card.brightness > 0.45 * median(peer.brightness for peer in peers)


def _resembles(card: Card, peers: list[Card]) -> bool:
    if not peers:
        return card.edged
    if not _is_as_light(card, peers):
        return False
    if not card.edged:
        return True
    width = card.outline.width / median(peer.outline.width for peer in peers)
    height = card.outline.height / median(peer.outline.height for peer in peers)
    slack = 1.8 if card.marked else 1.35
    return all(1 / slack < ratio < slack for ratio in (width, height))
