"""A real table: a person lays the cards, a camera reads them, and the simulated arms answer."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

import click

from scenarios.episode import Episode
from scenarios.protocols import Response, Scene
from scenarios.session.commentary import Spectator
from scenarios.session.scenes import SensorNotes, describe, differences, sensed
from scenarios.session.world import View
from scenarios.support.errors import Cutoff, ScenarioError
from scenarios.worlds.body import Body, embody
from scenarios.worlds.feed import Feed, RecordingEnded, watching


class CameraWorld:
    """It waits until the person has laid the cards that are due."""

    def __init__(self, body: Body, feed: Feed, say: Callable[[str], object]) -> None:
        self.body, self.feed, self._say = body, feed, say
        self._onlookers: list[Callable[[str, Feed], None]] = []
        self._lying: Scene = ()
        self._notes = SensorNotes()

    def admit(self, spectator: Spectator) -> None:
        """One that has a `prompt` is told at every frame what the person is to do."""
        spectator.attend(self.body.simulation)
        if prompt := getattr(spectator, "prompt", None):
            self._onlookers.append(prompt)

    def show(self, scene: Scene) -> View:
        self._say(f"Lay  {describe(scene)}")
        if scene == self._lying:
            self._say("  The same cards again: clear the table for a moment, then lay them back.")
        try:
            view = self._await(scene)
        except RecordingEnded as end:
            raise Cutoff(
                f"{end} before showing {describe(scene)}; a recording replays only with the "
                "scenario, --seed, --phases and --load that it was made for"
            ) from None
        self._lying = scene
        self.body.copy(view.scene)
        return view

    def perform(self, response: Response) -> Response | None:
        return self.body.perform(response)

    def _await(self, scene: Scene) -> View:
        looks, advice = 0, f"Lay {describe(scene)}"
        while True:
            layout = self.feed.look()
            for onlooker in self._onlookers:
                onlooker(advice, self.feed)
            if layout:
                self.feed.keep(layout)
            if not (layout and layout.reading.cards):
                continue
            looks += 1
            reading = layout.reading
            for note in self._notes.news(reading):
                self._say(f"  Note: {note}.")
            if not (faults := differences(scene, reading)):
                # In the protocol's order, which a camera at an angle need not keep.
                places = [card.place for card in scene]
                cards = tuple(sorted(sensed(reading), key=lambda card: places.index(card.place)))
                return View(cards, looks, layout.picture, reading, reading.relations)
            self._say(f"  Not yet: {'; '.join(faults)}.")


@contextmanager
def start(episode: Episode) -> Iterator[CameraWorld]:
    if episode.camera is None:
        raise ScenarioError("the camera world has no source; add --camera SOURCE")
    protocol = episode.protocol
    with (
        watching(episode.camera, protocol, protocol.labels(), episode.ocr) as feed,
        embody(protocol, episode.seed) as body,
    ):
        yield CameraWorld(body, feed, partial(click.echo, err=True))
