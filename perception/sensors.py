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
from perception.ocr import read_lines
from perception.reading import CardReading, PerceptionError, Point, Reading
from perception.verdict import Deck, Verdict

BLANK = "it bears no print"


class Sensors:
    """Finds the cards in a frame, names their places and reads them.

    With `labels`, a card's text is one of them or None; without, it is whatever the card says.
    With `places`, each a pixel of the frame, cards are located by that map and not by their
    arrangement. One instance serves one thread.
    """

    def __init__(
        self,
        labels: Collection[str] | None = None,
        engine: str = "tesserocr",
        places: Mapping[str, Point] | None = None,
    ) -> None:
        if isinstance(labels, str):
            raise PerceptionError(f"The labels are one string, {labels!r}: pass a list of them.")
        self._deck = Deck([label for label in labels or () if label.strip()])
        self._places = dict(places or {})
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
        if self._engine is None:
            raise PerceptionError("These sensors are closed: read inside their `with` block.")
        _check(frame)
        found = find_cards(frame)
        whole = {card: card.line for card in found if card.line and not card.line.flaw}
        verdicts = {card: Verdict(None, _doubt(card)) for card in found}
        read = read_lines(list(whole.values()), self._engine, self._deck)
        verdicts.update(zip(whole, read, strict=True))
        return Reading(
            tuple(
                CardReading(
                    place,
                    verdicts[card].text,
                    card.outline.points,
                    verdicts[card].doubt,
                    card.swatch.name if card.swatch else None,
                )
                for card, place in _locate(verdicts, self._deck, self._places).items()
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
