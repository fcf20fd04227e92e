"""The simulated table: the subject gets what the camera read, and the arms are what is scored."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import combinations
from math import dist

import numpy as np

from perception import PerceptionError, Reading, Sensors
from scenarios.episode import Episode
from scenarios.errors import ScenarioError, suggest
from scenarios.protocols import Protocol, Response, Scene, Stimulus
from scenarios.worlds import View
from sim import GESTURES, Card, Gesture, Simulation, SimulationError, grid

LOOKS = 3  # at one laying of the cards
LAYINGS = 4  # of one trial, before its cards are given up as unreadable
APART = 40  # pixels between two places, for the sensor to tell which one a card lies on


class SimulatedWorld:
    def __init__(self, protocol: Protocol, simulation: Simulation, sensors: Sensors) -> None:
        self._protocol, self._simulation, self._sensors = protocol, simulation, sensors
        self._meanings = {protocol.gesture(r): r for r in protocol.repertoire()}

    def show(self, scene: Scene) -> View:
        for look in range(LOOKS * LAYINGS):
            if look % LOOKS == 0:
                self._simulation.lay({stimulus.place: _card(stimulus) for stimulus in scene})
            picture = self._simulation.picture()
            reading = self._sensors.read(picture)
            if reading.certain:
                return View(_sensed(reading), look + 1, picture)
        doubt = next((card.doubt for card in reading.cards if card.doubt), "no trial layout")
        raise ScenarioError(
            f"the cards {', '.join(card.name for card in scene)} could not be read in "
            f"{LOOKS * LAYINGS} looks ({doubt}); choose plainer labels, or --world symbolic"
        )

    def perform(self, response: Response) -> Response | None:
        intended = self._protocol.gesture(response)
        made = self._simulation.perform(Gesture(*intended))
        if made is None:
            return None
        gesture = Response(made.name, made.arguments)
        return response if gesture == intended else self._meanings.get(gesture, gesture)


def _card(stimulus: Stimulus) -> Card:
    return Card(color=stimulus.name) if stimulus.sensor == "color" else Card(stimulus.name)


def _sensed(reading: Reading) -> Scene:
    return tuple(Stimulus(*card.sensed) for card in reading.cards if card.sensed)


def _gestures(protocol: Protocol) -> list[Gesture]:
    gestures = {response: protocol.gesture(response) for response in protocol.repertoire()}
    for response, gesture in gestures.items():
        if gesture.name not in GESTURES:
            raise ScenarioError(
                f"the arms have no gesture for '{response}'; give it one in [gestures]: "
                + suggest(gesture.name, GESTURES)
            )
    return [Gesture(*gesture) for gesture in gestures.values()]


@contextmanager
def _stage(protocol: Protocol, seed: int) -> Iterator[Simulation]:
    """The protocol's table. What would stop a later trial is refused before the first."""
    for stimulus in sorted(protocol.stimuli()):
        _card(stimulus)
    gestures = _gestures(protocol)
    buttons = [
        name for gesture in gestures if gesture.name == "press" for name in gesture.arguments
    ]
    places = {name: grid(*position) for name, position in protocol.places.items()}
    with Simulation(np.random.default_rng(seed), places, buttons) as simulation:
        simulation.check(gestures=gestures)
        for layout in sorted({tuple(s.place for s in trial.scene) for trial in protocol.trials()}):
            simulation.check(places=layout)
        yield simulation


def _map(protocol: Protocol, simulation: Simulation) -> dict[str, tuple[float, float]]:
    """Where the protocol's places lie in the picture. The standard layout needs no map."""
    used = sorted({stimulus.place for stimulus in protocol.stimuli()})
    if protocol.places.keys().isdisjoint(used):
        return {}
    pixels = {place: simulation.pixel(place) for place in used}
    for one, other in combinations(used, 2):
        if dist(pixels[one], pixels[other]) < APART:
            raise ScenarioError(
                f"places: the camera cannot tell {one} from {other}; "
                "move them half a card apart, or use one name for both"
            )
    return pixels


@contextmanager
def start(episode: Episode) -> Iterator[SimulatedWorld]:
    protocol = episode.protocol
    labels = sorted({s.name for s in protocol.stimuli() if s.sensor == "ocr"})
    try:
        with (
            _stage(protocol, episode.seed) as simulation,
            Sensors(labels, episode.ocr, _map(protocol, simulation)) as sensors,
        ):
            yield SimulatedWorld(protocol, simulation, sensors)
    except (PerceptionError, SimulationError) as error:
        raise ScenarioError(str(error)) from error
