"""The simulated table, when a person lays the cards."""

import math
import unicodedata
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace

from scenarios.episode import Episode
from scenarios.live.free_play import FREE_PLAY, ROW
from scenarios.protocols import Scene, Stimulus
from scenarios.protocols.appearance.labels import LONGEST, shape
from scenarios.protocols.model import COMPARISONS, CUE, SAMPLE, STANDARD_PLACES
from scenarios.support.errors import ScenarioError
from scenarios.worlds import sim
from sim import grid
from sim.wiring import lacking

Spot = tuple[float, float]

DECK = ("A1", "A2", "B1", "B2", "C1", "C2", "SAME", "OPPOSITE")
SPOTS = {place: grid(*position) for place, position in STANDARD_PLACES.items()}
LEEWAY = 0.039  # metres that a card may lie off its place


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

    def lay(self, cards: Mapping[str, str], at: Mapping[str, Spot]) -> None:
        """Lay the cards, unless they lie so already."""
        cards = {place: _tidied(cards[place]) for place in SPOTS if cards.get(place)}
        at = {place: _near(place, spot) for place, spot in at.items() if place in cards}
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
        self.world.lay(scene, at=at)
        self.cards, self.at = cards, at

    def check_layout(self) -> None:
        """The camera names the places by how the cards lie, which only these layouts allow."""
        row = tuple(place for place in self.cards if place in ROW)
        if not self.cards:
            raise ScenarioError("The table is empty. Type or drag some cards onto it.")
        if CUE in self.cards and SAMPLE not in self.cards:
            raise ScenarioError("A cue needs a sample under it. Lay one, or take the cue off.")
        if row and row not in COMPARISONS.values():
            raise ScenarioError(
                "The bottom row is incomplete. Lay a card at each end, and none, one in the "
                "middle or two between them."
            )

    def _open(self, deck: list[str]) -> None:
        protocol = replace(FREE_PLAY, spares=frozenset(Stimulus(SAMPLE, each) for each in deck))
        opening = ExitStack()  # the old world stays if the new one is refused
        self.world = opening.enter_context(sim.start(replace(self._episode, protocol=protocol)))
        self._opened.close()
        self._opened, self.deck, self.cards, self.at = opening, deck, {}, {}


def _tidied(label: str) -> str:
    return unicodedata.normalize("NFC", " ".join(label.split()))


def _near(place: str, spot: Spot) -> Spot:
    """The spot, or the nearest to it that still belongs to the place."""
    (x, y), distance = SPOTS[place], math.dist(spot, SPOTS[place])
    share = LEEWAY / max(distance, LEEWAY)
    return round(x + share * (spot[0] - x), 4), round(y + share * (spot[1] - y), 4)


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
