"""What kind of relation a test trial asks for, and across how many nodes."""

from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import islice
from math import inf
from typing import NamedTuple

from scenarios.protocols import Phase, Protocol, Trial
from scenarios.protocols.model import CARRYING
from scenarios.protocols.places import ROW
from scenarios.report.curriculum import Curriculum, Link

KINDS = (
    *("baseline", "reflexivity", "symmetry", "mutual entailment"),
    *("transitivity", "equivalence", "combinatorial entailment", "function", "other"),
)
MAX_SEARCHED = 500  # stimuli; what lies further away is "other"

Edges = defaultdict[str, dict[str, int]]  # to each neighbour, the phase that first taught it


class Tested(NamedTuple):
    """What a trial tests. Its nodes lie between its stimuli on the shortest trained chain."""

    relation: str = "other"
    nodes: int | None = None


class Nodality(Curriculum):
    """Classifies test trials from the protocol alone, so alike for a person and the reasoner."""

    def __init__(self, protocol: Protocol) -> None:
        super().__init__(protocol)
        self._forwards: Edges = defaultdict(dict)
        self._either_way: Edges = defaultdict(dict)
        self._functions: dict[str, int] = {}
        self._known: dict[tuple[str, Link], Tested] = {}
        for (_, first, second, is_function), phase in self._first_taught.items():
            if is_function:
                self._functions.setdefault(first, phase)
            else:
                self._forwards[first].setdefault(second, phase)
                self._either_way[first].setdefault(second, phase)
                self._either_way[second].setdefault(first, phase)

    def of(self, trial: Trial, phase: Phase) -> Tested:
        links = list(self._links(trial))
        if len(links) != 1:
            return Tested()
        key = phase.name, links[0]
        if key not in self._known:
            self._known[key] = self._tested(links[0], phase)
        return self._known[key]

    def _links(self, trial: Trial) -> Iterator[Link]:
        """A choice among cards alone relates the right one to each that it beats."""
        link = self.link(trial)
        row = {card.caption for card in trial.scene if card.place in ROW}
        is_contest = len(row) > 1 and trial.task not in CARRYING
        if link and link.is_function and link.stimulus in row and is_contest:
            foils = sorted(row - {link.stimulus})
            yield from (link._replace(target=foil, is_function=False) for foil in foils)
        elif link:
            yield link

    def _tested(self, link: Link, phase: Phase) -> Tested:
        _, first, second, is_function = link
        now = self._order[phase.name]
        if self.taught(link, by=phase):
            return Tested("baseline", 0)
        if first == second and not is_function:
            return Tested("reflexivity", 0)
        for stimulus, nodes in islice(_outwards(self._either_way, first, now), MAX_SEARCHED):
            if is_function and self._functions.get(stimulus, inf) <= now:
                return Tested("function", nodes)
            if not is_function and stimulus == second:
                return Tested(self._relation(link, nodes, now), nodes)
        return Tested()

    def _relation(self, link: Link, nodes: int, now: int) -> str:
        if link.cue:
            return "combinatorial entailment" if nodes else "mutual entailment"
        if not nodes:
            return "symmetry"
        ahead = islice(_outwards(self._forwards, link.stimulus, now), MAX_SEARCHED)
        return "transitivity" if (link.target, nodes) in ahead else "equivalence"


def _outwards(edges: Edges, start: str, now: int) -> Iterator[tuple[str, int]]:
    """Each stimulus that the training until now leads to, nearest first, and the nodes between."""
    seen, queue = {start}, deque([(start, 0)])
    while queue:
        here, nodes = queue.popleft()
        for there, phase in edges[here].items():
            if phase <= now and there not in seen:
                yield there, nodes
                seen.add(there)
                queue.append((there, nodes + 1))
