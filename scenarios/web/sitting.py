"""One participant's way through a protocol, and how many of a group began and finished."""

from collections import deque
from dataclasses import replace
from datetime import datetime

from scenarios.protocols.entries import response
from scenarios.report.nodality import Nodality
from scenarios.session.dialogue import Choice
from scenarios.session.procedure import Procedure
from scenarios.session.record import Record
from scenarios.session.world import View
from scenarios.study.design import Group
from scenarios.study.one_subject import Scores
from scenarios.study.result import Result
from scenarios.study.statistics import GroupStatistics
from scenarios.web.journal import Answered, Joined, now

WORLDS = {"person": "browser", "script": "script"}  # so that no script passes for a person


class Sitting:
    """One participant, who goes through the same procedure as a robot would."""

    def __init__(self, joined: Joined, group: Group, nodality: Nodality, kept: int | None) -> None:
        """Its `history` has the last `kept` turns, or with None all of them."""
        self.joined, self.group = joined, group
        world, seed = WORLDS[joined.agent], joined.seed
        self.episode = replace(group.episode, world=world, subject=joined.agent, seed=seed)
        self.procedure = Procedure(self.episode.protocol, seed)
        if self.episode.protocol.counterbalanced:
            nodality = Nodality(self.episode.protocol)
        self.scores = Scores(self.episode, nodality)
        self.number = 1  # of the turn at hand
        self.done_in_phase = 0  # trials of this attempt, which corrections do not add to
        self.furthest = self.episode.protocol.phases[0], 0  # a phase, and the trials done in it
        self.tokens = 0 if self.episode.protocol.tokens else None
        self.history: deque[tuple[Answered, Record]] = deque(maxlen=kept)
        self.last_heard = joined.time
        self.is_closed = False  # its page has said so, and nothing has been heard since

    @property
    def finished(self) -> bool:
        return self.procedure.turn is None

    @property
    def is_person(self) -> bool:
        return self.joined.agent == "person"

    @property
    def idle(self) -> float | None:
        """The seconds since it was last heard from, if that is known."""
        return (now() - self.last_heard).total_seconds() if self.last_heard else None

    def has_left(self, cutoff: datetime) -> bool:
        """Whether the page is closed, or silent since before then. Whoever comes back goes on."""
        is_silent = self.last_heard is None or self.last_heard < cutoff
        return not self.finished and (self.is_closed or is_silent)

    def hear(self, time: datetime | None) -> None:
        self.last_heard, self.is_closed = time, False

    def answer(self, entry: Answered) -> Record:
        """A demonstration has only one answer, and a trial that is watched has none."""
        turn = self.procedure.turn
        assert turn
        choice = Choice(response(entry.response)) if turn.scored and entry.response else Choice()
        made = turn.trial.answer if turn.kind == "demonstration" else choice.operation
        attempted = choice.operation is not None or entry.typed is not None
        outcome = self.procedure.score(made, attempted, late=entry.late)
        record = Record(self.number, turn, View(turn.trial.scene), choice, made, outcome, ())
        self.scores.add(record)
        self.history.append((entry, record))
        self.hear(entry.time)
        self.number += 1
        self.tokens = outcome.tokens
        if (following := self.procedure.turn) and not following.corrects:
            goes_on = following.phase is turn.phase and following.attempt == turn.attempt
            self.done_in_phase = self.done_in_phase + 1 if goes_on else 0
            if following.attempt == 1:
                self.furthest = following.phase, self.done_in_phase
        return record


class Turnout(GroupStatistics):
    """Its `subjects` are the people who finished; the others are `lost`. Scripts are neither."""

    scripts = 0

    @property
    def began(self) -> int:
        return self.subjects + self.lost

    def count(self, sitting: Sitting, result: Result) -> None:
        if not sitting.is_person:
            self.scripts += 1
        elif sitting.finished:
            self.add(result)
        else:
            self.lost += 1

    def caveats(self) -> dict[str, int]:
        counts = {"began": self.began, "finished": self.subjects, "left": self.lost}
        return super().caveats() | counts | {"scripts": self.scripts}
