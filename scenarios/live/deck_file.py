"""Where enrolments are kept: a file with a `[pictures]` table, and a folder beside it."""

import re
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Self

import cv2
import tomlkit
from tomlkit.exceptions import TOMLKitError

from perception.wiring import Image
from scenarios.live.free_play import FREE_PLAY
from scenarios.protocols import Protocol
from scenarios.protocols.places import SAMPLE
from scenarios.protocols.schema import FORMAT
from scenarios.support.errors import ScenarioError, describe_fault
from scenarios.support.files import replacing
from scenarios.support.interrupts import uninterrupted
from scenarios.support.text import read_text

NEW = f"""\
# A deck, for --deck. A protocol in this folder can use the lines under [pictures] as they are.
format = {FORMAT}

[pictures]
"""


@dataclass
class Deck:
    """The cards that free play begins with, and the file for more. A new one is made if need be."""

    cards: Protocol = FREE_PLAY
    file: Path | None = None

    @classmethod
    def of(cls, protocol: Protocol, file: Path | None) -> Self:
        """That protocol's cards, without its places or its trials."""
        spares = frozenset(card._replace(place=SAMPLE) for card in protocol.stimuli())
        cards = replace(
            FREE_PLAY,
            spares=spares,
            pictures=protocol.pictures,
            typeface=protocol.typeface,
            texts=protocol.texts,
        )
        return cls(cards, file)

    def store(self, name: str, picture: Image, formerly: str | None) -> None:
        """In place of any picture of either name. Their files stay, for protocols to use."""
        deck = self.file = self.file or _unused_deck()
        try:
            _store(deck, name, picture, formerly)
        except OSError as error:
            raise ScenarioError(describe_fault(error)) from error
        except TOMLKitError as error:
            raise ScenarioError(f"{deck} is not valid TOML: {error}; mend it") from error


def _unused_deck() -> Path:
    """In the working folder."""
    names = (Path(f"deck-{number}.toml") for number in count(1))
    return next(path for path in names if not (path.exists() or path.with_suffix("").exists()))


def _store(deck: Path, name: str, picture: Image, formerly: str | None) -> None:
    document = tomlkit.parse(read_text(deck) if deck.exists() else NEW)
    stem = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")[:40] or "picture"
    files = (deck.with_suffix("") / f"{stem}-{number}.png" for number in count(1))
    file = next(each for each in files if not each.exists())
    pictures = document.setdefault("pictures", tomlkit.table())
    if formerly and formerly in pictures:
        del pictures[formerly]
    pictures[name] = file.relative_to(deck.parent).as_posix()
    with uninterrupted():
        file.parent.mkdir(parents=True, exist_ok=True)
        with replacing(file, "wb") as written:
            written.write(cv2.imencode(".png", picture)[1].tobytes())
        with replacing(deck) as written:
            written.write(tomlkit.dumps(document))
