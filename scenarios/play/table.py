"""The simulated table, when a person lays the cards."""

import math
import unicodedata
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace

from scenarios.episode import Episode
from scenarios.live.free_play import FREE_PLAY
from scenarios.play.wishes import Place
from scenarios.protocols import Scene, Stimulus
from scenarios.protocols.appearance.labels import LONGEST, shape
from scenarios.protocols.places import SAMPLE, STANDARD_PLACES
from scenarios.session.world import View
from scenarios.support.errors import ScenarioError
from scenarios.worlds import sim
from sim import SimulationError, grid
from sim.wiring import lacking

Spot = tuple[float, float]

DECK = ("A1", "A2", "B1", "B2", "C1", "C2", "SAME", "OPPOSITE")
SPOTS = {place: grid(*position) for place, position in STANDARD_PLACES.items()}
LEEWAY = 0.039  # metres that a card may lie off its place
ACROSS, ALONG = grid(row=0.85, column=1.55)  # and from the table's middle


class Table:
    """The sensors know the deck, as in any scenario. So a new word opens the world anew."""

    def __init__(self, episode: Episode) -> None:
        self._episode, self._opened = episode, ExitStack()
        self.deck = list(DECK)
        self.cards: dict[str, str] = {}
        self.at: dict[str, Spot] = {}
        self._open(self.deck)

    def close(self) -> None:
        self._opened.close()

    def lay(self, labels: Mapping[Place, str], spots: Mapping[Place, Spot]) -> None:
        """Lay the cards, unless they lie so already."""
        cards: dict[str, str] = {place: _tidied(label) for place, label in labels.items() if label}
        at: dict[str, Spot] = {
            place: _near(place, spot) for place, spot in spots.items() if place in cards
        }
        if (cards, at) == (self.cards, self.at):
            return
        if "middle" in cards and not cards.keys().isdisjoint(["inner", "outer"]):
            raise ScenarioError(
                "The middle card would overlap its neighbour. Take one of them off."
            )
        deck = list(self.deck)
        for label in cards.values():
            if label not in deck:
                _check(label, deck)
                deck.append(label)
        if deck != self.deck:
            self._open(deck)
        scene: Scene = tuple(Stimulus(place, label) for place, label in cards.items())
        try:
            self.world.lay(scene, at)
        except SimulationError:  # one was dropped on another, so each goes to its own place
            at = {}
            self.world.lay(scene)
        self.cards, self.at = cards, at

    def look(self, for_a_trial: bool) -> View:
        """Each look at a card that cannot be read takes a while, and helps only against noise."""
        if for_a_trial and self._episode.camera_noise:
            return self.world.look()
        return self.world.look(most=3 if for_a_trial else 1)

    def _open(self, deck: list[str]) -> None:
        protocol = replace(FREE_PLAY, spares=frozenset(Stimulus(SAMPLE, each) for each in deck))
        opening = ExitStack()  # the old world stays if the new one is refused
        self.world = opening.enter_context(sim.start(replace(self._episode, protocol=protocol)))
        self._opened.close()
        self._opened, self.deck, self.cards, self.at = opening, deck, {}, {}


def _tidied(label: str) -> str:
    return unicodedata.normalize("NFC", " ".join(label.split()))


def _near(place: str, spot: Spot) -> Spot:
    """The spot, or the nearest to it that belongs to the place and that the camera sees."""
    (x, y), distance = SPOTS[place], math.dist(spot, SPOTS[place])
    share = LEEWAY / max(distance, LEEWAY)
    x, y = x + share * (spot[0] - x), y + share * (spot[1] - y)
    return round(min(max(x, -ACROSS), ACROSS), 4), round(min(max(y, -ALONG), ALONG), 4)


def _check(label: str, deck: list[str]) -> None:
    if len(label) > LONGEST:
        raise ScenarioError(f"That label does not fit on a card. Keep to {LONGEST} characters.")
    if missing := [each for each in label if not each.isprintable()] or lacking(label):
        raise ScenarioError(f"The cards' typeface cannot print {missing[0]!r}. Leave it out.")
    if not any(each.isalnum() for each in label):
        raise ScenarioError(f"The camera cannot read {label!r}. Add a letter or a digit.")
    if alike := [other for other in deck if shape(other) == shape(label)]:
        raise ScenarioError(
            f"The camera could take {label!r} for the card {alike[0]!r}. "
            "Use that card, or a label that differs more."
        )
