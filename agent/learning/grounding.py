"""Grounding: the implication from an acquired relation back to a contingency (paper, 4).

It is the rule whose condition is the very relation that a response acquires. So one reward is a
case of it, and a relation that was only derived can then say what to do.

>>> from agent.forms.contingencies import as_contingency
>>> from agent.language.narsese import parse_term
>>> seen = "<(a * dog) --> (at * word)> &/ <(b * perro) --> (at * word)>"
>>> term = parse_term(f"<({seen} &/ <({{SELF}} * (a * b)) --> ^join>) =/> food>")
>>> premises, conclusion = grounding(as_contingency(term), MATCHED, None).parts
>>> print(premises)
(<($1 * $2) --> ($3 * $4)> && <($5 * $6) --> (at * at)>)
>>> print(*as_contingency(conclusion).precondition)
<($5 * $1) --> (at * $3)> <($6 * $2) --> (at * $4)>
"""

from __future__ import annotations

from functools import lru_cache

from agent.forms.conditions import Roles
from agent.forms.contingencies import Contingency, Schema
from agent.forms.events import stimulus_of
from agent.forms.relations import (
    ANSWERED,
    CHOSEN_OVER,
    MATCHED,
    REJECTS,
    Relation,
    as_relation,
    frame_of,
)
from agent.language.terms import Term
from agent.learning.acquired_relations import answer_in, place_relation


@lru_cache(maxsize=4096)
def grounding(contingency: Contingency, predicate: Term, foil: Term | None) -> Term:
    """The relation is between the last two stimuli, of which the foil is one if there is any."""
    events, action, consequence = contingency
    assert action
    anywhere = predicate == MATCHED and contingency.selects
    roles = Roles((*events, foil) if foil else events, action, everywhere=anywhere)
    *cues, first, second = (card.pattern for card in roles.cards)
    if predicate == ANSWERED:
        cues.append(answer_in(action))
    elif predicate == REJECTS:
        first = cues.pop()
    premises = [roles.premise(Relation(frame_of(cues, predicate), first, second))]
    if anywhere and (places := place_relation(roles.condition(premises).events)):
        premises.append(places)
    return roles.condition(premises, foil=bool(foil)).rule(roles.response, consequence)


@lru_cache(maxsize=1024)
def is_grounding(schema: Schema) -> bool:
    events, action, _ = schema.contingency
    stimuli = tuple(map(stimulus_of, events))
    for relation in filter(None, map(as_relation, schema.premises)):
        cues, predicate = relation.cues, relation.predicate
        if action and predicate == ANSWERED and cues[-1:] == (answer_in(action),):
            return (*cues[:-1], *relation.pair) == stimuli
        if predicate == REJECTS:
            return relation.pair == stimuli[::2]
        if predicate in (MATCHED, CHOSEN_OVER) and (*cues, *relation.pair) == stimuli:
            chooses = schema.contingency.selects or isinstance(action, str)
            return chooses and (predicate == CHOSEN_OVER or schema.foil is None)
    return False
