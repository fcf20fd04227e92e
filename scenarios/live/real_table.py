"""Opens free play under a real camera: the subject, the feed and the simulated arms."""

import json
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from agent import Reasoner
from scenarios.episode import Source
from scenarios.live.free_play import FREE_PLAY, FreePlay
from scenarios.session.persistence import persistent_reasoner
from scenarios.support.errors import Cutoff
from scenarios.worlds.body import embody
from scenarios.worlds.feed import Feed, watching

SEEN_CARD = re.compile(r' \* (\w+|"(?:[^"\\]|\\.)*")\) --> \(loc \* ocr\)')


def familiar(reasoner: Reasoner) -> set[str]:
    """The texts of the cards that a subject has met."""
    statements = (belief.statement for belief in reasoner.beliefs("ocr"))
    names = {name for statement in statements for name in SEEN_CARD.findall(statement)}
    return {json.loads(name) if name.startswith('"') else name for name in names}


@contextmanager
def start(
    source: Source,
    labels: Collection[str] | None,
    ocr: str,
    seed: int,
    without: tuple[str, ...],
    load: Path | None,
    save: Path | None,
) -> Iterator[tuple[FreePlay, Feed]]:
    with (
        persistent_reasoner(seed, without, load, save) as reasoner,
        watching(source, FREE_PLAY, labels, ocr, familiar(reasoner), patient=True) as feed,
        embody(FREE_PLAY, seed) as body,
    ):
        play = FreePlay(body, reasoner, save, click.echo)
        try:
            yield play, feed
        except Cutoff:
            if play.taught and not save:  # the person had no chance to press the key
                play.save()
            raise
        finally:
            play.conclude()
