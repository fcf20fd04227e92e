"""Relations between two stimuli (NAL-4; paper, 4).

In `<(c * (a * b)) --> P>` the last two terms are the pair. The rest, the cues and the predicate,
is the frame in which the pair is related.

>>> from agent.language.narsese import parse_term
>>> relation = as_relation(parse_term("<(taller * (ann * bo)) --> told>"))
>>> relation.frame.parts, relation.first, relation.second
(('taller', 'told'), 'ann', 'bo')

The paper's acquired relations have the product of their sensors as the predicate. All of these
are `MATCHED`, so a frame and its laws do not depend on the sensors.

>>> as_relation(parse_term("<(dog * (big * dog)) --> (picture * word)>")).frame.parts
('matched with',)
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from agent.language.terms import (
    INHERITANCE,
    INSTANCES,
    PRODUCT,
    Compound,
    Term,
    is_a,
    make,
    nest,
    unnest,
)

Frame: TypeAlias = Compound  # its parts are the cues, then the predicate
SensorOf: TypeAlias = Callable[[Term], Term]

MATCHED = "matched with"  # no sentence can name it
CHOSEN_OVER, SEEN_WITH, FOLLOWED_BY = "chosen_over", "seen_with", "followed_by"
REJECTS, ANSWERED, UNDETERMINED = "rejects", "answered", "undetermined"
WORTH_AS_MUCH, WORTH_THE_REVERSE, WORTH_MORE = "worth_as_much", "worth_the_reverse", "worth_more"
_BY_ACTING = MATCHED, REJECTS, CHOSEN_OVER, FOLLOWED_BY, ANSWERED
ON_RECORD = SEEN_WITH, FOLLOWED_BY  # had they happened to a pair, it would be remembered


def frame_of(cues: Sequence[Term], predicate: Term) -> Frame:
    return make("frame", *cues, predicate)


def any_sensor(stimulus: Term) -> Term:
    """A variable for the sensor of this stimulus."""
    return f"$sensor of {stimulus}"


def statement(frame: Frame, first: Term, second: Term, sensor: SensorOf = any_sensor) -> Compound:
    """A relation in Narsese."""
    *cues, predicate = frame.parts
    if predicate == MATCHED:
        stimuli = [*cues, first, second]
        return make(INHERITANCE, nest(stimuli), nest([sensor(each) for each in stimuli]))
    if is_a(second, PRODUCT):  # it would otherwise be read as the pair
        second = make(INSTANCES, second)
    return make(INHERITANCE, nest([*cues, first, second]), predicate)


class Link(NamedTuple):
    """A frame, seen from one stimulus of the pair: `forward` if that is the first."""

    frame: Frame
    forward: bool = True

    @property
    def flipped(self) -> Link:
        return Link(self.frame, not self.forward)

    def relating(self, here: Term, there: Term) -> Relation:
        pair = (here, there) if self.forward else (there, here)
        return Relation(self.frame, *pair)

    def between(self, here: Term, there: Term) -> Compound:
        """In Narsese, for any sensors."""
        return statement(*self.relating(here, there))


class Relation(NamedTuple):
    """An ordered pair of stimuli in a frame."""

    frame: Frame
    first: Term
    second: Term

    @property
    def pair(self) -> tuple[Term, Term]:
        return self.first, self.second

    @property
    def cues(self) -> tuple[Term, ...]:
        return self.frame.parts[:-1]

    @property
    def predicate(self) -> Term:
        return self.frame.parts[-1]

    def seen_from(self, stimulus: Term) -> Link:
        return Link(self.frame, self.first == stimulus)


@lru_cache(maxsize=8192)
def as_relation(term: Term) -> Relation | None:
    if not is_a(term, INHERITANCE):
        return None
    subject, predicate = term.parts
    stimuli, sensors = list(unnest(subject)), sensors_in(term)
    if len(stimuli) < max(len(sensors), 2):
        return None
    if sensors:
        last = len(sensors) - 1
        stimuli[last:] = [nest(stimuli[last:])]
        predicate = MATCHED
    elif is_a(stimuli[-1], INSTANCES) and is_a(stimuli[-1].parts[0], PRODUCT):
        stimuli[-1] = stimuli[-1].parts[0]
    *cues, first, second = stimuli
    return Relation(frame_of(cues, predicate), first, second)


def is_observed(term: Term) -> bool:
    """Whether it is a relation of a kind that is learned without a response."""
    relation = as_relation(term)
    return relation is not None and relation.predicate not in _BY_ACTING


@lru_cache(maxsize=4096)
def sensors_in(relation: Term) -> tuple[Term, ...]:
    """The sensors of the cues and the pair, if the relation names them."""
    parts = unnest(relation.parts[1]) if is_a(relation, INHERITANCE) else ()
    return parts if len(parts) > 1 else ()


def sensor_variables(term: Term) -> set[Term]:
    """The variables that stand for a sensor anywhere in the term."""
    if isinstance(term, str):
        return set()
    if term.connector == INHERITANCE:
        return {name for name in sensors_in(term) if isinstance(name, str) and name[0] in "$#?"}
    return set[Term]().union(*map(sensor_variables, term.parts))
