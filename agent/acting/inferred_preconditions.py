"""Contingencies whose precondition was not seen, but follows from what was (NAL-5, NAL-8).

>>> from agent import Reasoner
>>> reasoner = Reasoner()
>>> reasoner.tell("<(fire &/ ^flee) =/> safety>.")
>>> reasoner.tell("<smoke ==> fire>.")
>>> reasoner.tell("smoke. :|:")
>>> reasoner.pursue("safety").operator
'^flee'
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from agent.acting.applicability import Option
from agent.explanation.derivation import Derivation, joint_truth
from agent.forms.contingencies import Contingency
from agent.forms.events import placings
from agent.inference.prover import Prover
from agent.language.terms import Term, is_ground
from agent.language.truth import deduction
from agent.language.unification import Bindings, unify
from agent.memory.beliefs import Belief


def inferred_options(prover: Prover, scene: Sequence[Term], goal: Term) -> Iterator[list[Option]]:
    """What is found with each greater effort."""
    memory = prover.memory
    known = [
        (belief, contingency, bindings)
        for belief, contingency in memory.repertoire.leading_to(goal)
        if belief.holds and contingency.operation
        if memory.statements.call_for_inference or belief.told.total
        if (bindings := unify(contingency.consequence, goal)) is not None
        if not _is_displaced(contingency.precondition, scene)
    ]
    if not known:
        return
    for depth in prover.efforts(deep=True):
        options: list[Option] = []
        for belief, contingency, bindings in known:
            options += _inferred(prover, belief, contingency, bindings, depth)
        yield options


def _inferred(
    prover: Prover, belief: Belief, pattern: Contingency, bindings: Bindings, depth: int
) -> Iterator[Option]:
    for solution, proofs in prover.solve(pattern.precondition, bindings, depth, now=True):
        contingency = pattern.given(solution)
        inferred = any(proof.premises or proof.belief for proof in proofs)
        if inferred and is_ground(contingency.term) and all(map(prover.holds, proofs)):
            value = deduction(belief.truth, joint_truth(proofs))
            premises = *proofs, Derivation.of(belief)
            yield Option(contingency, Derivation(contingency.term, value, "deduction", premises))


def _is_displaced(precondition: Sequence[Term], scene: Sequence[Term]) -> bool:
    """What is seen at a place is not overruled by inference."""
    seen = {where.place: where for where in placings(scene)}
    needed = placings(filter(is_ground, precondition))
    return any(seen.get(where.place, where) != where for where in needed)
