"""The simulated table and arms of a protocol: what they really do is what is scored."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from scenarios.protocols import Protocol, Response, Scene, plugins
from scenarios.protocols.appearance.cards import card_for, kinds
from scenarios.session.commentary import Spectator
from scenarios.support.errors import ScenarioError, suggest
from scenarios.support.own_code import guarded
from sim import GESTURES, Card, Gesture, Simulation, SimulationError, grid
from sim.wiring import Move, held_at


class Body:
    """A simulation in the protocol's terms: it lays scenes, and performs responses as gestures."""

    def __init__(self, protocol: Protocol, simulation: Simulation) -> None:
        self._protocol, self.simulation = protocol, simulation
        self._meanings = {protocol.gesture(r): r for r in protocol.repertoire()}

    def admit(self, spectator: Spectator) -> None:
        spectator.attend(self.simulation)

    def lay(self, scene: Scene) -> None:
        self.simulation.lay({each.place: card_for(each, self._protocol) for each in scene})

    def copy(self, scene: Scene) -> None:
        """Lay what lies on a real table, whose words need not fit a simulated card."""
        try:
            self.lay(scene)
        except SimulationError:
            self.simulation.lay({stimulus.place: Card() for stimulus in scene})

    def perform(self, response: Response) -> Response | None:
        intended = self._protocol.gesture(response)
        made = self.simulation.perform(Gesture(*intended))
        if made is None:
            return None
        gesture = Response(made.name, made.arguments)
        return response if gesture == intended else self._meanings.get(gesture, gesture)


@contextmanager
def embody(protocol: Protocol, seed: int) -> Iterator[Body]:
    """The protocol's table. What would stop a later trial is refused before the first."""
    try:
        for stimulus in kinds(protocol):
            card_for(stimulus, protocol)
        taught = dict(map(_taught, protocol.plugins.gestures))
        gestures = _gestures(protocol, [*GESTURES, *taught])
        buttons = [name for g in gestures if g.name == "press" for name in g.arguments]
        places = {name: grid(*position) for name, position in protocol.places.items()}
        with Simulation(np.random.default_rng(seed), places, buttons, taught) as simulation:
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
            moves.append(Move(pose.seconds, hands))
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
        touches_a_card = gesture.name in ("match", "select")  # and none lies there yet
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
