"""Measure the size, number and brightness of what a card shows.

No amount is told to the sensor. It measures the deck's faces once, which gives the marks of its
scale, and then each card in the camera's picture. Two cards at one mark have as much.
"""

from collections.abc import Iterable, Mapping

import cv2
import numpy as np

from perception.faces.pictures.face import Box, Face
from perception.faces.pictures.fit import share
from perception.faces.pictures.printed import PrintedFit
from perception.faces.pictures.template import HEIGHT, RIM, Plane, blurred, grey
from perception.geometry import Image

SAME = 0.025  # amounts on two faces that differ by less are one mark
CLEAR = {"size": 0.07, "number": 1, "brightness": 0.12}  # the least step that a camera resolves
FAINT = 0.3  # of the deepest ink; what is fainter is paper
SLACK = 0.015  # around a slot, in the card's height
BETWEEN = 0.42  # of the way to the next mark, beyond which a measurement is unclear


class Scales:
    """For each dimension, the amounts that the deck has."""

    def __init__(self, faces: Iterable[Face]) -> None:
        self.printed = {face: _on_face(face) for face in faces if face.dimensions}
        """Each face's mark on each of its scales."""
        self._marks: dict[str, list[float]] = {}
        for dimension in {name for face in self.printed for name in face.dimensions}:
            measured = [amounts for amounts in self.printed.values() if dimension in amounts]
            marks = self._marks[dimension] = []
            last = -np.inf
            for amounts in sorted(measured, key=lambda amounts: amounts[dimension]):
                if amounts[dimension] - last > SAME:
                    marks.append(round(amounts[dimension], 2))
                last, amounts[dimension] = amounts[dimension], marks[-1]

    def can_order(self, face: Face, other: Face, dimension: str) -> bool:
        """Whether the two lie far enough apart on a scale for a camera to be sure."""
        gap = self.printed[face][dimension] - self.printed[other][dimension]
        return round(abs(gap), 2) >= CLEAR[dimension]

    def read(self, fit: PrintedFit) -> dict[str, float | None]:
        """The card's marks. One is None if it is unclear, or is at odds with the card's face."""
        face = fit.template.face
        if not face.dimensions:
            return {}
        due = self.printed[face]
        seen = _on_card(fit, due)
        return {
            name: due[name] if self._agrees(name, seen[name], due[name]) else None
            for name in face.dimensions
        }

    def _agrees(self, dimension: str, amount: float, mark: float) -> bool:
        within_error = abs(amount - mark) < CLEAR[dimension] / 2
        return within_error or _nearest(amount, self._marks[dimension]) == mark


def _nearest(amount: float, marks: list[float]) -> float | None:
    (gap, mark), *others = sorted((abs(amount - mark), mark) for mark in marks)
    return mark if all(gap < BETWEEN * (gap + far) for far, _ in others) else None


def _on_face(face: Face) -> dict[str, float]:
    ink = 1 - face.pixels.astype(np.float32) / face.pixels[0, 0].clip(1)
    amounts = _amounts(ink.max(axis=2), face.slots, len(ink), 0)
    return {dimension: amounts[dimension] for dimension in face.dimensions}


def _on_card(fit: PrintedFit, due: Mapping[str, float]) -> dict[str, float]:
    face = fit.template.face
    amounts = _amounts(blurred(fit.ink, 0.6).max(axis=2), face.slots, HEIGHT, RIM)
    # The card was stretched to lie on its template, and its size is that before the stretch.
    amounts["size"] *= np.sqrt(np.linalg.det(fit.warp[:2, :2]))
    if "brightness" in due:
        amounts["brightness"] = 1 - _depth(fit) * (1 - due["brightness"])
    return amounts


def _amounts(ink: Image, slots: Iterable[Box], height: int, rim: int) -> dict[str, float]:
    windows = {slot: ink[_window(slot, height, rim)] for slot in slots}
    deepest = max(float(window.max()) for window in windows.values())
    sizes = []
    for (left, _, right, _), window in windows.items():
        if window.max() >= deepest / 2:
            _, _, across, down = cv2.boundingRect((window > FAINT * deepest).astype(np.uint8))
            sizes.append(max(across, down) / ((right - left) * height))
    size = float(np.median(sizes or [0]))
    return {"size": size, "number": len(sizes), "brightness": 1 - deepest}


def _depth(fit: PrintedFit) -> float:
    """How deep the picture's ink is beside its template's, by the black on the rest of the card.

    The darkest pixel would not do: a blur makes thin lines pale.
    """
    within: Plane = np.zeros_like(fit.shade)
    for slot in fit.template.face.slots:
        within[_window(slot, HEIGHT, RIM)] = 1
    seen = grey(fit.ink)
    black = share(seen, fit.shade * (1 - within))
    return share(seen, fit.shade * within) / max(black, 0.1)


def _window(slot: Box, height: int, rim: int) -> tuple[slice, slice]:
    left, top = (max(0, round((side - SLACK) * height) - rim) for side in slot[:2])
    right, bottom = (round((side + SLACK) * height) - rim for side in slot[2:])
    return np.s_[top:bottom, left:right]
