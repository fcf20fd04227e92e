"""From pixels to events: find the cards in a frame, name their places and read them.

Frames come from `sources`. `sensors` then runs the steps: `finding` the cards, `recognising`
their `faces`, and naming their `places`. `watching` does so whenever a moving scene has settled.
`selftest` tries the libraries that all this needs.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

from perception.reading import (
    ENGINES,
    CardReading,
    PerceptionError,
    PhysicalRelation,
    Reading,
    event,
)

# ONNX Runtime starts its uploader and stores a device id when it is imported, unless this is set.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"

__all__ = [
    "ENGINES",
    "Camera",
    "CardReading",
    "Frame",
    "PerceptionError",
    "PhysicalRelation",
    "Reading",
    "Sensors",
    "Watcher",
    "annotate",
    "event",
]

# A world without a camera needs only `event`, and should not wait for OpenCV to load.
_HOMES = {
    "Camera": "sources.camera",
    "Frame": "sources.frames",
    "Sensors": "sensors",
    "Watcher": "watching.watcher",
    "annotate": "watching.annotation",
}

if TYPE_CHECKING:
    from perception.sensors import Sensors
    from perception.sources.camera import Camera
    from perception.sources.frames import Frame
    from perception.watching.annotation import annotate
    from perception.watching.watcher import Watcher
else:

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
