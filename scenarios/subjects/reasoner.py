"""Our reasoner, behind the same shell that `aarr shell` serves."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from agent import Decision, Reasoner, Shell
from scenarios.episode import Episode
from scenarios.session.persistence import persistent_reasoner
from scenarios.support.interrupts import uninterrupted


class ReasonerSubject:
    """A subject that gives its grounds."""

    def __init__(self, reasoner: Reasoner) -> None:
        self.reasoner, self._shell = reasoner, Shell(reasoner)

    def send(self, lines: Sequence[str]) -> list[str]:
        with uninterrupted():
            return [reply for line in lines for reply in self._shell.feed(line)]

    @property
    def decision(self) -> Decision | None:
        return self.reasoner.decision


@contextmanager
def start(episode: Episode) -> Iterator[ReasonerSubject]:
    with persistent_reasoner(
        episode.seed, episode.without, episode.load, episode.save, episode.innate_settings
    ) as reasoner:
        episode.insight.reasoner = reasoner
        try:
            yield ReasonerSubject(reasoner)
        finally:  # a forced choice is the experimenter's doing, and no trait to be saved
            reasoner.configure(forced_choice=episode.settings.get("forced_choice", 0.0))
