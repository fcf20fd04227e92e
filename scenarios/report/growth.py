"""How a subject's rules grew, from occasional surveys of its memory."""

from dataclasses import dataclass, field

from scenarios.subjects import Insight, Rule

MAX_FOLLOWED = 500
# A survey reads the whole memory, so the gaps widen with that, and with the run's length.
BELIEFS_A_TRIAL, GAPS_A_RUN = 50, 25


@dataclass
class History:
    rule: Rule  # as it was last seen
    points: list[tuple[int, float, float]] = field(default_factory=list)  # trial, new truth


class Growth:
    def __init__(self, insight: Insight) -> None:
        self._insight, self._due = insight, 0
        self._histories: dict[str, History] = {}
        self.rules = 0  # that held at the last survey, followed or not
        self.note(0)

    @property
    def visible(self) -> bool:
        return self._insight.survey is not None

    def note(self, trial: int) -> None:
        if trial >= self._due:
            self._survey(trial)

    def close(self, trial: int) -> list[History]:
        """The rules that hold at the end."""
        self._survey(trial)
        return [history for history in self._histories.values() if history.rule.holds]

    def _survey(self, trial: int) -> None:
        if not self._insight.survey:
            return
        rules, beliefs = self._insight.survey()
        self._due = trial + max(1, beliefs // BELIEFS_A_TRIAL, trial // GAPS_A_RUN)
        self.rules = sum(rule.holds for rule in rules)
        earlier, self._histories = self._histories, {}
        for rule in sorted(rules, key=lambda rule: not rule.holds)[:MAX_FOLLOWED]:
            history = earlier.get(rule.statement) or History(rule)
            history.rule = rule
            truth = rule.frequency, rule.confidence
            if not history.points or history.points[-1][1:] != truth:
                history.points.append((trial, *truth))
            self._histories[rule.statement] = history
