"""The gestures, each planned as a few moves of the hands."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from math import dist, pi
from typing import NamedTuple

from sim.errors import SimulationError
from sim.kinematics import Pose
from sim.layout import ARM_BASES, CARD_TOP, Places, Spot, locate


@dataclass(frozen=True)
class Gesture:
    """A response: `Gesture("clap")`, or `Gesture("match", ("sample", "left"))`."""

    name: str
    arguments: tuple[str, ...] = ()


class Move(NamedTuple):
    """Bring the hands named in `poses` there within `seconds`. Any other holds still."""

    seconds: float
    poses: Mapping[str, Pose]


def _both(right: Pose) -> dict[str, Pose]:
    """The right hand's pose, and its mirror image for the left."""
    x, y, z = right.fingertip
    return {"left": replace(right, fingertip=(-x, y, z), roll=-right.roll), "right": right}


REST = _both(Pose((0.52, 0.0, 0.2)))  # beside the cards, out of the camera's view

_HOVER = 0.06  # metres above the table, between two touches
_PRESS = 0.001  # how far beneath a card's face a finger aims: less than the card is thick
_MARGIN = 0.024  # a finger lands this far beyond a card's middle, to leave the label in sight
_OPEN = 0.03  # each finger's spread in an open hand


def _touch(*spots: Spot) -> Iterator[Move]:
    side = min(ARM_BASES, key=lambda side: max(dist(ARM_BASES[side], spot) for spot in spots))
    seconds = 0.55
    for x, y in spots:
        above = {side: Pose((x, y + _MARGIN, _HOVER))}
        yield Move(seconds, above)
        yield Move(0.2, {side: Pose((x, y + _MARGIN, CARD_TOP - _PRESS))})
        yield Move(0.15, above)
        seconds = 0.4


def _clap() -> Iterator[Move]:
    apart = Pose((0.21, -0.12, 0.7), tilt=0.52 * pi, roll=pi / 2, spread=_OPEN)
    together = replace(apart, fingertip=(0.005, 0.01, 0.7))
    yield Move(0.6, _both(apart))
    for _ in range(2):
        yield Move(0.28, _both(together))
        yield Move(0.22, _both(apart))


def _wave() -> Iterator[Move]:
    inward = Pose((0.21, 0.14, 1.14), tilt=0.84 * pi, spread=_OPEN)
    outward = replace(inward, fingertip=(0.51, 0.14, 1.14))
    yield Move(0.7, {"right": inward})
    for pose in (outward, inward, outward, inward):
        yield Move(0.3, {"right": pose})


def _point() -> Iterator[Move]:
    ahead = {"left": Pose((0.25, -0.27, 0.55), tilt=pi / 2)}
    yield Move(0.75, ahead)
    yield Move(0.5, ahead)


def _raise() -> Iterator[Move]:
    aloft = _both(Pose((0.4, 0.2, 1.17), tilt=0.87 * pi, spread=_OPEN))
    yield Move(0.8, aloft)
    yield Move(0.4, aloft)


class _Routine(NamedTuple):
    moves: Callable[..., Iterator[Move]]
    places: int = 0  # how many it takes as arguments


_ROUTINES = {
    "match": _Routine(_touch, places=2),
    "clap": _Routine(_clap),
    "wave": _Routine(_wave),
    "point": _Routine(_point),
    "raise": _Routine(_raise),
}
GESTURES = tuple(_ROUTINES)


def plan(gesture: Gesture, places: Places) -> list[Move]:
    """The moves that make a gesture, starting from rest."""
    routine = _ROUTINES.get(gesture.name)
    if routine is None:
        raise SimulationError(
            f"The arms know no gesture {gesture.name!r}. Choose from {', '.join(GESTURES)}."
        )
    if len(gesture.arguments) != routine.places:
        raise SimulationError(
            f"The gesture {gesture.name!r} takes {routine.places} places, "
            f"but was given {len(gesture.arguments)}."
        )
    return list(routine.moves(*(locate(place, places) for place in gesture.arguments)))
