"""Motor babbling: what to try when nothing is known to work, or what is known keeps failing."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from random import Random

from agent.attention import Attention
from agent.beliefs import Belief
from agent.contingencies import Contingency
from agent.events import relations_among
from agent.memory import Memory
from agent.operations import Operations
from agent.terms import Term

# Factors on the weight of a guess.
_IN_VAIN = 0.05  # for each time in a row that it was tried in this scene without reward
_REFUTED = 0.05  # at the least, for all other evidence against it
_BESIDE_THE_POINT = 0.01  # for ignoring a choice that is on offer


class Babbler:
    def __init__(
        self, memory: Memory, attention: Attention, scene: Sequence[Term], goal: Term, rng: Random
    ) -> None:
        self._memory, self._attention, self._scene = memory, attention, scene
        self._goal, self._rng = goal, rng

    def guess(self, operations: Operations, ruled_out: Collection[Term | None]) -> Term | None:
        chance = self._memory.settings.motor_babbling
        candidates = self._candidates(operations, ruled_out) if chance else []
        if not candidates:
            return None
        failures = [self._disappointments(action) for action in candidates]
        fewest = min(failures)
        # Once all have failed, doing nothing is worth a try too.
        if self._rng.random() >= (chance / 2 if fewest else chance):
            return None
        weights = [
            self._promise(action) * _IN_VAIN ** (failed - fewest)
            for action, failed in zip(candidates, failures, strict=True)
        ]
        return self._rng.choices(candidates, weights)[0]

    def tires_of(self, action: Term | None) -> bool:
        """Without punishment, only trying something else shows that a habit has stopped paying."""
        settings = self._memory.settings
        if not settings.motor_babbling:
            return False
        excess = self._disappointments(action) - settings.patience
        return excess > 0 and self._rng.random() < min(excess / 4, 0.5)

    def _candidates(self, operations: Operations, ruled_out: Collection[Term | None]) -> list[Term]:
        return [
            action
            for action, slot in operations.known.items()
            if slot <= operations.babbling_slots and action not in ruled_out
            if not self._attention.points_at_nothing(action, self._scene)
        ]

    def _promise(self, action: Term) -> float:
        focus = self._attention.focus
        view, choices = focus.view(self._scene, action), focus.choices(self._scene)
        relations = relations_among(view.cues + view.named)[:1] if view.named else ()
        beliefs = filter(None, [self._contingency(action), *map(self._memory.get, relations)])
        odds = 2 * min((belief.truth.expectation for belief in beliefs), default=0.5)
        aside = bool(choices) and action not in choices
        return max(odds**5, _REFUTED) * (_BESIDE_THE_POINT if aside else 1)

    def _disappointments(self, action: Term | None) -> int:
        belief = self._contingency(action)
        return belief.disappointments if belief else 0

    def _contingency(self, action: Term | None) -> Belief | None:
        precondition = self._attention.focus.view(self._scene, action).precondition
        if not (precondition or action):
            return None
        return self._memory.get(Contingency(precondition, action, self._goal).term)
