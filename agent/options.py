"""The operations that are believed to reach a goal from the scene at hand, and why."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from agent.attention import Attention
from agent.beliefs import Belief, Verdict, decisive, judge
from agent.contingencies import ANY_OPERATION, Contingency, Schema
from agent.derivation import Derivation
from agent.equivalence import equivalence, equivalents
from agent.events import placed, relations_among
from agent.inquiry import Inquiry
from agent.memory import Memory
from agent.operations import Operations
from agent.terms import CONJUNCTION, Term, is_ground, join, make, operator_of
from agent.truth import analogy, deduction, intersection
from agent.unification import Bindings, renumber, substitute, unify

GROUNDING, TRANSFER, TRANSFORMATION = "grounding", "transfer of function", "transformation of function"

_WELL_TRIED = 0.75  # the confidence at which middling evidence overrides a general rule


class Option(NamedTuple):
    contingency: Contingency  # with the events of the scene as its precondition
    why: Derivation
    conditions: tuple[Derivation, ...] = ()  # events of the precondition that had to be inferred


class Fit(NamedTuple):
    """A schema whose precondition is in the scene. Its premises are still to be proved."""

    belief: Belief
    schema: Schema
    bindings: Bindings


class Options:
    def __init__(
        self, memory: Memory, operations: Operations, attention: Attention, scene: Sequence[Term]
    ) -> None:
        self._memory, self._operations, self._focus = memory, operations, attention.focus
        self._scene = scene
        self._choosing = attention.calls_for_choice(scene)
        self._known = memory.repertoire.within(scene)
        self._inquiry = Inquiry(memory)

    def best(self, goal: Term, *, ruled_out: Sequence[Term | None] = ()) -> list[Option]:
        """The options that account for the most of the scene, and take the least effort to find."""
        found = (
            [option for option in options if option.contingency.operation not in ruled_out]
            for options in self._tiers(goal)
        )
        return next(filter(None, found), [])

    def all(self, goal: Term) -> list[Option]:
        return [option for options in self._tiers(goal) for option in options]

    def _tiers(self, goal: Term) -> Iterator[list[Option]]:
        ready = [*self._direct(goal), *self._equivalent(goal)]
        fits = list(self._fits(goal))
        sizes = {len(o.contingency.precondition) for o in ready}
        sizes |= {len(fit.schema.contingency.precondition) for fit in fits if fit.belief.holds}
        deep = self._memory.theory.is_open_ended
        for size in sorted(sizes, reverse=True):
            options = [option for option in ready if len(option.contingency.precondition) == size]
            sized = [fit for fit in fits if len(fit.schema.contingency.precondition) == size]
            for effort in self._inquiry.efforts(deep=deep):
                options += [o for fit in sized for o in self._derived(fit, sized, effort.depth)]
                yield [option for option in options if self._stands(option.contingency)]
        yield from self._inferred(goal) if deep else ()

    def _direct(self, goal: Term) -> Iterator[Option]:
        for belief, contingency in self._known:
            fits = unify(contingency.consequence, goal) is not None
            if fits and belief.holds and self._is_in_order(contingency.precondition):
                yield Option(contingency, Derivation.of(belief))

    def _equivalent(self, goal: Term) -> Iterator[Option]:
        """The functions of preconditions that are functionally equivalent to this one."""
        views = {self._focus.view(self._scene, a).precondition: None for a in (None, *self._choices)}
        for events in views:
            if any(b.holds and c.consequence == goal and c.precondition == events for b, c in self._known):
                continue
            for other in equivalents(self._memory, events):
                for belief, source in self._memory.repertoire.given(other):
                    if not (belief.holds and source.consequence == goal and source.operation):
                        continue
                    same = equivalence(self._memory, events, other)
                    contingency = source._replace(precondition=events)
                    if same and self._holds(same) and source.selects == contingency.selects:
                        value = analogy(belief.truth, same.truth)
                        premises = (same, Derivation.of(belief))
                        yield Option(contingency, Derivation(contingency.term, value, TRANSFER, premises))
