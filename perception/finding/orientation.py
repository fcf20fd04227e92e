"""Which way round a picture is, as its print tells."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from perception.faces.ink.lifting import lift_face, lift_line
from perception.faces.ink.line import SIDEWAYS, Line
from perception.faces.text.transcript import Transcript
from perception.finding.cards import Card
from perception.geometry import Image, Quad, turn_picture

POLLED = 5  # cards that are tried in each turn
CLEAR_LEAD = 2  # how many times as many of them a turned picture must give
LIKER = 0.05  # in the loss of likeness, by which a card must gain from being turned
EITHER_WAY = set(" HIMNOSWXZ0689bdlnopqsuxz")  # upside down, each of these is a character too
USUAL_LABEL = re.compile(r"[A-Za-z]*[0-9]{2,}|[A-Za-z]+[0-9]|[A-Z]{2}|[A-Za-z][A-Za-z ]{2,}")

Reader = Callable[[Sequence[Line]], list[Transcript]]


class Turn(NamedTuple):
    """A flip from left to right, and then quarter turns clockwise."""

    mirror: bool = False
    quarters: int = 0

    def picture(self, frame: Image) -> Image:
        return turn_picture(frame, self.mirror, self.quarters)

    def warp(self, frame: Image) -> Image:
        """The homography that takes the frame's pixels to those of the turned picture."""
        height, width = frame.shape[:2]
        warp = np.array([(-1.0, 0, width - 1), (0, 1, 0), (0, 0, 1)]) if self.mirror else np.eye(3)
        for _ in range(self.quarters):
            warp = np.array([(0, -1, height - 1), (1, 0, 0), (0, 0, 1)]) @ warp
            height, width = width, height
        return warp

    def shapes(self, shapes: Iterable[Quad], frame: Image) -> list[Quad]:
        """Where these shapes of the frame lie in the turned picture."""
        return [Quad.through(shape.warped(self.warp(frame)).corners) for shape in shapes]

    def corners(self, shape: Quad) -> Quad:
        """The same shape, with its corners in the order that they have after the turn."""
        corners = Quad.through(shape.corners).corners
        flipped = corners[[1, 0, 3, 2]] if self.mirror else corners
        return Quad(flipped).turned(self.quarters)


UPRIGHT, MIRROR = Turn(), Turn(mirror=True)
TURNS = [Turn(mirror, quarters) for quarters in (2, 0, 1, 3) for mirror in (False, True)]
TURNS.remove(UPRIGHT)


def _is_telling(text: str | None) -> bool:
    """Whether reading it shows the way up. A lone glyph, or NO, may well spell another text."""
    return bool(text and USUAL_LABEL.fullmatch(text) and set(text) - EITHER_WAY)


def likeliest_turn(cards: list[Card], grey: Image, read: Reader) -> Turn:
    """The turn after which clearly more cards can be read, if there is one."""
    printed = [card for card in cards if card.label]
    words = [card for card in printed if card.line and card.line.is_word]
    if len(words) > POLLED:  # on a board, the rest may be the pattern of the cloth
        printed = words
    polled = printed[:: max(1, len(printed) // POLLED)][: POLLED + 1]
    as_they_lie = read([card.line for card in polled if card.line and card.line.readable])
    mostly_legible = 4 * _legible(as_they_lie) > 3 * len(polled)
    if mostly_legible or not polled:
        return UPRIGHT
    best, to_beat = UPRIGHT, _votes(as_they_lie)
    for turn in TURNS:
        turned = read([line for card in polled if (line := _relift(card, turn, grey))])
        votes, whole = _votes(turned), _legible(turned) == len(polled)
        # One word may be luck, as when a Cyrillic one spells something Latin in a mirror.
        clear = votes > max(1, CLEAR_LEAD * _votes(as_they_lie))
        if votes > to_beat and (whole or clear):
            best, to_beat = turn, votes
            if whole or votes > 3:
                break
    return best


def with_turned_cards(transcripts: dict[Card, Transcript], read: Reader) -> dict[Card, Transcript]:
    """Read the odd card that faces the other side of the table."""
    suspects = {}
    for card, transcript in transcripts.items():
        in_doubt = not transcript.legible or _reads_both_ways(transcript)
        if in_doubt and card.line and card.line.readable:
            suspects[card] = card.line.turned()
    turned = zip(suspects, read(list(suspects.values())), strict=True)
    return transcripts | {card: new for card, new in turned if _is_better(new, transcripts[card])}


def _reads_both_ways(transcript: Transcript) -> bool:
    """As MOON does, which is NOOW on its head. Only the M and the W show the way."""
    text = transcript.text or ""
    return len(text) > 2 and set(text) <= EITHER_WAY and not set("MW").isdisjoint(text)


def _is_better(turned: Transcript, upright: Transcript) -> bool:
    is_a_label = _is_telling(turned.spelled) or _reads_both_ways(turned)
    return is_a_label and turned.loss < upright.loss - LIKER


def _legible(transcripts: list[Transcript]) -> int:
    return sum(transcript.legible for transcript in transcripts)


def _votes(transcripts: list[Transcript]) -> int:
    """How many of the cards show that this is the way up."""
    if len(transcripts) == 1 and _reads_both_ways(transcripts[0]):
        return 1
    return sum(_is_telling(transcript.spelled) for transcript in transcripts)


def _relift(card: Card, turn: Turn, grey: Image) -> Line | None:
    assert card.label
    box = turn.corners(card.label.box)
    if card.label.line.is_word and box.height > 1.5 * box.width:
        return None  # a word does not run down its card
    short = card.edged and not card.label.line.is_word
    label = lift_face(turn.corners(card.outline), grey) if short else lift_line(box.grown(2), grey)
    flaw = card.label.line.flaw  # a cover is one whichever way it is turned
    return replace(label.line, flaw=None if flaw == SIDEWAYS else flaw) if label else None
