"""A caption as a picture, to stand beside the robot."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from scenarios.session.captions import Caption, seen
from sim.wiring import TYPEFACE

Color = tuple[int, int, int]

NIGHT, WHITE, MIST, RULE = (22, 28, 38), (244, 246, 250), (160, 172, 190), (52, 62, 78)
# From Okabe and Ito's palette, and never the only sign of anything.
SKY, GREEN, YELLOW, ORANGE = (86, 180, 233), (30, 190, 145), (240, 228, 66), (240, 130, 50)
WIDTH, HEIGHT = 400, 600  # the size at which lengths below are pixels
MARGIN = 18
LONGEST_NAME = 24  # characters of each card that is listed

_KINDS = {
    "demonstration": ("DEMONSTRATION", "Its arms are guided, to show it how."),
    "watch": ("WATCHING", "It only looks at the cards."),
    "train": ("TRAINING", "It learns from what follows its answers."),
    "correction": ("CORRECTION", "It tries the same cards again, outside the score."),
    "test": ("TEST", "No guessing: what does it know?"),
}
_BASES = {
    "guess": ("A GUESS", MIST),
    "trained": ("TRAINED: it has practised this", SKY),
    "derived": ("DERIVED: it worked this out by itself", YELLOW),
}
_CONSEQUENCES = {"reward": "rewarded", "punishment": "punished", None: "no feedback"}


class _Line(NamedTuple):
    text: str
    size: float
    color: Color


def draw(caption: Caption, size: tuple[int, int], keys: str | None = None) -> Image.Image:
    """The panel, in RGB. It suits a size of about 2 wide to 3 high. `keys` go at its foot."""
    page = _Page(size)
    if keys:
        page.foot([_Line(keys, 13, MIST)])
    if caption.stage == "result":
        _result(page, caption)
    else:
        _trial(page, caption)
    return page.image


def stamp(picture: Image.Image, text: str) -> None:
    """Write a short note in the upper left corner of a picture."""
    ImageDraw.Draw(picture).text((14, 12), text, NIGHT, _typeface(16))


def _trial(page: "_Page", caption: Caption) -> None:
    kind, meaning = _KINDS[caption.kind]
    number = f"trial {caption.trial}" if caption.trial else ""
    page.row(_Line(kind, 14, SKY), _Line(number, 14, MIST))
    page.row(_Line(caption.phase, 24, WHITE))
    page.row(_Line(meaning, 14, MIST))
    score = caption.score
    tally = f"{score} right" if score and score.trials else ""
    page.foot([_verdict(caption), _Line(tally, 17, WHITE)])
    if caption.picture is not None:
        page.picture(Image.fromarray(np.ascontiguousarray(caption.picture[..., ::-1])))
    if cards := [_cut(card.caption, len, LONGEST_NAME) for card in caption.read]:
        page.paragraph(_Line("It reads " + " \u00b7 ".join(cards), 15, MIST), most=60)
    if caption.relations:
        page.row(_Line(f"It sees  {seen(caption.relations, caption.read)}", 15, MIST))
    page.skip(8)
    if caption.stage in ("read", "delayed") or caption.kind == "watch":
        return
    words = caption.operation or "no response"
    page.paragraph(_Line(words[0].upper() + words[1:], 26, WHITE), most=52)
    page.skip(3)
    if caption.basis:
        page.badge(*_BASES[caption.basis])
    page.paragraph(_Line(_itemised(caption), 17, WHITE))


def _itemised(caption: Caption) -> str:
    """Several grounds are taken in faster as a list."""
    grounds = caption.grounds
    if grounds is None or len(grounds.cited) < 2:
        return caption.reason
    items = [citation.words for citation in grounds.cited]
    return "\n\u2022 ".join([grounds.opening, *items])


def _verdict(caption: Caption) -> _Line:
    consequence = _CONSEQUENCES[caption.consequence]
    if caption.reinforcer:
        card = caption.reinforcer[0].caption
        consequence = f"{consequence} with {card}" if caption.consequence else f"then {card}"
    is_followed = caption.reinforcer or caption.consequence
    if caption.stage != "scored" or (caption.kind == "watch" and not is_followed):
        return _Line("", 20, MIST)
    if caption.correct is None:
        color = {"reward": GREEN, "punishment": ORANGE, None: MIST}[caption.consequence]
        return _Line(consequence[0].upper() + consequence[1:], 20, color)
    verdict, color = ("Right", GREEN) if caption.correct else ("Wrong", ORANGE)
    return _Line(f"{verdict}, {consequence}", 20, color)


def _result(page: "_Page", caption: Caption) -> None:
    page.row(_Line("RESULT", 14, SKY))
    page.paragraph(_Line(caption.phase, 22, WHITE), most=90)
    page.skip(14)
    page.paragraph(_Line(caption.reason, 20, YELLOW), most=130)
    page.skip(18)
    fitting = int(page.room // 30)
    shown = caption.results[max(0, len(caption.results) - fitting) :]
    for name, score in shown:
        color = GREEN if score.right == score.trials else ORANGE
        page.row(_Line(name, 17, WHITE), _Line(str(score), 17, color))
        page.skip(7)


class _Page:
    """Fills from the top down and from the foot up. Text shrinks, and is cut, to fit."""

    def __init__(self, size: tuple[int, int]) -> None:
        self.image = Image.new("RGB", size, NIGHT)
        self._pen = ImageDraw.Draw(self.image)
        self._unit = unit = min(size[0] / WIDTH, size[1] / HEIGHT)
        self._left, self._right = MARGIN * unit, size[0] - MARGIN * unit
        self._top, self._bottom = (MARGIN - 4) * unit, size[1] - (MARGIN - 8) * unit

    @property
    def room(self) -> float:
        return (self._bottom - self._top) / self._unit

    def skip(self, height: float) -> None:
        self._top += height * self._unit

    def row(self, left: _Line, right: _Line | None = None) -> None:
        self._row(self._top, left, right)
        self.skip(1.35 * left.size)

    def foot(self, lines: Sequence[_Line]) -> None:
        """One text, wrapped, or two at either end of a row."""
        first, *rest = lines
        texts = [first.text] if rest else self._wrap(first.text, first.size)
        for text in reversed(texts):
            self._bottom -= 1.35 * first.size * self._unit
            self._row(self._bottom, first._replace(text=text), *rest)
        self._bottom -= 8 * self._unit
        self._pen.line([(self._left, self._bottom), (self._right, self._bottom)], RULE)
        self._bottom -= 6 * self._unit

    def picture(self, picture: Image.Image) -> None:
        self.skip(6)
        width = self._right - self._left
        scale = min(width / picture.width, 0.5 * self.room * self._unit / picture.height)
        size = max(1, round(picture.width * scale)), max(1, round(picture.height * scale))
        corner = round(self._left + (width - size[0]) / 2), round(self._top)
        self.image.paste(picture.resize(size, Image.Resampling.BICUBIC), corner)
        self._top += size[1]
        self.skip(7)

    def badge(self, text: str, color: Color) -> None:
        unit, font = self._unit, self._font(15)
        box = self._left, self._top, self._left + font.getlength(text) + 16 * unit
        self._pen.rounded_rectangle((*box, self._top + 24 * unit), 5 * unit, color)
        self._pen.text((self._left + 8 * unit, self._top + 12 * unit), text, NIGHT, font, "lm")
        self.skip(31)

    def paragraph(self, line: _Line, most: float | None = None) -> None:
        room, size = min(self.room, most or self.room), line.size
        texts = self._wrap(line.text, size)
        while len(texts) * 1.25 * size > room and size > 12:
            size -= 1
            texts = self._wrap(line.text, size)
        fitting = max(1, int(room / (1.25 * size)))
        if len(texts) > fitting:
            texts[fitting - 1 :] = [" ".join(texts[fitting - 1 :])]
        for text in texts:
            self._row(self._top, _Line(text, size, line.color))
            self.skip(1.25 * size)

    def _row(self, top: float, left: _Line, right: _Line | None = None) -> None:
        end, baseline = self._right, top + left.size * self._unit
        if right and right.text:
            font = self._font(right.size)
            self._pen.text((end, baseline), right.text, right.color, font, "rs")
            end -= font.getlength(right.text) + 10 * self._unit
        text, size, width = " ".join(left.text.splitlines()), left.size, end - self._left
        while self._font(size).getlength(text) > width and size > max(12, 0.7 * left.size):
            size -= 1
        font = self._font(size)
        self._pen.text(
            (self._left, baseline), _cut(text, font.getlength, width), left.color, font, "ls"
        )

    def _wrap(self, text: str, size: float) -> list[str]:
        measure, lines = self._font(size).getlength, list[str]()
        for paragraph in text.splitlines():
            # A line whose items are set apart by runs of spaces breaks only between them.
            joint = "   " if "   " in paragraph else " "
            lines.append("")
            for word in filter(None, map(str.strip, paragraph.split(joint))):
                longer = f"{lines[-1]}{joint}{word}".lstrip()
                if lines[-1] and measure(longer) > self._right - self._left:
                    lines.append(word)
                else:
                    lines[-1] = longer
        return lines

    def _font(self, size: float) -> ImageFont.FreeTypeFont:
        return _typeface(max(1, round(size * self._unit)))


_typeface = lru_cache(64)(partial(ImageFont.truetype, TYPEFACE))


def _cut(text: str, measure: Callable[[str], float], width: float) -> str:
    if measure(text) <= width:
        return text
    text = text[:200]
    while text and measure(f"{text}\u2026") > width:
        text = text[:-1]
    return f"{text}\u2026"
