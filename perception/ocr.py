"""The text sensor: show each line to Tesseract, in more ways as long as doubt remains."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np

from perception.engines import Engine
from perception.geometry import Image
from perception.lattice import Lattice
from perception.line import Line
from perception.verdict import Deck, Standard, Verdict, is_board_word

PICTURE_HEIGHT = 36  # what the recogniser takes; it would rescale anything else
LONGEST_PICTURE = 2000
LONGEST_CODE = 2.6  # width over height of a line that is too short to give its glyphs a context
USUAL_PITCH, SQUAT_PITCH = 0.8, 0.95  # a glyph's breadth over its height
LEGIBLE = 80  # Tesseract's confidence, below which it says nothing of the way up
CLEAR_GAIN = 10  # in that confidence, for a word to be read upside down
UPSIDE_DOWN = "it lies upside down"


class View(NamedTuple):
    """One way to picture a line."""

    height: int  # of the print, in pixels
    margin: int = 1  # at the sides; in a wide one, Tesseract finds punctuation that is not there
    stretch: float = 1.0
    levels: tuple[float, float] = (0.1, 0.9)  # the ink that turns white, and that turns black
    sharpening: float = 0.0
    apart: bool = False  # a short line goes glyph by glyph, lest U5 be taken for the word US


PLAIN = View(24)
AT_A_GLANCE = Standard(cost=4, margin=12, strain=3)
WORDLIKE = Standard(cost=5, margin=0, strain=3)
ON_A_BOARD = Standard(cost=17, margin=4, strain=6)
BOARD = 8  # cards, at least
ROUNDS = [
    (
        [View(23, 2, sharpening=1, apart=True), View(21, 3, sharpening=1.5)],
        Standard(cost=12, margin=9, strain=4),
    ),
    (
        [
            View(22, 2, levels=(0.3, 1.0), apart=True),
            View(25, 2, 1.2, (0.2, 0.9), sharpening=2.5),
            View(26, 1, 0.85, (0.15, 0.9), sharpening=1.5, apart=True),
        ],
        Standard(cost=18, margin=4, strain=6),
    ),
]


def read_lines(lines: Sequence[Line], engine: Engine, deck: Deck) -> list[Verdict]:
    """A verdict on each line."""
    if deck.accented:  # the English model takes ñ for fi, and labels are matched without accents
        lines = [line.without_accents() for line in lines]
    glances = _glance(lines, engine, deck)
    lattices = {line: [lattice] for line, lattice in glances.items()}
    verdicts = {line: deck.judge(line, seen, AT_A_GLANCE) for line, seen in lattices.items()}
    for views, standard in ROUNDS:
        doubtful = [line for line, verdict in verdicts.items() if verdict.text is None]
        seen = iter(_look([(line, view) for line in doubtful for view in views], engine))
        for line in doubtful:
            lattices[line] += [next(seen) for _ in views]
            verdicts[line] = deck.judge(line, lattices[line], standard)
    verdicts = _check_style(verdicts, lattices, engine, deck)
    verdicts = _check_luck(verdicts, deck)
    return _check_way_up(_check_case(verdicts, lattices, deck), lattices, engine, deck)


def read_turned(lines: Sequence[Line], engine: Engine, deck: Deck) -> list[str | None]:
    """The word that each line plainly spells upside down, and much better than as it lies."""
    turned = [line.turned() for line in lines]
    texts = [verdict.text for verdict in read_lines(turned, engine, deck)]
    return [
        text if text and len(text) > 2 and _gain(line, engine) > CLEAR_GAIN else None
        for line, text in zip(lines, texts, strict=True)
    ]


def _gain(line: Line, engine: Engine) -> int:
    """The confidence that turning a line adds, if it is legible then."""
    before, after = _look([(line, PLAIN), (line.turned(), PLAIN)], engine)
    return after.confidence - before.confidence if after.confidence > LEGIBLE else 0


def _glance(lines: Sequence[Line], engine: Engine, deck: Deck) -> dict[Line, Lattice]:
    """A first lattice of each line, in order, with squat lines narrowed.

    A camera at a slant makes capitals squat, and Tesseract then takes them for small letters.
    """
    first = dict(zip(lines, _look([(line, PLAIN) for line in lines], engine), strict=True))
    narrowed = {
        line: replace(line, stretch=max(USUAL_PITCH / pitch, 0.5))
        for line, lattice in first.items()
        if (pitch := _pitch(line, lattice)) > SQUAT_PITCH
        and deck.judge(line, [lattice], AT_A_GLANCE).text not in deck
    }
    again = iter(_look([(line, PLAIN) for line in narrowed.values()], engine))
    return {narrowed.get(x, x): next(again) if x in narrowed else first[x] for x in lines}


def _pitch(line: Line, lattice: Lattice) -> float:
    """The breadth of a glyph over the height of the line."""
    rows, columns = line.ink.shape
    return float(columns / rows / max(sum(map(len, lattice.words)), line.shapes, 1))


def _check_style(
    verdicts: dict[Line, Verdict], lattices: dict[Line, list[Lattice]], engine: Engine, deck: Deck
) -> dict[Line, Verdict]:
    """On a board of English words in capitals, look again at every line that seems otherwise.

    Few cards or nonsense syllables make no such board, and are never drawn towards words.
    """
    texts = [v.text for v in verdicts.values() if v.text and v.text not in deck]
    if len(texts) < BOARD or sum(map(is_board_word, texts)) < 0.75 * len(texts):
        return verdicts
    odd = [x for x, (text, _) in verdicts.items() if not (text and is_board_word(text))]
    views = [view for views, _ in ROUNDS for view in views]
    for line in odd:
        lattices[line] += _look([(line, view) for view in views[len(lattices[line]) - 1 :]], engine)
    return verdicts | {x: deck.judge(x, lattices[x], ON_A_BOARD, board=True) for x in odd}


def _check_luck(verdicts: dict[Line, Verdict], deck: Deck) -> dict[Line, Verdict]:
    """Where most of a board is illegible, a short word is likelier a smudge than a reading."""
    if len(verdicts) < BOARD or 3 * sum(v.legible for v in verdicts.values()) > len(verdicts):
        return verdicts
    return verdicts | {
        line: Verdict.unclear(text)
        for line, (text, _) in verdicts.items()
        if text and text not in deck and len(text) < 4
    }


def _check_case(
    verdicts: dict[Line, Verdict], lattices: dict[Line, list[Lattice]], deck: Deck
) -> dict[Line, Verdict]:
    """Among many cards in capitals, withdraw small letters that were not plain at a glance."""
    texts = {line: v.text for line, v in verdicts.items() if v.text and v.text not in deck}
    small = [line for line, text in texts.items() if text != text.upper()]
    if len(texts) < 4 * len(small) + 2:
        return verdicts
    return verdicts | {x: Verdict.unclear(texts[x]) for x in small if len(lattices[x]) > 1}


def _check_way_up(
    verdicts: dict[Line, Verdict], lattices: dict[Line, list[Lattice]], engine: Engine, deck: Deck
) -> list[Verdict]:
    """Withdraw a word that reads better upside down, where COTTON spells NOLLOD."""
    suspects = [
        line
        for line, verdict in verdicts.items()
        if verdict.text and verdict.text not in deck and (line.shapes > 2 or not _is_short(line))
    ]
    turned = _look([(line.turned(), PLAIN) for line in suspects], engine)
    inverted = {
        line
        for line, lattice in zip(suspects, turned, strict=True)
        if lattice.confidence > max(LEGIBLE, *(up.confidence + 2 for up in lattices[line]))
        and deck.judge(line.turned(), [lattice], WORDLIKE).text
    }
    return [Verdict(None, UPSIDE_DOWN) if x in inverted else v for x, v in verdicts.items()]


def _look(requests: list[tuple[Line, View]], engine: Engine) -> list[Lattice]:
    """A lattice for each view of a line, from one call of the engine."""
    pictures = [
        [
            _picture(ink, view._replace(stretch=view.stretch * line.stretch))
            for ink in (line.pieces if view.apart and _is_short(line) else [line.ink])
        ]
        for line, view in requests
    ]
    seen = iter(engine.recognise([picture for pieces in pictures for picture in pieces]))
    return [Lattice.joined([next(seen) for _ in pieces]) for pieces in pictures]


def _is_short(line: Line) -> bool:
    rows, columns = line.ink.shape
    return bool(columns < LONGEST_CODE * rows)


def _picture(ink: Image, view: View) -> Image:
    rows, columns = ink.shape
    width = min(max(1, round(columns * view.stretch * view.height / rows)), LONGEST_PICTURE)
    method = cv2.INTER_AREA if rows > view.height else cv2.INTER_CUBIC
    ink = cv2.resize(ink, (width, view.height), interpolation=method)
    above, odd = divmod(PICTURE_HEIGHT - view.height, 2)
    side = max(view.margin, (view.height * 2 // 3 - width) // 2)  # a sliver alone is overlooked
    ink = cv2.copyMakeBorder(ink, above, above + odd, side, side, cv2.BORDER_CONSTANT)
    if view.sharpening:
        soft = cv2.GaussianBlur(ink, (0, 0), 2.0)
        ink = cv2.addWeighted(ink, 1 + view.sharpening, soft, -view.sharpening, 0)
    return np.asarray(np.interp(ink, view.levels, (255, 0)), np.uint8)
