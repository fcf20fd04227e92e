"""Cards are laid one by one, and lie still in between. Only the finished layout is a trial."""

from collections import Counter, deque

from perception import Reading, annotate
from perception.wiring import Image
from scenarios.protocols.model import CUE, SAMPLE
from scenarios.worlds.feed import Feed, Layout, RecordingEnded

# Seconds of stillness after which a layout is finished.
PAUSE, BRIEF_PAUSE = 3.0, 1.0  # at a live table; the second if it has a sample and comparisons
LONG_PAUSE = 10.0  # in a recording, where it costs nothing to see first what comes next


class Laying:
    """A feed's layouts, less those that were only a step in laying or clearing the cards."""

    def __init__(self, feed: Feed) -> None:
        self.name, self.live = feed.name, feed.live
        self._feed = feed
        self._held: Layout | None = None  # may yet turn out to be a step
        self._due: deque[Layout] = deque()
        self._given: Layout | None = None  # by the latest look
        self._last = Reading(())  # the latest that was finished

    @property
    def under_way(self) -> bool:
        """Whether cards have come to rest that are not yet known to be a finished layout."""
        return self._held is not None

    def look(self) -> Layout | None:
        """Take one frame if need be, and give a layout if one is finished."""
        if not self._due:
            try:
                self._follow(self._feed.look())
            except RecordingEnded:
                if not self._held:
                    raise
                self.finish()
        self._given = self._due.popleft() if self._due else None
        if self._given:
            self._feed.keep(self._given)
        return self._given

    def finish(self) -> None:
        """Take the cards as they lie for a finished layout, which the next look gives."""
        if self._held:
            self._due.append(self._held)
            self._last, self._held = self._held.reading, None

    def annotated(self) -> Image:
        """The picture to show. A recording has run on past the layout that is being answered."""
        if self._given and not self.live:
            return annotate(self._given.picture, self._given.reading)
        return self._feed.annotated()

    def _follow(self, layout: Layout | None) -> None:
        if layout:
            if self._held and not self._was_a_step(self._held, layout):
                self.finish()
            self._held = layout
        if self._held and self._feed.stillness >= self._pause(self._held):
            self.finish()

    def _was_a_step(self, held: Layout, following: Layout) -> bool:
        cards = _cards(held.reading)
        grew = len(following.reading.cards) > len(held.reading.cards)
        if not (held.reading.certain or grew):
            return False  # the person is told why it made no trial
        clearing = cards < _cards(self._last) and following.time - held.time < PAUSE
        laying = cards < _cards(following.reading)
        return clearing or laying

    def _pause(self, layout: Layout) -> float:
        if layout.still or not layout.reading.cards:
            return 0
        if not self.live:
            return LONG_PAUSE
        places = {card.location for card in layout.reading.cards if card.sensed}
        comparisons = places - {SAMPLE, CUE}
        return BRIEF_PAUSE if SAMPLE in places and comparisons else PAUSE


def _cards(reading: Reading) -> Counter[str]:
    """Those that were read, wherever they lie: a layout's places shift as it grows."""
    values = (card.caption for card in reading.cards if not card.stray)
    return Counter(filter(None, values))
