"""Which schemas apply to the scene at hand, by unification (NAL-6).

>>> from agent import Reasoner
>>> reasoner = Reasoner()
>>> reasoner.tell("<(<$x --> ripe> &/ <({SELF} * $x) --> ^pick>) =/> food>.")
>>> reasoner.tell("<plum --> ripe>. :|:")
>>> reasoner.pursue("food").arguments
('plum',)
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from agent.attention.stimulus_control import StimulusControl
from agent.explanation.derivation import Derivation
from agent.forms.contingencies import Contingency, Schema
from agent.forms.events import place_of
from agent.language.terms import Term, is_variable, operator_of
from agent.language.unification import Bindings, substitute, unify
from agent.memory.beliefs import Belief
from agent.memory.experience import Scene


class Option(NamedTuple):
    """A contingency with events of the scene as its precondition, and why it is believed."""

    contingency: Contingency
    why: Derivation

    @property
    def operation(self) -> Term | None:
        return self.contingency.operation


class Candidate(NamedTuple):
    """A schema whose precondition is in the scene. Its premises are still to be proved."""

    belief: Belief
    schema: Schema
    bindings: Bindings
    events: tuple[Term, ...]


def candidates(
    belief: Belief, schema: Schema, control: StimulusControl, scene: Scene, goal: Term
) -> Iterator[Candidate]:
    """Each way in which the schema promises the goal in this scene."""
    pattern = schema.contingency
    if belief.for_any_sensor:
        scene = control.in_focus(scene)
    # In a relation the cues stand in the order in which a scene is always read.
    ordered = bool(schema.premises)
    # The choices to try, each with the events that may fill an open place.
    starts: dict[Term | None, Scene] = {None: scene}
    if not (pattern.operation and pattern.selects):
        starts = {None: control.antecedent(scene, None).precondition} if ordered else starts
    elif operator_of(pattern.operation) in control.with_arguments:
        operator = operator_of(pattern.operation)
        choices = (each for each in control.choices(scene) if operator_of(each) == operator)
        starts = {choice: control.antecedent(scene, choice).precondition for choice in choices}
    else:
        ordered = False
    for choice, attended in starts.items():
        for bindings, events in _fits(schema, goal, choice, scene, attended, ordered):
            yield Candidate(belief, schema, bindings, events)


@lru_cache(maxsize=8192)
def _fits(
    schema: Schema, goal: Term, choice: Term | None, scene: Scene, attended: Scene, ordered: bool
) -> list[tuple[Bindings, Scene]]:
    events, action, consequence = schema.contingency
    bindings = unify(consequence, goal)
    if bindings is not None and action and choice:
        bindings = unify(action, choice, bindings)
    if bindings is None:
        return []
    return list(
        _matches(events[:-1] if schema.foil else events, scene, attended, bindings, ordered)
    )


def _is_open(pattern: Term, bindings: Bindings) -> bool:
    place = place_of(pattern)
    return place is not None and is_variable(substitute(place, bindings))


def _matches(
    patterns: Sequence[Term],
    scene: Sequence[Term],
    attended: Sequence[Term],
    bindings: Bindings,
    ordered: bool,
) -> Iterator[tuple[Bindings, tuple[Term, ...]]]:
    """Each way to give every pattern an event of its own. An open place takes an attended event."""
    if not patterns:
        yield bindings, ()
        return
    *earlier, last = patterns
    place = place_of(last)
    place = place and substitute(place, bindings)
    is_open = _is_open(last, bindings)
    open_before = len({place_of(each) for each in earlier if _is_open(each, bindings)} - {place})
    for index, event in enumerate(attended if is_open else scene):
        if is_open and ordered and index < open_before:
            continue  # too few events are left for the earlier patterns
        if not is_open and isinstance(place, str) and place != place_of(event):
            continue
        if (extended := unify(last, event, bindings)) is not None:
            left = attended[:index] if is_open and ordered else attended
            for found, events in _matches(earlier, scene, left, extended, ordered):
                if event not in events:
                    yield found, (*events, event)
