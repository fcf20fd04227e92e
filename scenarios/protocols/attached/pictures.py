"""A protocol's pictures, sounds and font, once their files have been read."""

from pathlib import Path
from typing import NamedTuple

# By these a cell is known to name a picture. Only PNG and JPEG are read, whatever the name.
SUFFIXES = ".png .jpg .jpeg .jfif .bmp .gif .tif .tiff .webp .heic .svg"


class Copy(bytes):
    """A picture that was reduced. Its bytes vary with Pillow's version, unlike its original's."""

    original_sha256: str


class CardFile(NamedTuple):
    """A picture that a card shows, or a recording that is played for it."""

    path: Path
    content: bytes


class Typeface(NamedTuple):
    """A font's file, by its absolute path."""

    path: Path
    installed: bool


def is_named(name: str) -> bool:
    return name.lower().endswith(tuple(SUFFIXES.split()))
