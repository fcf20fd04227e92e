"""The control cycle: takes sentences one by one, keeps time, and lets the parts learn and decide.

An event goes to `anticipation`, and any experience that it completes to `conditioning`. A goal goes
to the planner, and failing a plan to the babbler. After either, `induction` brings the rules up to
date. Where rewards come late, `pace` hands the goal to a stream instead. Nothing is derived ahead
of need, so a time step in which nothing happens costs nothing.
"""

from __future__ import annotations

from dataclasses import replace
from random import Random

from agent.acting.babbling import Babbler, guessable
from agent.acting.desires import Desires
from agent.acting.planning import Plan, Planner
from agent.acting.responding import Responder
from agent.attention.predictiveness import Attention
from agent.explanation.decision import Decision
from agent.explanation.derivation import TOLD, Derivation
from agent.explanation.odds import Odds
from agent.forms.events import Event, placed
from agent.induction.tally import Induction
from agent.language.compounds import as_product
from agent.language.narsese import GOAL, Sentence
from agent.language.terms import (
    NEGATION,
    PARALLEL,
    SEQUENCE,
    Term,
    is_a,
    is_ground,
    members,
    operator_of,
)
from agent.language.truth import Truth, is_negligible, negation
from agent.language.unification import canonical, renumber, unify
from agent.learning.anticipation import Anticipation
from agent.learning.conditioning import Conditioning
from agent.learning.experience import Experience
from agent.learning.observation import Observation
from agent.memory.operations import Operations
from agent.memory.store import Memory
from agent.relational_control.cases import Cases
from agent.settings import Settings
from agent.streams.pace import Pace
from agent.streams.stream import Stream


class Cycle:
    """The whole state of a reasoner, and the order in which its parts work."""

    def __init__(self, settings: Settings, seed: int, operations: Operations | None = None) -> None:
        self.rng = Random(seed)
        self.memory = Memory(settings)
        self.present = self.memory.present
        self.operations = operations or Operations()
        self.attention = Attention(self.memory, self.operations)
        self.conditioning = Conditioning(self.memory, self.attention)
        self.anticipation = Anticipation(self.memory)
        self.observation = Observation(self.memory, self.attention)
        self.induction = Induction(self.memory)
        self.cases = Cases(self.memory)
        self.desires = Desires()
        self.pace = Pace(self.memory)
        self.guidance: list[Term | None] = []  # the response that the next goal is to get, if any
        self.odds: Odds | None = None  # at the latest goal that it weighed responses for

    def take(self, sentence: Sentence, *, concurrent: bool = False) -> Decision | None:
        """Take in a judgment or a goal. It lasts one time step, unless it shares the last one."""
        if not concurrent:
            self._pass(1)
        term, truth = sentence.term, sentence.truth
        while is_a(term, NEGATION):
            term, truth = term.parts[0], negation(truth)
        term, decision = as_product(term), None
        negligible = is_negligible(truth, self.memory.settings.decision_threshold)
        if sentence.punctuation == GOAL:
            eternal = sentence.tense is None
            decision = None if negligible else self._desire(term, truth, eternal=eternal)
        elif sentence.tense:
            decision = None if negligible else self._perceive(term, truth)
        elif truth.confidence:
            self.memory.tell(term, truth)
        self._consolidate()
        return decision

    def wait(self, steps: int) -> Decision | None:
        """Let time pass. A scene that is still unanswered is first put to the standing goals."""
        decision = None
        if steps and not self.present.acted and self._scene():
            decision = next(filter(None, map(self._pursue, self.desires.standing)), None)
        self._pass(steps)
        self._consolidate()
        return decision

    def adopt(self, settings: Settings) -> None:
        """Take new settings, and bring what is already believed and remembered under them."""
        old = self.memory.settings
        if settings.transfer_cues != old.transfer_cues:  # its cases must all be counted anew
            self.memory.suspend_judgment()
        self.memory.settings = settings
        if settings.episodes != old.episodes:
            self.conditioning.resize()
        if settings.standards != old.standards:
            self.memory.reconsider()
            self.induction.reconsider()
        if (settings.standards, settings.case_capacity) != (old.standards, old.case_capacity):
            self.cases.reconsider()
        if settings.capacity != old.capacity:
            self._consolidate()

    def _pass(self, steps: int) -> None:
        if steps and not self.pace.open and self._may_be_a_signal() and self.anticipation.is_idle():
            # What comes next may be predicted by it, with no operation in between.
            self._stop_waiting()
            self.anticipation.begin(self._scene(), None, None)
        self.present.now += steps
        if self.present.now - self.present.last_sensed > self.memory.settings.span:
            self.observation.end(watched=True)
        if self.pace.open and self.present.now - self._last_stir() > self.memory.settings.span:
            self.pace.end(None)
        if self.anticipation.is_overdue():
            self._stop_waiting()
            self.desires.underway = None

    def _last_stir(self) -> int:
        return max(self.present.last_sensed, self.pace.open.time if self.pace.open else 0)

    def _may_be_a_signal(self) -> bool:
        """Whether something has just happened that is not merely a part of a scene."""
        present = self.present
        if not present.scene or present.events[present.scene[-1]].time < present.now:
            return False
        return not (placed(present.scene[-1]) or self.memory.lexicon.is_report(present.scene[-1]))

    def _scene(self) -> tuple[Term, ...]:
        """The last trial's reward is no part of the next trial's scene."""
        events = [event.term for event in self.present.perceived(self.memory.settings.span)]
        stimuli = [event for event in events if event not in self.anticipation.reinforcers]
        return tuple(stimuli or events)

    def _perceive(self, term: Term, truth: Truth) -> Decision | None:
        """A sequence that happened is taken apart, a time step for each part."""
        if truth.frequency <= 0.5:
            return None if operator_of(term) else self._sense(term, truth)
        decision = None
        for index, step in enumerate(members(term, SEQUENCE)):
            if index:
                self._pass(1)
            for part in members(step, PARALLEL):
                if not operator_of(part):
                    decision = self._sense(part, truth) or decision
                elif is_ground(part):  # a demonstration
                    self.operations.add(part)
                    self._await(part, None)
        return decision

    def _sense(self, term: Term, truth: Truth) -> Decision | None:
        event = Event(canonical(term) if is_ground(term) else term, truth, self.present.now)
        if is_ground(term) and (where := placed(event.term)):
            self.memory.lexicon.note(where)
        if experience := self.anticipation.observe(event):
            self._learn(experience)
        if self.pace.open:
            self.pace.observe(event, self.desires.unwanted(self.present.now))
        self.observation.note(event)
        self.present.add(event, self.memory.settings)
        goal, self.desires.underway = self.desires.underway, None
        if goal is None or truth.frequency <= 0.5 or unify(goal, event.term) is not None:
            return None
        # A plan goes on by itself, as its subgoals come about.
        self.desires.underway = goal
        return self._pursue(goal, guessing=False) if self.anticipation.is_idle() else None

    def _desire(self, goal: Term, truth: Truth, *, eternal: bool) -> Decision | None:
        goal = canonical(goal) if is_ground(goal) else renumber(goal, "?")
        until = None if eternal else self.present.now + self.memory.settings.span
        self.desires.note(goal, truth, until, self.memory.settings.desire_capacity)
        if truth.frequency < 0.5:
            return self._avoid(goal)
        if truth.expectation <= self.memory.settings.decision_threshold:
            return None
        if operator_of(goal) and is_ground(goal):
            return self._execute(Decision.because(goal, Derivation(goal, truth, TOLD)), None)
        return self._pursue(goal)

    def _pursue(self, goal: Term, *, guessing: bool = True) -> Decision | None:
        """A plan that goes on by itself takes its next step without `guessing`."""
        scene = self._scene()
        if is_ground(goal):
            self.anticipation.pursue(goal)
        if guessing:
            self.odds = None
            self.pace.end(scene)
            self.present.asked = True
            if not self.guidance and (stream := self.pace.stream_for(goal, scene)):
                return self._go_on(stream, scene)
        scene, planner, ruled_out = self._deliberate(resuming=not guessing)
        plan = planner.plan(goal, ruled_out, self.rng)
        if guessing:
            return self._respond(goal, scene, plan, ruled_out)
        return self._follow(plan, goal)

    def _respond(
        self, goal: Term, scene: tuple[Term, ...], plan: Plan | None, ruled_out: set[Term | None]
    ) -> Decision | None:
        allowed = [action for action in self.operations.guessed if action not in ruled_out]
        babbler = Babbler(self.memory, self.attention, scene, goal, allowed)
        responder = Responder(self.memory, plan, babbler, self.desires.idle)
        plan, self.odds = responder.plan, responder.odds
        if self.guidance:
            action = self.guidance.pop()
            planned = plan is not None and action == plan.operation
        else:
            action, planned = responder.draw(self.rng)
        responder.note(action)
        if not plan:
            self.desires.idle = 0 if action else self.desires.idle + 1
        guessed = action is not None and not planned
        indirect = plan is not None and (plan.subgoal != goal or not plan.operation)
        self.pace.begin(goal, scene, action, groping=guessed or indirect)
        if action is None:
            if scene:
                self._await(None, goal)
            return None
        if planned:
            decision = self._follow(plan, goal)
        else:
            decision = self._execute(Decision.guess(action), goal)
        return decision and replace(decision, odds=self.odds)

    def _follow(self, plan: Plan | None, goal: Term) -> Decision | None:
        if not (plan and plan.operation):
            return None
        self.desires.underway = goal if unify(goal, plan.subgoal) is None else None
        return self._execute(Decision.because(plan.operation, plan.why), plan.subgoal)

    def _go_on(self, stream: Stream, scene: tuple[Term, ...]) -> Decision | None:
        """What it was told counts until its own tries outweigh that."""
        decision, ruled_out = None, set[Term | None]()
        if self.memory.told:
            scene, planner, ruled_out = self._deliberate(resuming=False)
            ruled_out |= planner.denied(stream.goal)
            if (plan := planner.plan(stream.goal, ruled_out, self.rng)) and plan.operation:
                told = sum(step.belief.told.total for _, step in plan.why.walk() if step.belief)
                if told > stream.tries(scene, plan.operation):
                    decision = Decision.because(plan.operation, plan.why)
        else:
            self._end_trial()
        repertoire = guessable(self.operations, self.memory.settings)
        decision = decision or stream.choose(scene, repertoire, ruled_out, self.rng)
        self.pace.begin(stream.goal, scene, decision.why.term if decision else None, groping=False)
        self.present.acted = True
        return decision

    def _end_trial(self) -> None:
        self._stop_waiting(interrupted=True)
        self.desires.underway = None
        self.observation.end(watched=False)

    def _avoid(self, outcome: Term) -> Decision | None:
        _, planner, ruled_out = self._deliberate(resuming=True)
        plan = planner.escape(outcome, ruled_out, self.rng)
        if plan is None or plan.operation is None:
            return None
        return self._execute(Decision.because(plan.operation, plan.why), None)

    def _deliberate(self, *, resuming: bool) -> tuple[tuple[Term, ...], Planner, set[Term | None]]:
        """The scene, a planner for it, and the operations that would bring the unwanted."""
        if not resuming:
            self._end_trial()
        scene = self._scene()
        self.observation.end(watched=False)
        self.conditioning.notice(scene)
        self._consolidate()
        planner = Planner(self.memory, self.attention, scene)
        ruled_out: set[Term | None] = set()
        for outcome in self.desires.unwanted(self.present.now):
            ruled_out |= planner.leading_to(outcome)
        return scene, planner, ruled_out

    def _execute(self, decision: Decision, goal: Term | None) -> Decision:
        self._await(decision.why.term, goal)
        return decision

    def _await(self, action: Term | None, goal: Term | None) -> None:
        self._stop_waiting(interrupted=True)
        self.observation.end(watched=False)
        self.anticipation.begin(self._scene(), action, goal if goal and is_ground(goal) else None)
        if action is not None:
            self.present.acted = True

    def _stop_waiting(self, *, interrupted: bool = False) -> None:
        for experience in self.anticipation.end(interrupted=interrupted):
            self._learn(experience)

    def _learn(self, experience: Experience) -> None:
        events = *experience.scene, experience.consequence
        if experience.evidence.total and all(map(is_ground, events)):
            self.conditioning.notice(experience.scene)
            self.cases.learn(experience, self.attention.control)
            self.conditioning.learn(experience)

    def _consolidate(self) -> None:
        self.memory.make_room()
        self.induction.conclude()
