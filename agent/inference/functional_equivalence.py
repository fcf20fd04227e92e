"""Functional equivalence: preconditions in which one operation had one consequence (paper, 2.3.3).

It is worked out when needed, since the pairs of equivalent preconditions are too many to keep.

>>> from agent import Reasoner
>>> reasoner = Reasoner()
>>> reasoner.tell("<(bell &/ ^come) =/> food>.")
>>> reasoner.tell("<(whistle &/ ^come) =/> food>.")
>>> reasoner.ask("<bell <=> whistle>?").rule
'functional equivalence'
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from agent.explanation.derivation import Derivation
from agent.forms.contingencies import Contingency
from agent.forms.events import place_of, placed, placings, stimuli_of
from agent.language.terms import EQUIVALENCE, SEQUENCE, Term, join, make
from agent.language.truth import Evidence, comparison
from agent.memory.store import Memory
from agent.settings import ABSTRACTION, IMPLICATIONS

FUNCTIONAL_EQUIVALENCE = "functional equivalence"


def equivalents(memory: Memory, events: Sequence[Term]) -> Iterator[tuple[Term, ...]]:
    """The preconditions that have shared a function with these events, moved to their places."""
    found: dict[tuple[Term, ...], None] = {}
    for belief, own in memory.repertoire.anywhere(events):
        if not (belief.holds and own.operation and _moved(memory, own, own, events)):
            continue
        for peer, other in memory.repertoire.sharing(own):
            if peer.holds and stimuli_of(other.precondition) != stimuli_of(events):
                found[_moved(memory, other, own, events)] = None
    return (precondition for precondition in found if precondition)


def equivalence(memory: Memory, one: Sequence[Term], other: Sequence[Term]) -> Derivation | None:
    """Each function that both have is evidence for; one that fails for either is against."""
    if not memory.settings.uses(IMPLICATIONS):
        return None
    evidence, shared = Evidence(), []
    for belief, own in memory.repertoire.anywhere(one):
        for peer, theirs in memory.repertoire.anywhere(other):
            alike = own.operation is not None and own.outcome == theirs.outcome
            telling = alike and (belief.holds or peer.holds)
            if telling and set(_moved(memory, theirs, own, one)) == set(other):
                evidence = evidence.plus(Evidence.of(comparison(belief.truth, peer.truth)))
                shared += [Derivation.of(belief), Derivation.of(peer)]
    if not evidence.positive:
        return None
    term = make(EQUIVALENCE, join(SEQUENCE, one), join(SEQUENCE, other))
    return Derivation(term, evidence.truth, FUNCTIONAL_EQUIVALENCE, tuple(shared))


def _moved(
    memory: Memory, other: Contingency, own: Contingency, events: Sequence[Term]
) -> tuple[Term, ...]:
    """`other`'s precondition, moved as `own`'s must be to become the events; empty if it cannot."""
    if set(own.precondition) == set(events):
        return other.precondition
    same_places = set(map(place_of, own.precondition)) == set(map(place_of, other.precondition))
    # A choice is about where its stimuli lie: moved, it would be another choice.
    if own.selects or not (same_places and memory.settings.uses(ABSTRACTION)):
        return ()
    lies_at = {where.stimulus: where.place for where in placings(events)}
    moves = {was.place: lies_at.get(was.stimulus) for was in placings(own.precondition)}

    def move(event: Term) -> Term:
        where = placed(event)
        return where._replace(place=moves[where.place] or where.place).term if where else event

    return tuple(map(move, other.precondition))
