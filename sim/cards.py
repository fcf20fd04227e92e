"""Cards and their printed faces."""

import textwrap
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from PIL import Image, ImageChops, ImageDraw, ImageFont

from sim.artwork.pictures import artwork, faded, trimmed
from sim.errors import SimulationError

CARD_WIDTH, CARD_HEIGHT = 0.13, 0.08  # metres: about an index card
LONGEST_LABEL = 24  # characters on one line: more would be too small for the camera to spell
LONGEST_TEXT = 400  # characters, which are wrapped

PAPER, INK = (255, 255, 252), (16, 16, 20)
COLORS = {
    "red": (214, 40, 40),
    "orange": (245, 135, 20),
    "yellow": (245, 220, 30),
    "green": (40, 170, 70),
    "blue": (35, 90, 220),
    "purple": (140, 55, 190),
}

TYPEFACE = Path(__file__).with_name("typeface") / "LiberationSans-Bold.ttf"
_TYPE_SIZE = 0.46  # of the card's height, for a label that is short enough
_LINE_WIDTH = 0.84  # of the card's width: a reader cuts off the edge
_GROUND_LINE_WIDTH = 0.7  # the same for print on a colour
_BORDER = 0.16  # of the card's height: the paper left around a colour, which shows the light
_MARGIN = 0.13  # of the card's height: the paper left around pictures, and between two
_GAP = "   "  # between two words
_SENTENCE_SIZE = 0.2  # of the card's height: the largest type of a text that is wrapped
_LEADING = 1.15  # from line to line, in the type's size
_LONGEST_LINE = 70  # characters
_PROOF = 800  # pixels of the card's height, at which a text is set before it is reduced

Box = tuple[float, float, float, float]  # left, top, right, bottom, in the card's height
_WIDTH = CARD_WIDTH / CARD_HEIGHT
_ROOM: Box = (_MARGIN, _MARGIN, _WIDTH - _MARGIN, 1 - _MARGIN)
_HALVES: list[Box] = [
    (_MARGIN, _MARGIN, (_WIDTH - _MARGIN) / 2, 1 - _MARGIN),
    ((_WIDTH + _MARGIN) / 2, _MARGIN, _WIDTH - _MARGIN, 1 - _MARGIN),
]
# Copies fill a grid in this order. None is in the middle, so one dot is not just a small dot.
_COLUMNS, _ROWS = 4, 3
_SCATTER = (5, 2, 11, 8, 7, 0, 10, 1, 4, 3, 9, 6)
_COPY = 0.86  # of its cell
# Light and glare change every grey, so a camera needs full ink to compare one with.
_BLACK_BARS: list[Box] = [(left, 0.3, left + 0.09, 0.7) for left in (0.14, _WIDTH - 0.23)]


@dataclass(frozen=True)
class Card:
    """A card that bears a label or a sentence, a colour, both or neither, or else a picture.

    Example:
        >>> Card("A1", color="red", beside=Card("B1")).beside.text
        'B1'
    """

    text: str | None = None
    color: str | None = None
    picture: bytes | int | None = field(default=None, repr=False)
    """A PNG or JPEG file's content, or the number of a generated figure."""
    size: float | None = None
    """Of the picture, as a share of the most that fits. With no picture, a dot is shown."""
    number: int | None = None
    """How many times the picture is shown."""
    brightness: float | None = None
    """Of the picture: 0 is full ink, and 1 is bare paper."""
    beside: "Card | None" = None
    """A card whose word or picture is shown to the right of this one's."""
    typeface: str | None = None
    """A font file for the label, in place of ours."""

    def __post_init__(self) -> None:
        if self.color is not None and self.color not in COLORS:
            raise SimulationError(
                f"No card has the colour {self.color!r}. Choose from {', '.join(COLORS)}."
            )
        size, number = (1 if amount is None else amount for amount in (self.size, self.number))
        if not (
            0 < size <= 1 and 1 <= number <= len(_SCATTER) and 0 <= (self.brightness or 0) <= 1
        ):
            raise SimulationError(
                "No card can show that. Keep its size and brightness between 0 and 1, "
                f"and its number between 1 and {len(_SCATTER)}."
            )
        worded = [part.text is not None for part in _parts(self)]
        pictured = [_has_picture(part) for part in _parts(self)]
        if (any(worded) and any(pictured)) or (self.beside and not (all(worded) or all(pictured))):
            raise SimulationError(
                "A card shows words or pictures. Give each part one or the other."
            )


def draw_face(card: Card, width: int) -> Image.Image:
    """The card's face, `width` pixels wide."""
    height = round(width * CARD_HEIGHT / CARD_WIDTH)
    face = Image.new("RGB", (width, height), PAPER)
    pen = ImageDraw.Draw(face)
    if card.color is not None:
        border = round(height * _BORDER)
        patch = (border, border, width - 1 - border, height - 1 - border)
        pen.rectangle(patch, fill=COLORS[card.color])
    if _has_sentence(card):
        face.paste(INK, mask=_typeset(card).resize(face.size, Image.Resampling.HAMMING))
    elif card.text is not None:
        line = _GAP.join(_printable(part.text or "", card.typeface) for part in _parts(card))
        length = width * (_GROUND_LINE_WIDTH if card.color else _LINE_WIDTH)
        font = _largest_font(line, round(height * _TYPE_SIZE), length, card.typeface)
        pen.text((width / 2, height / 2), line, fill=INK, font=font, anchor="mm")
    if _has_picture(card):
        for part, room in zip(_parts(card), _HALVES if card.beside else [_ROOM], strict=True):
            _draw_picture(face, part, room)
    if card.brightness is not None and not card.beside:
        for bar in _BLACK_BARS:
            pen.rectangle([round(side * height) for side in bar], fill="black")
    return face


def slots(card: Card, room: Box = _ROOM) -> list[Box]:
    """Where the card has room for its picture, or for each copy, whether or not one is there."""
    left, top, right, bottom = room
    if card.brightness is not None and room == _ROOM:
        left, right = left + 0.16, right - 0.16  # clear of the bars
    if card.number is None:
        if card.size is None and card.brightness is None:
            return [room]
        # A square, so that a wide picture and a tall one of the same size are as long.
        return [_square((left + right) / 2, 0.5, min(right - left, bottom - top))]
    across, down = (right - left) / _COLUMNS, (bottom - top) / _ROWS
    cells = (divmod(cell, _COLUMNS) for cell in _SCATTER)
    side = _COPY * min(across, down)
    return [
        _square(left + across * (column + 0.5), top + down * (row + 0.5), side)
        for row, column in cells
    ]


def sentence_size(card: Card) -> float | None:
    """The size of its smallest wrapped type, as a share of its height. A label has none."""
    return min(size for _, size, _ in _paragraphs(card)) if _has_sentence(card) else None


def _has_sentence(card: Card) -> bool:
    return any(len(_tidy(part.text or "")) > LONGEST_LABEL for part in _parts(card))


def _typeset(card: Card) -> Image.Image:
    """Its ink. Small type is fitted to whole pixels, so each size would have its own spacing."""
    ink = Image.new("L", (round(_WIDTH * _PROOF), _PROOF))
    pen = ImageDraw.Draw(ink)
    for lines, size, across in _paragraphs(card):
        font = _font(int(size * _PROOF), card.typeface)
        for number, line in enumerate(lines):
            down = 0.5 + (number - (len(lines) - 1) / 2) * _LEADING * size
            pen.text((across * _PROOF, down * _PROOF), line, 255, font, "mm")
    return ink


def _paragraphs(card: Card) -> Iterator[tuple[list[str], float, float]]:
    """The lines of each part, the size of their type, and how far across their middle lies."""
    inset = 2 * _MARGIN if card.color else 0
    for part, room in zip(_parts(card), _HALVES if card.beside else [_ROOM], strict=True):
        left, top, right, bottom = room
        text = _printable(part.text or "", card.typeface)
        lines, size = _wrapped(text, right - left - inset, bottom - top - inset, card.typeface)
        yield lines, size, (left + right) / 2


@lru_cache(maxsize=1024)
def _wrapped(
    text: str, width: float, height: float, typeface: str | None
) -> tuple[list[str], float]:
    """The lines that allow the largest type in this room, and its size."""
    font = _font(100, typeface)

    def size(lines: list[str]) -> float:
        widest = max(map(font.getlength, lines), default=0) / font.size
        return min(_SENTENCE_SIZE, width / (widest or 1), height / (_LEADING * len(lines) or 1))

    # A word is broken only if it is longer than a label, as in a script without spaces.
    shortest = min(LONGEST_LABEL, max(map(len, text.split()), default=1))
    lines = max((textwrap.wrap(text, most) for most in range(shortest, _LONGEST_LINE)), key=size)
    return lines, size(lines)


def _square(x: float, y: float, side: float) -> Box:
    return x - side / 2, y - side / 2, x + side / 2, y + side / 2


def _parts(card: Card) -> list[Card]:
    return [card, card.beside] if card.beside else [card]


def _has_picture(card: Card) -> bool:
    return (card.picture, card.size, card.number, card.brightness) != (None,) * 4


def _draw_picture(face: Image.Image, card: Card, room: Box) -> None:
    picture = artwork(card.picture)
    if card.size or card.number:
        picture = trimmed(picture)
    if card.brightness is not None:
        picture = faded(picture, card.brightness)
    boxes = [[side * face.height for side in box] for box in slots(card, room)]
    left, top, right, bottom = boxes[0]
    scale = (card.size or 1) * min((right - left) / picture.width, (bottom - top) / picture.height)
    width, height = (max(1, round(side * scale)) for side in picture.size)
    picture = picture.resize((width, height), Image.Resampling.HAMMING, reducing_gap=2)
    for left, top, right, bottom in boxes[: card.number or 1]:
        x, y = round((left + right - width) / 2), round((top + bottom - height) / 2)
        paper = face.crop((x, y, x + width, y + height))
        face.paste(ImageChops.multiply(paper, picture), (x, y))


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _printable(text: str, typeface: str | None) -> str:
    line = _tidy(text)
    if len(line) > LONGEST_TEXT:
        raise SimulationError(
            f"The label {line[:LONGEST_LABEL]!r}... does not fit on a card. "
            f"Shorten it to {LONGEST_TEXT} characters."
        )
    if missing := lacking(line, typeface):
        raise SimulationError(
            f"The label {line!r} cannot be printed: the typeface lacks {missing[0]!r}. "
            'Name one that has it, as typeface = "file.ttf".'
        )
    return line


def lacking(text: str, typeface: str | None = None) -> list[str]:
    """The characters that the typeface cannot print."""
    font = _font(24, typeface)
    box = bytes(font.getmask("\uffff"))  # what it prints for such a one
    inked = (character for character in dict.fromkeys(text) if character != " ")
    return [character for character in inked if bytes(font.getmask(character)) == box]


def _largest_font(
    line: str, size: int, room: float, typeface: str | None
) -> ImageFont.FreeTypeFont:
    length = _font(size, typeface).getlength(line)
    return _font(size if length <= room else max(1, int(size * room / length)), typeface)


@lru_cache(maxsize=16)
def _font(size: int, typeface: str | None) -> ImageFont.FreeTypeFont:
    try:
        # The basic layout engine is in every build of Pillow, so a face is the same everywhere.
        return ImageFont.truetype(typeface or TYPEFACE, size, layout_engine=ImageFont.Layout.BASIC)
    except OSError as error:
        raise SimulationError(
            f"The typeface {typeface!r} cannot be opened. Name a TrueType or OpenType file."
        ) from error
