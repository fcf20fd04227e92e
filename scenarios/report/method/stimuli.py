"""The cards of the experiment, and the classes that its training could make of them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain

from scenarios.protocols import Protocol, Stimulus
from scenarios.protocols.places import CUE
from scenarios.report.curriculum import Curriculum
from scenarios.report.method.prose import counted, listed
from scenarios.report.style import natural

KINDS = {"ocr": "printed label", "picture": "picture", "color": "colour"}


def stimuli(protocol: Protocol, made_up: bool) -> Iterator[str]:
    phases = [phase for phase in protocol.phases if not phase.pretraining]
    trials = [trial for phase in phases for trial in chain(phase.trials, *phase.later)]
    cards = [card for trial in trials for card in trial.cards]
    kinds: defaultdict[str, set[str]] = defaultdict(set)
    for card in cards:
        for name in card.names if card.place != CUE else ():
            kinds[_kind(protocol, card, name)].add(name)
    described = [
        f"{counted(len(names), kind)} ({listed(sorted(names, key=natural))})"
        for kind, names in kinds.items()
    ]
    if described:
        yield f"The stimuli were {listed(described)}."
    if any(card.parts for card in cards):
        yield "A compound stimulus showed two of them side by side."
    if grounds := sorted({card.ground for card in cards if card.ground}):
        yield f"Some lay on a {listed(grounds, 'or')} ground."
    shown = kinds["picture"] & protocol.pictures.keys()
    if amounts := sorted({each for name in shown for each in protocol.pictures[name].amounts}):
        yield f"Pictures differed in {listed(amounts)}."
    if cues := {card.caption: None for card in cards if card.place == CUE}:
        served = "a contextual cue" if len(cues) == 1 else "contextual cues"
        yield f"{listed(cues)} served as {served}."
    if made_up:
        yield "Participants saw a made-up word in place of each code."
    yield from _structure(protocol)
    if protocol.counterbalanced:
        groups = listed(f"({', '.join(group)})" for group in protocol.counterbalanced)
        yield f"Roles were counterbalanced across subjects by Latin squares, within {groups}."


def _kind(protocol: Protocol, card: Stimulus, name: str) -> str:
    if name in protocol.sounds:
        return "sound"
    return "printed text" if name in protocol.texts else KINDS[card.sensor]


def _structure(protocol: Protocol) -> Iterator[str]:
    """Only where the pairs that are taught without a cue make classes that are all alike."""
    import networkx  # it is slow to load

    curriculum = Curriculum(protocol)
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    for phase in protocol.phases:
        for trial in phase.trials if not phase.pretraining else ():
            link = curriculum.link(trial)
            if link and not link.is_function and trial.recurs and curriculum.taught(link):
                if link.cue or link.stimulus == link.target:
                    return
                graph.add_edge(link.stimulus, link.target)
    classes = [graph.subgraph(each) for each in networkx.weakly_connected_components(graph)]
    shapes = {_shape(list(each.edges), len(each)) for each in classes}
    if len(classes) > 1 and len(shapes) == 1:
        ((size, structure),) = shapes
        example = listed(sorted(classes[0], key=natural))
        if size > 2:
            yield (
                f"The trained relations made {len(classes)} potential classes of {size} members, "
                f"such as {example}{f', in a {structure} structure' if structure else ''}."
            )


def _shape(pairs: list[tuple[str, str]], size: int) -> tuple[int, str]:
    """A class's size, and the field's name for its training structure if there is one."""
    as_sample, as_comparison = (max(Counter(side).values()) for side in zip(*pairs, strict=True))
    links = size - 1
    names = {(1, 1): "linear-series", (links, 1): "one-to-many", (1, links): "many-to-one"}
    return size, names.get((as_sample, as_comparison), "") if len(pairs) == links else ""
