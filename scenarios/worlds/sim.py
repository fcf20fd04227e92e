"""The simulated table: the subject gets what the camera read, and the arms are what is scored."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import combinations
from math import dist

from perception import Sensors
from scenarios.episode import Episode
from scenarios.protocols import Protocol, Scene
from scenarios.session.scenes import sensed
from scenarios.session.world import View
from scenarios.support.errors import ScenarioError
from scenarios.worlds.body import Body, embody
from scenarios.worlds.places import TableSensors
from sim import Simulation

LOOKS = 3  # at one laying of the cards
LAYINGS = 4  # of one trial, before its cards are given up as unreadable
APART = 40  # pixels between two places, for the sensor to tell which one a card lies on


class SimulatedWorld(Body):
    """Looks, and lays the cards anew, until the sensors are sure."""

    def __init__(self, protocol: Protocol, simulation: Simulation, sensors: Sensors) -> None:
        super().__init__(protocol, simulation)
        self._sensors = sensors

    def show(self, scene: Scene) -> View:
        for look in range(LOOKS * LAYINGS):
            if look % LOOKS == 0:
                self.lay(scene)
            picture = self.simulation.picture()
            reading = self._sensors.read(picture)
            if reading.certain:
                return View(sensed(reading), look + 1, picture, reading, reading.relations)
        doubt = next((card.doubt for card in reading.cards if card.doubt), "no trial layout")
        raise ScenarioError(
            f"the cards {', '.join(card.caption for card in scene)} could not be read in "
            f"{LOOKS * LAYINGS} looks ({doubt}); choose plainer labels or pictures, "
            "or --world symbolic"
        )


def _map(protocol: Protocol, simulation: Simulation) -> dict[str, tuple[float, float]]:
    """Where the protocol's places lie in the picture. The standard layout needs no map."""
    used = protocol.place_map()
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
    with embody(protocol, episode.seed) as body:
        pixels = _map(protocol, body.simulation)
        with TableSensors(protocol, protocol.labels(), episode.ocr, pixels=pixels) as sensors:
            yield SimulatedWorld(protocol, body.simulation, sensors)
