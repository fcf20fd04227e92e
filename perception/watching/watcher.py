"""The still-scene rule: one layout, once it has settled, makes one reading."""

import math
from collections import Counter

from perception.reading import Reading
from perception.sensors import Sensors
from perception.sources.frames import Frame
from perception.watching.stillness import CLEAR, FAINT, Glimpse

MOMENT = 0.5  # seconds for which a scene must be still
LOOKS = 3  # frames of a settled scene that are read before a card is given up


class Watcher:
    """Follows a camera's frames, and reads only those in which a scene has settled.

    Args:
        sensors: What reads those frames.

    Example:
        >>> pixels = cv2.imread("table.png")
        >>> film = [Frame(pixels, "film", time, still=False) for time in (0, 0.25, 0.5, 0.75)]
        >>> with Sensors() as sensors:
        ...     watcher = Watcher(sensors)
        ...     [frame.time for frame in film if watcher.see(frame)]
        [0.5]
    """

    def __init__(self, sensors: Sensors) -> None:
        self._sensors = sensors
        self.latest: Reading | None = None
        """The last reading of a settled scene, whether or not it was new."""
        self.stillness = 0.0
        """The seconds for which nothing has moved."""
        self._scene: Glimpse | None = None
        self._since = self._matched = 0.0  # when the scene was first and last seen as it is
        self._looks: list[Reading] | None = None  # None once the scene has been read
        self._reported = Reading(())
        self._whole = Reading(())  # the last one reported, unless that only hid some of its cards

    def see(self, frame: Frame) -> Reading | None:
        """The reading, if this frame settles a new layout. An emptied table has no cards."""
        if frame.still:
            self._scene = None
            self.latest = self._sensors.read(frame.pixels)
            return self._report(self.latest)
        self._follow(frame)
        self.stillness = frame.time - self._since
        if self._looks is None or not _a_moment(self._since, frame.time):
            return None
        self._looks.append(self._sensors.read(frame.pixels))
        if _unread(self._looks[-1]) and len(self._looks) < LOOKS:
            return None
        self.latest = max(self._looks, key=lambda look: (len(_values(look)), -_unread(look)))
        self._looks = None
        return self._report(self.latest) if self._is_new(self.latest) else None

    def _follow(self, frame: Frame) -> None:
        """Frames are compared with the scene's first, so that slow movement adds up."""
        glimpse = Glimpse(frame.pixels)
        change = self._scene.change(glimpse) if self._scene else math.inf
        if change > CLEAR or frame.time < self._since:
            self._scene, self._looks = glimpse, []
            self._since = self._matched = frame.time
        elif change <= FAINT:
            self._matched = frame.time
        elif self._looks is None and _a_moment(self._matched, frame.time):
            # A faint change that lasts is no shake: it may be a 6 for an 8.
            self._scene, self._looks, self._matched = glimpse, [], frame.time

    def _report(self, reading: Reading) -> Reading:
        self._reported = reading
        if reading.certain or not reading.cards or _adds(reading, self._whole):
            self._whole = reading
        return reading

    def _is_new(self, reading: Reading) -> bool:
        if not reading.cards:
            return bool(self._reported.cards)
        if _layout(reading) in (_layout(self._reported), _layout(self._whole)):
            return False
        # A resting hand leaves part of the last layout in view, which forms no layout itself.
        partial = self._whole.certain and not reading.certain
        return not partial or _unread(reading) > 0 or _adds(reading, self._whole)


def _a_moment(start: float, end: float) -> bool:
    return round(end - start, 6) >= MOMENT


def _layout(reading: Reading) -> list[tuple[str | None, str | None, str | None]]:
    return [(card.location, card.text, card.caption) for card in reading.cards if not card.stray]


def _values(reading: Reading) -> list[str]:
    return [value for card in reading.cards if (value := card.caption)]


def _unread(reading: Reading) -> int:
    return len(reading.cards) - len(_values(reading))


def _adds(reading: Reading, other: Reading) -> bool:
    """Whether it holds a card that the other does not."""
    return bool(Counter(_values(reading)) - Counter(_values(other)))
