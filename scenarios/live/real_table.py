"""Opens free play under a real camera: the subject, the feed and the simulated arms."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import click

from scenarios.episode import Episode
from scenarios.live.deck_file import Deck
from scenarios.live.free_play import FREE_PLAY, FreePlay
from scenarios.live.naming import Namer, naming
from scenarios.session.persistence import persistent_reasoner
from scenarios.support.errors import Cutoff
from scenarios.worlds.body import embody
from scenarios.worlds.feed import Feed, watching


class RealTable(NamedTuple):
    """All that the loop of free play works with."""

    play: FreePlay
    feed: Feed
    namer: Namer


@contextmanager
def start(episode: Episode, deck: Deck, labels: Collection[str] | None) -> Iterator[RealTable]:
    assert episode.camera
    seed, save = episode.seed, episode.save
    with (
        persistent_reasoner(seed, episode.without, episode.load, save) as reasoner,
        naming(deck, labels, episode.ocr, reasoner, click.echo) as namer,
        watching(episode.camera, namer.sensors, patient=True) as feed,
        embody(FREE_PLAY, seed) as body,
    ):
        play = FreePlay(body, reasoner, save, click.echo)
        namer.say, feed.laying.watcher.review = play.say, namer.review
        try:
            yield RealTable(play, feed, namer)
        except Cutoff:
            if play.taught and not save:  # the person had no chance to press the key
                play.save()
            raise
        finally:
            play.conclude()
            if save or play.saved:  # a memory is of no use without the pictures that it names
                namer.keep()
