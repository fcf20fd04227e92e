"""A subject hears lines of the shell protocol and answers in lines.

Each module here has a context manager `start(episode)` that gives a `Subject`.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from agent import Decision


class Subject(Protocol):
    def send(self, lines: Sequence[str]) -> list[str]:
        """Take these lines, and return everything said in reply."""

    @property
    def decision(self) -> "Decision | None":
        """The grounds of the latest operation, where the subject can be looked into."""
