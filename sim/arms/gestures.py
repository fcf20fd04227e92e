"""The gestures, each planned as a few moves of the hands."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import dist, pi
from typing import NamedTuple

from sim.arms.kinematics import Pose, reaches
from sim.errors import SimulationError
from sim.layout import ARM_BASES, BUTTON_TOP, CARD_TOP, Places, Point, Spot, locate


@dataclass(frozen=True)
class Gesture:
    """A response: one of `GESTURES`, with the places, the button or the strength that it takes.

    Example:
        >>> Gesture("match", ("sample", "left")).name in GESTURES
        True
    """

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
_PRESS = 0.001  # how far beneath a surface a finger aims: less than a card is thick
_MARGIN = 0.024  # a finger lands this far beyond a card's middle, to leave the label in sight
_OPEN = 0.03  # each finger's spread in an open hand
_SWINGS = {"weak": 0.13, "middle": 0.3, "strong": 0.56}  # metres, from side to side


def _stroke(point: Point) -> tuple[Pose, Pose]:
    x, y, z = point
    return Pose((x, y, _HOVER)), Pose((x, y, z - _PRESS))


def _arm_for(*points: Point) -> str | None:
    """The nearer of the arms that reach every point."""
    poses = [pose for point in points for pose in _stroke(point)]
    able = [side for side, base in ARM_BASES.items() if all(reaches(p, base) for p in poses)]

    def furthest(side: str) -> float:
        return max(dist(ARM_BASES[side], point[:2]) for point in points)

    return min(able, key=furthest, default=None)


def _touch(*points: Point) -> Iterator[Move]:
    """One arm touches each point in turn. Where neither reaches all, they take turns."""
    only, last = _arm_for(*points), None
    for point in points:
        side = only or _arm_for(point) or "right"  # whose kinematics then refuses the point
        if last and last != side:
            yield Move(0.55, {last: REST[last]})
        above, down = _stroke(point)
        yield Move(0.4 if last == side else 0.55, {side: above})
        yield Move(0.2, {side: down})
        yield Move(0.15, {side: above})
        last = side


def _touch_cards(*spots: Spot) -> Iterator[Move]:
    return _touch(*((x, y + _MARGIN, CARD_TOP) for x, y in spots))


def _press(spot: Spot) -> Iterator[Move]:
    return _touch((*spot, BUTTON_TOP))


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


def _graded_wave(strength: str) -> Iterator[Move]:
    """Made by the left hand, so that no strength can be mistaken for the plain wave."""
    if strength not in _SWINGS:
        raise SimulationError(
            f"A wave has no strength {strength!r}. Choose from {', '.join(_SWINGS)}."
        )
    inward, outward = (
        Pose((-0.35 + way * _SWINGS[strength] / 2, 0.14, 1.08), tilt=0.8 * pi, spread=_OPEN)
        for way in (1, -1)
    )
    yield Move(0.7, {"left": outward})
    for pose in (inward, outward, inward, outward):
        yield Move(0.4, {"left": pose})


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
    arguments: int = 0
    kind: str = "place"  # of its arguments


_ROUTINES = {
    "match": _Routine(_touch_cards, 2),
    "select": _Routine(_touch_cards, 1),
    "press": _Routine(_press, 1, "button"),
    "clap": _Routine(_clap),
    "wave": _Routine(_wave),
    "point": _Routine(_point),
    "raise": _Routine(_raise),
}
GESTURES = tuple(_ROUTINES)


Taught = Mapping[str, Sequence[Move]]  # further gestures, by name
NOTHING: Taught = {}


def plan(gesture: Gesture, places: Places, buttons: Places, taught: Taught = NOTHING) -> list[Move]:
    """The moves that make a gesture, starting from rest."""
    routine = _ROUTINES.get(gesture.name)
    if gesture.name in taught:
        routine = _Routine(lambda: iter(taught[gesture.name]))
    if routine is None:
        raise SimulationError(
            f"The arms know no gesture {gesture.name!r}. "
            f"Choose from {', '.join([*GESTURES, *taught])}."
        )
    if gesture.name == "wave" and gesture.arguments:
        return list(_graded_wave(" ".join(gesture.arguments)))
    if len(gesture.arguments) != routine.arguments:
        noun = routine.kind if routine.arguments == 1 else f"{routine.kind}s"
        raise SimulationError(
            f"The gesture {gesture.name!r} takes {routine.arguments} {noun}, "
            f"but was given {len(gesture.arguments)}."
        )
    spots = buttons if routine.kind == "button" else places
    targets = [locate(name, spots, routine.kind) for name in gesture.arguments]
    return list(routine.moves(*targets))
