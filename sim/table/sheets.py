"""Cards on sheets of paper, to be cut out for a real table. Lengths are millimetres."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

from PIL import Image, ImageDraw, ImageFont

from sim.cards import PAPER, TYPEFACE, Card, draw_face

MARGIN = 18  # around the cards, with the cut marks and the caption
NOTE_SIZE, NOTE_LENGTH = 3, 14  # of a name in the margin, clear of the paper's edge

Size = tuple[float, float]


def draw_sheets(
    cards: Sequence[tuple[Card, str | None]], size: Size, paper: Size, dots: int, title: str
) -> Iterator[Image.Image]:
    """Cards of this size edge to edge, so that one cut serves two, at `dots` to a millimetre.

    A card may come with a name, which goes in the margin, where a camera will not see it.
    """
    width, height = size
    columns = int((paper[0] - 2 * MARGIN) // width)
    rows = int((paper[1] - 2 * MARGIN) // height)
    starts = range(0, len(cards), columns * rows)
    for number, start in enumerate(starts, 1):
        sheet = _Sheet(paper, (columns * width, rows * height), dots)
        batch = cards[start : start + columns * rows]
        for index, (card, name) in enumerate(batch):
            row, column = divmod(index, columns)
            sheet.card(card, column * width, row * height, width)
            if name:
                line = row + (column + 1) / (columns + 1)
                sheet.note(f"{column + 1}: {name}", columns * width + 2, line * height)
        used = math.ceil(len(batch) / columns)  # rows
        for row, column in product(range(used + 1), range(columns + 1)):
            x, y = column * width, row * height
            sheet.cross(x, y, 1.5, 0.1, 150)  # for scissors; the marks outside are for a ruler
            if row in (0, used):
                sheet.fill(x - 0.1, y + 2 if row else y - 7, 0.2, 5, 0)
            if column in (0, columns):
                sheet.fill(x + 2 if column else x - 7, y - 0.1, 5, 0.2, 0)
        caption = f"{title}, sheet {number} of {len(starts)}. Cut from mark to mark."
        if any(name for _, name in batch):
            caption += " Copy each name from the margin to its card's back."
        sheet.caption(caption, columns * width / 2, -10)
        yield sheet.image


class _Sheet:
    """A white page, drawn on from an origin that centres a block of the given size."""

    def __init__(self, paper: Size, block: Size, dots: int) -> None:
        self.image = Image.new("RGB", (round(paper[0] * dots), round(paper[1] * dots)), "white")
        self._pen, self._dots = ImageDraw.Draw(self.image), dots
        self._left, self._top = (paper[0] - block[0]) / 2, (paper[1] - block[1]) / 2

    def card(self, card: Card, x: float, y: float, width: float) -> None:
        """The simulator's face, with its tinted paper left unprinted."""
        levels = [min(255, level * 255 // white) for white in PAPER for level in range(256)]
        self.image.paste(draw_face(card, round(width * self._dots)).point(levels), self._at(x, y))

    def fill(self, x: float, y: float, width: float, height: float, grey: int) -> None:
        self._pen.rectangle((self._at(x, y), self._at(x + width, y + height)), (grey,) * 3)

    def cross(self, x: float, y: float, arm: float, stroke: float, grey: int) -> None:
        self.fill(x - arm, y - stroke / 2, 2 * arm, stroke, grey)
        self.fill(x - stroke / 2, y - arm, stroke, 2 * arm, grey)

    def caption(self, text: str, x: float, y: float) -> None:
        font = ImageFont.load_default(NOTE_SIZE * self._dots)
        self._pen.text(self._at(x, y), text, (90,) * 3, font, "mm")

    def note(self, text: str, x: float, y: float) -> None:
        """Small print that runs to the right, and is made smaller to fit the margin."""
        font = ImageFont.truetype(TYPEFACE, NOTE_SIZE * self._dots)
        shrink = min(1, NOTE_LENGTH * self._dots / font.getlength(text))
        font = font.font_variant(size=max(1, shrink * font.size))
        self._pen.text(self._at(x, y), text, (90,) * 3, font, "lm")

    def _at(self, x: float, y: float) -> tuple[int, int]:
        return round((self._left + x) * self._dots), round((self._top + y) * self._dots)
