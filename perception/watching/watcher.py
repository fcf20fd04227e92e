"""One layout, once it has settled, makes one reading. `settling` says how."""

from perception.reading import Reading
from perception.sensors import Sensors
from perception.sources.frames import Frame
from perception.watching.settling import Settling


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
        self._settling = Settling(sensors)
        self.latest: Reading | None = None
        """The last reading of a settled scene, whether or not it was new."""
        self.stillness = 0.0
        """The seconds for which nothing has moved on or near the cards."""

    def see(self, frame: Frame) -> Reading | None:
        """The reading, if this frame settles a new layout. An emptied table has no cards."""
        layout = self._settling.see(frame)
        self.latest, self.stillness = self._settling.latest, self._settling.stillness
        return layout.reading if layout else None
