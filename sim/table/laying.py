"""How an experimenter lays cards: a little off their places and askew, but never on one another."""

from cmath import rect
from collections.abc import Iterable, Mapping
from itertools import combinations
from math import cos, radians, sin, sqrt, tau

import numpy as np

from sim.cards import CARD_HEIGHT, CARD_WIDTH
from sim.errors import SimulationError
from sim.layout import Lie, Places, locate

MOST_SCATTER = 0.05  # metres. Further off, a card may be nearer to the next row than to its own

_SHIFT = 0.005  # the most that a carefully laid card lies off its place, in metres
_TURN = radians(3.5)  # and askew
_TURN_WITH_SCATTER = radians(150)  # more for each metre
_GAP = 0.005  # metres between two cards
_SWEEPS, _DRAWS = 2, 20


def check_room(taken: Iterable[str], places: Places) -> None:
    """Refuse places that the table lacks, or whose cards would overlap."""
    lies = {place: Lie(locate(place, places)) for place in taken}
    check_apart(lies)


def check_apart(lies: Mapping[str, Lie], gap: float = 0.0) -> None:
    for (one, lie), (other, other_lie) in combinations(lies.items(), 2):
        if _overlap(lie, other_lie, gap):
            raise SimulationError(
                f"Cards at {one!r} and {other!r} would overlap. Use only one of these places."
            )


def strew(
    spots: Places, others: Iterable[Lie], scatter: float, rng: np.random.Generator
) -> dict[str, Lie]:
    """How each card comes to lie, up to `scatter` off its spot and clear of the `others`.

    The cards start on their spots, and each in turn is drawn anew until it has room. Drawing all
    at once would seldom fit on a full table.
    """
    lies, fixed = {place: Lie(spot) for place, spot in spots.items()}, list(others)
    for place in [*spots] * (_SWEEPS if scatter else 1):
        neighbours = fixed + [lie for other, lie in lies.items() if other != place]
        for _ in range(_DRAWS):
            drawn = _draw(Lie(spots[place]), scatter, rng)
            if not any(_overlap(drawn, neighbour, _GAP) for neighbour in neighbours):
                lies[place] = drawn
                break
    return lies


def _draw(around: Lie, scatter: float, rng: np.random.Generator) -> Lie:
    """Evenly from a disc."""
    offset = rect((scatter or _SHIFT) * sqrt(rng.random()), tau * rng.random())
    turn = rng.uniform(-1, 1) * (_TURN + _TURN_WITH_SCATTER * scatter)
    x, y = around.spot
    return Lie((x + offset.real, y + offset.imag), turn)


def _overlap(one: Lie, other: Lie, gap: float) -> bool:
    """Whether the upright boxes around two cards come nearer than the gap."""
    (width, height), (other_width, other_height) = extent(one.turn), extent(other.turn)
    across, along = np.abs(np.subtract(one.spot, other.spot))
    return bool(
        across < (width + other_width) / 2 + gap and along < (height + other_height) / 2 + gap
    )


def extent(turn: float) -> tuple[float, float]:
    """The width and height of the upright box around a card that is turned so."""
    straight, askew = abs(cos(turn)), abs(sin(turn))
    return CARD_WIDTH * straight + CARD_HEIGHT * askew, CARD_HEIGHT * straight + CARD_WIDTH * askew
