"""Where enrolments are kept: a file with a `[pictures]` table, and a folder beside it."""

import re
from itertools import count
from pathlib import Path

import cv2
import tomlkit

from perception.wiring import Image
from scenarios.protocols.schema import FORMAT
from scenarios.support.files import replacing
from scenarios.support.interrupts import uninterrupted
from scenarios.support.text import read_text

NEW = f"""\
# A deck, for --deck. A protocol in this folder can use the lines under [pictures] as they are.
format = {FORMAT}

[pictures]
"""


def unused_deck() -> Path:
    """In the working folder."""
    names = (Path(f"deck-{number}.toml") for number in count(1))
    return next(path for path in names if not (path.exists() or path.with_suffix("").exists()))


def store(deck: Path, name: str, picture: Image, formerly: str | None = None) -> None:
    """Add a picture, in place of any of either name. Their files stay, for protocols to use."""
    document = tomlkit.parse(read_text(deck) if deck.exists() else NEW)
    stem = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")[:40] or "picture"
    files = (deck.with_suffix("") / f"{stem}-{number}.png" for number in count(1))
    file = next(each for each in files if not each.exists())
    pictures = document.setdefault("pictures", tomlkit.table())
    if formerly in pictures:
        del pictures[formerly]
    pictures[name] = file.relative_to(deck.parent).as_posix()
    with uninterrupted():
        file.parent.mkdir(parents=True, exist_ok=True)
        with replacing(file, "wb") as written:
            written.write(cv2.imencode(".png", picture)[1].tobytes())
        with replacing(deck) as written:
            written.write(tomlkit.dumps(document))
