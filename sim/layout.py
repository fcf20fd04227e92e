"""Where things stand.

Lengths are metres from the middle of the table top. Seen by someone who reads the cards,
x runs to the right, y away and z up.
"""

from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from sim.errors import SimulationError

Spot = tuple[float, float]
Point = tuple[float, float, float]
Places = Mapping[str, Spot]
Found = TypeVar("Found")

CARD_TOP = 0.003  # a card is of stout pasteboard


class Lie(NamedTuple):
    """How a card lies, or is believed to."""

    spot: Spot
    turn: float = 0.0  # anticlockwise, in radians
    top: float = CARD_TOP  # the height of its face


def grid(row: float, column: float) -> Spot:
    """A spot on the table, measured in cards.

    Args:
        row: From 1, which is far from the reader, to 3.
        column: 0 is the middle, and 1 is a card further to the right.

    Returns:
        Metres from the table's middle: to the right, and away from the reader.

    Example:
        >>> grid(row=1, column=-1)
        (-0.152, 0.115)
    """
    return 0.152 * column, 0.115 * (2 - row)


PLACES: Places = {
    "rel": grid(1, 0),
    "sample": grid(2, 0),
    "left": grid(3, -1.5),
    "inner": grid(3, -0.5),
    "middle": grid(3, 0),
    "outer": grid(3, 0.5),
    "right": grid(3, 1.5),
}
ARM_BASES: Mapping[str, Spot] = {"left": (-0.36, 0.36), "right": (0.36, 0.36)}
BUTTON_TOP = 0.02
CAMERA_HEIGHT = 0.95


def locate(name: str, spots: Mapping[str, Found], kind: str = "place") -> Found:
    if name not in spots:
        mend = f"Choose from {', '.join(spots)}." if spots else "Make the simulation with one."
        raise SimulationError(f"The table has no {kind} {name!r}. {mend}")
    return spots[name]
