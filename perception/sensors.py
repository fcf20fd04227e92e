"""The sensors: a frame in, a reading out."""

from collections.abc import Collection
from typing import Self

import cv2

from perception.engines import open_engine
from perception.geometry import Image, Quad
from perception.ink import FACE_HEIGHT, Line, find_print
from perception.layout import arrange
from perception.outlines import find_outlines
from perception.reading import CardReading, Reading

_LOOK_ALIKES = str.maketrans("IL|OS", "11105")


class Sensors:
    def __init__(self, labels: Collection[str] | None = None, engine: str = "tesserocr") -> None:
        self._labels = labels
        self._engine = open_engine(engine)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._engine.close()

    def read(self, frame: Image) -> Reading:
        grey = cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY)
        cards: dict[Quad, Line] = {}
        for quad in find_outlines(frame):
            line = find_print(quad.rectify(grey, FACE_HEIGHT))
            if (
                line
                and quad.area < grey.size / 4
                and not any(quad.share_in(c) > 0.5 for c in cards)
            ):
                cards[quad] = line
        readings = []
        for quad, place in arrange(list(cards)):
            text = self._text(cards[quad])
            outline = tuple((float(x), float(y)) for x, y in quad.corners)
            readings.append(CardReading(place, text, outline, None if text else "unreadable"))
        return Reading(tuple(readings))

    def _text(self, line: Line) -> str | None:
        for stretch in (1.0, 0.8, 1.25, 0.65):
            text = self._engine.recognise([line.picture(stretch=stretch)])[0].text
            if not self._labels:
                return text or None
            shape = text.upper().translate(_LOOK_ALIKES)
            alike = [x for x in self._labels if x.upper().translate(_LOOK_ALIKES) == shape]
            if len(alike) == 1:
                return alike[0]
        return None
