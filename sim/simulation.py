"""The table, the camera and the arms, put together."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Self

import numpy as np

from sim.arms.arm import Arm
from sim.arms.gestures import NOTHING, REST, Gesture, Move, Taught, plan
from sim.arms.motion import follow
from sim.arms.readback import Moment, observe, recognise
from sim.bullet.physics import TICK, Physics, Pixels
from sim.bullet.props import Prop
from sim.cards import Card
from sim.errors import SimulationError
from sim.layout import PLACES, Places, Spot, locate
from sim.table.buttons import line_up, mount
from sim.table.camera import Camera, in_view, project, spectate
from sim.table.furniture import Table, check_room

_MOST_FACES = 256  # card faces held in memory before the world is built anew
_RETURN = 0.6  # seconds to come back to rest


class Simulation:
    """A robot at its table. Close it, or use it in a `with`.

    Args:
        rng: All chance comes from it.
        places: Where cards may lie besides the standard places, each as `grid` gives it.
        buttons: The table has a button of each of these names.
        taught: The moves of each gesture that the arms know besides the usual ones.

    Example:
        >>> with Simulation(numpy.random.default_rng(1)) as table:
        ...     table.lay({"left": Card("B1"), "right": Card("B2")})
        ...     table.perform(Gesture("select", ("left",)))
        Gesture(name='select', arguments=('left',))
    """

    def __init__(
        self,
        rng: np.random.Generator,
        places: Places | None = None,
        buttons: Sequence[str] = (),
        taught: Taught = NOTHING,
    ) -> None:
        self._places = {**PLACES, **(places or {})}
        for place, spot in self._places.items():
            if not in_view(spot):
                raise SimulationError(
                    f"The camera cannot see a card at {place!r}. "
                    "Keep to rows 1 to 3 and columns -1.5 to 1.5."
                )
        self._buttons = line_up(buttons)
        self._rng, self._taught = rng, taught
        self._observers: list[Callable[[float], object]] = []
        self._ticks = 0
        self._physics = Physics()
        try:
            self._build()
        except SimulationError:
            self.close()
            raise
        self._camera = Camera(self._physics)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._physics.close()

    def lay(self, scene: Mapping[str, Card]) -> None:
        """Clear the table and lay a card on each place named, a little shifted and turned."""
        check_room(scene, self._places)
        if self._table.faces >= _MOST_FACES:
            self._physics.clear()
            self._build()
        self._table.lay(scene, self._rng)

    def picture(self) -> Pixels:
        """What the overhead camera sees, in BGR. It sways a little, so no two looks are alike."""
        return self._camera.look(self._rng)

    def pixel(self, place: str) -> Spot:
        """Where a place lies in the overhead camera's picture, whatever lies on it."""
        return project(locate(place, self._places))

    def check(self, places: Iterable[str] = (), gestures: Iterable[Gesture] = ()) -> None:
        """Refuse places that cannot hold cards at once, and gestures that cannot be made."""
        check_room(places, self._places)
        for gesture in gestures:
            for move in plan(gesture, self._places, self._buttons, self._taught):
                for side, pose in move.poses.items():
                    self._arms[side].solve(pose)

    def perform(self, gesture: Gesture) -> Gesture | None:
        """Attempt a gesture, return to rest, and say which gesture the arms really made."""
        self.check(gestures=[gesture])
        moves = plan(gesture, self._places, self._buttons, self._taught)
        moments = []
        for moment in self._run(moves):
            moments.append(moment)
            if moment.collided:
                break
        moments += self._run([Move(_RETURN, REST)])
        return recognise(moments, self._taught)

    def watch(self, observer: Callable[[float], object]) -> None:
        """Call `observer` with the simulated time in seconds, 60 times a second of motion."""
        self._observers.append(observer)

    def spectate(self, size: tuple[int, int] = (960, 720)) -> Pixels:
        """The whole scene from in front of the table, in BGR. Looking changes nothing."""
        return spectate(self._physics, size)

    def props(self) -> dict[str, Prop]:
        """Every body as it stands, for a window to copy. Looking changes nothing."""
        return self._physics.props()

    def _build(self) -> None:
        self._table = Table(self._physics, self._places)
        self._caps = mount(self._physics, self._buttons)
        self._arms = {side: Arm(self._physics, side, pose) for side, pose in REST.items()}

    def _run(self, moves: Iterable[Move]) -> Iterator[Moment]:
        for move in moves:
            for _ in follow(move, self._arms, self._physics):
                self._ticks += 1
                for observer in self._observers:
                    observer(self._ticks * TICK)
                yield observe(self._arms, self._physics.contacts(), self._table.cards, self._caps)
