"""A reading drawn on its frame."""

import textwrap
from functools import lru_cache

import cv2
import numpy as np
import PIL.Image
from PIL import ImageDraw, ImageFont

from perception.faces.text.templates import GROTESQUE
from perception.geometry import Image
from perception.reading import CardReading, Reading

READ, UNREAD, WHITE = (50, 125, 0), (30, 50, 205), (255, 255, 255)  # BGR
COLUMNS = 22  # characters in a line of a caption


def annotate(pixels: Image, reading: Reading) -> Image:
    """Draw each card's outline, place and caption, or why it was not read.

    Args:
        pixels: A frame, in BGR.
        reading: What the sensors made of it.

    Returns:
        A copy of the frame, with the drawing on it.

    Example:
        >>> pixels = cv2.imread("table.png")
        >>> with Sensors() as sensors:
        ...     cv2.imwrite("seen.png", annotate(pixels, sensors.read(pixels)))
        True
    """
    picture = pixels.copy()
    unit = max(1.0, max(picture.shape) / 1000)
    for card in reading.cards:
        corners = np.array(card.outline).round().astype(np.int32)
        cv2.polylines(picture, [corners], True, _colour(card), round(2 * unit), cv2.LINE_AA)
    for card in reading.cards:
        left, top, width, _ = cv2.boundingRect(np.array(card.outline, np.float32))
        scale = float(np.clip(width / 300, 0.42 * unit, 0.7 * unit))
        _write(picture, _caption(card), (left, top), scale, _colour(card))
    if not reading.cards:
        _write(picture, ["no cards"], (0, 0), 0.7 * unit, UNREAD)
    return picture


def _colour(card: CardReading) -> tuple[int, int, int]:
    return READ if card.caption else UNREAD


def _caption(card: CardReading) -> list[str]:
    value = card.caption or f"? {card.doubt or 'not read'}"
    place = "stray" if card.stray else card.location
    caption = f"{place}: {value}" if place else value
    # A whole sentence would hide the card above.
    most = 2 if len(card.caption or "") > COLUMNS else None
    written = "".join(map(_writable, caption))
    return textwrap.wrap(written, COLUMNS, max_lines=most, placeholder="\u2026") or [""]


def _writable(character: str) -> str:
    """Its code point, if the typeface lacks it, so that no two captions look the same."""
    if character.isascii():
        return character
    font = _font(20)
    is_lacking = bytes(font.getmask(character)) == bytes(font.getmask("\uffff"))
    return f"[U+{ord(character):04X}]" if is_lacking else character


@lru_cache(maxsize=16)
def _font(size: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(GROTESQUE, size, layout_engine=ImageFont.Layout.BASIC)


def _write(
    picture: Image, lines: list[str], foot: tuple[int, int], scale: float, colour: tuple[int, ...]
) -> None:
    """Write on a tag whose lower left corner is at `foot`, or as near as the picture allows."""
    font, pad, pitch = _font(round(30 * scale)), round(8 * scale), round(34 * scale)
    width = 2 * pad + round(max(map(font.getlength, lines)))
    height = pad + pitch * len(lines)
    tag = PIL.Image.new("RGB", (width, height), colour)
    for row, line in enumerate(lines):
        ImageDraw.Draw(tag).text((pad, pad // 2 + row * pitch), line, WHITE, font)
    x, y = max(0, min(foot[0], picture.shape[1] - width)), max(0, foot[1] - height)
    room = picture[y : y + height, x : x + width]
    room[:] = np.asarray(tag)[: room.shape[0], : room.shape[1]]
