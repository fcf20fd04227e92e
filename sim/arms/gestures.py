"""The gestures, each planned as a few moves of the hands."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import cos, dist, pi, sin
from typing import NamedTuple

from sim.arms.kinematics import Pose, bearing, reaches
from sim.errors import SimulationError
from sim.layout import ARM_BASES, BUTTON_TOP, CARD_TOP, Lie, Places, Point, locate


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
    """Bring the hands named in `poses` there. Any other holds still."""

    poses: Mapping[str, Pose]
    seconds: float = 0.0  # it takes longer if the arm's limits demand that
    suction: bool | None = None  # switched on or off at its end


def _both(right: Pose) -> dict[str, Pose]:
    """The right hand's pose, and its mirror image for the left."""
    x, y, z = right.fingertip
    return {"left": replace(right, fingertip=(-x, y, z), roll=-right.roll), "right": right}


REST = _both(Pose((0.52, 0.0, 0.2)))  # beside the cards, out of the camera's view

_HOVER = 0.05  # metres above what is touched, before and after
_PRESS = 0.0005  # how far a finger's soft pad is to yield
_DROP = 0.0003  # how far a card falls when it is let go
_MARGIN = 0.024  # a finger lands this far beyond a card's middle, to leave the label in sight
_OPEN = 0.03  # each finger's spread in an open hand
_SWINGS = {"weak": 0.13, "middle": 0.3, "strong": 0.56}  # metres, from side to side
_HOLD = 0.4  # seconds for which a sign is held


def _stroke(point: Point) -> tuple[Pose, Pose]:
    x, y, z = point
    return Pose((x, y, z + _HOVER)), Pose((x, y, z - _PRESS))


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
            yield Move({last: REST[last]})
        above, down = _stroke(point)
        yield Move({side: above})
        yield Move({side: down})
        yield Move({side: above})
        last = side


def _touch_cards(*cards: Lie) -> Iterator[Move]:
    points = (
        (x - _MARGIN * sin(turn), y + _MARGIN * cos(turn), top) for (x, y), turn, top in cards
    )
    return _touch(*points)


def _press(button: Lie) -> Iterator[Move]:
    return _touch((*button.spot, BUTTON_TOP))


def _put(card: Lie, pile: Lie, clearance: float) -> Iterator[Move]:
    """Lift a card by its middle, carry it above the `clearance`, and lay it straight on a pile."""
    start, end = (*card.spot, card.top), (*pile.spot, pile.top + CARD_TOP + _DROP)
    side = _arm_for(start, end)
    if side is None:
        raise SimulationError("No one arm reaches both of those places. Choose nearer ones.")
    base, aloft = ARM_BASES[side], clearance + _HOVER
    roll = bearing(pile.spot, base) - bearing(card.spot, base) + card.turn
    over_card, over_pile = Pose((*card.spot, aloft)), Pose((*pile.spot, aloft), roll=roll)
    yield Move({side: over_card})
    yield Move({side: _stroke(start)[1]}, suction=True)
    yield Move({side: over_card})
    yield Move({side: over_pile})
    yield Move({side: replace(_stroke(end)[1], roll=roll)}, suction=False)
    yield Move({side: over_pile})


def _clap() -> Iterator[Move]:
    apart = Pose((0.21, -0.12, 0.7), tilt=0.52 * pi, roll=pi / 2, spread=_OPEN)
    together = replace(apart, fingertip=(0.005, 0.01, 0.7))
    yield Move(_both(apart))
    for _ in range(2):
        yield Move(_both(together))
        yield Move(_both(apart))


def _wave() -> Iterator[Move]:
    inward = Pose((0.21, 0.14, 1.14), tilt=0.84 * pi, spread=_OPEN)
    outward = replace(inward, fingertip=(0.51, 0.14, 1.14))
    yield Move({"right": inward})
    for pose in (outward, inward, outward, inward):
        yield Move({"right": pose})


def _graded_wave(strength: str) -> Iterator[Move]:
    """Made by the left hand, so that no strength can be mistaken for the plain wave."""
    if strength not in _SWINGS:
        raise SimulationError(
            f"A wave has no strength {strength!r}. Choose from {', '.join(_SWINGS)}."
        )
    inward, outward = (
        Pose((-0.35 + way * _SWINGS[strength] / 2, 0.14, 1.11), tilt=0.78 * pi, spread=_OPEN)
        for way in (1, -1)
    )
    yield Move({"left": outward})
    for pose in (inward, outward, inward, outward):
        yield Move({"left": pose})


def _point() -> Iterator[Move]:
    ahead = {"left": Pose((0.25, -0.27, 0.55), tilt=pi / 2)}
    yield Move(ahead)
    yield Move(ahead, _HOLD)


def _raise() -> Iterator[Move]:
    aloft = _both(Pose((0.4, 0.2, 1.17), tilt=0.87 * pi, spread=_OPEN))
    yield Move(aloft)
    yield Move(aloft, _HOLD)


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
    "put": _Routine(_put, 2),
}
GESTURES = tuple(_ROUTINES)


Taught = Mapping[str, Sequence[Move]]  # further gestures, by name
NOTHING: Taught = {}


def plan(
    gesture: Gesture, tops: Mapping[str, Lie], buttons: Places, taught: Taught = NOTHING
) -> list[Move]:
    """The moves that make a gesture from rest. `tops` is what the robot believes of each place."""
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
    if routine.kind == "button":
        targets = [Lie(locate(name, buttons, "button")) for name in gesture.arguments]
    else:
        targets = [locate(name, tops) for name in gesture.arguments]
    if gesture.name == "put":
        card, pile = targets
        clearance = max(lie.top for lie in tops.values())
        return list(_put(_holding_a_card(card), pile, clearance))
    return list(routine.moves(*map(_holding_a_card, targets)))


def _holding_a_card(lie: Lie) -> Lie:
    """Where it knows of no card, a finger stops as if there were one, short of the table."""
    return lie._replace(top=max(lie.top, CARD_TOP))
