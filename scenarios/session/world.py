"""What a world of `scenarios.worlds` must offer, and how one trial is presented in it."""

import typing
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, runtime_checkable

from perception import PhysicalRelation
from scenarios.protocols import Protocol, Response, Scene, Stimulus
from scenarios.protocols.model import Option
from scenarios.protocols.places import SAMPLE
from scenarios.session.rounds import Piles, Step

if TYPE_CHECKING:
    from perception import Reading
    from perception.wiring import Image

OBSERVING = Response("select", (SAMPLE,))


@dataclass(frozen=True, slots=True)
class View:
    """What a world made of the cards."""

    scene: Scene  # as it was sensed, which need not be as it was laid. Empty, if it was not read
    looks: int = 0  # pictures taken until the sensors were sure
    picture: "Image | None" = field(default=None, compare=False)  # the last one, BGR
    reading: "Reading | None" = field(default=None, compare=False)  # of that picture
    relations: tuple[PhysicalRelation, ...] = ()  # as they were sensed, in sorted order
    relaid: int = 0  # how often the cards were laid anew, because they could not be read

    def of(self, wanted: Callable[[str], bool]) -> "View":
        """Only what lies on some places."""
        scene = tuple(card for card in self.scene if wanted(card.place))
        relations = (each for each in self.relations if wanted(each.place) and wanted(each.other))
        return replace(self, scene=scene, relations=tuple(relations))


class World(typing.Protocol):
    """Shows a scene, senses it, and performs a response. One with a robot can `admit` viewers."""

    fumbles: int  # the attempts of its arms that have come to nothing so far

    def show(self, scene: Scene) -> View:
        """Lay the cards, and sense them."""

    def perform(self, response: Response) -> Response | None:
        """Attempt a response, and return what came of it."""


@runtime_checkable
class PileWorld(World, typing.Protocol):
    """A world whose cards stay where its arms put them."""

    def deal(self, cards: Scene) -> View:
        """Add these cards, and sense all that lie on top."""

    def piles(self) -> Piles:
        """How the cards really lie. It is for the score, and never for the subject."""


class Presenter:
    """Shows one trial's displays in a world, and gathers what was sensed and what went amiss."""

    def __init__(self, protocol: Protocol, world: World, step: Step | None = None) -> None:
        self._protocol, self._world = protocol, world
        self._step = step or Step(None, {})
        self._table = world if step and isinstance(world, PileWorld) else None
        self._lying: set[str] = set()
        self._removed: set[str] = set()
        self.seen = View(())  # all the displays so far as one, with the latest picture
        self.misreads = 0  # places of which the subject was told something that was not so
        self.fumbles = 0
        self.unread = False  # the sensors never became sure of a display
        self.dropped = False  # the arms never managed the response

    @property
    def void(self) -> bool:
        """Whether the body failed, so that the trial says nothing of the subject."""
        return self.unread or self.dropped

    def show(self, scene: Scene) -> View:
        if self._table and self._step.dealt is not None:
            view = self._table.deal(self._step.dealt).of(lambda place: place != self._step.tray)
        else:
            view = self._world.show(scene)
        self._compare(scene, view)
        self.unread |= not view.scene
        self._removed |= self._lying
        self._lying = {card.place for card in view.scene}
        self.seen = replace(
            view,
            scene=self.seen.scene + view.scene,
            looks=self.seen.looks + view.looks,
            relations=self.seen.relations + view.relations,
            relaid=self.seen.relaid + view.relaid,
        )
        return view

    def observe(self, scene: Scene, shown: bool) -> bool:
        """Lay the sample unless it is `shown`, and have the body touch it. Says whether it did."""
        if not shown:
            self.unread |= not self._world.show(scene).scene
        before = self._world.fumbles
        self.dropped = not self.unread and self._world.perform(OBSERVING) != OBSERVING
        self.fumbles += self._world.fumbles - before
        return not self.void

    def show_earned(self, card: Stimulus) -> View:
        """The reinforcer is laid by itself, unless the arms have just put it on the tray."""
        if self._table:
            view = self._table.deal(()).of(lambda place: place == card.place)
        else:
            view = self._world.show((card,))
        self._compare((card,), view)
        return view

    def deed(self, response: Option) -> Option:
        """What the body is to do for a response. In a sort, even doing nothing starts a pile."""
        carries = self._step.carries if self._table else {}
        return carries.get(response) or carries.get(None) or response

    def perform(self, response: Option) -> Option:
        """The response that the body really made."""
        meant = self.deed(response)
        if meant is None:
            return None
        meanings = {carry: choice for choice, carry in self._step.carries.items()}
        gesture = self._protocol.gesture(meant)
        if gesture.name == "match" and not self._removed.isdisjoint(gesture.arguments[:1]):
            # Where the sample has been taken away, to match it is to select the comparison.
            meant = Response("select", gesture.arguments[1:])
            meanings[meant] = response
        if meant not in meanings and not self._lying.issuperset(self._protocol.reach(meant)):
            return None
        before = self._world.fumbles
        made = self._world.perform(meant)
        self.fumbles += self._world.fumbles - before
        self.dropped = made is None and self._world.fumbles > before
        return made and meanings.get(made, made)

    def piles(self) -> Piles | None:
        return self._table.piles() if self._table else None

    def _compare(self, scene: Scene, view: View) -> None:
        if view.scene:
            misread = set(scene) ^ set(view.scene)
            misjudged = set(self._protocol.relations(scene)) ^ set(view.relations)
            places = {card.place for card in misread} | {each.place for each in misjudged}
            self.misreads += len(places)
