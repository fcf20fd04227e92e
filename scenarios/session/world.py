"""What a world of `scenarios.worlds` must offer, and how one trial is presented in it."""

import typing
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from perception import PhysicalRelation
from scenarios.protocols import Protocol, Response, Scene

if TYPE_CHECKING:
    from perception import Reading
    from perception.wiring import Image


@dataclass(frozen=True, slots=True)
class View:
    """What a world made of the cards."""

    scene: Scene  # as it was sensed, which need not be as it was laid
    looks: int = 0  # pictures taken until the sensors were sure
    picture: "Image | None" = field(default=None, compare=False)  # the last one, BGR
    reading: "Reading | None" = field(default=None, compare=False)  # of that picture
    relations: tuple[PhysicalRelation, ...] = ()  # as they were sensed, in sorted order


class World(typing.Protocol):
    """Shows a scene, senses it, and performs a response. One with a robot can `admit` viewers."""

    def show(self, scene: Scene) -> View:
        """Lay the cards, and sense them."""

    def perform(self, response: Response) -> Response | None:
        """Attempt a response, and return what came of it."""


class Presenter:
    """Shows one trial's displays in a world, and gathers what was sensed and what was misread."""

    def __init__(self, protocol: Protocol, world: World) -> None:
        self._protocol, self._world = protocol, world
        self._lying: set[str] = set()
        self._removed: set[str] = set()
        self.seen = View(())  # all the displays so far as one, with the latest picture
        self.misreads = 0  # places of which the subject was told something that was not so

    def show(self, scene: Scene) -> View:
        view = self._world.show(scene)
        misread = set(scene) ^ set(view.scene)
        misjudged = set(self._protocol.relations(scene)) ^ set(view.relations)
        places = {card.place for card in misread} | {relation.place for relation in misjudged}
        self.misreads += len(places)
        self._removed |= self._lying
        self._lying = {card.place for card in scene}
        self.seen = replace(
            view,
            scene=self.seen.scene + view.scene,
            looks=self.seen.looks + view.looks,
            relations=self.seen.relations + view.relations,
        )
        return view

    def perform(self, response: Response) -> Response | None:
        """Where the sample has been taken away, to match it is to select the comparison."""
        gesture = self._protocol.gesture(response)
        if gesture.name != "match" or self._removed.isdisjoint(gesture.arguments[:1]):
            return self._world.perform(response)
        selection = Response("select", gesture.arguments[1:])
        made = self._world.perform(selection)
        return response if made == selection else made
