"""The simulated table and arms of a protocol: what they really do is what is scored."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from perception.wiring import Layout
from scenarios.protocols import Protocol, Response, Scene, Stimulus, plugins
from scenarios.protocols.appearance.cards import card_for, kinds
from scenarios.session.commentary import Spectator
from scenarios.support.errors import ScenarioError, suggest
from scenarios.support.own_code import guarded
from scenarios.worlds import mirror
from sim import GESTURES, Card, Gesture, Simulation, SimulationError, grid
from sim.wiring import Move, Outlines, held_at

TRIES = 3  # at one response


class Body:
    """A simulation in the protocol's terms: it lays scenes, and performs responses as gestures."""

    def __init__(self, protocol: Protocol, simulation: Simulation) -> None:
        self._protocol, self.simulation = protocol, simulation
        self._meanings = {protocol.gesture(r): r for r in protocol.repertoire()}
        self._stimuli: dict[Card, Stimulus] = {}  # of the cards on the table
        self._seen: Outlines = {}  # by the latest look, if it has a camera of its own
        self._laid: set[str] = set()
        self.fumbles = 0

    def admit(self, spectator: Spectator) -> None:
        spectator.attend(self.simulation)

    def lay(self, scene: Scene, at: Mapping[str, tuple[float, float]] | None = None) -> None:
        """A card lies near its place, or else `at` so many metres from the table's middle."""
        self._stimuli = {}
        self.simulation.lay(self._printed(scene), at)
        self._seen, self._laid = {}, {card.place for card in scene}

    def copy(self, scene: Scene, layout: Layout) -> None:
        """Lay all the cards of a real table as the camera saw them. The scene may be empty.

        If the scene's cards cannot lie so, they go to their places.
        """
        places = [stimulus.place for stimulus in scene]
        cards, lies = mirror.faces(layout, self._protocol), mirror.lies(layout)
        carries = any(gesture.name == "put" for gesture in self._meanings)  # to fixed places
        if carries or not all(place in lies for place in places):
            lies = {}
        self.simulation.lay({place: cards[place] for place in lies or places}, lies)
        self._seen, self._laid = lies, set(places)

    def perform(self, response: Response) -> Response | None:
        """After a fumble it looks and tries again. It reaches for no card that is not there."""
        intended = self._protocol.gesture(response)
        needed = self._protocol.reach(response)
        if intended.name == "put":  # which may be onto an empty place
            needed = needed[:1]
        for attempt in range(TRIES):
            if attempt:
                self._look_again()
            if not all(place in (self._seen or self._laid) for place in needed):
                return None
            if made := self.simulation.perform(Gesture(*intended), self._seen):
                gesture = Response(made.name, made.arguments)
                return response if gesture == intended else self._meanings.get(gesture, gesture)
            self.fumbles += 1
        return None

    def _look_again(self) -> None:
        """Arms that only copy another table have nothing to look at."""

    def _printed(self, scene: Scene) -> dict[str, Card]:
        cards = {stimulus: card_for(stimulus, self._protocol) for stimulus in scene}
        self._stimuli |= {card: stimulus for stimulus, card in cards.items()}
        return {stimulus.place: card for stimulus, card in cards.items()}


@contextmanager
def embody(protocol: Protocol, seed: int, scatter: float = 0, noise: float = 0) -> Iterator[Body]:
    """The protocol's table. What would stop a later trial is refused before the first."""
    try:
        for stimulus in kinds(protocol):
            card_for(stimulus, protocol)
        taught = dict(map(_taught, protocol.plugins.gestures))
        gestures = _gestures(protocol, [*GESTURES, *taught])
        buttons = [name for g in gestures if g.name == "press" for name in g.arguments]
        places = {name: grid(*position) for name, position in protocol.places.items()}
        rng = np.random.default_rng(seed)
        with Simulation(rng, places, buttons, taught, scatter, noise) as simulation:
            if taught:
                _rehearse(simulation, gestures)
            simulation.check(gestures=gestures)
            layouts = {tuple(card.place for card in trial.scene) for trial in protocol.trials()}
            for layout in sorted(layouts):
                simulation.check(places=layout)
            yield Body(protocol, simulation)
    except SimulationError as error:
        raise ScenarioError(str(error)) from error


def _taught(gesture: plugins.Gesture) -> tuple[str, list[Move]]:
    moves = []
    with guarded(f"--plugin {gesture.name}"):
        for pose in gesture.poses():
            tips = {"left": pose.left, "right": pose.right}
            hands = {
                side: held_at(tip, side, pose.tilt) for side, tip in tips.items() if tip is not None
            }
            moves.append(Move(hands, pose.seconds))
    if gesture.name in GESTURES:
        raise ScenarioError(f"--plugin {gesture.name}: the arms have that gesture; rename yours")
    if not (moves and all(move.poses and 0.1 <= move.seconds <= 10 for move in moves)):
        raise ScenarioError(
            f"--plugin {gesture.name}: give poses, each with a hand and 0.1 to 10 seconds"
        )
    return gesture.name, moves


def _rehearse(simulation: Simulation, gestures: list[Gesture]) -> None:
    """Make each gesture once, and refuse one that collides or that looks like another."""
    for gesture in gestures:
        touches_a_card = gesture.name in ("match", "select", "put")  # and none lies there yet
        try:
            made = simulation.perform(gesture)
        except SimulationError as error:
            raise ScenarioError(f"--plugin: {gesture.name}: {error}") from None
        if made != gesture and (made or not touches_a_card):
            outcome = f"looks like {made.name}" if made else "collides, or misses its poses"
            raise ScenarioError(f"--plugin: {gesture.name} {outcome}; move the poses, or slow them")


def _gestures(protocol: Protocol, known: list[str]) -> list[Gesture]:
    gestures = {response: protocol.gesture(response) for response in protocol.repertoire()}
    for response, gesture in gestures.items():
        if gesture.name not in known:
            raise ScenarioError(
                f"the arms have no gesture for '{response}'; give it one in [gestures]: "
                + suggest(gesture.name, known)
            )
    return [Gesture(*gesture) for gesture in gestures.values()]
