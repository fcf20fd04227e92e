"""One subject's episode, run as `aarr run` runs it and reduced to its result."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean

from scenarios import runner
from scenarios.episode import Episode
from scenarios.report.nodality import Nodality
from scenarios.report.trials import COLUMNS, row
from scenarios.session.record import Record
from scenarios.session.summary import Summary, Tally
from scenarios.study.result import Cell, PhaseResult, Result
from scenarios.support.errors import SubjectLost


@dataclass
class _Notes:
    """What a study wants of an attempt at a phase beyond its tally."""

    blocks: defaultdict[int, list[bool]] = field(default_factory=lambda: defaultdict(list))
    confidences: list[float] = field(default_factory=list)
    steps: list[int] = field(default_factory=list)

    def add(self, record: Record) -> None:
        turn, decision = record.turn, record.choice.decision
        if turn.counts and turn.kind == turn.phase.kind:
            self.blocks[turn.block].append(record.outcome.correct)
        if turn.counts and decision and decision.basis != "guess":
            self.confidences.append(decision.truth.confidence)
            self.steps.append(decision.steps)


class Scores:
    """The scores of a robot or a person so far. Give it every record with `add`."""

    def __init__(self, episode: Episode, nodality: Nodality) -> None:
        self.summary, self.nodality = Summary(episode), nodality
        self._notes: defaultdict[tuple[str, int], _Notes] = defaultdict(_Notes)

    def add(self, record: Record) -> None:
        self.summary.add(record)
        self._notes[record.turn.phase.name, record.turn.attempt].add(record)

    def cells(self, record: Record) -> list[Cell]:
        """The record's row of `trials.csv`."""
        return row(self.summary.episode, record, self.nodality)

    def result(
        self,
        lost: str | None = None,
        rows: Sequence[list[Cell]] = (),
        columns: Sequence[str] = COLUMNS,
    ) -> Result:
        attempts: dict[str, list[Tally]] = {name: [] for name in self.summary.tallies}
        for tally in self.summary.attempts:
            attempts[tally.phase.name].append(tally)
        return Result(
            passed=self.summary.passed,
            lost=lost,
            misreads=self.summary.misreads,
            phases=list(map(self._phase, attempts.values())),
            columns=list(columns),
            rows=list(rows),
        )

    def _phase(self, attempts: Sequence[Tally]) -> PhaseResult:
        *earlier, tally = attempts
        phase = tally.phase
        first, last = self._notes[phase.name, 1], self._notes[phase.name, tally.attempt]
        return PhaseResult(
            name=phase.name,
            kind=phase.kind,
            pretraining=phase.pretraining,
            trials=tally.trials,
            correct=tally.correct,
            test_trials=tally.tests,
            test_correct=tally.tests - tally.failed_tests,
            has_criterion=phase.criterion is not None,
            mastered=tally.mastered,
            passed=tally.passed,
            mean_confidence=_mean(last.confidences),
            mean_steps=_mean(last.steps),
            curve=[fmean(block) for block in first.blocks.values()],
            pretest=phase.pretest,
            attempts=tally.attempt,
            earlier_trials=sum(each.trials for each in earlier),
            blocks=len(last.blocks),
        )


def conduct(episode: Episode) -> Result:
    scores, rows = Scores(episode, Nodality(episode.protocol)), []
    try:
        with runner.start(episode) as records:
            for record in records:
                scores.add(record)
                rows.append(scores.cells(record))
    except SubjectLost as error:
        return scores.result(" ".join(str(error).split()), rows)
    return scores.result(None, rows)


def _mean(values: Sequence[float]) -> float | None:
    return round(fmean(values), 6) if values else None
