"""The relational network of a protocol: a ring of stimuli for each cue and connected group."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from math import cos, pi, sin
from typing import NamedTuple

from scenarios.protocols import Protocol
from scenarios.report.design import Design, Link
from scenarios.report.style import render, shorten

MAX_PANELS, MAX_NODES, MAX_FUNCTIONS = 24, 12, 3
WIDTH, LINE, NODE_HEIGHT = 380, 14, 26
RADII = {4: (100, 80), 6: (95, 105), 8: (100, 150), MAX_NODES: (135, 160)}  # by size of ring
Group = tuple[str, list[str]]  # a cue, and stimuli in the order of their ring


class Mark(NamedTuple):
    """An arrow's path, or a function's words."""

    text: str
    kind: str  # trained, derived or missed


@dataclass
class Node:
    name: str
    label: str
    at: complex
    width: float
    functions: list[Mark]
    anchor: str  # of the functions' words, which lead away from the arrows

    def covers(self, point: complex) -> bool:
        offset = point - self.at
        return abs(offset.real) < self.width / 2 + 4 and abs(offset.imag) < NODE_HEIGHT / 2 + 4


@dataclass
class Panel:
    title: str
    nodes: list[Node]
    arrows: list[Mark]
    top: float
    height: float


@dataclass
class Network:
    panels: list[Panel]
    left_out: int  # panels

    def svg(self) -> str:
        columns = min(len(self.panels), 2 if len(self.panels) <= 4 else 3) or 1
        rows = [self.panels[i : i + columns] for i in range(0, len(self.panels), columns)]
        return render("network.svg", network=self, rows=rows, width=columns * WIDTH)


def draw_network(protocol: Protocol, *, pretraining: bool = False) -> str:
    """An SVG of what a protocol, or its pretraining, trains and tests. Nothing is run."""
    return network(Design(protocol), pretraining).svg()


def network(design: Design, pretraining: bool, missed: Collection[Link] = ()) -> Network:
    kinds = {
        link: "trained" if design.taught(link) else "missed" if link in missed else "derived"
        for phase in design.protocol.phases
        if phase.pretraining == pretraining
        for link in map(design.link, phase.trials)
        if link
    }
    groups = list(_groups(kinds))
    panels = [_panel(cue, names, kinds) for cue, names in groups[:MAX_PANELS]]
    return Network(panels, len(groups) - len(panels))


def _groups(links: Collection[Link]) -> Iterator[Group]:
    graphs: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for cue, stimulus, target, is_function in links:
        if not is_function:
            graphs[cue][stimulus].append(target)
            graphs[cue][target].append(stimulus)
    for cue, graph in graphs.items():
        yield from ((cue, names) for names in _components(graph))
    related = {name for graph in graphs.values() for name in graph}
    loose: dict[str, dict[str, None]] = defaultdict(dict)
    for cue, stimulus, _, is_function in links:
        if is_function and stimulus not in (graphs.get(cue, ()) if cue else related):
            loose[cue][stimulus] = None
    yield from ((cue, list(names)) for cue, names in loose.items())


def _components(graph: dict[str, list[str]]) -> Iterator[list[str]]:
    """Depth first, so that the neighbours in a chain are neighbours on the ring."""
    seen: set[str] = set()
    for first in graph:
        names, stack = [], [first]
        while stack:
            if (name := stack.pop()) not in seen:
                seen.add(name)
                names.append(name)
                stack += reversed(graph[name])
        if names:
            yield names


def _panel(cue: str, names: list[str], kinds: dict[Link, str]) -> Panel:
    shown = names[:MAX_NODES]
    links = {link: kind for link, kind in kinds.items() if link.stimulus in shown}
    relations = [link for link in links if not link.is_function and link.cue == cue]
    nodes = {}
    for name, at in zip(shown, _ring(len(shown)), strict=True):
        label = shorten(name, 14 if len(shown) <= 4 else 12 if len(shown) <= 8 else 7)
        functions = [
            Mark(shorten(link.target, 13) + "*" * bool(link.cue), kind)
            for link, kind in links.items()
            if link.is_function and link.stimulus == name and link.cue in (cue, "")
        ]
        if extra := functions[MAX_FUNCTIONS:]:
            functions[MAX_FUNCTIONS - 1 :] = [Mark(f"{len(extra) + 1} more", "missed")]
        side = "start" if at.real > 0 else "end"
        anchor = side if len(shown) > 3 and abs(at.real) > 1 else "middle"
        nodes[name] = Node(name, label, at, max(9 * len(label) + 14, 38), functions, anchor)
    arrows = [
        Mark(_arrow(nodes[link.stimulus], nodes[link.target]), links[link])
        for link in relations
        if link.target in nodes
    ]
    reaches = [(n.at.imag, 26 + LINE * len(n.functions)) for n in nodes.values()]
    top = min(y - reach for y, reach in reaches) - 40
    bottom = max(y + reach for y, reach in reaches) + 6
    part = f"{len(shown)} of {len(names):,} stimuli" if shown != names else ""
    title = ", ".join(filter(None, [shorten(cue, 26 if part else 38), part]))
    return Panel(title, list(nodes.values()), arrows, top, bottom - top)


def _ring(count: int) -> list[complex]:
    """Points around the origin, anticlockwise from the top; two lie side by side."""
    if count <= 2:
        return [0j] if count == 1 else [-85 + 0j, 85 + 0j]
    across, down = next(radii for most, radii in RADII.items() if count <= most)
    angles = (2 * pi * index / count for index in range(count))
    return [complex(-across * sin(angle), -down * cos(angle)) for angle in angles]


def _arrow(start: Node, end: Node) -> str:
    """Bowed to one side, so that a relation and its converse are two arrows."""
    if start is end:
        first, last = start.at - 9 - 15j, start.at + 9 - 17j
        return f"M{_xy(first)} C{_xy(first - 18 - 32j)} {_xy(last + 18 - 30j)} {_xy(last)}"
    along = (end.at - start.at) / abs(end.at - start.at)
    ends = []
    for node, step in ((start, along), (end, -along)):
        point = node.at + 5j * along
        while node.covers(point):
            point += step
        ends.append(point)
    return f"M{_xy(ends[0])} Q{_xy(sum(ends) / 2 + 9j * along)} {_xy(ends[1])}"


def _xy(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
