"""The rules of a session: which trial comes next, and what follows a response.

A procedure needs neither world nor subject. Whoever holds it looks at `turn`, and calls `score`.
"""

from collections.abc import Generator
from dataclasses import dataclass, field
from random import Random
from typing import Literal

from scenarios.protocols import Phase, Protocol, Response, Stimulus, Trial
from scenarios.session.rounds import Collecting, Piles, Round, Sorting, Step

Consequence = Literal["reward", "punishment"]
TurnKind = Literal["demonstration", "watch", "train", "test"]


@dataclass(frozen=True, slots=True)
class Turn:
    """One presentation of a trial."""

    phase: Phase
    block: int  # from 1; demonstrations come before, as block 0
    trial: Trial
    step: Step | None = field(default=None, compare=False)  # where it is one of a round

    @property
    def kind(self) -> TurnKind:
        if self.block == 0:
            return "demonstration"
        if self.trial.task == "watch":
            return "watch"
        return "test" if self.trial.probe else self.phase.kind

    @property
    def scored(self) -> bool:
        """Whether the subject is asked for a response of its own."""
        return self.kind in ("train", "test")


@dataclass(frozen=True, slots=True)
class Outcome:
    """How a response was judged, and what follows it."""

    correct: bool
    consequence: Consequence | None
    mastered: bool | None  # on the last turn of a phase that has a criterion
    reinforcer: Stimulus | None = None  # the card that a response earns


class Procedure:
    """Goes through a protocol's phases, block by block, each until its criterion is met."""

    def __init__(self, protocol: Protocol, seed: int) -> None:
        # Two streams, so that thinning the feedback leaves the order of trials as it was.
        self._order, self._luck = Random(f"order {seed}"), Random(f"feedback {seed}")
        self._mastered: bool | None = None
        self._protocol = protocol
        self._round: Round | None = None
        self._ends_a_round = False
        self._turns = self._session(protocol)
        self.turn: Turn | None = next(self._turns, None)

    def score(
        self,
        response: Response | None,
        attempted: bool = False,
        void: bool = False,
        piles: Piles | None = None,
    ) -> Outcome:
        """Judge what was done on this turn, and move on. After the last, `turn` is None.

        Doing nothing where a response was due has no consequence. Reaching for a card that is not
        there is an error, and no withholding. A trial that the sensors or the arms made `void` is
        not right, and has no consequence. A round is judged by its `piles`, where a world has them.
        """
        if (turn := self.turn) is None:
            raise RuntimeError("the session is over")
        if self._round:
            correct, carried = self._round.settle(response, piles)
            is_whole = not self._ends_a_round or turn.kind != "test" or self._round.complete
            correct = correct and is_whole and not void
            verdict = self._verdict(turn, correct) if carried and not void else None
            # A card that was collected is seen, whatever it is worth.
            earned = carried if turn.trial.reinforcer and verdict is not None else None
        else:
            in_vain = attempted and response is None
            correct = response in turn.trial.answers and not (in_vain or void)
            omitted = response is None and not (in_vain or correct)
            verdict = None if omitted or void else self._verdict(turn, correct)
            earned = turn.trial.reinforcer if verdict else None
        self._mastered = None
        try:
            self.turn = self._turns.send(correct)
        except StopIteration:
            self.turn = None
        return Outcome(correct, _consequence(turn, verdict), self._mastered, earned)

    def _verdict(self, turn: Turn, correct: bool) -> bool | None:
        """Whether the response is treated as right, or None if it gets no feedback."""
        phase = turn.phase
        if turn.kind == "demonstration":
            return True if correct else None
        if turn.kind == "watch" or turn.trial.probe or self._luck.random() >= phase.feedback:
            return None
        misleading = self._luck.random() < phase.noise
        return not correct if misleading else correct

    def _session(self, protocol: Protocol) -> Generator[Turn, bool, None]:
        for phase in protocol.phases:
            for trial in phase.trials:
                if phase.demonstrate and trial.answer and not trial.probe:
                    yield Turn(phase, 0, trial)
            self._mastered = yield from self._blocks(phase)

    def _blocks(self, phase: Phase) -> Generator[Turn, bool, bool | None]:
        """Returns whether the phase was mastered, or None if it has no criterion."""
        streak = 0
        for block in range(1, phase.blocks + 1):
            scores = yield from self._block(phase, block)
            if phase.criterion is not None:
                share_right = scores.count(True) / len(scores)
                streak = streak + 1 if share_right >= phase.criterion else 0
                if streak == phase.consecutive:
                    return True
        return None if phase.criterion is None else False

    def _block(self, phase: Phase, block: int) -> Generator[Turn, bool, list[bool]]:
        """Present each trial once, and return the scores that count towards mastery."""
        rounds: list[list[Trial]] = []
        for trial in phase.block(block):
            if not trial.step:
                rounds.append([])
            rounds[-1].append(trial)
        if phase.shuffle:
            self._order.shuffle(rounds)
        scores = []
        for planned in rounds:
            self._round = self._begin(planned)
            for number, trial in enumerate(planned):
                self._ends_a_round = number == len(planned) - 1
                asked, step = self._round.turn(number) if self._round else (trial, None)
                correct = yield Turn(phase, block, asked, step)
                if trial.task != "watch" and not trial.probe:
                    scores.append(correct)
        self._round = None
        return scores

    def _begin(self, planned: list[Trial]) -> Round | None:
        """None for a trial that stands alone."""
        if planned[0].task == "sort":
            return Sorting(planned, self._protocol, self._order)
        return Collecting(planned, self._protocol) if planned[0].task == "collect" else None


def _consequence(turn: Turn, verdict: bool | None) -> Consequence | None:
    if verdict is None:
        return None
    if verdict:
        rewards = turn.phase.reward and turn.trial.reward
        return "reward" if rewards or turn.kind == "demonstration" else None
    return "punishment" if turn.phase.punish and turn.trial.punish else None
