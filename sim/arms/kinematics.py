"""Inverse kinematics of the Franka Panda, in closed form.

With its third and fifth joints at zero the Panda is a planar arm on a turntable. The solution
is then exact and unique: it never flips the elbow, and it knows when a point is out of reach.
"""

from dataclasses import dataclass
from math import acos, atan2, cos, dist, hypot, pi, radians, sin

import numpy as np

from sim.bullet.physics import Vector
from sim.errors import SimulationError
from sim.layout import ARM_BASES, Point, Spot

BASE_YAW = -pi / 2  # both arms face the reader

# The Panda's dimensions, in metres.
_SHOULDER_HEIGHT = 0.333
_UPPER_ARM, _UPPER_ARM_SLANT = hypot(0.0825, 0.316), atan2(0.0825, 0.316)
_FOREARM, _FOREARM_SLANT = hypot(0.0825, 0.384), atan2(0.0825, 0.384)
_WRIST_OFFSET = 0.088
_HAND = 0.22025  # from the wrist to the fingertips
# Its published ranges in radians, less 0.01. PyBullet's model would allow 0.07 more.
_TURN = (-2.887, 2.887)
_RANGES = (_TURN, (-1.752, 1.752), _TURN, (-3.061, -0.08), _TURN, (-0.007, 3.742), _TURN)


@dataclass(frozen=True)
class Pose:
    """How a hand is held."""

    fingertip: Point
    tilt: float = 0.0  # 0 points down, pi/2 away from the base, pi up
    roll: float = 0.0  # about the hand's own axis; at 0 the fingers lie side by side
    spread: float = 0.0  # of each finger from the middle, in metres


def solve(pose: Pose, base: Spot) -> Vector:
    """The seven joint angles and two finger positions that hold a hand so."""
    x, y, z = pose.fingertip
    turntable = bearing((x, y), base)

    # The wrist, seen from the shoulder in the arm's plane.
    out = dist((x, y), base) - _WRIST_OFFSET * cos(pose.tilt) - _HAND * sin(pose.tilt)
    up = z - _SHOULDER_HEIGHT - _WRIST_OFFSET * sin(pose.tilt) + _HAND * cos(pose.tilt)
    span = hypot(out, up)
    if not abs(_FOREARM - _UPPER_ARM) < span < _FOREARM + _UPPER_ARM:
        raise _out_of_reach(pose)

    lean = atan2(out, up)
    shoulder = lean - _angle(_UPPER_ARM, span, _FOREARM) - _UPPER_ARM_SLANT
    forearm = lean + _angle(_FOREARM, span, _UPPER_ARM) + _FOREARM_SLANT
    arm = (turntable, shoulder, 0, shoulder - forearm, 0, forearm + pose.tilt, pi / 4 + pose.roll)
    if not all(low <= angle <= high for angle, (low, high) in zip(arm, _RANGES, strict=True)):
        raise _out_of_reach(pose)
    return np.array((*arm, pose.spread, pose.spread))


def bearing(spot: Spot, base: Spot) -> float:
    """How far an arm must turn, anticlockwise, to face a spot."""
    east, north = spot[0] - base[0], spot[1] - base[1]
    return (atan2(north, east) - BASE_YAW + pi) % (2 * pi) - pi


def reaches(pose: Pose, base: Spot) -> bool:
    try:
        solve(pose, base)
    except SimulationError:
        return False
    return True


def held_at(fingertip: Point, side: str, degrees: float | None = None) -> Pose:
    """With that tilt, or else with the middle one of those that the arm can manage there."""
    if degrees is not None:
        return Pose(fingertip, radians(degrees))
    poses = [Pose(fingertip, radians(each)) for each in range(0, 181, 5)]
    able = [pose for pose in poses if reaches(pose, ARM_BASES[side])] or poses
    return able[len(able) // 2]


def _out_of_reach(pose: Pose) -> SimulationError:
    x, y, z = pose.fingertip
    return SimulationError(
        f"The arm cannot reach ({x:.2f}, {y:.2f}, {z:.2f}). Choose a point nearer to the cards."
    )


def _angle(side: float, other_side: float, opposite: float) -> float:
    """The angle between two sides of a triangle."""
    return acos((side**2 + other_side**2 - opposite**2) / (2 * side * other_side))
