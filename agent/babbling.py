"""Motor babbling: what to try when nothing is known to work, or what is known keeps failing."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from random import Random

from agent.attention import Attention
from agent.beliefs import Belief
from agent.contingencies import Contingency
from agent.events import relations_among
from agent.memory import Memory
from agent.operations import Operations
from agent.terms import Term

_HOPE = 0.01  # evidence credited to every operation: so little that the untried go first
_BESIDE_THE_POINT = 0.05  # the weight of an operation that ignores a choice on offer


class Babbler:
    def __init__(
        self, memory: Memory, attention: Attention, scene: Sequence[Term], goal: Term, rng: Random
    ) -> None:
        self._memory, self._attention, self._scene = memory, attention, scene
        self._goal, self._rng = goal, rng

    def guess(self, operations: Operations, ruled_out: Collection[Term | None]) -> Term | None:
        chance = self._memory.settings.motor_babbling
        candidates = self._candidates(operations, ruled_out) if chance else []
        if all(any(belief.fails for belief in self._evidence(a)) for a in candidates):
            chance /= 2  # doing nothing is then the one thing left to try
        if not candidates or self._rng.random() >= chance:
            return None
        return self._rng.choices(candidates, [self._weight(action) for action in candidates])[0]

    def tires_of(self, action: Term | None) -> bool:
        """Without punishment, only trying something else shows that a habit has stopped paying."""
        belief, settings = self._contingency(action), self._memory.settings
        excess = belief.disappointments - settings.patience if belief else 0
        return (
            excess > 0 and settings.motor_babbling > 0 and self._rng.random() < min(excess / 4, 0.5)
        )

    def _candidates(self, operations: Operations, ruled_out: Collection[Term | None]) -> list[Term]:
        return [
            action
            for action, slot in operations.known.items()
            if slot <= operations.babbling_slots and action not in ruled_out
            if not self._attention.points_at_nothing(action, self._scene)
        ]

    def _weight(self, action: Term) -> float:
        choices = self._attention.focus.choices(self._scene)
        optimism = min(map(_optimism, self._evidence(action)), default=1.0)
        return optimism**2 * (_BESIDE_THE_POINT if choices and action not in choices else 1)

    def _evidence(self, action: Term) -> Iterator[Belief]:
        view = self._attention.focus.view(self._scene, action)
        relations = relations_among(view.cues + view.named)[:1] if view.named else ()
        return filter(None, [self._contingency(action), *map(self._memory.get, relations)])

    def _contingency(self, action: Term | None) -> Belief | None:
        precondition = self._attention.focus.view(self._scene, action).precondition
        if not (precondition or action):
            return None
        return self._memory.get(Contingency(precondition, action, self._goal).term)


def _optimism(belief: Belief) -> float:
    evidence = belief.evidence
    return (evidence.positive + _HOPE) / (evidence.total + _HOPE) / (1 + belief.disappointments)
