"""The part of a subject's beliefs that the page draws: relations among cards, and their laws."""

from collections.abc import Iterable, Iterator
from itertools import filterfalse

import networkx as nx

from agent import Reasoner
from agent.wiring import KnownRelation, derived_relations, held_relations
from scenarios.play.board import Json
from scenarios.play.reasons import reasons
from scenarios.protocols import Protocol
from scenarios.subjects.history import APART

MOST_CARDS, MOST_LINKS = 24, 64  # more cannot be read


class Network:
    """Remembers which cards were seen last, since those are the ones worth drawing."""

    def __init__(self) -> None:
        self._seen: dict[str, bool] = {}  # oldest first, and whether that was in pretraining
        self._is_pretraining = False

    def note(self, cards: Iterable[str], pretraining: bool = False) -> None:
        self._is_pretraining = pretraining
        for card in cards:
            self._seen.pop(card, None)
            self._seen[card] = pretraining

    def leave_pretraining(self) -> None:
        self._is_pretraining = False

    def drawn(self, reasoner: Reasoner, protocol: Protocol) -> Json:
        """As many groups of linked cards as can be read, from the latest card back.

        Those that only the pretraining had are marked as `earlier`, and have room of their own.
        Those of an adult's history are far too many to draw.
        """
        held = [each for each in held_relations(reasoner) if APART not in each.first]
        graph: nx.Graph[str] = nx.Graph([(each.first, each.second) for each in held])
        groups = list(self._groups(graph))
        own, links = _fitting(reasoner, held, filterfalse(self._is_earlier, groups))
        earlier, earlier_links = _fitting(reasoner, held, filter(self._is_earlier, groups))
        return {
            "groups": own,
            "earlier": earlier,
            "links": [_link(each, protocol) for each in links + earlier_links],
            "left_out": len(graph) - sum(map(len, own + earlier)),
        }

    def _groups(self, graph: "nx.Graph[str]") -> Iterator[list[str]]:
        """The latest first. Of one that is too large, only the cards near the latest are given."""
        taken: set[str] = set()
        for card in reversed([*graph, *self._seen]):
            if card in graph and card not in taken:
                nearest_first = [each for layer in nx.bfs_layers(graph, card) for each in layer]
                taken.update(nearest_first)
                yield sorted(nearest_first[:MOST_CARDS])

    def _is_earlier(self, group: list[str]) -> bool:
        return not self._is_pretraining and all(self._seen.get(card) for card in group)


def _fitting(
    reasoner: Reasoner, held: list[KnownRelation], groups: Iterable[list[str]]
) -> tuple[list[list[str]], list[KnownRelation]]:
    """The first group and as many more as fit, with their links."""
    fitting: list[list[str]] = []
    links: list[KnownRelation] = []
    for group in groups:
        among = [each for each in held if each.first in group and each.second in group]
        among += derived_relations(reasoner, group)
        cards = sum(map(len, [*fitting, group]))
        if fitting and (cards > MOST_CARDS or len(links) + len(among) > MOST_LINKS):
            break
        fitting.append(group)
        links += among
    return sorted(fitting), links


def _link(relation: KnownRelation, protocol: Protocol) -> Json:
    why = relation.why
    return {
        "id": why.statement,
        "first": relation.first,
        "second": relation.second,
        "frame": ", ".join(filter(None, [*relation.cues, relation.predicate.replace("_", " ")])),
        "derived": bool(why.premises),
        "words": why.words,
        "reasons": reasons(why, protocol),
    }


def laws(reasoner: Reasoner) -> list[Json]:
    """Those that it relies on, the plainest first."""
    relied_on = [law for law in reasoner.laws() if law.holds and APART not in law.statement]
    relied_on.sort(key=lambda law: (len(law.example), law.words))
    return [{"words": law.words, "cases": law.positive} for law in relied_on]
