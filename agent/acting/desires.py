"""The goals that outlast their moment (NAL-8's desire values).

>>> desires = Desires()
>>> desires.note("food", Truth(1.0, 0.9), until=None)
>>> desires.note("shock", Truth(0.0, 0.9), until=20)
>>> desires.standing, desires.unwanted(now=5), desires.unwanted(now=21)
(['food'], ['shock'], [])
"""

from __future__ import annotations

from dataclasses import dataclass, field

from agent.language.terms import Term
from agent.language.truth import Truth
from agent.settings import AT_HAND


@dataclass
class Desires:
    """What is wanted and unwanted. Of too many, the earliest gives way."""

    standing: list[Term] = field(default_factory=list)  # eternal goals, latest first
    aversions: list[tuple[Term, int | None]] = field(default_factory=list)  # each with its end
    underway: Term | None = None  # the goal of a plan that has steps to go
    idle: int = 0  # goals about which nothing was done, since the latest guess
    pursued: dict[Term, None] = field(default_factory=dict)  # every goal so far, latest last

    def note(self, goal: Term, truth: Truth, until: int | None) -> None:
        """The latest word on a goal replaces any earlier one to the contrary."""
        wanted, eternal = truth.frequency > 0.5, until is None
        if eternal or not wanted:
            self.standing = [other for other in self.standing if other != goal]
        self.aversions = [(other, end) for other, end in self.aversions if other != goal]
        if truth.frequency < 0.5:
            self.aversions = [(goal, until), *self.aversions][:AT_HAND]
        elif wanted and eternal:
            self.standing = [goal, *self.standing][:AT_HAND]

    def pursue(self, goal: Term, most: int) -> None:
        self.pursued.pop(goal, None)
        self.pursued[goal] = None
        while len(self.pursued) > most:
            del self.pursued[next(iter(self.pursued))]

    def unwanted(self, now: int) -> list[Term]:
        return [outcome for outcome, until in self.aversions if until is None or now <= until]
