"""What a world looks like, as plain data that another process can copy."""

from dataclasses import dataclass
from typing import Any

from sim.layout import Point

Quaternion = tuple[float, float, float, float]  # x, y, z and w


@dataclass(frozen=True)
class Prop:
    """One body: how it was made, and how it stands."""

    maker: str  # the method of `Physics` that added it
    arguments: tuple[Any, ...]  # those after the name
    pose: tuple[Point, Quaternion] = ((0, 0, 0), (0, 0, 0, 1))
    face: bytes | None = None  # a PNG
    joints: tuple[float, ...] = ()
