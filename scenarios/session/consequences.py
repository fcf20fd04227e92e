"""What follows a response: whether it has feedback, which card and consequence, and the tokens."""

from random import Random

from scenarios.protocols import Protocol
from scenarios.protocols.model import Consequence, Sequel
from scenarios.session.turn import Turn

NOTHING = Sequel()  # no feedback at all


class Consequences:
    """Call `begin` for each phase, and then `after` once for each of its turns."""

    def __init__(self, protocol: Protocol, luck: Random) -> None:
        self._protocol, self._luck = protocol, luck
        self._scheduled: list[bool] = []  # whether each of the coming trials has feedback
        self._unspent = 0
        self.tokens = 0 if protocol.tokens else None  # all that were earned, less those lost

    def begin(self) -> None:
        self._scheduled = []

    def after(self, turn: Turn, correct: bool, silent: bool, void: bool) -> Sequel:
        """Unless the trial says otherwise, nothing follows if the subject was `silent` in error."""
        trial, then = turn.trial, turn.trial.then
        usual_right = Sequel(trial.reinforcer, "reward")
        if turn.kind == "demonstration":
            return self._paid(then.right or usual_right) if correct else NOTHING
        if turn.kind == "watch":
            return NOTHING if void else self._paid(then.none or NOTHING)
        if trial.probe:
            return NOTHING
        scheduled = self._next_scheduled(turn)
        own = then.none if silent else None
        if void or (silent and not (correct or own)):
            return NOTHING
        if not (self._luck.random() < turn.phase.feedback if scheduled is None else scheduled):
            return NOTHING
        misleading = self._luck.random() < turn.phase.noise
        if own is not None:
            sequel = own
        elif correct != misleading:
            sequel = then.right or usual_right
        else:
            sequel = then.wrong or Sequel(None, "punishment")
        return self._paid(sequel._replace(consequence=_allowed(turn, sequel.consequence)))

    def _next_scheduled(self, turn: Turn) -> bool | None:
        """Whether this turn has feedback, or None if that is left to chance."""
        phase = turn.phase
        if turn.kind == "correction":
            return phase.feedback > 0
        if not phase.schedule:
            return None
        if not self._scheduled:
            given, trials = phase.schedule
            self._scheduled = [number < given for number in range(trials)]
            self._luck.shuffle(self._scheduled)
        return self._scheduled.pop()

    def _paid(self, sequel: Sequel) -> Sequel:
        """A token is counted, and the one that completes an exchange brings the reward."""
        if self.tokens is None or sequel.card is None:
            return sequel
        worth, price = self._protocol.tokens.get(sequel.card.name, 0), self._protocol.exchange
        self.tokens += worth
        self._unspent = max(self._unspent + worth, 0)  # nobody gets into debt
        if price and worth > 0 and self._unspent >= price and not sequel.consequence:
            self._unspent -= price
            return sequel._replace(consequence="reward")
        return sequel


def _allowed(turn: Turn, consequence: Consequence | None) -> Consequence | None:
    phase, trial = turn.phase, turn.trial
    if consequence == "reward":
        return consequence if phase.reward and trial.reward else None
    return consequence if phase.punish and trial.punish else None
