"""The picture as it was last read, and whether that reading still holds."""

import numpy as np

from perception.watching.movement import Movement
from perception.watching.stillness import Mask

GLANCE = 2.0  # seconds between readings for the sake of something that does not come to rest


class Scene:
    """Made from the frame that `movement` saw last, in which these `cards` were read.

    If that was `in_vain`, as only the picture had changed, it is slower to doubt.
    """

    def __init__(self, movement: Movement, cards: Mask, in_vain: bool) -> None:
        self.cards, self.home = cards, movement.home
        self._movement, self._glimpse, self._time = movement, movement.glimpse, movement.now
        self._altered: Mask = np.zeros_like(cards)
        # Since when each part has looked otherwise. What was moving is bound to, and must wait.
        self._since = np.where(movement.moving | in_vain, self._time + GLANCE, self._time)

    def compare(self) -> None:
        """Take in the next frame, once `movement` has."""
        movement = self._movement
        altered = self._glimpse.altered(movement.glimpse, movement.home)
        np.maximum(self._since, movement.now, out=self._since, where=~(altered & self._altered))
        self._altered = altered

    @property
    def was_touched(self) -> bool:
        """Whether anything has moved on or near the cards since."""
        return self._movement.last(self._movement.zone) > self._time

    @property
    def has_changed(self) -> bool:
        """A change that lies still is no shake: it may be a 6 for an 8, or a card further off."""
        return self._movement.is_past(np.maximum(self._since, self._movement.moved_at).min())
