"""What is kept of one subject. Format 1 is promised: fields are added, never changed."""

import gzip
from collections.abc import Collection
from typing import Literal, Self

from pydantic import BaseModel

Cell = str | int | None


class PhaseResult(BaseModel):
    """One subject's scores in one phase."""

    name: str
    kind: str
    pretraining: bool
    trials: int
    correct: int
    test_trials: int  # probes in a training phase count too
    test_correct: int
    has_criterion: bool
    mastered: bool | None
    passed: bool
    mean_confidence: float | None  # of the responses that were no guesses
    mean_steps: float | None
    curve: list[float]  # the share right in each block; in training, without the probes
    pretest: bool = False
    attempts: int = 1  # the curve is of the first, and all else of the last
    earlier_trials: int = 0  # in the attempts before the last
    blocks: int | None = None  # earlier releases had one attempt, so there the curve tells

    @property
    def all_trials(self) -> int:
        return self.earlier_trials + self.trials


class Result(BaseModel):
    """One subject's scores and trials, as they are sent back and stored."""

    format: Literal[1] = 1
    passed: bool
    lost: str | None  # why the subject did not reach the end
    misreads: int
    phases: list[PhaseResult]
    columns: list[str]
    rows: list[list[Cell]]  # of trials.csv
    seat: str = ""  # whose it is, once it is stored

    @classmethod
    def unpacked(cls, packed: bytes) -> Self:
        return cls.model_validate_json(gzip.decompress(packed))

    def packed(self) -> bytes:
        return gzip.compress(self.model_dump_json().encode(), mtime=0)

    @property
    def trials_to_criterion(self) -> int | None:
        """Over all attempts at the experiment's phases that have a criterion, if it met each."""
        phases = [p for p in self.phases if p.has_criterion and not p.pretraining]
        if phases and all(phase.mastered for phase in phases):
            return sum(phase.all_trials for phase in phases)
        return None

    @property
    def test_score(self) -> tuple[int, int]:
        """The test trials that were right, and those that were given, but for any pretest."""
        phases = [phase for phase in self.phases if not phase.pretest]
        return sum(p.test_correct for p in phases), sum(p.test_trials for p in phases)

    def with_pretests(self, names: Collection[str]) -> Self:
        """Earlier releases knew of no pretest, and failed a subject for its errors there."""
        if all(phase.pretest == (phase.name in names) for phase in self.phases):
            return self
        phases = [each.model_copy(update={"pretest": each.name in names}) for each in self.phases]
        passed = all(phase.passed for phase in phases if not phase.pretest)
        return self.model_copy(update={"phases": phases, "passed": passed})
