"""The part of a subject's beliefs that the page draws: relations among cards, and their laws."""

from itertools import islice

import networkx as nx

from agent import Reasoner
from agent.wiring import KnownRelation, derived_relations, held_relations
from scenarios.play.board import Json
from scenarios.play.reasons import reasons
from scenarios.protocols import Protocol, Scene

MOST_CARDS = 30  # more cannot be read


class Network:
    """Remembers which cards were seen last, since those are the ones worth drawing."""

    def __init__(self) -> None:
        self._seen: dict[str, bool] = {}  # oldest first, and whether that was in pretraining
        self._is_pretraining = False

    def note(self, scene: Scene, pretraining: bool = False) -> None:
        self._is_pretraining = pretraining
        for card in scene:
            self._seen.pop(card.name, None)
            self._seen[card.name] = pretraining

    def leave_pretraining(self) -> None:
        self._is_pretraining = False

    def drawn(self, reasoner: Reasoner, protocol: Protocol) -> Json:
        """Groups of linked cards. One that only the pretraining had is marked as `earlier`."""
        held = held_relations(reasoner)
        graph: nx.Graph[str] = nx.Graph([(each.first, each.second) for each in held])
        groups = self._groups(graph)
        cards = {card for group in groups for card in group}
        links = [each for each in held if each.first in cards and each.second in cards]
        links += derived_relations(reasoner, cards)
        return {
            "groups": [{"cards": group, "earlier": self._is_earlier(group)} for group in groups],
            "links": [_link(each, protocol) for each in links],
            "left_out": len(graph) - len(cards),
        }

    def _groups(self, graph: "nx.Graph[str]") -> list[list[str]]:
        """As many as fit, from the latest card back. Only the first may be cut short."""
        groups: list[list[str]] = []
        taken: set[str] = set()
        for card in reversed([*graph, *self._seen]):
            if card in graph and card not in taken:
                nearest_first = (each for layer in nx.bfs_layers(graph, card) for each in layer)
                group = list(islice(nearest_first, MOST_CARDS))
                if len(taken) + len(group) > MOST_CARDS:
                    break
                taken.update(group)
                groups.append(sorted(group))
        return sorted(groups)

    def _is_earlier(self, group: list[str]) -> bool:
        return not self._is_pretraining and all(self._seen.get(card) for card in group)


def _link(relation: KnownRelation, protocol: Protocol) -> Json:
    why = relation.why
    return {
        "id": why.statement,
        "first": relation.first,
        "second": relation.second,
        "frame": " ".join([*relation.cues, relation.predicate.replace("_", " ")]).strip(),
        "derived": bool(why.premises),
        "words": why.words,
        "reasons": reasons(why, protocol),
    }


def laws(reasoner: Reasoner) -> list[Json]:
    """Those that it relies on, the plainest first."""
    relied_on = [law for law in reasoner.laws() if law.holds]
    relied_on.sort(key=lambda law: (len(law.example), law.words))
    return [{"words": law.words, "cases": law.positive} for law in relied_on]
