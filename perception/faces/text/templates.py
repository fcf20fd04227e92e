"""What characters look like, in Liberation Sans and the typefaces of Matplotlib and Pillow."""

from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from string import ascii_letters, digits, punctuation

import numpy as np
from PIL import ImageFont

from perception.faces.text.glyphs import Glyph, describe
from perception.geometry import Image, Points

PLAIN = ascii_letters + digits + punctuation
ACCENTED = "ÀÁÂÄÅÇÉÈËÍÑÓÖØÚÜàáâãäåçèéêëíîïñóôöøùúüßłæ"
# Letters that differ from every Latin one, and symbols that readers take for letters.
FOREIGN = "БГДЖИЙЛПФЦЧШЩЪЫЭЮЯбгджийлпфцчшщъыэюяΔΘΛΞΣΨΩαβγδεζηθλμξπρστφψω●■▲♦♥♠♣★□△◇∞¶⊂∩"
ALL = PLAIN + ACCENTED + FOREIGN
ONE_WAY = "BCEFGKPQRZaeghk123457"  # these look like no character when mirrored or turned

# Matplotlib's files, and whether each is asked for more than the plain characters.
TYPEFACES = {
    "DejaVuSans": True,
    "DejaVuSans-Bold": True,
    "DejaVuSans-BoldOblique": False,
    "DejaVuSansMono-Bold": False,
    "DejaVuSerif": False,
    "STIXGeneral": True,
    "STIXGeneralBol": True,
}
GROTESQUE = Path(__file__).with_name("typeface") / "LiberationSans-Regular.ttf"
SAME_SHAPE = 0.94  # a likeness
COMPONENTS = 96
SIZE = 40  # pixels, at which they are drawn


class Templates:
    """Every character in every typeface. Arrays are indexed by character, then by typeface."""

    def __init__(self) -> None:
        self.index = {character: row for row, character in enumerate(ALL)}
        faces = list(_faces())
        glyphs = [[face.get(c, faces[0][c]) for face in faces] for c in ALL]
        cells = np.array([[glyph.cell for glyph in row] for row in glyphs])
        self.metrics = np.array([[glyph[1:] for glyph in row] for row in glyphs])
        """Top, bottom and width, in the height of a capital and down from the baseline."""
        usual = np.median(self.metrics[..., :2], axis=1).tolist()
        self.extents: dict[str, list[float]] = dict(zip(ALL, usual, strict=True))
        """Each character's usual top and bottom."""
        shapes = np.array([describe(row) for row in cells])
        flat = np.concatenate(shapes)
        # The principal components hold nearly all of a shape, and are far quicker to compare.
        self._axes = np.linalg.eigh(flat.T @ flat).eigenvectors[:, -COMPONENTS:].copy()
        self._shapes = self._reduced(flat).reshape(*shapes.shape[:2], COMPONENTS)
        one_way = np.concatenate([cells[self.index[c]] for c in ONE_WAY])
        flips = one_way[:, :, ::-1], one_way[:, ::-1], one_way[:, ::-1, ::-1]
        flipped = np.concatenate([describe(flip) for flip in flips])
        # A B that is flipped from top to bottom is still a B.
        upright = np.concatenate(shapes[: len(ascii_letters + digits)])
        self._reversed = self._reduced(flipped[(flipped @ upright.T).max(axis=1) < SAME_SHAPE])

    def compare(self, glyphs: list[Glyph]) -> tuple[Points, Points]:
        """Each glyph's loss of likeness to every template, and to the nearest reversed one."""
        shapes = self._reduced(describe(np.array([glyph.cell for glyph in glyphs])))
        likeness = np.einsum("cti,gi->gct", self._shapes, shapes)
        reversed_likeness = np.einsum("si,gi->gs", self._reversed, shapes).max(axis=1)
        return 1 - likeness, 1 - reversed_likeness

    def _reduced(self, shapes: Points) -> Points:
        # Not with @, which would wake threads that then spin for longer than they worked.
        return np.asarray(np.einsum("gi,ij->gj", shapes, self._axes))


@cache
def templates() -> Templates:
    return Templates()


def _faces() -> Iterator[dict[str, Glyph]]:
    spec = find_spec("matplotlib")  # which is slow to import
    assert spec and spec.origin
    folder = Path(spec.origin).with_name("mpl-data") / "fonts" / "ttf"
    for name, whole in TYPEFACES.items():
        yield _face(_font(folder / f"{name}.ttf"), ALL if whole else ascii_letters + digits)
    for stroke in (0, 1):  # an outline makes it bold
        yield _face(_font(GROTESQUE), ALL, stroke)
    yield _face(_font(GROTESQUE), ascii_letters + ACCENTED, 2)  # accents blur into their letters
    pillows = ImageFont.load_default(SIZE)
    assert isinstance(pillows, ImageFont.FreeTypeFont)
    yield _face(pillows, PLAIN)


def _font(path: Path) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(path, SIZE, layout_engine=ImageFont.Layout.BASIC)


def _face(font: ImageFont.FreeTypeFont, characters: str, stroke: int = 0) -> dict[str, Glyph]:
    def draw(character: str) -> tuple[Image, int]:
        mask, (_, top) = font.getmask2(character, "L", stroke_width=stroke, anchor="ls")
        return np.frombuffer(bytes(mask), np.uint8).reshape(mask.size[::-1]), top

    capital, missing = len(draw("H")[0]), draw("\uffff")[0]
    drawn = {character: draw(character) for character in characters}
    return {
        character: Glyph.of(ink, capital, top)
        for character, (ink, top) in drawn.items()
        if not np.array_equal(ink, missing)
    }
