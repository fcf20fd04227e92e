"""Our reasoner, behind the same shell that `aarr shell` serves."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from agent import Decision, Reasoner, Shell
from scenarios.episode import Episode


class ReasonerSubject:
    def __init__(self, reasoner: Reasoner) -> None:
        self.reasoner, self._shell = reasoner, Shell(reasoner)

    def send(self, lines: Sequence[str]) -> list[str]:
        return [reply for line in lines for reply in self._shell.feed(line)]

    @property
    def decision(self) -> Decision | None:
        return self.reasoner.decision


@contextmanager
def start(episode: Episode) -> Iterator[ReasonerSubject]:
    yield ReasonerSubject(Reasoner(seed=episode.seed))
