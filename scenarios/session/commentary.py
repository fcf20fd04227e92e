"""Captions each moment of a run for its spectators, who live in `scenarios.showing`."""

import typing
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from scenarios.protocols import Protocol
from scenarios.session.captions import Caption, Score
from scenarios.session.dialogue import Choice
from scenarios.session.procedure import Outcome, Turn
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
        self._caption = Caption()

    def read(self, number: int, turn: Turn, view: View, misreads: int) -> None:
        if not self._audience:
            return
        name, last = turn.phase.name, self._caption
        score = last.score if last.phase == name else Score()
        caption = Caption(
            stage="read",
            phase=name,
            trial=number,
            kind=turn.kind,
            picture=_annotated(view),
            read=view.scene,
            misread=misreads > 0,
            relations=view.relations,
            score=score,
        )
        self._say(caption)

    def delayed(self, seen: View, misreads: int) -> None:
        """The comparisons have come, and the sample is gone."""
        if self._audience:
            caption = replace(self._caption, read=seen.scene, relations=seen.relations)
            picture = _annotated(seen)
            self._say(replace(caption, stage="delayed", picture=picture, misread=misreads > 0))

    def chosen(self, choice: Choice) -> None:
        if not self._audience:
            return
        self._say(self._caption.chosen(choice, self._protocol))

    def scored(self, outcome: Outcome, reinforcer: View | None, misreads: int) -> None:
        if not self._audience:
            return
        caption = replace(self._caption, misread=misreads > 0)
        if reinforcer:
            caption = replace(caption, picture=_annotated(reinforcer), reinforcer=reinforcer.scene)
        if caption.kind in ("demonstration", "watch"):
            self._say(caption.scored(outcome.consequence))
        else:
            score = (caption.score or Score()).add(outcome.correct)
            self._say(replace(caption.scored(outcome.consequence, outcome.correct), score=score))

    def _say(self, caption: Caption) -> None:
        self._caption = caption
        for spectator in self._audience:
            spectator.show(caption)


def _annotated(view: View) -> "Image | None":
    from perception import annotate

    if view.picture is None or view.reading is None:
        return view.picture
    return annotate(view.picture, view.reading)
