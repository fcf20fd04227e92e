"""The text sensor: show each line to Tesseract, in more ways as long as doubt remains."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from perception.engines import Engine
from perception.geometry import Image
from perception.ink import Line
from perception.lattice import Lattice
from perception.verdict import Deck, Standard, Verdict

PICTURE_HEIGHT = 36  # what the recogniser takes; it would rescale anything else
LONGEST_PICTURE = 2000
SIDE_MARGIN = 1  # in wider margins it finds punctuation that is not there


class View(NamedTuple):
    """One way to picture a line."""

    height: int  # of the print, in pixels
    stretch: float = 1.0
    paper: float = 0.1  # ink fainter than this turns white,
    stroke: float = 0.9  # and stronger than this, black
    sharpening: float = 0.0


ROUNDS = [
    ([View(24)], Standard(margin=12, strain=3)),
    ([View(21, 1.15, sharpening=1.5), View(26, 0.95, 0.2, 0.7)], Standard(margin=8, strain=4)),
    (
        [View(22, 1.0, 0.3, 1.0), View(24, 1.25, 0.2, 0.9, 2.5), View(20, 0.9, 0.1, 0.7, 1.0)],
        Standard(margin=4, strain=6),
    ),
]


def read_lines(lines: Sequence[Line], engine: Engine, deck: Deck) -> list[Verdict]:
    """A verdict on each line."""
    lattices: dict[Line, list[Lattice]] = {line: [] for line in lines}
    verdicts: dict[Line, Verdict] = {}
    doubtful = list(lines)
    for views, standard in ROUNDS:
        seen = iter(engine.recognise([_picture(x, view) for x in doubtful for view in views]))
        for line in doubtful:
            lattices[line] += [next(seen) for _ in views]
            verdicts[line] = deck.judge(lattices[line], line.shapes, standard)
        doubtful = [line for line in doubtful if verdicts[line].text is None]
    return [verdicts[line] for line in lines]


def _picture(line: Line, view: View) -> Image:
    rows, columns = line.ink.shape
    width = int(np.clip(round(columns * view.stretch * view.height / rows), 1, LONGEST_PICTURE))
    method = cv2.INTER_AREA if rows > view.height else cv2.INTER_CUBIC
    ink = cv2.resize(line.ink, (width, view.height), interpolation=method)
    above, odd = divmod(PICTURE_HEIGHT - view.height, 2)
    ink = np.pad(ink, ((above, above + odd), (SIDE_MARGIN, SIDE_MARGIN)))
    if view.sharpening:
        soft = cv2.GaussianBlur(ink, (0, 0), 2.0)
        ink = cv2.addWeighted(ink, 1 + view.sharpening, soft, -view.sharpening, 0)
    return np.interp(ink, (view.paper, view.stroke), (255, 0)).astype(np.uint8)
