"""When each part of the picture last moved, and which parts matter."""

from collections import deque
from collections.abc import Iterable
from statistics import median

import cv2
import numpy as np

from perception.geometry import Quad, square
from perception.reading import CardReading
from perception.sources.frames import Frame
from perception.watching.stillness import SHARP, Glimpse, Mask

MOMENT = 0.5  # seconds for which a scene must be still
NEAR = 0.8  # card sizes around the cards, within which movement may be a hand at work
FOLLOWED = 1.5  # seconds for which a hand that has left them still counts, wherever it moves


class Movement:
    """Follows frames of one size. Only movement in the `zone` keeps the cards from being still."""

    def __init__(self, frame: Frame) -> None:
        self.size, self.glimpse = frame.pixels.shape, Glimpse(frame.pixels)
        self.now = 0.0  # seconds since that frame; unlike a source's clock, it never runs back
        self.moved_at = np.zeros(self.glimpse.shape)
        self._time = frame.time
        self._recent = deque([(self.now, self.glimpse)])
        height, width = self.glimpse.shape
        self.home: Mask = np.zeros((height, width), bool)
        """Around the cards that were last read. Before any were, it is the picture's middle."""
        self.home[height // 4 : -height // 4, width // 4 : -width // 4] = True
        self.zone = self.home
        """That, and wherever else there may be a card."""

    def see(self, frame: Frame) -> None:
        self.now += max(0.0, frame.time - self._time)
        before, self.glimpse, self._time = self.glimpse, Glimpse(frame.pixels), frame.time
        self.moved_at[self.glimpse.moved(before, self.home)] = self.now
        recent = self._recent
        if recent[-1][0] < self.now:
            recent.append((self.now, self.glimpse))
        while len(recent) > 1 and self.is_past(recent[1][0]):
            recent.popleft()
        if len(recent) > 2:  # slow movement shows only against an older frame
            (_, oldest), (soonest, _) = recent[0], recent[1]
            crept = self.glimpse.moved(oldest, self.home)
            self.moved_at[crept & (self.moved_at < soonest)] = soonest

    def last(self, area: Mask | None = None) -> float:
        """When something last moved in this area, or else anywhere."""
        return float((self.moved_at if area is None else self.moved_at[area]).max(initial=0))

    @property
    def rested(self) -> float:
        """When the zone came to rest, and with it whatever had moved there."""
        touched = self.last(self.zone)
        if not touched or self.last() == touched:
            return touched
        # On its way to the next card, a hand leaves a trail that leads back into the zone.
        trails = cv2.dilate((self.moved_at > max(0, touched - MOMENT)).astype(np.uint8), square(5))
        _, numbers = cv2.connectedComponents(trails)
        trail = np.isin(numbers, np.unique(numbers[self.zone & (self.moved_at == touched)]))
        return min(self.last(trail), touched + FOLLOWED)

    def is_past(self, time: float) -> bool:
        """Whether a moment has gone by since."""
        return time <= self.moment_ago

    @property
    def moment_ago(self) -> float:
        return self.now - MOMENT + 1e-6  # sums of frame times are not exact

    @property
    def moving(self) -> Mask:
        return self.moved_at > max(0, self.moment_ago)

    @property
    def is_sharp(self) -> bool:
        """Whether the latest frame is among the best since the zone came to rest."""
        rested = self.last(self.zone)
        rivals = (glimpse.sharpness(self.zone) for time, glimpse in self._recent if time >= rested)
        return self.glimpse.sharpness(self.zone) >= SHARP * max(rivals, default=0)

    def around(self, cards: Iterable[CardReading], reach: float = NEAR) -> Mask:
        """The cards, the table between them, and so many card sizes beyond."""
        scale = np.divide(self.glimpse.shape, self.size[:2])[::-1]
        outlines = [Quad((card.outline * scale).astype(np.float32)) for card in cards]
        area = np.zeros(self.glimpse.shape, np.uint8)
        if outlines:
            corners = np.concatenate([outline.corners for outline in outlines])
            hull = cv2.convexHull(corners.round().astype(np.int32))
            margin = reach * median(outline.area for outline in outlines) ** 0.5
            cv2.fillConvexPoly(area, hull, (1,))
            cv2.polylines(area, [hull], True, (1,), max(1, round(2 * margin)))
        return area.astype(bool)
