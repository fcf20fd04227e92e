"""The table, the camera and the arms, put together."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import Self

import numpy as np

from sim.arms.arm import Arm
from sim.arms.attempt import Attempt
from sim.arms.gestures import NOTHING, REST, Gesture, Move, Taught, plan
from sim.arms.readback import recognise
from sim.bullet.physics import TICK, Physics, Pixels
from sim.bullet.props import Prop
from sim.cards import Card
from sim.errors import SimulationError
from sim.layout import CARD_TOP, PLACES, Lie, Places, Spot, locate
from sim.table.buttons import line_up, mount
from sim.table.camera import Camera, in_view, spectate
from sim.table.deck import Deck
from sim.table.furniture import furnish
from sim.table.laying import MOST_SCATTER, check_apart, check_room, strew

MOST_NOISE = 2.0
_MISAIM = 0.008  # metres by which a carried card may miss its mark
_PILED = CARD_TOP - 0.000015  # what a card adds to a pile, since each contact yields a little
_MOST_FACES = 256  # card faces held in memory before the world is built anew

# By place: four pixels, clockwise from the top left, or what another camera has made of them.
Outlines = Mapping[str, Sequence[Spot] | Lie]


class Simulation:
    """A robot at its table. Close it, or use it in a `with`.

    Args:
        rng: All chance comes from it.
        places: Where cards may lie besides the standard places, each as `grid` gives it.
        buttons: The table has a button of each of these names.
        taught: The moves of each gesture that the arms know besides the usual ones.
        scatter: A card is laid up to so many metres off its place. The camera sees as much further.
        noise: Of the camera: 0 is none, and 1 is a cheap webcam in a dim room.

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
        scatter: float = 0.0,
        noise: float = 0.0,
    ) -> None:
        if not (0 <= scatter <= MOST_SCATTER and 0 <= noise <= MOST_NOISE):
            raise SimulationError(
                f"Keep the scatter between 0 and {MOST_SCATTER} metres, "
                f"and the noise between 0 and {MOST_NOISE:g}."
            )
        self._places = {**PLACES, **(places or {})}
        for place, spot in self._places.items():
            if not in_view(spot):
                raise SimulationError(
                    f"The camera cannot see a card at {place!r}. "
                    "Keep to rows 1 to 3 and columns -1.5 to 1.5."
                )
        self._buttons = line_up(buttons)
        self._rng, self._taught, self._scatter = rng, taught, scatter
        self._observers: list[Callable[[float], object]] = []
        self._ticks = 0
        # The camera sees no heights. So the robot counts: one where a card is laid, and its own.
        self._stacked = Counter[str]()
        self.force = 0.0
        """Of the hardest touch in the latest sixtieth of a second, in newtons."""
        self._physics = Physics()
        try:
            self._build()
        except SimulationError:
            self.close()
            raise
        self._camera = Camera(self._physics, rng, scatter, noise)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._physics.close()

    def lay(self, scene: Mapping[str, Card], at: Mapping[str, Spot | Lie] | None = None) -> None:
        """Clear the table, and lay each card near its place or else just where `at` says.

        That is a spot, or a spot and a turn. The card then needs no place, but only a name.
        """
        chosen = {
            place: where if isinstance(where, Lie) else Lie(where)
            for place, where in (at or {}).items()
            if place in scene
        }
        check_room([place for place in scene if place not in chosen], self._places)
        spots = {place: self._places[place] for place in scene if place not in chosen}
        lies = chosen | strew(spots, chosen.values(), self._scatter, self._rng)
        check_apart(lies)
        if self._deck.faces >= _MOST_FACES:
            self._physics.clear()
            self._build()
        self._deck.lay(scene, lies, kept=())
        self._stacked = Counter(list(scene))

    def deal(self, scene: Mapping[str, Card]) -> None:
        """Lay these cards in place of whatever lies there. What lies on other places stays."""
        lying = self._deck.survey()
        kept = {body: place for body, place in lying.items() if place and place not in scene}
        check_room([*scene, *kept.values()], self._places)
        spots = {place: self._places[place] for place in scene}
        lies = strew(spots, map(self._deck.lie, kept), self._scatter, self._rng)
        self._deck.lay(scene, lies, kept)
        self._stacked = Counter([*scene, *kept.values()])

    def piles(self) -> dict[str, list[Card]]:
        """The cards that the engine has on each place, from the bottom up."""
        return self._deck.piles()

    def picture(self) -> Pixels:
        """What the overhead camera sees, in BGR. It sways a little, so no two looks are alike."""
        return self._camera.look()

    def pixel(self, place: str) -> Spot:
        """Where a place lies in the overhead camera's picture, whatever lies on it."""
        return self._camera.project(locate(place, self._places))

    def check(self, places: Iterable[str] = (), gestures: Iterable[Gesture] = ()) -> None:
        """Refuse places that cannot hold cards at once, and gestures that cannot be made."""
        check_room(places, self._places)
        for gesture in gestures:
            self._plan(gesture, {})

    def perform(self, gesture: Gesture, seen: Outlines | None = None) -> Gesture | None:
        """Attempt a gesture, return to rest, and say which gesture the arms really made.

        A hand aims at a card where it was `seen` in a picture, and else at the middle of its place.
        """
        self.check(gestures=[gesture])
        try:
            moves = self._plan(gesture, seen or {})
        except SimulationError:  # a card lies out of reach, or in the way
            return None
        before = self._deck.survey()
        finely = gesture.name == "put" or max(self._stacked.values(), default=0) > 1
        around = self._deck.cards, self._caps
        moments = Attempt(self._physics, self._arms, *around, finely, self._tick).make(moves)
        after = self._deck.survey()
        moved = {body: place for body, place in after.items() if place != before[body]}
        self._deck.cards |= moved
        made = recognise(moments, self._taught, [(before[body], after[body]) for body in moved])
        if made and made.name == "put":
            self._stacked.subtract(made.arguments[:1])
            self._stacked.update(made.arguments[1:])
        return made

    def watch(self, observer: Callable[[float], object]) -> None:
        """Call `observer` with the simulated time in seconds, 60 times a second of motion."""
        self._observers.append(observer)

    def angles(self, side: str) -> list[float]:
        """Those of the seven joints of the "left" or "right" arm, as the engine has them."""
        return list(locate(side, self._arms, "arm").joints[:7].tolist())

    def spectate(self, size: tuple[int, int] = (960, 720)) -> Pixels:
        """The whole scene from in front of the table, in BGR. Looking changes nothing."""
        return spectate(self._physics, size)

    def props(self) -> dict[str, Prop]:
        """Every body as it stands, for a window to copy. Looking changes nothing."""
        return self._physics.props()

    def _build(self) -> None:
        furnish(self._physics)
        self._deck = Deck(self._physics, self._places)
        self._caps = mount(self._physics, self._buttons)
        self._arms = {side: Arm(self._physics, side, pose) for side, pose in REST.items()}

    def _plan(self, gesture: Gesture, seen: Outlines) -> list[Move]:
        onto = gesture.arguments[1:] if gesture.name == "put" else ()
        tops = {}
        for place, spot in self._places.items():
            top = _PILED * self._stacked[place]
            if place not in seen or place in onto:
                tops[place] = Lie(spot, top=top)
            elif isinstance(sight := seen[place], Lie):
                tops[place] = sight
            else:
                tops[place] = self._camera.unproject(sight, max(top, CARD_TOP))
        moves = plan(gesture, tops, self._buttons, self._taught)
        for place, other in product(onto, tops):  # a card is laid on a pile, or else on the table
            if tops[other].top and other not in gesture.arguments:
                check_apart({place: tops[place], other: tops[other]}, _MISAIM)
        for move in moves:
            for side, pose in move.poses.items():
                self._arms[side].solve(pose)
        return moves

    def _tick(self, force: float) -> None:
        self._ticks += 1
        self.force = force
        for observer in self._observers:
            observer(self._ticks * TICK)
