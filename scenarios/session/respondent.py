"""A subject that takes each trial whole, where others hear lines of the shell protocol."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from scenarios.protocols.model import Option
from scenarios.session.procedure import Turn
from scenarios.session.record import Record
from scenarios.session.world import View


class Respondent(ABC):
    """It is given the whole turn, and must hide the right answer from the code that chooses."""

    decision = None

    def send(self, lines: Sequence[str]) -> list[str]:
        return []

    @abstractmethod
    def respond(self, turn: Turn, seen: View, guessing: bool) -> Option:
        """Choose a response. It is ignored on a turn that is not scored."""

    @abstractmethod
    def learn(self, record: Record) -> None:
        """The trial is over."""
