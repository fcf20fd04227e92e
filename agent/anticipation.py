"""Makes steps of the flow of events, and has each learned from (NAL-7, NAL-8; paper, 2.3.1).

A step opens with a response, or with an event that may be a signal. It closes with the next one,
or with a pause. What follows it is evidence for its contingency, and what was awaited in vain is
weak evidence against.

>>> from agent import Reasoner
>>> reasoner = Reasoner()
>>> reasoner.tell("(bell &/ food). :|:")
>>> reasoner.ask("<bell =/> food>?").holds
True
"""

from __future__ import annotations

from collections.abc import Iterator

from agent.acting.desires import Desires
from agent.attention.attending import Attention
from agent.forms.events import Event, channel, placed, placings, stimulus_of
from agent.induction.cases import Cases
from agent.induction.relapse import is_setback, superseded
from agent.inference.derived_relations import Searches
from agent.inference.worth import worth_of
from agent.language.terms import Term, is_ground
from agent.language.truth import DEFAULT, Truth
from agent.learning.conditioning import Conditioning, observed
from agent.memory.experience import Scene, Step, View
from agent.memory.store import Memory
from agent.settings import SPAN_OF_ATTENTION

_RELIEF = Truth(0.75, DEFAULT.confidence)  # half a reward, so that it still looks for a whole one


class Anticipation:
    """Holds the one step whose consequences are still coming in."""

    def __init__(self, memory: Memory, attention: Attention, desires: Desires) -> None:
        self._memory, self._attention, self._desires = memory, attention, desires
        self.conditioning, self.cases = Conditioning(memory, attention), Cases(memory)
        self.step: Step | None = None
        self.asked = False  # whether it answers a goal, or was only witnessed
        self.awaited: list[Term] = []  # what is believed to follow, other than the goal
        self.subgoal: Term | None = None  # what the response was made for, if not the goal
        self.answered: int | None = None  # when the first event after it came
        self.foreseen = False  # whether its feedback was as believed

    def begin(
        self, view: View, action: Term | None, goal: Term | None, subgoal: Term | None = None
    ) -> None:
        self.end(None, interrupted=True)
        scene = self._attention.control.scene(view)
        if not all(map(is_ground, scene)):
            return
        expected = {
            contingency.consequence
            for belief, contingency in self._memory.repertoire.within(scene)
            if belief.evidence.positive and contingency.operation == action
            if action or contingency.precondition[-1:] == scene[-1:]
        }
        self.step, self.asked = Step(view, action, goal, self._memory.present.now), goal is not None
        self.awaited = sorted(filter(None, {*expected, subgoal} - {goal}), key=str)
        self.subgoal, self.answered, self.foreseen = subgoal, None, False

    def observe(self, event: Event, scene: Scene) -> None:
        """The `scene` is what has been sensed since the last response."""
        step, term, now = self.step, event.term, event.time
        if not is_ground(term):
            return
        if (step is None or not (step.operation or self.asked)) and self._is_consequence(term):
            self._signal(scene, event)
        if step is None or (now == step.time and step.operation is None and not self.asked):
            return
        if self._memory.lexicon.is_report(term) and term not in self.awaited:
            return
        is_first = self.answered in (None, now)
        self.answered = now if is_first else self.answered
        is_awaited = term in self.awaited
        if is_awaited:
            self.awaited.remove(term)
        happened = event.truth.frequency > 0.5
        if happened and term in self._desires.unwanted(now):
            self.step = step = step._replace(hurt=True)
        if not step.feedback.total and self._is_feedback(term, step, is_first):
            self.step = step._replace(goal=term, feedback=observed(event.truth))
            self._reinforce(self.step)
            return
        if happened and not step.feedback.total and (step.operation or self.asked):
            self.step = step._replace(outcomes=(*step.outcomes, term)[-SPAN_OF_ATTENTION:])
        # Unless something was done, a stimulus at a place only adds to the scene.
        follows = is_first and (step.operation or not placed(term))
        if (is_awaited or follows) and not (self.asked and happened):
            self.conditioning.associate(step, term, event.truth)

    def end(self, following: View | None, *, interrupted: bool = False) -> None:
        """The next scene has been put to a goal. Or else there is a pause, or another response."""
        step, self.step = self.step, None
        # What would have come by itself is not owed once the reasoner steps in.
        if step is None or (interrupted and step.operation is None and not step.feedback.total):
            return
        step = step._replace(following=following if self.asked else None)
        is_silent = step.following is None and not step.feedback.total
        earnings = self._worth(step.outcomes if is_silent else step.arrivals)
        if self.asked:
            is_telling = step.feedback.total or earnings
            for outcome in step.outcomes if is_silent else step.arrivals if is_telling else ():
                self.conditioning.associate(step, outcome, DEFAULT)
        self._miss(step)
        if step.goal is None:
            return
        is_silent = is_silent and self.subgoal not in step.outcomes
        if is_silent and not step.hurt and self.conditioning.relief(step):
            step = step._replace(feedback=observed(_RELIEF), outcomes=(), relieved=True)
            self._reinforce(step)
        elif is_silent and earnings <= 0 and (step.operation or self.conditioning.own(step)):
            self.conditioning.reinforce(step, silent=True)
        if is_silent and earnings and step.operation:
            self.conditioning.relate(step, earnings)
        self.conditioning.record(step, foreseen=self.foreseen or (is_silent and self._is_a_test()))
        self.catch_up()

    def catch_up(self) -> None:
        """Bring what was learned into line with what is now attended to."""
        old, new = self.conditioning.control, self._attention.control
        if new is not old:
            self.conditioning.catch_up()
            self.cases.withdraw(old, new)

    def is_idle(self) -> bool:
        """Whether no operation still awaits its consequence."""
        if self.step is None or self.step.operation is None:
            return True
        return self.answered is not None and not self.awaited

    def _is_a_test(self) -> bool:
        """Amid rewards, a missing one is a surprise. In a run of them it is not."""
        return not (self._memory.steps and self._memory.steps[-1].paid)

    def _is_consequence(self, term: Term) -> bool:
        """Until a goal is known, any event that is no part of a layout may turn out to be one."""
        pursued, memory = self._desires.pursued, self._memory
        if not (pursued or placed(term) or memory.lexicon.is_report(term)):
            return True
        return term in pursued or term in self._desires.unwanted(memory.present.now)

    def _is_feedback(self, term: Term, step: Step, is_first: bool) -> bool:
        if self.asked:
            return term == step.goal
        # A demonstration names no goal. Until one is known, whatever follows may be its reward.
        pursued = self._desires.pursued
        return (
            bool(step.operation)
            and not placed(term)
            and (term in pursued or (is_first and not pursued))
        )

    def _signal(self, scene: Scene, event: Event) -> None:
        """The last stimulus that was only watched predicts the consequence, wherever it lies."""
        attended = placings(self._attention.control.antecedent(scene, None).cues)
        for where in attended[-1:]:
            watched = Step(View((where.stimulus,)), None, None, event.time)
            self.conditioning.associate(watched, event.term, event.truth)

    def _reinforce(self, step: Step) -> None:
        belief = self.conditioning.own(step)
        self.foreseen = bool(step.paid and belief and belief.holds)
        control, memory = self.conditioning.control, self._memory
        revived = superseded(step, memory, control) if is_setback(step, memory) else []
        for each in (step, *self._leading_up_to(step)):
            self.cases.learn(each, control)
            self.conditioning.reinforce(each)
        for each in revived:
            self.conditioning.rehearse(each)

    def _leading_up_to(self, step: Step) -> Iterator[Step]:
        """A reward also pays for the choices that cleared the way: each left fewer of the cards."""
        left = set(placings(step.view.seen))
        for earlier in reversed(self._memory.steps) if step.paid and left else ():
            there = set(placings(earlier.view.seen))
            if earlier.following is None or earlier.feedback.total or not there > left:
                return
            if earlier.operation in self._attention.control.choices(earlier.view.seen):
                yield earlier._replace(goal=step.goal, feedback=step.feedback, outcomes=())
            left = there

    def _miss(self, step: Step) -> None:
        """What was awaited has not come. That is certain where something else took its place."""
        taken = {channel(event) for event in step.arrivals}
        for term in self.awaited:
            if placed(term) and channel(term) in taken:
                self.conditioning.associate(step, term, Truth(0.0, DEFAULT.confidence))
            elif step.following is None:
                absence = Truth(0.0, self._memory.settings.anticipation_confidence)
                self.conditioning.associate(step, term, absence)

    def _worth(self, outcomes: Scene) -> float:
        memory, goal = self._memory, next(reversed(self._desires.pursued), None)
        if not (outcomes and goal):
            return 0.0
        searches = Searches(memory, memory.settings.budget)
        unwanted = self._desires.unwanted(memory.present.now)
        return sum(worth_of(searches, stimulus_of(each), goal, unwanted)[0] for each in outcomes)
