"""What a stimulus predicts of a consequence that it never came with, by learned laws (NAL-5).

The laws say what a relation makes of worth. They are applied at each step of the way from the
nearest related stimulus that was met, so the further along an order, the greater the change.

>>> from agent import Reasoner
>>> reasoner = Reasoner()
>>> for line in ["<hot =/> joy>.", "<cold =/> joy>. {0 0.9}", "<(hot * cold) --> unlike>."]:
...     reasoner.tell(line)
>>> for line in ["<wet =/> joy>.", "<(wet * dry) --> unlike>."]:
...     reasoner.tell(line)
>>> reasoner.ask("<dry =/> joy>?").truth.frequency
0.0
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import NamedTuple

from agent.explanation.derivation import TRANSFORMATION, Derivation, joint_truth
from agent.forms.contingencies import Contingency
from agent.forms.relations import WORTH_AS_MUCH, WORTH_MORE, WORTH_THE_REVERSE, Link, frame_of
from agent.inference.derived_relations import Searches
from agent.inference.steps import Reached
from agent.language.terms import Term
from agent.language.truth import Truth
from agent.memory.beliefs import Belief, Verdict
from agent.memory.network import Profile
from agent.memory.store import Memory

_NOTICEABLE = 0.1  # the least difference between two frequencies that tells them apart

_BEYOND = 0.05  # by how much the ends of an order lie outside the surest signal and threat
_NEUTRAL = 0.5


def _more(other: float, room: float) -> float:
    """Halfway to the top. But to be better than what is bad is only to be less bad."""
    return (other + (_NEUTRAL if other < _NEUTRAL else 1 + room)) / 2


# For each comparison with another stimulus, what it makes of that one's frequency, on a scale that
# has so much room at each end.
_CHANGES: dict[Link, Callable[[float, float], float]] = {
    Link(frame_of((), WORTH_AS_MUCH)): lambda other, room: other,
    Link(frame_of((), WORTH_AS_MUCH), forward=False): lambda other, room: other,
    Link(frame_of((), WORTH_THE_REVERSE)): lambda other, room: 1 - other,
    Link(frame_of((), WORTH_THE_REVERSE), forward=False): lambda other, room: 1 - other,
    Link(frame_of((), WORTH_MORE)): _more,
    Link(frame_of((), WORTH_MORE), forward=False): lambda other, room: 1 - _more(1 - other, room),
}


class _Route(NamedTuple):
    """A stimulus that was met, and the comparisons that lead to it."""

    source: Belief
    compared: list[Reached]

    def frequency(self, room: float = 0.0) -> float:
        frequency = self.source.truth.frequency
        for comparison in reversed(self.compared):
            frequency = _CHANGES[comparison.link](frequency, room)
        return frequency


def comparisons(memory: Memory, first: Term, second: Term) -> Profile:
    """How two stimuli compare as signals of one consequence: the cases of the laws of worth."""
    if not (ones := memory.repertoire.predictions_of(first)):
        return frozenset()
    others, found = memory.repertoire.predictions_of(second), set()
    for consequence in ones.keys() & others.keys():
        if ones[consequence].evidence.total and others[consequence].evidence.total:
            one, other = ones[consequence].truth.frequency, others[consequence].truth.frequency
            for forward in (True, False):
                outcomes = {
                    WORTH_AS_MUCH: abs(one - other) < _NOTICEABLE,
                    WORTH_THE_REVERSE: abs(one + other - 1) < _NOTICEABLE,
                    WORTH_MORE: (one - other if forward else other - one) >= _NOTICEABLE,
                }
                for predicate, holds in outcomes.items():
                    link = Link(frame_of((), predicate), forward)
                    found.add((link, Verdict.HOLDS if holds else Verdict.FAILS))
    return frozenset(found)


def prediction(searches: Searches, stimulus: Term, consequence: Term) -> Derivation | None:
    """`<stimulus =/> consequence>`, as it was met or as it follows."""
    route = _route(searches, stimulus, consequence)
    return _derivation(searches, stimulus, consequence, route) if route else None


def worth_of(
    searches: Searches, stimulus: Term, goal: Term, unwanted: Iterable[Term]
) -> tuple[float, Derivation | None]:
    """From about -1 to 1, and the prediction that says so. What is unwanted decides first.

    What is more than a sure signal can be no surer, and is still worth more.
    """
    for outcome in unwanted:
        if (threat := _route(searches, stimulus, outcome)) and threat.frequency() > 0.5:
            return -threat.frequency(_BEYOND), _derivation(searches, stimulus, outcome, threat)
    promise = _route(searches, stimulus, goal)
    if promise is None or not (promise.compared or promise.source.is_heard):
        return 0.0, None
    return 2 * promise.frequency(_BEYOND) - 1, _derivation(searches, stimulus, goal, promise)


def _route(searches: Searches, stimulus: Term, consequence: Term) -> _Route | None:
    predictions_of = searches.memory.repertoire.predictions_of
    if met := predictions_of(stimulus).get(consequence):
        return _Route(met, [])
    for reached in searches.around(stimulus):
        source = predictions_of(reached.stops[-1]).get(consequence)
        steps = [_comparison(searches, *pair) for pair in pairwise(reached.stops)] if source else []
        if source and len(compared := list(filter(None, steps))) == len(steps):
            return _Route(source, compared)
    return None


def _derivation(searches: Searches, stimulus: Term, consequence: Term, route: _Route) -> Derivation:
    met = Derivation.of(route.source)
    if not route.compared:
        return met
    premises = [*(each.derivation(searches.memory.lexicon) for each in route.compared), met]
    truth = Truth(route.frequency(), joint_truth(premises).confidence)
    term = Contingency((stimulus,), None, consequence).term
    return Derivation(term, truth, TRANSFORMATION, tuple(premises))


def _comparison(searches: Searches, here: Term, there: Term) -> Reached | None:
    steps = {each.link: each for each in searches.steps.between(here, there)}
    return next((steps[link] for link in _CHANGES if link in steps), None)
