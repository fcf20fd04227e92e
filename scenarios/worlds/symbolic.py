"""No body: the subject is told what lies on the table, and what it tries is done."""

from collections.abc import Iterator
from contextlib import contextmanager

from scenarios.episode import Episode
from scenarios.protocols import Protocol, Response, Scene
from scenarios.protocols.model import STANDARD_PLACES
from scenarios.worlds import View


class SymbolicWorld:
    def __init__(self, protocol: Protocol) -> None:
        self._protocol = protocol
        self._places = self._empty = {*STANDARD_PLACES, *protocol.places}

    def show(self, scene: Scene) -> View:
        self._empty = self._places - {stimulus.place for stimulus in scene}
        return View(scene)

    def perform(self, response: Response) -> Response | None:
        """As at the table, reaching for a place that holds no card comes to nothing."""
        gesture = self._protocol.gesture(response)
        # A button is always there, and the middle of a wave is a strength.
        reached = () if gesture.name in ("press", "wave") else gesture.arguments
        return response if self._empty.isdisjoint(reached) else None


@contextmanager
def start(episode: Episode) -> Iterator[SymbolicWorld]:
    yield SymbolicWorld(episode.protocol)
