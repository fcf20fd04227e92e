"""What is kept of one subject. Format 1 is promised: fields are added, never changed."""

import gzip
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


class RelationResult(BaseModel):
    """One subject's test trials on one kind of relation, at one nodal distance."""

    relation: str
    nodes: int | None
    trials: int = 0
    correct: int = 0
    efforts: int = 0  # how many of the trials have one
    effort: int = 0  # their sum


class Result(BaseModel):
    """One subject's scores and trials, as they are sent back and stored."""

    format: Literal[1] = 1
    passed: bool
    lost: str | None  # why the subject did not reach the end
    misreads: int
    phases: list[PhaseResult]
    columns: list[str]
    rows: list[list[Cell]]  # of trials.csv
    relations: list[RelationResult] = []
    seat: str = ""  # whose it is, once it is stored

    @classmethod
    def unpacked(cls, packed: bytes) -> Self:
        return cls.model_validate_json(gzip.decompress(packed))

    def packed(self) -> bytes:
        return gzip.compress(self.model_dump_json().encode(), mtime=0)

    @property
    def trials_to_criterion(self) -> int | None:
        """Over the experiment's own phases that have a criterion, if it met them all."""
        phases = [p for p in self.phases if p.has_criterion and not p.pretraining]
        if phases and all(phase.mastered for phase in phases):
            return sum(phase.trials for phase in phases)
        return None

    @property
    def test_score(self) -> tuple[int, int]:
        """The test trials that were right, and those that were given."""
        return sum(p.test_correct for p in self.phases), sum(p.test_trials for p in self.phases)
