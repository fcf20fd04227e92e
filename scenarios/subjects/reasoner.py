"""Our reasoner, behind the same shell that `aarr shell` serves."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache

from agent import Decision, Reasoner, Shell
from agent.wording import phrase
from scenarios.episode import Episode
from scenarios.lifetime import lifetime, uninterrupted
from scenarios.subjects import Rule, Survey

_words = lru_cache(maxsize=1024)(phrase)  # every survey meets the same rules again


class ReasonerSubject:
    def __init__(self, reasoner: Reasoner) -> None:
        self.reasoner, self._shell = reasoner, Shell(reasoner)

    def send(self, lines: Sequence[str]) -> list[str]:
        with uninterrupted():
            return [reply for line in lines for reply in self._shell.feed(line)]

    @property
    def decision(self) -> Decision | None:
        return self.reasoner.decision

    def survey(self) -> Survey:
        beliefs = self.reasoner.beliefs()
        rules = [
            Rule(b.statement, _words(b.term), b.truth.frequency, b.truth.confidence, b.belief.holds)
            for b in beliefs
            if b.belief and b.belief.generality
        ]
        return Survey(rules, len(beliefs))


@contextmanager
def start(episode: Episode) -> Iterator[ReasonerSubject]:
    with lifetime(episode.seed, episode.without, episode.load, episode.save) as reasoner:
        subject = ReasonerSubject(reasoner)
        episode.insight.survey = subject.survey
        yield subject
