"""One presentation of a trial, and how it ended."""

from dataclasses import dataclass, field
from typing import Literal

from scenarios.protocols import Phase, Stimulus, Trial
from scenarios.protocols.model import Consequence
from scenarios.session.rounds import Step

TurnKind = Literal["demonstration", "watch", "train", "test", "correction"]


@dataclass(frozen=True, slots=True)
class Turn:
    """One presentation of a trial."""

    phase: Phase
    block: int  # from 1; demonstrations come before, as block 0
    trial: Trial
    step: Step | None = field(default=None, compare=False)  # where it is one of a round
    attempt: int = 1  # how often its phase has been begun
    corrects: bool = False  # it repeats the turn before it, which went wrong

    @property
    def kind(self) -> TurnKind:
        if self.block == 0:
            return "demonstration"
        if self.corrects:
            return "correction"
        if self.trial.task == "watch":
            return "watch"
        return "test" if self.trial.probe else self.phase.kind

    @property
    def scored(self) -> bool:
        """Whether the subject is asked for a response of its own."""
        return self.counts or self.corrects

    @property
    def counts(self) -> bool:
        """Whether that response is in the score."""
        return self.kind in ("train", "test")

    @property
    def invites_guesses(self) -> bool:
        return self.kind in ("train", "correction")


@dataclass(frozen=True, slots=True)
class Outcome:
    """How a response was judged, and what follows it."""

    correct: bool
    consequence: Consequence | None
    mastered: bool | None  # on the last turn of a phase that has a criterion
    reinforcer: Stimulus | None = None  # the card that follows, whatever it is worth
    late: bool = False  # the response that was due did not come before the deadline
    tokens: int | None = None  # the total so far, if the protocol has any
    retried: bool = False  # on the last turn of a phase that failed, and will be given again
