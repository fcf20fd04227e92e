"""No body: the subject is told what lies on the table, and what it tries is done."""

from collections.abc import Iterator
from contextlib import contextmanager

from scenarios.episode import Episode
from scenarios.protocols import Protocol, Response, Scene
from scenarios.session.world import View


class SymbolicWorld:
    """Never misreads, and never fumbles."""

    fumbles = 0

    def __init__(self, protocol: Protocol) -> None:
        self._protocol = protocol
        self.scene: Scene = ()

    def show(self, scene: Scene) -> View:
        self.scene = scene
        return View(scene, relations=self._protocol.relations(scene))

    def perform(self, response: Response) -> Response | None:
        """As at the table, reaching for a place that holds no card comes to nothing."""
        taken = {stimulus.place for stimulus in self.scene}
        return response if taken.issuperset(self._protocol.reach(response)) else None


@contextmanager
def start(episode: Episode) -> Iterator[SymbolicWorld]:
    yield SymbolicWorld(episode.protocol)
