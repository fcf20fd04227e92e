"""The simulated table: the subject gets what the camera read, and the arms are what is scored."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import combinations
from math import dist

from perception import PerceptionError, Sensors
from scenarios.episode import Episode
from scenarios.protocols import Protocol, Response, Scene
from scenarios.protocols.appearance.faces import measurable_faces, trait_reader
from scenarios.session.commentary import Spectator
from scenarios.session.scenes import sensed
from scenarios.session.world import View
from scenarios.support.errors import ScenarioError
from scenarios.worlds.body import Body, embody
from sim import Simulation

LOOKS = 3  # at one laying of the cards
LAYINGS = 4  # of one trial, before its cards are given up as unreadable
APART = 40  # pixels between two places, for the sensor to tell which one a card lies on


class SimulatedWorld:
    """Looks, and lays the cards anew, until the sensors are sure."""

    def __init__(self, body: Body, sensors: Sensors) -> None:
        self.body, self._sensors = body, sensors

    def admit(self, spectator: Spectator) -> None:
        spectator.attend(self.body.simulation)

    def show(self, scene: Scene) -> View:
        for look in range(LOOKS * LAYINGS):
            if look % LOOKS == 0:
                self.body.lay(scene)
            picture = self.body.simulation.picture()
            reading = self._sensors.read(picture)
            if reading.certain:
                return View(sensed(reading), look + 1, picture, reading, reading.relations)
        doubt = next((card.doubt for card in reading.cards if card.doubt), "no trial layout")
        raise ScenarioError(
            f"the cards {', '.join(card.caption for card in scene)} could not be read in "
            f"{LOOKS * LAYINGS} looks ({doubt}); choose plainer labels or pictures, "
            "or --world symbolic"
        )

    def perform(self, response: Response) -> Response | None:
        return self.body.perform(response)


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
    labels, faces = protocol.labels(), measurable_faces(protocol)
    try:
        with (
            embody(protocol, episode.seed) as body,
            Sensors(
                labels,
                episode.ocr,
                _map(protocol, body.simulation),
                faces=faces,
                traits=trait_reader(protocol),
            ) as sensors,
        ):
            yield SimulatedWorld(body, sensors)
    except PerceptionError as error:
        raise ScenarioError(str(error)) from error
