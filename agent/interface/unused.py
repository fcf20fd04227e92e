"""Sentences that are well formed, but will not do what they seem to ask.

>>> from agent import Reasoner
>>> reasoner = Reasoner()
>>> reasoner.tell("rain. :/:")
>>> reasoner.remarks
('a future event is ignored; tell it with :|: when it happens',)
"""

from __future__ import annotations

from collections.abc import Iterator

from agent.forms.contingencies import as_contingency, events_of
from agent.language.narsese import FUTURE, GOAL, PAST, PRESENT, Sentence
from agent.language.terms import (
    CONJUNCTION,
    DISJUNCTION,
    EQUIVALENCE,
    IMPLICATION,
    INHERITANCE,
    NEGATION,
    PARALLEL,
    PREDICTION,
    SEQUENCE,
    Term,
    is_a,
    is_ground,
    operator_of,
    variables,
)
from agent.language.truth import Truth, is_negligible, negation
from agent.settings import ABSTRACTION, IMPLICATIONS, Settings


def remarks_on(sentence: Sentence, settings: Settings) -> Iterator[str]:
    """What will not come of a judgment or a goal, and how to put it instead."""
    term, truth = sentence.term, sentence.truth
    while is_a(term, NEGATION):
        term, truth = term.parts[0], negation(truth)
    if sentence.punctuation == GOAL:
        yield from _on_goal(term, truth, sentence.tense, settings)
    elif sentence.tense == FUTURE:
        yield "a future event is ignored; tell it with :|: when it happens"
    elif sentence.tense and is_negligible(truth, settings.decision_threshold):
        yield "the event is ignored: its evidence is too slight for the decision threshold"
    elif sentence.tense:
        yield from _on_event(term, truth, sentence.tense)
    elif not truth.confidence:
        yield "a belief of confidence 0 is ignored"
    else:
        yield from _on_belief(term, settings)


def _on_goal(goal: Term, truth: Truth, tense: str | None, settings: Settings) -> Iterator[str]:
    if tense in (PAST, FUTURE):
        yield f"a goal with {tense} is taken as one with {PRESENT}"
    threshold, wanted = settings.decision_threshold, truth.frequency >= 0.5
    if is_negligible(truth, threshold) or (tense and wanted and truth.expectation <= threshold):
        yield "the goal is not pursued: its expectation is not above the decision threshold"
    if not wanted:
        return
    if operator_of(goal):
        if not is_ground(goal):
            yield "an operation with a variable is not executed; give a name in its place"
    elif _holds_operation(goal):
        yield "a compound operation is unsupported as a goal; want each step in turn"
    elif is_a(goal, INHERITANCE) and isinstance(goal.parts[1], str) and operator_of(goal.parts[1]):
        yield "an operation is executed only if its first argument is {SELF}"


def _on_event(event: Term, truth: Truth, tense: str) -> Iterator[str]:
    if tense == PAST:
        yield "a past event is taken as happening now"
    if is_a(event, PREDICTION, IMPLICATION, EQUIVALENCE):
        yield "a rule with a tense is only an event, and is never applied; leave the tense out"
    elif operator_of(event) and not is_ground(event):
        yield "a demonstration with a variable is ignored; give a name in its place"
    elif not is_ground(event):
        yield "an event with a variable can be a premise, but nothing is learned from it"
    elif operator_of(event) and truth.frequency <= 0.5:
        yield "that an operation was not done is ignored"


def _on_belief(term: Term, settings: Settings) -> Iterator[str]:
    if is_a(term, IMPLICATION, EQUIVALENCE) and not settings.uses(IMPLICATIONS):
        yield f"the rule is never applied, since {IMPLICATIONS} are switched off"
    elif not (is_ground(term) or settings.uses(ABSTRACTION)):
        yield f"a belief with a variable is never applied, since {ABSTRACTION} is switched off"
    elif is_a(term, "|->"):
        yield "no inference rule knows '|->', so the belief is only matched as it stands"
    elif is_a(term, SEQUENCE):
        yield "a sequence without a tense is only matched as it stands; add :|: if it happened"
    elif operator_of(term):
        yield "an operation without a tense is no demonstration; add :|: if it was done"
    elif is_a(term, IMPLICATION) and _holds_operation(term.parts[0]):
        yield "an operation in the condition of '==>' is never executed; write the rule with '=/>'"
    else:
        yield from _on_contingency(term)


def _on_contingency(term: Term) -> Iterator[str]:
    """The contingency may be the conclusion of a rule, whose premises bind variables too."""
    premises, conclusion = (
        (term.parts[:1], term.parts[1]) if is_a(term, IMPLICATION) else ((), term)
    )
    if (contingency := as_contingency(conclusion)) is None:
        return
    precondition, action, consequence = contingency
    if any(map(_holds_operation, precondition)):
        yield (
            "a compound operation is unsupported, so this is never acted on; "
            "give each contingency one operation, as its last step"
        )
    if any(map(operator_of, events_of(consequence))):
        yield "an operation after '=/>' is never executed; put it before, with what it brings"
    bound = {name for part in (*premises, *precondition, consequence) for name in variables(part)}
    if action and not bound.issuperset(variables(action)):
        yield "the operation is never executed, since nothing gives its variable a value"


def _holds_operation(term: Term) -> bool:
    if is_a(term, SEQUENCE, PARALLEL, CONJUNCTION, DISJUNCTION, NEGATION):
        return any(map(_holds_operation, term.parts))
    return operator_of(term) is not None
