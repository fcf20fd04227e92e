"""Reads picture files and fonts with Pillow, within the limits."""

import hashlib
import io
import math
import os
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PureWindowsPath
from typing import IO

from PIL import ExifTags, Image, ImageFont, ImageOps

from scenarios.protocols.attached.pictures import CardFile, Copy, Typeface
from scenarios.protocols.attached.reach import Forbidden, Missing, Reach, Unusable, reading
from scenarios.protocols.schema import MAX_PICTURES

MAX_BYTES, MAX_PIXELS = 30_000_000, 52_000_000  # a phone's "50 megapixels" are a little more
MAX_DECK_BYTES, MAX_DECK_PIXELS = 300_000_000, 1_000_000_000
MAX_FONT_BYTES = 200_000_000  # a collection of Chinese, Japanese and Korean fonts has over 100 MB
SMALLER = "save it smaller, since 1,000 pixels a side are plenty"

FORMATS = ("PNG", "JPEG")
SIGNATURES = (b"\x89PNG", b"\xff\xd8")
HELD_SIDE, HELD_BYTES = 1024, 500_000  # a card is at most about 800 pixels wide
DAMAGE = (OSError, ValueError, SyntaxError, EOFError, TypeError, struct.error)


class Budget:
    """What a deck has taken so far. It reads only headers, and so refuses at once."""

    def __init__(self) -> None:
        self._count = self._bytes = self._pixels = 0

    @reading()
    def admit(self, path: Path) -> None:
        if self._count == MAX_PICTURES:
            raise _past_deck(f"{MAX_PICTURES} pictures", "use print for some cards")
        size = path.stat().st_size
        if size > MAX_BYTES:
            raise Forbidden(f"is over the limit of {MAX_BYTES:,} bytes; {SMALLER}")
        if self._bytes + size > MAX_DECK_BYTES:
            raise _past_deck(f"{MAX_DECK_BYTES:,} bytes", "save the pictures smaller")
        pixels = _pixels(path)
        if pixels > MAX_PIXELS:
            raise Forbidden(f"is over the limit of {MAX_PIXELS:,} pixels; {SMALLER}")
        if self._pixels + pixels > MAX_DECK_PIXELS:
            raise _past_deck(f"{MAX_DECK_PIXELS:,} pixels", "save the pictures smaller")
        self._count += 1
        self._bytes += size
        self._pixels += int(pixels)


def _past_deck(limit: str, mend: str) -> Forbidden:
    return Forbidden(f"takes the deck past the limit of {limit}; {mend}")


@reading()
def read_picture(path: Path) -> CardFile:
    """A file that was admitted. A study sends it to each worker, so a large one is reduced."""
    original = path.read_bytes()
    if not (smaller := reduced(original)):
        return CardFile(path, original)
    copy = Copy(smaller)
    copy.original_sha256 = hashlib.sha256(original).hexdigest()
    return CardFile(path, copy)


def _pixels(path: Path) -> float:
    """How many there are, by the header alone."""
    with path.open("rb") as file:
        head = file.read(4)
        if not head:
            raise Unusable("is empty; copy or save it again")
        if not head.startswith(SIGNATURES):
            raise Unusable("is neither PNG nor JPEG; open it, and save it as one of those")
        try:
            with _opened(file) as picture:
                return picture.width * picture.height
        except Image.DecompressionBombError:
            return math.inf


def reduced(content: bytes) -> bytes | None:
    """The picture upright and no larger than a card needs, or None if it is so already."""
    with _opened(io.BytesIO(content)) as picture:
        small = max(picture.size) <= HELD_SIDE and len(content) <= HELD_BYTES
        is_png = picture.format == "PNG"
        picture.draft(None, (HELD_SIDE, HELD_SIDE))  # a JPEG then decodes at a fraction of the cost
        picture.load()
        turned = False
        with suppress(*DAMAGE):  # bad EXIF spoils no pixels
            turned = picture.getexif().get(ExifTags.Base.Orientation, 1) != 1
            ImageOps.exif_transpose(picture, in_place=True)
        if small and not turned:
            return None
        plain = _eight_bit(picture)
        plain.thumbnail((HELD_SIDE, HELD_SIDE), Image.Resampling.LANCZOS)
        file = io.BytesIO()
        plain.save(file, "PNG" if is_png else "JPEG", quality=92, icc_profile=None)
        return file.getvalue()


@contextmanager
def _opened(file: IO[bytes]) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(file, formats=FORMATS) as picture:
            yield picture
    except DAMAGE:
        raise Unusable("is truncated or damaged; copy or save it again") from None


def _eight_bit(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith("I"):  # 16-bit grey, which `convert` would clip to white
        return picture.point(lambda level: level / 257).convert("L")
    return picture.convert("RGBA" if picture.has_transparency_data else "RGB")


def find_typeface(typed: str, reach: Reach) -> Typeface:
    """In the protocol's folder, or else installed."""
    try:
        path = reach.find(typed)
    except Missing:
        return Typeface(_installed(typed.strip(), reach), installed=True)
    if path.stat().st_size > MAX_FONT_BYTES:
        raise Forbidden(f"is over the limit of {MAX_FONT_BYTES:,} bytes; name a single font")
    try:
        ImageFont.FreeTypeFont(path)  # `truetype` would fall back on an installed namesake
    except OSError:
        raise Unusable("cannot be read as a font; name a .ttf, .otf or .ttc file") from None
    return Typeface(path, installed=False)


def _installed(name: str, reach: Reach) -> Path:
    # Pillow would look in the current folder first, which need not be within reach.
    if name and PureWindowsPath(name).name == name and not os.path.lexists(name):
        with suppress(OSError, ValueError):
            return Path(str(ImageFont.truetype(name).path)).absolute()
    raise Missing(
        f"is neither in the protocol's folder nor installed; put the font's file in {reach.home}, "
        "or give an installed font's file name, such as arial.ttf or DejaVuSans.ttf"
    )
