"""The rules of a session: which trial comes next, and whether a response is right.

A procedure needs neither world nor subject. Whoever holds it looks at `turn`, and calls `score`.
"""

from collections import Counter
from collections.abc import Generator
from dataclasses import replace
from random import Random

from scenarios.protocols import Phase, Protocol, Response, Trial
from scenarios.protocols.balance import runs
from scenarios.protocols.model import ANY_RUNS, Consequence
from scenarios.session.consequences import NOTHING, Consequences
from scenarios.session.rounds import Collecting, Ordering, Piles, Round, Sorting
from scenarios.session.turn import Outcome, Turn, TurnKind

__all__ = ["Consequence", "Outcome", "Procedure", "Turn", "TurnKind"]

MOST_CORRECTIONS = 50  # of one trial, so that a subject who never gets it right can finish

Scores = list[tuple[TurnKind, bool]]  # of the turns that count


class Procedure:
    """Goes through a protocol's phases, block by block, each until its criterion is met."""

    def __init__(self, protocol: Protocol, seed: int) -> None:
        # Two streams, so that thinning the feedback leaves the order of trials as it was.
        self._order = Random(f"order {seed}")
        self._consequences = Consequences(protocol, Random(f"feedback {seed}"))
        self._protocol = protocol
        self._mastered: bool | None = None
        self._retried = False
        self._last_block: list[list[Trial]] = []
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
        late: bool = False,
    ) -> Outcome:
        """Judge what was done on this turn, and move on. After the last, `turn` is None.

        Reaching for a card that is not there is an error, and no withholding. A trial that the
        sensors or the arms made `void` is not right, and has no consequence. A round is judged by
        its `piles`, where a world has them. To be `late` is to have made no response.
        """
        if (turn := self.turn) is None:
            raise RuntimeError("the session is over")
        if self._round:
            correct, carried = self._round.settle(response, piles)
            is_whole = not self._ends_a_round or turn.kind != "test" or self._round.complete
            correct = correct and is_whole and not void
            sequel = self._consequences.after(turn, correct, silent=False, void=void or not carried)
            if turn.trial.task == "collect" and sequel is not NOTHING:
                sequel = sequel._replace(card=carried)  # it is seen, whatever it is worth
        else:
            in_vain = attempted and response is None
            correct = response in turn.trial.answers and not (in_vain or void)
            silent = response is None and not in_vain
            sequel = self._consequences.after(turn, correct, silent, void)
        self._mastered, self._retried = None, False
        try:
            self.turn = self._turns.send(correct)
        except StopIteration:
            self.turn = None
        return Outcome(
            correct,
            sequel.consequence,
            self._mastered,
            sequel.card,
            late=late and not correct,
            tokens=self._consequences.tokens,
            retried=self._retried,
        )

    def _session(self, protocol: Protocol) -> Generator[Turn, bool, None]:
        """Each phase in turn, except that a failure may lead back to an earlier one."""
        numbers = {phase.name: number for number, phase in enumerate(protocol.phases)}
        begun, failed = Counter[str](), Counter[str]()
        number = 0
        while number < len(protocol.phases):
            phase = protocol.phases[number]
            begun[phase.name] += 1
            self._mastered, passed = yield from self._phase(phase, begun[phase.name])
            failed[phase.name] += not passed
            self._retried = not passed and failed[phase.name] < phase.attempts
            # A phase that `--phases` left out cannot be gone back to.
            number = numbers.get(phase.on_fail or "", number) if self._retried else number + 1

    def _phase(self, phase: Phase, attempt: int) -> Generator[Turn, bool, tuple[bool | None, bool]]:
        """Returns whether it was mastered, or None if it has no criterion, and if it was passed."""
        self._consequences.begin()
        for trial in phase.trials:
            if phase.demonstrate and trial.answer and not trial.probe:
                yield Turn(phase, 0, trial, attempt=attempt)
        mastered = None if phase.criterion is None else False
        streak, tests = 0, Counter[bool]()
        for block in range(1, phase.blocks + 1):
            scores = yield from self._block(phase, block, attempt)
            tests.update(correct for kind, correct in scores if kind == "test")
            if phase.criterion is not None:
                trained = [correct for kind, correct in scores if kind == "train"]
                streak = streak + 1 if trained.count(True) / len(trained) >= phase.criterion else 0
                if mastered := streak == phase.consecutive:
                    break
        in_reach = tests[False] <= phase.errors_allowed(tests.total())
        return mastered, mastered is not False and in_reach

    def _block(self, phase: Phase, block: int, attempt: int) -> Generator[Turn, bool, Scores]:
        """Present each trial once, and again for as long as it needs correction."""
        scores: Scores = []
        for planned in self._shuffled(phase, block):
            self._round = self._begin(planned)
            for number, trial in enumerate(planned):
                self._ends_a_round = number == len(planned) - 1
                asked, step = self._round.turn(number) if self._round else (trial, None)
                turn = Turn(phase, block, asked, step, attempt)
                correct = yield turn
                if turn.counts:
                    scores.append((turn.kind, correct))
                if phase.correction and turn.kind == "train" and not self._round:
                    for _ in range(MOST_CORRECTIONS):
                        if correct:
                            break
                        correct = yield replace(turn, corrects=True)
        self._round = None
        return scores

    def _shuffled(self, phase: Phase, block: int) -> list[list[Trial]]:
        rounds = runs.rounds(phase.block(block))
        if phase.max_run != ANY_RUNS:
            rounds = runs.arranged(rounds, phase.max_run, self._order, self._last_block)
        elif phase.shuffle:
            self._order.shuffle(rounds)
        self._last_block = rounds
        return rounds

    def _begin(self, planned: list[Trial]) -> Round | None:
        """None for a trial that stands alone."""
        match planned[0].task:
            case "sort":
                return Sorting(planned, self._protocol, self._order)
            case "order":
                return Ordering(planned, self._protocol, self._order)
            case "collect":
                return Collecting(planned, self._protocol)
        return None
