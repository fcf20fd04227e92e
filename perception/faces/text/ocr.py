"""The text sensor: show each line to Tesseract, in more ways as long as doubt remains."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np

from perception.faces.ink.line import Line
from perception.faces.text.candidates import Scorer
from perception.faces.text.deck import Deck
from perception.faces.text.engines import Engine
from perception.faces.text.lattice import Lattice
from perception.faces.text.second_opinion import SecondOpinion
from perception.faces.text.spelling import is_accented, letters
from perception.faces.text.transcript import (
    PICTURE,
    Threshold,
    Transcript,
    known_phrase,
    transcribe,
)
from perception.geometry import Image

PICTURE_HEIGHT = 36  # what the recogniser takes; it would rescale anything else
LONGEST_PICTURE = 2000
LONGEST_CODE = 2.6  # width over height of a line that is too short to give its glyphs a context
INVENTED = 3  # Tesseract adds fewer glyphs than this to those that a line has
USUAL_PITCH, SQUAT_PITCH = 0.8, 0.95  # a glyph's breadth over its height


class View(NamedTuple):
    """One way to picture a line."""

    height: int  # of the print, in pixels
    margin: int = 1  # at the sides; in a wide one, Tesseract finds punctuation that is not there
    stretch: float = 1.0
    levels: tuple[float, float] = (0.1, 0.9)  # the ink that turns white, and that turns black
    sharpening: float = 0.0
    apart: bool = False  # a short line goes glyph by glyph, lest U5 be taken for the word US


PLAIN = View(24)
NARROW = View(20, stretch=0.72)  # Tesseract's time goes by the picture's width
AT_A_GLANCE = Threshold(cost=7, margin=6)
ROUNDS = [  # with a second opinion: the further views of each, and what it takes to stop there
    ([], Threshold(cost=10, margin=8)),
    (
        [View(23, 2, sharpening=1, apart=True), View(21, 3, sharpening=1.5)],
        Threshold(cost=14, margin=8),
    ),
    (
        [
            View(22, 2, levels=(0.3, 1.0), apart=True),
            View(25, 2, 1.2, (0.2, 0.9), sharpening=2.5),
            View(26, 1, 0.85, (0.15, 0.9), sharpening=1.5, apart=True),
        ],
        Threshold(cost=22, margin=4),
    ),
]


def read_lines(
    lines: Sequence[Line], engine: Engine, deck: Deck, hasty: bool = False
) -> list[Transcript]:
    """A transcript on each line. A `hasty` reading gives up on what looks wrong at a glance."""
    skimmed = _skim(lines, engine, deck) if hasty and deck.closed else {}
    rest = [line for line in lines if line not in skimmed]
    transcripts = skimmed | dict(zip(rest, _study(rest, engine, deck, hasty), strict=True))
    return [transcripts[line] for line in lines]


def _skim(lines: Sequence[Line], engine: Engine, deck: Deck) -> dict[Line, Transcript]:
    """The labels that a narrow picture is enough for: phrases, and glyphs that stand apart."""
    skimmed = {}
    for line, glance in zip(lines, _look([(line, NARROW) for line in lines], engine), strict=True):
        scorer = Scorer(line, deck, glance)
        if phrase := known_phrase(scorer):
            skimmed[line] = Transcript(phrase, loss=0)
        elif len(letters(glance.text)) < len(line.spans) + INVENTED:
            transcript = transcribe(scorer, AT_A_GLANCE)
            if transcript.text and len(letters(transcript.text)) == len(line.spans):
                skimmed[line] = transcript
    return skimmed


def _study(lines: Sequence[Line], engine: Engine, deck: Deck, hasty: bool) -> list[Transcript]:
    glances = _look([(line, PLAIN) for line in lines], engine)
    scorers = [Scorer(line, deck, glance) for line, glance in zip(lines, glances, strict=True)]
    transcripts = {scorer: transcribe(scorer, AT_A_GLANCE) for scorer in scorers}
    shown: dict[Scorer, Line] = {}
    for scorer, transcript in transcripts.items():
        given_up = hasty and transcript.doubt == PICTURE
        if not (transcript.legible or given_up):
            scorer.second_opinion = SecondOpinion(scorer.line.ink)
            shown[scorer] = _for_tesseract(scorer.line, scorer.second_opinion.text)
    for views, threshold in ROUNDS:
        doubtful = [scorer for scorer in shown if not transcripts[scorer].legible]
        requests = [(shown[scorer], view) for scorer in doubtful for view in views]
        seen = iter(_look(requests, engine))
        for scorer in doubtful:
            scorer.lattices += [next(seen) for _ in views]
            transcripts[scorer] = transcribe(scorer, threshold)
    return list(transcripts.values())


def _for_tesseract(line: Line, gist: str) -> Line:
    """The line without what misleads Tesseract, given roughly what it says.

    The English model takes ñ for fi, and capitals that a slant has made squat for small letters.
    """
    if is_accented(gist):
        line = line.without_accents()
    rows, columns = line.ink.shape
    pitch = columns / rows / max(len(gist), line.shapes, 1)
    return replace(line, stretch=max(USUAL_PITCH / pitch, 0.5)) if pitch > SQUAT_PITCH else line


def _look(requests: list[tuple[Line, View]], engine: Engine) -> list[Lattice]:
    """A lattice for each view of a line, from one call of the engine."""
    pictures = [_pictures(line, view) for line, view in requests]
    seen = iter(engine.recognise([picture for pieces in pictures for picture in pieces]))
    return [Lattice.joined([next(seen) for _ in pieces]) for pieces in pictures]


def _pictures(line: Line, view: View) -> list[Image]:
    """One of the whole line, or one of each piece."""
    inks = line.pieces if view.apart and _is_short(line) else [line.ink]
    stretched = view._replace(stretch=view.stretch * line.stretch)
    return [_picture(ink, stretched) for ink in inks]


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
