"""The result of an episode, tallied from its records as they come."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from scenarios.episode import Episode
from scenarios.protocols import Phase
from scenarios.session.record import Record


@dataclass
class Tally:
    """The score of one attempt at a phase. Demonstrations and corrections are not in it."""

    phase: Phase
    attempt: int = 1
    trials: int = 0
    correct: int = 0
    watched: int = 0
    tests: int = 0  # probes in a training phase count too
    failed_tests: int = 0
    derived_tests: int = 0  # answered rightly, by a derivation
    mastered: bool | None = None
    retried: bool = False  # it failed, and another attempt is due
    bases: Counter[str] = field(default_factory=Counter)  # of the right responses

    def add(self, record: Record) -> None:
        self.mastered = record.outcome.mastered
        self.retried = record.outcome.retried
        self.watched += record.turn.kind == "watch"
        if not record.turn.counts:
            return
        self.trials += 1
        decision = record.choice.decision
        if record.outcome.correct:
            self.correct += 1
            if decision:
                self.bases[decision.basis] += 1
        if record.turn.kind == "test":
            self.tests += 1
            if not record.outcome.correct:
                self.failed_tests += 1
            elif decision and decision.basis == "derived":
                self.derived_tests += 1

    @property
    def title(self) -> str:
        name = self.phase.name
        return name if self.attempt == 1 else f"{name} (attempt {self.attempt})"

    @property
    def finished(self) -> bool:
        due = self.phase.blocks * len(self.phase.trials)
        return self.mastered is not None or self.trials + self.watched == due

    @property
    def passed(self) -> bool:
        in_reach = self.failed_tests <= self.phase.errors_allowed(self.tests)
        return self.finished and self.mastered is not False and in_reach

    @property
    def status(self) -> str:
        if not self.finished:
            return "cut short" if self.trials or self.watched else "not reached"
        if self.phase.pretest:
            return "pretest"
        if not self.passed:
            return "not mastered" if self.mastered is False else "failed"
        if self.phase.kind == "test":
            return "passed"
        return "mastered" if self.mastered else "done"


class Summary:
    """A tally for each phase, and the verdict on the whole. Give it every record with `add`."""

    def __init__(self, episode: Episode) -> None:
        self.episode = episode
        self.misreads = self.misread_trials = 0
        self.fumbles = self.relaid = self.unread = 0
        self.lost: str | None = None  # how an outside program ended the episode
        self.tallies = {phase.name: Tally(phase) for phase in episode.protocol.phases}  # the latest
        self._begun: list[Tally] = []

    def add(self, record: Record) -> None:
        self.fumbles += record.fumbles
        self.relaid += record.view.relaid
        self.unread += record.unread
        if record.misreads:
            self.misreads += record.misreads
            self.misread_trials += 1
        phase, attempt = record.turn.phase, record.turn.attempt
        if self.tallies[phase.name].attempt != attempt:
            self.tallies[phase.name] = Tally(phase, attempt)
        tally = self.tallies[phase.name]
        if not self._begun or self._begun[-1] is not tally:
            self._begun.append(tally)
        tally.add(record)

    @property
    def attempts(self) -> list[Tally]:
        """Every attempt at a phase in the order given, and then the phases not reached."""
        reached = {tally.phase.name for tally in self._begun}
        return [*self._begun, *(t for name, t in self.tallies.items() if name not in reached)]

    @property
    def _deciding(self) -> list[Tally]:
        return [tally for tally in self.tallies.values() if not tally.phase.pretest]

    @property
    def finished(self) -> bool:
        return all(tally.finished and not tally.retried for tally in self.tallies.values())

    @property
    def passed(self) -> bool:
        """At its last attempt, all training was mastered and every test reached its pass mark."""
        return self.finished and all(tally.passed for tally in self._deciding)

    @property
    def passed_cleanly(self) -> bool:
        """It passed, and no card was misread."""
        return self.passed and not self.misreads

    @property
    def test_trials(self) -> int:
        return sum(tally.tests for tally in self._deciding)

    def verdict(self) -> tuple[str, str]:
        """In words: a heading, and what follows it."""
        if self.lost:
            return "The subject was lost:", f"{self.lost}."
        if not self.passed:
            return "Not passed." if self.finished else "Interrupted.", ""
        mastered = any(tally.mastered for tally in self.tallies.values())
        facts = ["all training mastered"] if mastered else []
        if any(tally.failed_tests for tally in self._deciding):
            facts.append("every test at its pass mark")
        else:
            facts.append(
                "every test trial right" if self.test_trials else "no test trial was given"
            )
        if len(self.attempts) > len(self.tallies):
            facts[-1] += " at the last attempt"
        heading = "Passed:" if self.test_trials else "Training finished:"
        return "Not a clean result:" if self.misreads else heading, f"{', '.join(facts)}."

    def mishaps(self) -> str:
        """In words, what went amiss in the body short of a misread. Empty, if nothing did."""
        counts = {
            "Trials whose cards could not be read": self.unread,
            "Times that cards were laid anew to be read": self.relaid,
            "Attempts that the arms fumbled": self.fumbles,
        }
        return " ".join(f"{what}: {count}." for what, count in counts.items() if count)

    def as_json(self) -> dict[str, Any]:
        return {
            "scenario": self.episode.protocol.name,
            "seed": self.episode.seed,
            "world": self.episode.world,
            "subject": self.episode.subject,
            "command": self.episode.command,
            "settings": dict(self.episode.settings),
            "population": self.episode.population.name if self.episode.population else None,
            "limits": self.episode.limits,
            "without": sorted(set(self.episode.without)),
            "load": str(self.episode.load) if self.episode.load else None,
            "passed": self.passed,
            "passed_cleanly": self.passed_cleanly,
            "test_trials": self.test_trials,
            "finished": self.finished,
            "lost": self.lost,
            "misreads": self.misreads,
            "unread": self.unread,
            "relaid": self.relaid,
            "fumbles": self.fumbles,
            "scatter": self.episode.scattered,
            "camera_noise": self.episode.camera_noise,
            "roles": {role: card for card, role in self.episode.protocol.roles.items()},
            "phases": [
                {
                    "name": tally.phase.name,
                    "kind": tally.phase.kind,
                    "trials": tally.trials,
                    "correct": tally.correct,
                    "passed": tally.passed,
                    "watched": tally.watched,
                    "attempt": tally.attempt,
                    "pretest": tally.phase.pretest,
                }
                for tally in self.attempts
            ],
        }
