"""Motor control under stepped physics, within the Panda's limits of speed and acceleration."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from sim.arms.arm import TOP_ACCELERATIONS, TOP_SPEEDS, Arm
from sim.bullet.physics import TICK, Contact, Physics, Vector

FINE_STEPS = 4  # to a tick, near a contact and while cards are piled. Elsewhere one is enough
_LANDING = 3  # the last ticks of a move, in which a hand that is meant to touch something does so
_SHARE = 0.9  # of each limit that a plan may use; the rest is for the motors to correct with


class Touch(NamedTuple):
    """What the arms bore on during one tick."""

    contacts: list[Contact]
    force: float  # in newtons: the most with which an arm pressed on any one body


@contextmanager
def awake(arms: Sequence[Arm], physics: Physics) -> Iterator[None]:
    """Only these arms can move, and only within the block. The others cost the engine nothing."""
    physics.pace(TICK)
    for arm in arms:
        physics.wake(arm.side)
        arm.hold()
    physics.step()  # waking takes the engine one, in which a command would be lost
    yield
    physics.pace(TICK)
    for arm in arms:
        arm.hold()
        physics.sleep(arm.side)


def progress(distances: Vector, seconds: float = 0.0) -> Vector:
    """From 0 to 1 at each fine step, for joints that start and stop together.

    Their speed rises evenly, holds, and falls evenly. They take at least so many `seconds`.
    """
    at_top_speed = np.max(np.abs(distances) / TOP_SPEEDS) / _SHARE / TICK
    at_top_acceleration = np.max(np.abs(distances) / TOP_ACCELERATIONS) / _SHARE / TICK**2
    until_braking = ceil(max(at_top_speed, sqrt(at_top_acceleration), seconds / TICK / 2, 1))
    ramp = ceil(max(at_top_acceleration / until_braking, seconds / TICK - until_braking, 1))
    speeds = np.convolve(np.ones(until_braking * FINE_STEPS), np.ones(ramp * FINE_STEPS))
    travelled = np.cumsum([0, *speeds, 0])
    return np.asarray(travelled / travelled[-1])


def follow(
    goals: Mapping[Arm, Vector], seconds: float, physics: Physics, finely: bool
) -> Iterator[Touch]:
    """Bring the arms' joints to their goals from wherever they are, and pause after every tick."""
    starts = {arm: arm.joints for arm in goals}
    shares = progress(np.array([goals[arm] - starts[arm] for arm in goals]), seconds)
    paths = {arm: starts[arm] + np.outer(shares, goals[arm] - starts[arm]) for arm in goals}
    ticks = len(shares) // FINE_STEPS
    touching = any(arm.contacts() for arm in goals)
    for tick in range(ticks):
        stride = 1 if finely or touching or tick >= ticks - _LANDING else FINE_STEPS
        contacts, force = [], 0.0
        for step in range(tick * FINE_STEPS, (tick + 1) * FINE_STEPS, stride):
            now = _step(paths, step, stride, physics)
            if now:
                contacts += now
                force = max(force, _hardest(now))
        touching = bool(now)
        yield Touch(contacts, force)


def _step(paths: Mapping[Arm, Vector], step: int, stride: int, physics: Physics) -> list[Contact]:
    seconds = TICK * stride / FINE_STEPS
    physics.pace(seconds)
    for arm, path in paths.items():
        here, there = path[step], path[step + stride]
        arm.drive(here.tolist(), ((there - here) / seconds).tolist())
    physics.step()
    return [contact for arm in paths for contact in arm.contacts()]


def _hardest(contacts: list[Contact]) -> float:
    forces: dict[tuple[str, str], float] = defaultdict(float)
    for contact in contacts:
        forces[contact.body, contact.other] += contact.force
    return max(forces.values())
