"""The still-scene rule: one layout, once it has settled, makes one reading.

Only the cards and the table near them need be still. Where that is, only a reading can tell, so a
reading counts if nothing has moved for a moment around the cards that it found.
"""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from perception.reading import CardReading, Reading
from perception.sensors import Sensors
from perception.sources.frames import Frame
from perception.watching.distractions import without_distractions
from perception.watching.movement import Movement
from perception.watching.scene import GLANCE, Scene

LOOKS = 3  # frames of a settled scene that are read before a card is given up


class Layout(NamedTuple):
    """Cards that have come to rest, and the frame in which they did."""

    reading: Reading
    frame: Frame


class Settling:
    """The workings of a `Watcher`."""

    def __init__(self, sensors: Sensors) -> None:
        self._sensors = sensors
        self.review: Callable[[Layout], Layout] = lambda layout: layout
        """It may improve on each settled reading, before that is compared with the last."""
        self.latest: Reading | None = None
        self.stillness = 0.0
        self.glanced: Reading | None = None  # the very last one, even of a scene that was moving
        self.movement: Movement | None = None
        self._scene: Scene | None = None  # as it was last read
        self._looks: list[Layout] = []  # of a scene that is being read
        self._looked = 0.0  # when the sensors last read, whatever came of it
        self._reported = Reading(())
        self._whole = Reading(())  # the last one reported, unless that only hid some of its cards

    def see(self, frame: Frame) -> Layout | None:
        """The new layout that this frame settles, with the very picture that was read."""
        if frame.still:
            self.movement = None
            picture = self.review(Layout(self._sensors.read(frame.pixels), frame))
            self.latest = picture.reading
            return self._report(picture)
        movement = self._follow(frame)
        layout = self._look(frame, movement) if self._is_due(movement) else None
        self.stillness = movement.now - movement.rested
        if layout is None:
            return None
        layout = self.review(layout)
        was_touched = not self._scene or self._scene.was_touched
        self.latest = layout.reading
        read = [card for card in _laid(self.latest) if card.caption]
        is_new = self._is_new(self.latest, was_touched)
        self._scene = Scene(movement, movement.around(read, reach=0), not (is_new or was_touched))
        return self._report(layout) if is_new else None

    def forget(self, reading: Reading) -> None:
        """Nothing came of this layout, so it is new if it is seen again."""
        if self._whole is reading:
            self._whole = Reading(())

    def take(self, reading: Reading) -> None:
        """The scene has been read anew elsewhere, and so is no news."""
        self.latest = self._reported = self._whole = reading

    def _follow(self, frame: Frame) -> Movement:
        if self.movement and self.movement.size == frame.pixels.shape:
            self.movement.see(frame)
            if self._scene:
                self._scene.compare()
        else:
            self.movement, self._scene, self._looks, self._looked = Movement(frame), None, [], 0.0
        return self.movement

    def _is_due(self, movement: Movement) -> bool:
        """Whether the latest frame is worth the sensors' time."""
        if not movement.is_past(movement.rested):
            self._looks = []
            return movement.now - self._looked >= GLANCE  # the cards may lie elsewhere by now
        is_known = self._scene and not (self._scene.was_touched or self._scene.has_changed)
        return not is_known and movement.is_sharp

    def _look(self, frame: Frame, movement: Movement) -> Layout | None:
        """Read the frame. The result is the best of a few looks, if their cards lay still."""
        look, self._looked = self._sensors.read(frame.pixels), movement.now
        if (calmer := without_distractions(frame, look, movement)) is not frame:
            look = self._sensors.read(calmer.pixels)
        self.glanced, found = look, movement.around(_laid(look))
        if any(card.caption for card in _laid(look)):
            movement.home = found
        elif self._scene:
            movement.home = self._scene.home  # not where a card was last seen on its way out
        # Shapes of which none is read may be no cards, so the cards' usual place still counts.
        zone = found | movement.home
        # A card that is no longer seen may be under a moving hand.
        movement.zone = zone | self._scene.cards if self._scene else zone
        if not movement.is_past(movement.rested):
            return None
        self._looks.append(Layout(look, calmer))
        if _unread(look) and len(self._looks) < LOOKS:
            return None
        looks, self._looks, movement.zone = self._looks, [], zone
        return max(looks, key=lambda look: (len(_values(look.reading)), -_unread(look.reading)))

    def _report(self, layout: Layout) -> Layout:
        self._reported = reading = layout.reading
        if reading.certain or not reading.cards or _adds(reading, self._whole):
            self._whole = reading
        return layout

    def _is_new(self, reading: Reading, was_touched: bool) -> bool:
        is_less = len(_laid(reading)) < len(_laid(self._whole)) and not _adds(reading, self._whole)
        if is_less and self._whole.certain and not was_touched:
            return False  # the camera has lost sight of a card, which still lies there
        if not reading.cards:
            return bool(self._reported.cards)
        if _layout(reading) in (_layout(self._reported), _layout(self._whole)):
            return False
        # A resting hand leaves part of the last layout in view, which forms no layout itself.
        partial = self._whole.certain and not reading.certain
        return not partial or _unread(reading) > 0 or _adds(reading, self._whole)


def _laid(reading: Reading) -> list[CardReading]:
    return [card for card in reading.cards if not card.stray]


def _layout(reading: Reading) -> list[tuple[str | None, str | None, str | None]]:
    return [(card.location, card.text, card.caption) for card in _laid(reading)]


def _values(reading: Reading) -> list[str]:
    return [value for card in reading.cards if (value := card.caption)]


def _unread(reading: Reading) -> int:
    return len(reading.cards) - len(_values(reading))


def _adds(reading: Reading, other: Reading) -> bool:
    """Whether it holds a card that the other does not."""
    return bool(Counter(_values(reading)) - Counter(_values(other)))
