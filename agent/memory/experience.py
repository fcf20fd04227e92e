"""The one record of experience: steps. A trial is a step or a few, and then a pause.

>>> step = Step(View(("light",)), "^peck", "food", time=1, feedback=Evidence(0.75, 0.25))
>>> step.reward, step.paid
(0.5, True)
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from agent.forms.events import place_of
from agent.language.terms import Term
from agent.language.truth import Evidence

Scene: TypeAlias = tuple[Term, ...]


class View(NamedTuple):
    """What is sensed, and what was sensed earlier in the episode by sensors that are silent now."""

    seen: Scene
    recalled: Scene = ()


class Step(NamedTuple):
    """What was in view, what was done, and what came next."""

    view: View
    operation: Term | None
    goal: Term | None  # of a demonstration, None until its reward has come
    time: int
    feedback: Evidence = Evidence()  # for the goal and against; none if nothing was heard of it
    outcomes: Scene = ()  # the other events that came before any feedback
    following: View | None = None  # None: a pause
    hurt: bool = False  # whether something came that is unwanted
    relieved: bool = False  # whether the feedback is only that a punishment stayed away

    @property
    def reward(self) -> float:
        """From -1, a punishment, to 1."""
        if self.hurt:
            return -1.0
        positive, negative = self.feedback
        return (positive - negative) / (positive + negative) if positive or negative else 0.0

    @property
    def sign(self) -> int:
        reward = self.reward
        return (reward > 0) - (reward < 0)

    @property
    def arrivals(self) -> Scene:
        """The outcomes that put a stimulus where none lay."""
        taken = {None, *map(place_of, self.view.seen)} if self.outcomes else ()
        return tuple(event for event in self.outcomes if place_of(event) not in taken)

    @property
    def paid(self) -> bool:
        return self.feedback.positive > self.feedback.negative


def credited(steps: Sequence[Step], delay: int) -> Iterator[Step]:
    """Each step with the feedback that came so many steps after it."""
    if not delay:
        return iter(steps)
    pairs = zip(steps, steps[delay:], strict=False)
    return (step._replace(feedback=later.feedback, hurt=later.hurt) for step, later in pairs)
