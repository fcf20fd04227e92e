"""The relations that a reasoner holds, and those that it can derive now. Looking changes nothing.

>>> reasoner = Reasoner()
>>> reasoner.tell("<<($a * $b) --> above> ==> <($b * $a) --> below>>.")
>>> reasoner.tell("<(lamp * desk) --> above>.")
>>> [each[:4] for each in held_relations(reasoner)]
[('lamp', 'desk', (), 'above')]
>>> [each[:4] for each in derived_relations(reasoner, {"lamp", "desk"})]
[('desk', 'lamp', (), 'below')]
"""

import json
from collections.abc import Collection
from typing import NamedTuple

from agent.explanation.derivation import Derivation
from agent.forms.relations import MATCHED, Relation
from agent.inference.derived_relations import Searches
from agent.interface.reasoner import Reasoner
from agent.language.terms import Term, atoms


class KnownRelation(NamedTuple):
    """A relation in plain names, with its grounds."""

    first: str
    second: str
    cues: tuple[str, ...]
    predicate: str  # empty if the two were matched with each other
    why: Derivation


def held_relations(reasoner: Reasoner) -> list[KnownRelation]:
    """Those in memory that it relies on, oldest first."""
    relations = reasoner._memory.network.relations.items()
    return [_known(each, Derivation.of(belief)) for belief, each in relations if belief.holds]


def derived_relations(reasoner: Reasoner, among: Collection[str]) -> list[KnownRelation]:
    """Those that its laws add among these stimuli, each by its surest derivation."""
    memory = reasoner._memory
    network = memory.network
    related = dict.fromkeys(each for known in network.relations.values() for each in known.pair)
    stimuli = [stimulus for stimulus in related if _name(stimulus) in among]
    searches = Searches(memory, memory.settings.budget)
    found: dict[Relation, KnownRelation] = {}
    for here in stimuli:
        for reached in searches.leading_from(here):
            there = reached.stops[-1]
            relation = reached.link.relating(here, there)
            is_held = relation.frame in network.holding(*relation.pair)
            if there in stimuli and not is_held and relation not in found:
                found[relation] = _known(relation, reached.derivation(memory.lexicon))
    return list(found.values())


def _known(relation: Relation, why: Derivation) -> KnownRelation:
    predicate = "" if relation.predicate == MATCHED else _name(relation.predicate)
    cues = tuple(map(_name, relation.cues))
    return KnownRelation(_name(relation.first), _name(relation.second), cues, predicate, why)


def _name(term: Term) -> str:
    """As it was told, without the quotes of Narsese. The parts of a compound are joined."""
    return " + ".join(json.loads(atom) if atom[0] == '"' else atom for atom in atoms(term))
