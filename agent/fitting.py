"""Fitting the schemas in memory to the scene at hand."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from agent.beliefs import Belief
from agent.contingencies import Contingency, Schema
from agent.events import place_of
from agent.focus import Focus
from agent.memory import Memory
from agent.terms import Term, is_variable, operator_of
from agent.unification import Bindings, unify


class Fit(NamedTuple):
    """A schema whose precondition is in the scene. Its premises are still to be proved."""

    belief: Belief
    schema: Schema
    bindings: Bindings
    events: tuple[Term, ...]


def fits(memory: Memory, focus: Focus, scene: Sequence[Term], goal: Term) -> Iterator[Fit]:
    for belief, schema in memory.repertoire.schemas_for(scene):
        contingency = schema.contingency
        if len(contingency.precondition) > len(scene):
            continue
        if (for_goal := unify(contingency.consequence, goal)) is None:
            continue
        for bindings, heeded in _aims(contingency, focus, scene, for_goal):
            for matched in _matches(contingency.precondition, scene, heeded, bindings):
                yield Fit(belief, schema, *matched)


def is_registered(action: Term, focus: Focus) -> bool:
    """Whether the arguments that the operator can take are known."""
    operator = operator_of(action)
    return any(known != operator == operator_of(known) for known in focus.operations)


def _aims(
    contingency: Contingency, focus: Focus, scene: Sequence[Term], bindings: Bindings
) -> Iterator[tuple[Bindings, Sequence[Term]]]:
    """Each choice that the operation can stand for, with the events that matter to it."""
    action = contingency.operation
    if not (action and contingency.selects and is_registered(action, focus)):
        yield bindings, scene
        return
    for choice in focus.choices(scene):
        if (aimed := unify(action, choice, bindings)) is not None:
            yield aimed, focus.view(scene, choice).precondition


def _matches(
    patterns: Sequence[Term], scene: Sequence[Term], heeded: Sequence[Term], bindings: Bindings
) -> Iterator[tuple[Bindings, tuple[Term, ...]]]:
    """Each way to give every pattern an event of its own. A foil is never taken for a cue."""
    if not patterns:
        yield bindings, ()
        return
    *earlier, last = patterns
    place = place_of(last)
    anywhere = place is not None and is_variable(place)
    if anywhere:
        place = bindings.get(str(place))
    for event in heeded if anywhere else scene:
        if isinstance(place, str) and place != place_of(event):
            continue
        if (extended := unify(last, event, bindings)) is not None:
            for found, events in _matches(earlier, scene, heeded, extended):
                if event not in events:
                    yield found, (*events, event)
