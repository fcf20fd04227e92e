"""A real table: a person lays the cards, a camera reads them, and the simulated arms answer."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from scenarios.episode import Episode
from scenarios.protocols import Protocol, Scene
from scenarios.session.commentary import Spectator
from scenarios.session.scenes import describe, differences, sensed
from scenarios.session.world import View
from scenarios.support.errors import Cutoff, ScenarioError
from scenarios.worlds.body import Body, embody
from scenarios.worlds.feed import Feed, RecordingEnded, watching
from scenarios.worlds.places import TableSensors
from sim import Simulation


class CameraWorld(Body):
    """It waits until the person has laid the cards that are due."""

    def __init__(self, protocol: Protocol, simulation: Simulation, feed: Feed) -> None:
        super().__init__(protocol, simulation)
        self._feed = feed
        self._onlookers: list[Callable[[str, Feed], None]] = []
        self._lying: Scene = ()

    def admit(self, spectator: Spectator) -> None:
        """A spectator with a `prompt` method is told at every frame what the person is to do."""
        super().admit(spectator)
        if prompt := getattr(spectator, "prompt", None):
            self._onlookers.append(prompt)

    def show(self, scene: Scene) -> View:
        _say(f"Lay  {describe(scene)}")
        if scene == self._lying:
            _say("  The same cards again: clear the table for a moment, then lay them back.")
        try:
            view = self._await(scene)
        except RecordingEnded as end:
            if hindrance := self._feed.last_hindrance():
                _say(f"  No trial: {hindrance}.")
            raise Cutoff(
                f"{end} before showing {describe(scene)}; a recording replays only with the "
                "scenario, --seed, --phases and --load that it was made for"
            ) from None
        self._lying = scene
        return view

    def _await(self, scene: Scene) -> View:
        looks, faults = 0, list[str]()
        while True:
            layout = self._feed.look()
            if hindrance := self._feed.new_hindrance():
                _say(f"  Not yet: {hindrance}.")
            why = self._feed.hindrance or "; ".join(faults)
            advice = f"Lay {describe(scene)}" + (f"\nNot yet: {why}." if why else "")
            for onlooker in self._onlookers:
                onlooker(advice, self._feed)
            if not (layout and layout.reading.cards):
                continue
            looks += 1
            reading = layout.reading
            for note in self._feed.news(reading):
                _say(f"  Note: {note}.")
            if not (faults := differences(scene, reading)):
                # In the protocol's order, which a camera at an angle need not keep.
                places = [card.place for card in scene]
                cards = tuple(sorted(sensed(reading), key=lambda card: places.index(card.place)))
                self.copy(cards, layout)
                return View(cards, looks, layout.frame.pixels, reading, reading.relations)
            _say(f"  Not yet: {'; '.join(faults)}.")


def _say(text: str) -> None:
    click.echo(text, err=True)


@contextmanager
def start(episode: Episode) -> Iterator[CameraWorld]:
    if episode.camera is None:
        raise ScenarioError("the camera world has no source; add --camera SOURCE")
    protocol = episode.protocol
    with (
        TableSensors(protocol, protocol.labels(), episode.ocr) as sensors,
        watching(episode.camera, sensors) as feed,
        embody(protocol, episode.seed) as body,
    ):
        yield CameraWorld(protocol, body.simulation, feed)
