"""How a subject's rules grew, from occasional surveys of its memory."""

from dataclasses import dataclass, field
from typing import NamedTuple

from agent import Derivation, Reasoner

MAX_FOLLOWED = 500
# A survey reads the whole memory, so the gaps widen with that, and with the run's length.
BELIEFS_A_TRIAL, GAPS_A_RUN = 50, 25


class Point(NamedTuple):
    """A rule's truth from this trial on."""

    trial: int
    frequency: float
    confidence: float


@dataclass
class History:
    """Each change in one rule's truth."""

    rule: Derivation  # as it was last seen
    points: list[Point] = field(default_factory=list)

    def note(self, trial: int, rule: Derivation) -> None:
        before, self.rule = self.rule, rule
        if rule.truth != before.truth or not self.points:
            self.points.append(Point(trial, *rule.truth))


class Growth:
    """Follows a subject's rules through a run, if it is our reasoner."""

    def __init__(self, reasoner: Reasoner | None) -> None:
        self.reasoner, self._due = reasoner, 0
        self._histories: dict[str, History] = {}
        self.rules = 0  # that held at the last survey, followed or not
        self.final: list[History] | None = None  # those that hold at the end
        self.note(0)

    def note(self, trial: int) -> None:
        if trial >= self._due:
            self._survey(trial)

    def close(self, trial: int) -> None:
        """The run is over. Whatever the reasoner learns later is no part of it."""
        if self.final is None:
            self._survey(trial)
            self.final = [history for history in self._histories.values() if history.rule.holds]

    def _survey(self, trial: int) -> None:
        if self.reasoner is None:
            return
        rules, beliefs = self.reasoner.rules(), len(self.reasoner.beliefs())
        self._due = trial + max(1, beliefs // BELIEFS_A_TRIAL, trial // GAPS_A_RUN)
        holding = [rule for rule in rules if rule.holds]
        others = [rule for rule in rules if not rule.holds]
        self.rules = len(holding)
        earlier, self._histories = self._histories, {}
        for rule in [*holding, *others][:MAX_FOLLOWED]:
            history = earlier.get(rule.statement) or History(rule)
            history.note(trial, rule)
            self._histories[rule.statement] = history
