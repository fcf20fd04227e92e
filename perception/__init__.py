"""From pixels to events: find the cards in a frame, name their places and read them."""

from typing import TYPE_CHECKING

from perception.reading import ENGINES, CardReading, PerceptionError, Reading, event

if TYPE_CHECKING:
    from perception.sensors import Sensors

__all__ = ["ENGINES", "CardReading", "PerceptionError", "Reading", "Sensors", "event"]


def __getattr__(name: str) -> "type[Sensors]":
    # A world without a camera needs only `event`, and should not wait for OpenCV to load.
    if name == "Sensors":
        from perception.sensors import Sensors

        return Sensors
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
