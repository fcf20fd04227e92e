"""Captions each moment of a run for its spectators, who live in `scenarios.showing`."""

import typing
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from scenarios.episode import Episode
from scenarios.protocols import Protocol
from scenarios.session.captions import Caption, Score, Stage
from scenarios.session.dialogue import Choice
from scenarios.session.procedure import Turn
from scenarios.session.record import Record
from scenarios.session.summary import Summary
from scenarios.session.world import View

if TYPE_CHECKING:
    from perception.wiring import Image
    from sim import Simulation


class Spectator(typing.Protocol):
    """A member of a run's audience. Watching changes no result."""

    def attend(self, simulation: "Simulation") -> None:
        """Called once, before the first trial."""

    def show(self, caption: Caption) -> None:
        """Called when the cards are read, when the response is chosen, and when it is scored."""


class Commentary:
    """Follows a run, and shows each of its moments to the audience, if there is one."""

    def __init__(self, protocol: Protocol, audience: Sequence[Spectator]) -> None:
        self._protocol, self._audience = protocol, audience
        self._summary, self._caption = Summary(Episode(protocol)), Caption()

    def seen(self, stage: Stage, number: int, turn: Turn, view: View) -> None:
        """The cards were read: the first ones, or those that follow a delay."""
        if not self._audience:
            return
        caption = Caption(
            stage=stage,
            phase=turn.phase.name,
            trial=number,
            kind=turn.kind,
            picture=_annotated(view),
            read=view.scene,
            relations=view.relations,
        )
        self._say(caption)

    def chosen(self, choice: Choice) -> None:
        if self._audience:
            self._say(self._caption.chosen(choice, self._protocol))

    def scored(self, record: Record, reinforcer: View | None) -> None:
        if not self._audience:
            return
        self._summary.add(record)
        correct = record.outcome.correct if record.turn.scored else None
        caption = self._caption.scored(record.outcome.consequence, correct)
        if reinforcer:
            caption = replace(caption, picture=_annotated(reinforcer), reinforcer=reinforcer.scene)
        self._say(caption)

    def _say(self, caption: Caption) -> None:
        tally = self._summary.tallies[caption.phase]
        score = Score(tally.correct, tally.trials)
        self._caption = replace(caption, score=score, summary=self._summary)
        for spectator in self._audience:
            spectator.show(self._caption)


def _annotated(view: View) -> "Image | None":
    from perception import annotate

    if view.picture is None or view.reading is None:
        return view.picture
    return annotate(view.picture, view.reading)
