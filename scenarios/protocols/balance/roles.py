"""`counterbalance`: the cards of a set take each other's roles, from one subject to the next."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import replace
from random import Random

from scenarios.protocols.model import Protocol, Stimulus
from scenarios.protocols.places import CUE
from scenarios.protocols.schema import Part
from scenarios.protocols.tasks.sets import members
from scenarios.support.errors import ScenarioError


def interchangeable(part: Part, protocol: Protocol) -> tuple[tuple[str, ...], ...]:
    """Cards of one kind that are in the same sets, and have no meaning or amount of their own."""
    fixed = {*part.cues, *protocol.tokens}
    fixed |= {name for name, picture in protocol.pictures.items() if picture.amounts}
    sensors: dict[str, str] = {}
    for phase in protocol.phases:
        for card in (card for trial in phase.trials for card in trial.cards):
            is_known = phase.pretraining and phase.kind != "watch"
            fixed.update(card.names if is_known or card.place == CUE else ())
            sensors |= dict.fromkeys(card.names, card.sensor)
    sets: defaultdict[str, set[str]] = defaultdict(set)
    for name in sorted({*part.sets, *(name for entry in part.entries for name in entry.sets)}):
        for member in members(part, name):
            sets[member].add(name)
    groups: defaultdict[Hashable, list[str]] = defaultdict(list)
    for name, its_sets in sets.items():
        if name in sensors and name not in fixed:
            groups[frozenset(its_sets), sensors[name], name in protocol.sounds].append(name)
    if found := tuple(tuple(group) for group in groups.values() if len(group) > 1):
        return found
    raise ScenarioError(
        "counterbalance: no two cards can exchange roles; list those that may in one of [sets]"
    )


def assigned(protocol: Protocol, seed: int) -> Protocol:
    """With this subject's cards. Among seeds 1 to n, each of n cards has each role once."""
    roles: dict[str, str] = {}
    for number, group in enumerate(protocol.counterbalanced):
        square, row = divmod(seed - 1, len(group))
        rng = Random(f"roles {number} {square}")  # each set has Latin squares of its own
        cards, shifts = rng.sample(group, len(group)), rng.sample(range(len(group)), len(group))
        roles |= dict(zip(cards[shifts[row] :] + cards[: shifts[row]], group, strict=True))
    cards_by_role = {role: card for card, role in roles.items()}
    return replace(_renamed(as_written(protocol), cards_by_role), roles=roles)


def as_written(protocol: Protocol) -> Protocol:
    """With every card in its own role."""
    return replace(_renamed(protocol, protocol.roles), roles={})


def _renamed(protocol: Protocol, names: Mapping[str, str]) -> Protocol:
    if not names:
        return protocol
    traits = {card.name: card.traits for card in protocol.stimuli()}

    def renamed(card: Stimulus) -> Stimulus:
        other = card.substituted(names)
        return other._replace(traits=traits.get(other.name, card.traits))

    return protocol.with_cards(renamed)
