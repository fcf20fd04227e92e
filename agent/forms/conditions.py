"""Conditions: what must hold among the stimuli of a scene for a response to pay (NAL-5, NAL-6).

Each stimulus that a condition speaks of becomes a variable, and the others stay as they are.

>>> from agent.language.narsese import parse_term
>>> scene = [parse_term(f"<({p} * {s}) --> (at * seen)>") for p, s in [("top", "k"), ("a", "x")]]
>>> roles = Roles(scene, "^peck")
>>> condition = roles.condition([trait(roles.cards[1].pattern, NOVEL)])
>>> print(*condition.rule("^peck", "food").parts, sep="\\n")
<$1 --> [novel]>
<((<(top * k) --> (at * seen)> &/ <(a * $1) --> (at * $2)>) &/ ^peck) =/> food>
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from agent.forms.contingencies import Contingency, places_in
from agent.forms.events import Placed, placings
from agent.forms.relations import Relation, statement
from agent.language.terms import (
    CONJUNCTION,
    IMPLICATION,
    INHERITANCE,
    NEGATION,
    PRODUCT,
    PROPERTIES,
    Term,
    argument_of,
    is_a,
    join,
    make,
    operation,
    operator_of,
    variables,
)
from agent.language.unification import renumber, replace

NOVEL, UNIQUE, REPEATED = TRAITS = tuple(
    make(PROPERTIES, name) for name in ("novel", "unique", "repeated")
)


def trait(stimulus: Term, which: Term) -> Term:
    """What is plain to see of a stimulus: it has no relations yet, or is there once, or twice."""
    return make(INHERITANCE, stimulus, which)


def is_trait(term: Term) -> bool:
    return is_a(term, INHERITANCE) and term.parts[1] in TRAITS


class Condition(NamedTuple):
    """Premises, and the events whose stimuli they speak of."""

    premises: tuple[Term, ...]
    events: tuple[Term, ...]

    def rule(self, response: Term, consequence: Term) -> Term:
        return _rule(self, response, consequence)


@lru_cache(maxsize=4096)
def _rule(condition: Condition, response: Term, consequence: Term) -> Term:
    contingency = Contingency(condition.events, response, consequence)
    return renumber(make(IMPLICATION, join(CONJUNCTION, condition.premises), contingency.term))


class Role(NamedTuple):
    """A stimulus of the scene, and the variable that stands for it: one for each of its parts."""

    where: Placed
    pattern: Term

    def at(self, place: Term) -> Term:
        """The event of any such stimulus at a place."""
        return Placed(place, self.pattern, self.where.place_kind, _sensor(self.pattern)).term


class Roles:
    """The variables for one response to one scene. A foil, if any, comes after the targets."""

    def __init__(self, events: Sequence[Term], action: Term, *, everywhere: bool = False) -> None:
        """Only places that the action chooses among become variables, unless `everywhere`."""
        wheres = placings(events)
        self.cards = [Role(where, _pattern(where.stimulus, i)) for i, where in enumerate(wheres)]
        places = list(dict.fromkeys(where.place for where in wheres))
        pointed_at = [i for i, place in enumerate(places) if place in places_in(action)]
        chooses = len(pointed_at) == len(set(places_in(action))) > 0
        first = min(pointed_at) if chooses else len(places)
        varying = places if everywhere else places[first:]
        self.places = {str(place): f"$place{i}" for i, place in enumerate(varying)}
        self._conditions: dict[tuple[tuple[Term, ...], bool], Condition] = {}
        self.response = action
        if chooses and (operator := operator_of(action)) and (argument := argument_of(action)):
            self.response = operation(operator, replace(argument, self.places))

    def premise(self, relation: Relation, *, holds: bool = True) -> Term:
        """A relation among variables, in Narsese."""
        term = statement(*relation, sensor=_sensor)
        return term if holds else make(NEGATION, term)

    def condition(self, premises: Sequence[Term], *, foil: bool = False) -> Condition:
        """If the last stimulus is a `foil`, it is left out unless a premise speaks of it."""
        if (key := (tuple(premises), foil)) not in self._conditions:
            self._conditions[key] = self._condition(*key)
        return self._conditions[key]

    def _condition(self, premises: tuple[Term, ...], foil: bool) -> Condition:
        mentioned = {name for premise in premises for name in variables(premise)}
        idle_foil = foil and mentioned.isdisjoint(variables(self.cards[-1].pattern))
        if foil and not idle_foil:  # then it is a reason to take the other, whichever that is
            mentioned.update(variables(self.cards[-2].pattern))
        events = []
        for card in self.cards[:-1] if idle_foil else self.cards:
            place = self.places.get(str(card.where.place), card.where.place)
            is_named = mentioned.isdisjoint(variables(card.pattern))
            events.append(card.where._replace(place=place).term if is_named else card.at(place))
        return Condition(premises, tuple(events))


roles_of = lru_cache(maxsize=1024)(Roles)


def _pattern(stimulus: Term, number: int) -> Term:
    if not is_a(stimulus, PRODUCT):
        return f"$card{number}"
    return make(PRODUCT, *(f"$card{number}_{part}" for part in range(len(stimulus.parts))))


@lru_cache(maxsize=4096)
def _sensor(stimulus: Term) -> Term:
    """A variable that can be stored, whatever characters the stimulus has."""
    return f"$sensor{str(stimulus).encode().hex()}"
