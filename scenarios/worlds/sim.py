"""The simulated table: the subject gets what the camera read, and the arms are what is scored."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import combinations
from math import dist

from perception import Sensors
from scenarios.episode import Episode
from scenarios.protocols import Protocol, Scene
from scenarios.protocols.places import STANDARD_PLACES
from scenarios.session.rounds import Piles
from scenarios.session.scenes import sensed
from scenarios.session.world import View
from scenarios.support.errors import ScenarioError
from scenarios.worlds.body import Body, embody
from scenarios.worlds.places import TableSensors, check_scatter
from sim import Simulation

LOOKS = 12  # at a scene, before its cards are given up as unreadable
LOOKS_AT_A_LAYING = 3  # on a tidy table with a good camera, before the cards are laid anew
APART = 40  # pixels between two places, for the sensor to tell which one a card lies on


class SimulatedWorld(Body):
    """Looks until the sensors are sure, and aims at the cards where it saw them.

    Under scatter or noise the cards stay as they were laid, and a scene may go unread. On a `tidy`
    table that would be a fault of the cards, so they are laid anew, and at last refused.
    """

    def __init__(
        self, protocol: Protocol, simulation: Simulation, sensors: Sensors, tidy: bool = True
    ) -> None:
        super().__init__(protocol, simulation)
        self._sensors, self._tidy = sensors, tidy

    def show(self, scene: Scene) -> View:
        if not self._tidy:
            self.lay(scene)
            return self.look()
        for relaid in range(LOOKS // LOOKS_AT_A_LAYING):
            self.lay(scene)
            view = self.look(LOOKS_AT_A_LAYING)
            if view.scene:
                return replace(view, looks=relaid * LOOKS_AT_A_LAYING + view.looks, relaid=relaid)
        cards = view.reading.cards if view.reading else ()
        doubt = next((card.doubt for card in cards if card.doubt), "no trial layout")
        raise ScenarioError(
            f"the cards {', '.join(card.caption for card in scene)} could not be read in "
            f"{LOOKS} looks ({doubt}); choose plainer labels or pictures, or --world symbolic"
        )

    def deal(self, cards: Scene) -> View:
        self.simulation.deal(self._printed(cards))
        return self.look()

    def look(self, most: int = LOOKS) -> View:
        """Read what lies there now."""
        for look in range(1, most + 1):
            picture = self.simulation.picture()
            reading = self._sensors.read(picture)
            if reading.certain:
                self._seen = {
                    card.location: card.outline for card in reading.cards if card.location
                }
                return View(sensed(reading), look, picture, reading, reading.relations)
        return View((), most, picture, reading)

    def piles(self) -> Piles:
        return {
            place: tuple(self._stimuli[card]._replace(place=place) for card in cards)
            for place, cards in self.simulation.piles().items()
        }

    def _look_again(self) -> None:
        self.look()


def _map(episode: Episode, simulation: Simulation) -> dict[str, tuple[float, float]]:
    """Where the places lie in the picture. A tidy standard layout needs no map."""
    used = episode.protocol.place_map()
    if not used and (episode.scattered or not episode.protocol.phases):
        return {place: simulation.pixel(place) for place in STANDARD_PLACES}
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
    protocol, scatter, noise = episode.protocol, episode.scattered / 100, episode.camera_noise
    if scatter:
        check_scatter(protocol, scatter)
    with embody(protocol, episode.seed, scatter, noise) as body:
        pixels = _map(episode, body.simulation)
        labels = protocol.labels()
        with TableSensors(protocol, labels, episode.ocr, pixels=pixels, simulated=True) as sensors:
            yield SimulatedWorld(protocol, body.simulation, sensors, tidy=not (scatter or noise))
