"""Lift the most prominent print off a card's face."""

from dataclasses import dataclass

import cv2
import numpy as np

from perception.geometry import Image

FACE_HEIGHT = 128


@dataclass(frozen=True, eq=False)
class Line:
    """A line of print: `ink` is 0 on paper and 1 on a stroke, cropped to the glyphs."""

    ink: Image

    def picture(self, height: int = 30, stretch: float = 1.0, margin: int = 8) -> Image:
        rows, columns = self.ink.shape
        size = max(1, round(columns * height / rows * stretch)), height
        grey = cv2.convertScaleAbs(
            cv2.resize(self.ink, size, interpolation=cv2.INTER_AREA), None, -255, 255
        )
        return cv2.copyMakeBorder(
            grey, margin, margin, margin, margin, cv2.BORDER_CONSTANT, value=255
        )


def find_print(face: Image) -> Line | None:
    face = face[8:-8, 8:-8]
    paper = cv2.morphologyEx(face, cv2.MORPH_CLOSE, np.ones((31, 31), np.uint8))
    ink = 1 - face.astype(np.float32) / np.maximum(paper, 1)
    if ink.size == 0 or ink.max() < 0.25:
        return None
    ink /= ink.max()
    x, y, w, h = cv2.boundingRect((ink > 0.5).astype(np.uint8))
    return Line(ink[y : y + h, x : x + w])
