"""What the arms did, judged from contacts and positions. The command is unknown here."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from math import dist
from statistics import median_low

from sim.arms.arm import FINGERS, HAND
from sim.arms.gestures import NOTHING, Gesture, Move, Taught
from sim.bullet.physics import Contact
from sim.layout import ARM_BASES, Point

_LIFTED = 0.04  # a finger this high has left its card, and has not merely bounced
_RAISED = 0.85  # a hand this high is raised
_EXTENDED = 0.8  # a fingertip this far out from its base points
_SWING = 0.1  # the least sideways stroke of a wave
_NEAR = 0.02  # to a pose of a gesture that the arms were taught
_STROKES = 3  # the fewest strokes of a wave
_STRENGTHS = {"strong": 0.43, "middle": 0.21, "weak": _SWING}  # the least swing of each

# The gesture that so many touches of cards, and so many of buttons, make.
_TOUCHES = {(2, 0): "match", (1, 0): "select", (0, 1): "press"}

Shift = tuple[str | None, str | None]  # the place of a card before and after; None is no place


@dataclass(frozen=True)
class Moment:
    """The arms at one tick."""

    fingertips: Mapping[str, Point]
    touched: frozenset[str] = frozenset()  # the places whose cards a finger presses
    hands_meet: bool = False
    collided: bool = False  # any other contact
    pressed: frozenset[str] = frozenset()  # the buttons whose caps a finger presses


def observe(
    fingertips: Mapping[str, Point],
    contacts: Iterable[Contact],
    cards: Mapping[str, str | None],
    caps: Mapping[str, str],
) -> Moment:
    """`cards` gives the place of each card's body, and `caps` the button of each cap's."""
    touched, pressed, hands_meet, collided = set(), set(), False, False
    for _, link, other, other_link, _ in contacts:
        if link in FINGERS and (place := cards.get(other)):
            touched.add(place)
        elif other in caps and link in FINGERS:
            pressed.add(caps[other])
        elif other in fingertips and {link, other_link} <= HAND:
            hands_meet = True
        else:
            collided = True
    return Moment(fingertips, frozenset(touched), hands_meet, collided, frozenset(pressed))


def recognise(
    moments: Sequence[Moment], taught: Taught = NOTHING, moved: Sequence[Shift] = ()
) -> Gesture | None:
    """The gesture that these moments show, if any, with the cards that have `moved` in them."""
    if any(moment.collided for moment in moments):
        return None
    if moved:
        (start, end), *others = moved
        return Gesture("put", (start, end)) if start and end and not others else None
    if traced := [name for name, moves in taught.items() if _traces(moments, moves)]:
        return Gesture(max(traced, key=lambda name: len(taught[name])))
    if descents := _descents(moments):
        return _touching(descents)
    if any(moment.hands_meet for moment in moments):
        return Gesture("clap")
    if any(_lowest(moment) > _RAISED for moment in moments):
        return Gesture("raise")
    paths = {side: [moment.fingertips[side] for moment in moments] for side in ARM_BASES}
    strokes = {side: _strokes([x for x, _, z in paths[side] if z > _RAISED]) for side in paths}
    if len(strokes["right"]) >= _STROKES:
        return Gesture("wave")
    if len(strokes["left"]) >= _STROKES:
        swing = median_low(strokes["left"])  # raising and lowering lengthen two of them
        strength = next(name for name, least in _STRENGTHS.items() if swing >= least)
        return Gesture("wave", (strength,))
    if any(dist(tip[:2], ARM_BASES[side]) > _EXTENDED for side in paths for tip in paths[side]):
        return Gesture("point")
    return None


def _traces(moments: Sequence[Moment], moves: Sequence[Move]) -> bool:
    """Whether the fingertips came to the end of each of the moves, one after the other."""

    def is_at(moment: Moment, move: Move) -> bool:
        tips = moment.fingertips
        return all(dist(tips[side], pose.fingertip) < _NEAR for side, pose in move.poses.items())

    later = iter(moments)
    return all(any(is_at(moment, move) for moment in later) for move in moves)


def _lowest(moment: Moment) -> float:
    return min(z for _, _, z in moment.fingertips.values())


def _descents(moments: Sequence[Moment]) -> list[list[Moment]]:
    """Each stretch of time for which a finger was down at the table, or on a high pile."""

    def is_down(moment: Moment) -> bool:
        return _lowest(moment) < _LIFTED or bool(moment.touched)

    stretches = groupby(moments, key=is_down)
    return [list(stretch) for down, stretch in stretches if down]


def _touching(descents: Iterable[Sequence[Moment]]) -> Gesture | None:
    places: list[str] = []
    buttons: list[str] = []
    for descent in descents:
        # Else a match that found one place empty would pass for selecting the other.
        if not any(moment.touched or moment.pressed for moment in descent):
            return None
        places += dict.fromkeys(place for moment in descent for place in sorted(moment.touched))
        buttons += dict.fromkeys(name for moment in descent for name in sorted(moment.pressed))
    name = _TOUCHES.get((len(places), len(buttons)))
    return Gesture(name, (*places, *buttons)) if name else None


def _strokes(positions: Sequence[float]) -> list[float]:
    """The length of each stroke that a hand made, to and fro along a line."""
    if not positions:
        return []
    turns: list[float] = []
    direction = 0
    low = high = positions[0]
    for position in positions:
        low, high = min(low, position), max(high, position)
        rose, fell = position - low >= _SWING, high - position >= _SWING
        if rose == fell:
            continue
        heading = 1 if rose else -1
        if heading != direction:
            turns.append(low if rose else high)
            direction, low, high = heading, position, position
    turns.append(high if direction > 0 else low)
    return [abs(end - start) for start, end in pairwise(turns)]
