"""Cards are laid one by one, and lie still in between. This tells when a layout is finished."""

from collections import Counter, deque

from perception.places.standard import COLUMN
from perception.reading import Reading
from perception.sensors import Sensors
from perception.sources.frames import Frame
from perception.watching.hindrances import Cause, Hindrances, is_dark
from perception.watching.movement import Movement
from perception.watching.settling import Layout, Settling

# Seconds of stillness after which a layout is finished.
PAUSE, BRIEF_PAUSE = 3.0, 1.0  # at a live table; the second if it has a sample and comparisons
LONG_PAUSE = 10.0  # in a recording, where it costs nothing to see first what comes next


class Laying:
    """Give it every frame with `see`, and take the layouts from `finished`.

    If it is `patient`, it holds each layout back for a while, and drops those that were only a step
    in laying or clearing the cards. Otherwise every layout that comes to rest is finished.
    While none comes, `hindrances` knows why.
    """

    def __init__(self, sensors: Sensors, live: bool, patient: bool) -> None:
        self.watcher, self._live, self._patient = Settling(sensors), live, patient
        self.finished: deque[Layout] = deque()
        self.held: Layout | None = None  # it may yet turn out to be a step
        self.hindrances = Hindrances(live)
        self._last = Reading(())  # the latest that was finished

    def see(self, frame: Frame) -> None:
        if layout := self.watcher.see(frame):
            if self.held and not self._was_a_step(self.held, layout):
                self.finish()
            elif self.held and not layout.reading.certain:
                self.watcher.forget(self.held.reading)  # it is back, should this be only a hand
            self.held = layout
        if self.held and self.watcher.stillness >= self._pause(self.held):
            self.finish()
        if movement := self.watcher.movement:
            self.hindrances.note(
                self._cause(frame, movement), frame, movement, self.watcher.glanced
            )

    def finish(self) -> None:
        """Take the layout that is held back, if there is one, for a finished one."""
        if self.held:
            self.finished.append(self.held)
            self._last, self.held = self.held.reading, None
            if self._last.cards:
                self.hindrances.forget()

    def take(self, reading: Reading) -> None:
        """This reading of the present scene was acted on, in place of any that is held back."""
        self.watcher.take(reading)
        self._last, self.held = reading, None

    def _cause(self, frame: Frame, movement: Movement) -> Cause | None:
        """Why this frame finishes no layout."""
        glanced = self.watcher.glanced
        if not (glanced and glanced.events) and is_dark(frame.pixels):
            return Cause.DARK
        if self.watcher.stillness < BRIEF_PAUSE or not self.watcher.latest:
            return Cause.MOVING if movement.rested else None
        if self.held:
            return Cause.UNFINISHED if self._live else None
        return Cause.UNCHANGED if self.watcher.latest.cards else Cause.EMPTY

    def _was_a_step(self, held: Layout, following: Layout) -> bool:
        cards = _cards(held.reading)
        grew = len(following.reading.cards) > len(held.reading.cards)
        if not (held.reading.certain or grew):
            return False  # so that the person is told why it could not be read
        clearing = cards < _cards(self._last) and following.frame.time - held.frame.time < PAUSE
        # What has come may be unread: a card that is still in the hand, or the hand itself.
        laying = cards < _cards(following.reading) or (grew and cards == _cards(following.reading))
        return clearing or laying

    def _pause(self, layout: Layout) -> float:
        if not self._patient or layout.frame.still or not layout.reading.cards:
            return 0
        if not self._live:
            return LONG_PAUSE
        places = {card.location for card in layout.reading.cards if card.sensed}
        comparisons = places.difference(COLUMN)
        return BRIEF_PAUSE if "sample" in places and comparisons else PAUSE


def _cards(reading: Reading) -> Counter[str]:
    """Those that were read, wherever they lie: a layout's places shift as it grows."""
    values = (card.caption for card in reading.cards if not card.stray)
    return Counter(filter(None, values))
