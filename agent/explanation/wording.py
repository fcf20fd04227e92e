"""Terms in plain English.

>>> from agent.language.narsese import parse_term
>>> phrase(parse_term("<(light &/ ^peck) =/> food>"))
"'peck' brings food when it sees light"
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from agent.forms.conditions import NOVEL, REPEATED, UNIQUE, is_trait
from agent.forms.contingencies import Contingency, as_contingency, events_of
from agent.forms.events import place_of, placed
from agent.forms.relations import (
    ANSWERED,
    CHOSEN_OVER,
    FOLLOWED_BY,
    MATCHED,
    REJECTS,
    SEEN_WITH,
    UNDETERMINED,
    WORTH_AS_MUCH,
    WORTH_MORE,
    WORTH_THE_REVERSE,
    Relation,
    as_relation,
    sensor_variables,
)
from agent.language import terms
from agent.language.terms import (
    Compound,
    Term,
    argument_of,
    is_a,
    is_ground,
    operator_of,
    unnest,
    variables,
)
from agent.language.unification import existentials, replace

_TEMPLATES = {
    terms.INHERITANCE: "{} is a kind of {}",
    terms.SIMILARITY: "{} is like {}",
    terms.IMPLICATION: "if {}, then {}",
    terms.EQUIVALENCE: "{} just when {}",
    terms.NEGATION: "it is not so that {}",
}
_JOINTS = {terms.DISJUNCTION: " or ", terms.SEQUENCE: ", then "}
_VERBS: dict[Term, tuple[str, str]] = {
    MATCHED: ("goes with", "does not go with"),
    CHOSEN_OVER: ("is chosen over", "is not chosen over"),
    REJECTS: ("rules out", "does not rule out"),
    SEEN_WITH: ("was seen with", "was not seen with"),
    FOLLOWED_BY: ("is followed by", "is not followed by"),
    ANSWERED: ("is answered beside", "is not answered beside"),
    UNDETERMINED: ("is linked in no settled way to", "is linked in a settled way to"),
    WORTH_AS_MUCH: ("is worth as much as", "is not worth as much as"),
    WORTH_THE_REVERSE: ("is worth the reverse of", "is not worth the reverse of"),
    WORTH_MORE: ("is worth more than", "is not worth more than"),
}
_TRAITS: dict[Term, str] = {
    NOVEL: "is new",
    UNIQUE: "is the only one of its kind",
    REPEATED: "is there more than once",
}
_LETTERS = "xyzuvwpqrstabcdefghijklmno"


@lru_cache(maxsize=1024)
def phrase(term: Term, *, event: bool = False) -> str:
    """A term as a clause, with letters for its variables. An event looks just like a relation."""
    return (_event if event else _phrase)(lettered(term))


def lettered(term: Term) -> Term:
    sensors = sensor_variables(term)
    names = [name for name in variables(term) if name not in sensors]
    letters = dict(zip(names, _LETTERS, strict=False))
    for name in letters.keys() & existentials(term):
        letters[name] = f"some {letters[name]}"
    return replace(term, letters)


def _phrase(term: Term) -> str:
    if operator := operator_of(term):
        argument = argument_of(term)
        objects = unnest(argument) if argument else ()
        return " ".join([operator[1:], *map(_noun, objects)])
    if isinstance(term, str):
        return term
    if contingency := as_contingency(term):
        return _contingency(contingency)
    if is_a(term, terms.IMPLICATION, terms.EQUIVALENCE) and _relates_scenes(term):
        first, second = (_scene(events_of(side)) for side in term.parts)
        mutual = term.connector == terms.EQUIVALENCE
        return f"{first} {'means the same as' if mutual else 'takes the functions of'} {second}"
    if relation := as_relation(term):
        return _relation(relation)
    if is_a(term, terms.NEGATION) and (relation := as_relation(term.parts[0])):
        return _relation(relation, holds=False)
    if is_trait(term) and isinstance(term, Compound):
        return f"{_noun(term.parts[0])} {_TRAITS[term.parts[1]]}"
    if is_a(term, terms.INHERITANCE) and is_a(term.parts[1], terms.PROPERTIES):
        return " is ".join(map(_noun, term.parts))
    if is_a(term, terms.INHERITANCE, terms.SIMILARITY):
        return _TEMPLATES[term.connector].format(*map(_noun, term.parts))
    if term.connector in _TEMPLATES:
        return _TEMPLATES[term.connector].format(*map(_clause, term.parts))
    if term.connector in terms.ASSOCIATIVE:
        return _JOINTS.get(term.connector, " and ").join(map(_clause, term.parts))
    return str(term)


def _clause(term: Term) -> str:
    return _event(term) if _is_sensed(term) else _phrase(term)


def _relates_scenes(term: Compound) -> bool:
    """Both sides put stimuli at places, and the last place is the same."""
    first, second = (events_of(side) for side in term.parts)
    at_places = all(map(placed, first + second))
    return at_places and place_of(first[-1]) == place_of(second[-1]) and _is_sensed(first[-1])


def _is_sensed(event: Term) -> bool:
    """In an event a place and a stimulus differ in kind; two related stimuli seldom do."""
    where = placed(event)
    if where is None or not is_ground(where.place_kind):
        return False
    return where.place_kind not in unnest(where.stimulus_kind)


def _contingency(contingency: Contingency) -> str:
    scene, outcome = _scene(contingency.precondition), _event(contingency.consequence)
    if contingency.operation is None:
        return f"{scene} is followed by {outcome}"
    action = f"'{_phrase(contingency.operation)}' brings {outcome}"
    return f"{action} when it sees {scene}" if scene else action


def _scene(events: Iterable[Term]) -> str:
    return listed(map(_event, events))


def _event(event: Term) -> str:
    where = placed(event)
    return f"{_noun(where.stimulus)} at {_noun(where.place)}" if where else _phrase(event)


def _relation(relation: Relation, *, holds: bool = True) -> str:
    predicate = relation.predicate
    so, not_so = _VERBS.get(predicate, _VERBS[MATCHED])
    if predicate not in _VERBS and isinstance(predicate, str):
        # Whatever a sensor calls its relation, this much grammar fits it.
        name = predicate.replace("_", " ")
        so, not_so = f"is {name} relative to", f"is not {name} relative to"
    under = f" under {listed(map(_noun, relation.cues))}" if relation.cues else ""
    return f"{_noun(relation.first)} {so if holds else not_so} {_noun(relation.second)}{under}"


def _noun(term: Term) -> str:
    if is_a(term, terms.WITNESS):
        return "something"
    if is_a(term, terms.PRODUCT):
        return "+".join(map(_noun, term.parts))
    return listed(map(_noun, term.parts)) if is_a(term, *terms.SETS) else str(term)


def listed(items: Iterable[str], comma: str = ", ", last_joint: str = " and ") -> str:
    """Such as `a, b and c`."""
    *earlier, last = list(items) or [""]
    return comma.join(earlier) + last_joint + last if earlier else last
