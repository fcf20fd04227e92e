"""The one runner: opens a world and a subject, and gives the session's record of each trial."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

from perception import PerceptionError
from scenarios import subjects
from scenarios.episode import Episode
from scenarios.session.commentary import Spectator
from scenarios.session.cycle import run
from scenarios.session.record import Record
from scenarios.support.errors import ScenarioError

__all__ = ["run", "start"]


@contextmanager
def start(episode: Episode, audience: Sequence[Spectator] = ()) -> Iterator[Iterator[Record]]:
    """Open the episode's world and subject, and give its stream of records."""
    if audience and episode.world == "symbolic":
        raise ScenarioError("the symbolic world has no robot to watch or film; leave out --world")
    venue = import_module(f"scenarios.worlds.{episode.world}")  # which may be slow to load
    protocol, seed, always = episode.protocol, episode.seed, episode.population is not None
    settings, limits = episode.settings, episode.limits
    try:
        with venue.start(episode) as world, subjects.start(episode) as subject:
            for spectator in audience:
                world.admit(spectator)
            yield run(protocol, world, subject, seed, audience, settings, limits, always)
    except PerceptionError as error:
        raise ScenarioError(str(error)) from error
