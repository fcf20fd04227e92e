"""A subject that takes each trial whole, where others hear lines of the shell protocol."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from scenarios.protocols.model import Option
from scenarios.session.procedure import Turn
from scenarios.session.record import Record
from scenarios.session.world import View


class Respondent(ABC):
    """It stands on the experimenter's side, and must keep a turn's answer from whoever chooses."""

    decision = None

    def send(self, lines: Sequence[str]) -> list[str]:
        return []

    @abstractmethod
    def respond(self, turn: Turn, seen: View, guessing: bool) -> Option:
        """The answer counts only on a turn that is scored."""

    @abstractmethod
    def learn(self, record: Record) -> None:
        """The trial is over."""
