"""Where things stand.

Lengths are metres from the middle of the table top. Seen by someone who reads the cards,
x runs to the right, y away and z up.
"""

from collections.abc import Mapping

from sim.errors import SimulationError

Spot = tuple[float, float]
Point = tuple[float, float, float]
Places = Mapping[str, Spot]

PLACES: Places = {
    "rel": (0.0, 0.115),
    "sample": (0.0, 0.0),
    "left": (-0.228, -0.115),
    "inner": (-0.076, -0.115),
    "middle": (0.0, -0.115),
    "outer": (0.076, -0.115),
    "right": (0.228, -0.115),
}
ARM_BASES: Mapping[str, Spot] = {"left": (-0.36, 0.36), "right": (0.36, 0.36)}
CARD_TOP = 0.005
CAMERA_HEIGHT = 0.95


def locate(place: str, places: Places) -> Spot:
    if place not in places:
        raise SimulationError(f"The table has no place {place!r}. Choose from {', '.join(places)}.")
    return places[place]
