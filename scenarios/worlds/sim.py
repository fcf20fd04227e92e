"""The simulated table: the subject gets what the camera read, and the arms are what is scored."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from perception import PerceptionError, Reading, Sensors
from scenarios.episode import Episode
from scenarios.errors import ScenarioError, suggest
from scenarios.protocols import Protocol, Response, Scene, Stimulus
from scenarios.worlds import View
from sim import GESTURES, Card, Gesture, Simulation, SimulationError

LOOKS = 3  # at one laying of the cards
LAYINGS = 4  # of one trial, before its cards are given up as unreadable


class SimulatedWorld:
    def __init__(self, protocol: Protocol, simulation: Simulation, sensors: Sensors) -> None:
        self._protocol, self._simulation, self._sensors = protocol, simulation, sensors
        self._meanings = {protocol.gesture(r): r for r in protocol.repertoire()}

    def show(self, scene: Scene) -> View:
        for look in range(LOOKS * LAYINGS):
            if look % LOOKS == 0:
                self._simulation.lay({card.place: Card(card.name) for card in scene})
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


def _sensed(reading: Reading) -> Scene:
    return tuple(Stimulus(c.location, c.text) for c in reading.cards if c.location and c.text)


def _check_stageable(protocol: Protocol) -> None:
    """Refuse before the first trial what would stop a later one."""
    for stimulus in sorted(protocol.stimuli()):
        Card(stimulus.name)
        if stimulus.sensor != "ocr" or stimulus.place in protocol.places:
            raise ScenarioError(
                f"{stimulus.name} at {stimulus.place}: the simulated camera reads printed cards "
                "in the standard places only; use --world symbolic"
            )
    for response in protocol.repertoire():
        if (name := protocol.gesture(response).name) not in GESTURES:
            raise ScenarioError(
                f"the arms have no gesture for '{response}'; give it one in [gestures]: "
                + suggest(name, GESTURES)
            )


@contextmanager
def start(episode: Episode) -> Iterator[SimulatedWorld]:
    labels = sorted({stimulus.name for stimulus in episode.protocol.stimuli()})
    try:
        _check_stageable(episode.protocol)
        with (
            Sensors(labels, engine=episode.ocr) as sensors,
            Simulation(np.random.default_rng(episode.seed)) as simulation,
        ):
            yield SimulatedWorld(episode.protocol, simulation, sensors)
    except (PerceptionError, SimulationError) as error:
        raise ScenarioError(str(error)) from error
