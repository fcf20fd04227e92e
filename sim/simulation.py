"""The table, the camera and the arms, put together."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Self

import numpy as np

from sim.arm import Arm
from sim.camera import Camera, spectate
from sim.cards import Card
from sim.gestures import REST, Gesture, Move, plan
from sim.layout import PLACES
from sim.motion import TICK, follow
from sim.physics import Physics, Pixels
from sim.readback import Moment, observe, recognise
from sim.table import Table, check_room

_MOST_FACES = 256  # card faces held in memory before the world is built anew
_RETURN = 0.6  # seconds to come back to rest


class Simulation:
    """A robot at its table. All chance comes from `rng`. Close it, or use it in a `with`."""

    def __init__(self, rng: np.random.Generator) -> None:
        self._rng = rng
        self._observers: list[Callable[[float], object]] = []
        self._ticks = 0
        self._physics = Physics()
        self._build()
        self._camera = Camera(self._physics)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._physics.close()

    def lay(self, scene: Mapping[str, Card]) -> None:
        """Clear the table and lay a card on each place named, a little shifted and turned."""
        check_room(scene, PLACES)
        if self._table.faces >= _MOST_FACES:
            self._physics.clear()
            self._build()
        self._table.lay(scene, self._rng)

    def picture(self) -> Pixels:
        """What the overhead camera sees, in BGR. It sways a little, so no two looks are alike."""
        return self._camera.look(self._rng)

    def perform(self, gesture: Gesture) -> Gesture | None:
        """Attempt a gesture, return to rest, and say which gesture the arms really made."""
        moves = plan(gesture, PLACES)
        moments = []
        for moment in self._run(moves):
            moments.append(moment)
            if moment.collided:
                break
        moments += self._run([Move(_RETURN, REST)])
        return recognise(moments)

    def watch(self, observer: Callable[[float], object]) -> None:
        """Call `observer` with the simulated time in seconds, 60 times a second of motion."""
        self._observers.append(observer)

    def spectate(self, size: tuple[int, int] = (960, 720)) -> Pixels:
        """The whole scene from in front of the table, in BGR. Looking changes nothing."""
        return spectate(self._physics, size)

    def _build(self) -> None:
        self._table = Table(self._physics, PLACES)
        self._arms = {side: Arm(self._physics, side, pose) for side, pose in REST.items()}

    def _run(self, moves: Iterable[Move]) -> Iterator[Moment]:
        for move in moves:
            for _ in follow(move, self._arms, self._physics):
                self._ticks += 1
                for observer in self._observers:
                    observer(self._ticks * TICK)
                yield observe(self._arms, self._physics.contacts(), self._table.cards)
