"""A robot that learns to relate printed cards, and derives what it was never taught.

Start with `run`, `study`, `fit` and `read`, which do what the commands of those names do.
"""

from scenarios.library import _unhidden  # noqa: F401 (first, since the others would fail obscurely)
from scenarios.library.analysing import analyse
from scenarios.library.fitting import Fit, fit
from scenarios.library.protocol import Protocol
from scenarios.library.reading import read
from scenarios.library.running import Run, run
from scenarios.library.studying import Study, study
from scenarios.protocols.plugins import Face, Gesture, Pose, Sensor
from scenarios.subjects.own import Trial

__all__ = [  # noqa: RUF022 (in the order of the manual)
    "run",
    "Run",
    "study",
    "Study",
    "analyse",
    "fit",
    "Fit",
    "read",
    "Protocol",
    "Trial",
    "Sensor",
    "Face",
    "Gesture",
    "Pose",
]
