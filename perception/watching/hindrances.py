"""Why no layout is coming, in words for the person at the table."""

from collections import defaultdict
from enum import Enum
from typing import NamedTuple

import numpy as np

from perception.geometry import Image
from perception.reading import Reading
from perception.sources.frames import Frame
from perception.watching.movement import Movement

WORTH_SAYING = 5.0  # seconds for which a cause must last
HESITATION = 1.0  # the same for `UNFINISHED`, which would be over by then
LONGEST_STEP = 1.0  # seconds between frames; for the rest of a longer gap, nobody was watching
DARK = 30  # the level that hardly a pixel of a dark picture exceeds


class Cause(Enum):
    """Each with its remedy."""

    FROZEN = (
        "the picture has not changed at all for seconds, so the camera may be frozen; "
        "if a hand over the table changes nothing, restart the camera"
    )
    DARK = "the picture is black or too dark; uncover the camera, or light the table"
    MOVING = (
        "something keeps moving near the cards, {where}; take it away, and keep the camera steady"
    )
    SHAKING = "most of the picture keeps moving; steady the camera, and take your hands away"
    EMPTY = "no cards are seen; lay them face up, with all of each in the camera's view"
    UNFINISHED = "waiting for further cards; lay them now, or leave the table alone for a moment"
    BRIEF = "no cards lay still for a moment; hold each layout for a second"
    UNCHANGED = "the same cards still lie there; lay others, or clear the table for a moment"


class Hindrance(NamedTuple):
    """A cause and its remedy."""

    words: str
    idle: bool  # whether it is only that the cards lie as they were read


class Hindrances:
    """Told the cause at every frame, it knows which one has lasted long enough to be said."""

    def __init__(self, live: bool) -> None:
        self._live = live
        self._frame: Frame | None = None
        self._frozen = 0.0  # seconds for which that frame has been repeated
        self._cause: Cause | None = None
        self._seconds = 0.0  # for which that has held
        self._totals: dict[Cause, float] = defaultdict(float)  # since the last layout
        self._glanced: set[str | int | None] = set()  # cards, and numbers of them, seen since then
        self._movement = Cause.BRIEF.value  # in words, once anything has moved

    def note(
        self, cause: Cause | None, frame: Frame, movement: Movement, seen: Reading | None
    ) -> None:
        """Take in a frame, why it finished no layout, and what the sensors last saw."""
        before, self._frame = self._frame or frame, frame
        step = min(max(0, frame.time - before.time), LONGEST_STEP)
        self._frozen = self._frozen + step if self._live and _is_repeat(frame, before) else 0
        # While the cards change, whatever moves is the person who lays them.
        cards = seen.cards if seen else ()
        glanced = {len(cards), *(card.caption for card in cards)}
        if cause is not self._cause or not glanced <= self._glanced:
            self._cause, self._seconds = cause, 0.0
            self._glanced |= glanced
        # The words stay once they are said, however the movement wanders.
        if not self.lasting and (movement.moving & movement.zone).any():
            self._movement = _describe(movement, seen)
        self._seconds += step
        if cause:
            self._totals[cause] += step

    def forget(self) -> None:
        """A layout has come after all."""
        self._cause = None
        self._totals.clear()
        self._glanced.clear()

    @property
    def lasting(self) -> Hindrance | None:
        """The present one, once it is worth saying."""
        if self._frozen >= WORTH_SAYING and self._cause is not Cause.DARK:
            return self._told(Cause.FROZEN)
        due = HESITATION if self._cause is Cause.UNFINISHED else WORTH_SAYING
        return self._told(self._cause) if self._cause and self._seconds >= due else None

    @property
    def chief(self) -> Hindrance:
        """The one that has held for longest since the last layout, however briefly."""
        return self._told(max(self._totals, key=self._totals.__getitem__, default=Cause.BRIEF))

    def _told(self, cause: Cause) -> Hindrance:
        words = self._movement if cause is Cause.MOVING else cause.value
        return Hindrance(words, idle=cause is Cause.UNCHANGED)


def is_dark(pixels: Image) -> bool:
    return bool(np.percentile(pixels[::8, ::8], 99.5) < DARK)


def _is_repeat(frame: Frame, before: Frame) -> bool:
    """A real sensor has noise. A few rows spare most frames the comparison of the rest."""
    here, there = frame.pixels, before.pixels
    return np.array_equal(here[::64], there[::64]) and np.array_equal(here, there)


def _describe(movement: Movement, seen: Reading | None) -> str:
    moving = movement.moving
    if movement.glimpse.is_all_over(moving):
        return Cause.SHAKING.value
    if seen and not seen.cards:  # the camera may face the person
        return Cause.EMPTY.value
    row, column = 3 * np.argwhere(moving & movement.zone).mean(axis=0) / moving.shape
    side = f"{('top', '', 'bottom')[int(row)]} {('left', '', 'right')[int(column)]}".strip()
    return Cause.MOVING.value.format(where=f"at the {side or 'middle'} of the picture")
