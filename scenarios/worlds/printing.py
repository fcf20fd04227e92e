"""A protocol's deck and mat as a PDF. Lengths are millimetres."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, product
from tempfile import TemporaryFile

from PIL import Image, ImageDraw, ImageFont

from perception.wiring import GROUND, HEIGHT, MARKER, QUIET, WIDTH, Mat
from scenarios.protocols import Protocol, Stimulus
from scenarios.protocols.appearance.cards import card_for
from scenarios.support.errors import ScenarioError
from scenarios.support.signatures import PDF_CREATOR
from sim import Card, SimulationError
from sim.wiring import PAPER, TYPEFACE, draw_face

PAPERS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}
DOTS = 10  # to a millimetre
MARGIN = 18  # around the deck, with its cut marks and caption
NARROWEST_CARD = 30  # that a 720p camera reads with the whole mat in view
NOTE_SIZE, NOTE_LENGTH = 3, 14  # of a name in the margin, clear of the paper's edge
MOST_CARDS = 1000


def deck(protocol: Protocol) -> list[Card]:
    """Every card, as often as any one scene shows it."""
    return [card_for(stimulus, protocol) for stimulus in _stimuli(protocol)]


def _stimuli(protocol: Protocol) -> list[Stimulus]:
    needed: Counter[Stimulus] = Counter()
    for trial in protocol.trials():
        for laid in (trial.scene, [trial.reinforcer] if trial.reinforcer else []):
            needed |= Counter(stimulus._replace(place="") for stimulus in laid)
    return sorted(needed.elements(), key=lambda stimulus: (stimulus.sensor, stimulus))


def document(protocol: Protocol, paper: str, with_mat: bool) -> bytes:
    """The PDF: the sheets of the deck, and then the mat."""
    mat = Mat(protocol.places if with_mat else None)
    if mat.card[0] < NARROWEST_CARD:
        raise ScenarioError("the places lie too far apart for a mat; move them closer together")
    try:
        cards = _stimuli(protocol)
        if not 0 < len(cards) <= MOST_CARDS:
            raise ScenarioError(
                f"the deck has {len(cards)} cards; print a protocol with 1 to {MOST_CARDS}"
            )
        last = [_mat_page(mat, protocol, PAPERS[paper])] if with_mat else []
        sheets = _sheets(cards, mat.card, PAPERS[paper], protocol)
        return _bound(chain(sheets, last), protocol.name)
    except SimulationError as error:
        raise ScenarioError(str(error)) from error


def _bound(pages: Iterable[Image.Image], title: str) -> bytes:
    """A page at a time, since each takes 25 MB until it is compressed."""
    with TemporaryFile() as pdf:
        for number, page in enumerate(pages):
            page.save(
                pdf,
                "PDF",
                append=number > 0,
                resolution=DOTS * 25.4,
                quality=92,
                title=title,
                creator=PDF_CREATOR,
            )
            pdf.seek(0)
        return pdf.read()


class _Page:
    """A white page, drawn on from an origin that centres a block of the given size."""

    def __init__(self, paper: tuple[float, float], block: tuple[float, float]) -> None:
        self.image = Image.new("RGB", (round(paper[0] * DOTS), round(paper[1] * DOTS)), "white")
        self._pen = ImageDraw.Draw(self.image)
        self._left, self._top = (paper[0] - block[0]) / 2, (paper[1] - block[1]) / 2

    def _at(self, x: float, y: float) -> tuple[int, int]:
        return round((self._left + x) * DOTS), round((self._top + y) * DOTS)

    def paste(self, picture: Image.Image, x: float, y: float) -> None:
        self.image.paste(picture, self._at(x, y))

    def fill(self, x: float, y: float, width: float, height: float, grey: int) -> None:
        self._pen.rectangle((self._at(x, y), self._at(x + width, y + height)), (grey,) * 3)

    def cross(self, x: float, y: float, arm: float, stroke: float, grey: int) -> None:
        self.fill(x - arm, y - stroke / 2, 2 * arm, stroke, grey)
        self.fill(x - stroke / 2, y - arm, stroke, 2 * arm, grey)

    def write(self, text: str, x: float, y: float, size: float, grey: int) -> None:
        font = ImageFont.load_default(size * DOTS)
        self._pen.text(self._at(x, y), text, (grey,) * 3, font, "mm")

    def note(self, text: str, x: float, y: float) -> None:
        """Small print that runs to the right, and is made smaller to fit the margin."""
        font = ImageFont.truetype(TYPEFACE, NOTE_SIZE * DOTS)
        shrink = min(1, NOTE_LENGTH * DOTS / font.getlength(text))
        font = font.font_variant(size=max(1, shrink * font.size))
        self._pen.text(self._at(x, y), text, (90,) * 3, font, "lm")


def _sheets(
    cards: list[Stimulus], size: tuple[float, float], paper: tuple[float, float], protocol: Protocol
) -> Iterator[Image.Image]:
    """Cards edge to edge, so that one cut serves two."""
    width, height = size
    columns = int((paper[0] - 2 * MARGIN) // width)
    rows = int((paper[1] - 2 * MARGIN) // height)
    starts = range(0, len(cards), columns * rows)
    for number, start in enumerate(starts, 1):
        page = _Page(paper, (columns * width, rows * height))
        batch = cards[start : start + columns * rows]
        for index, card in enumerate(batch):
            row, column = divmod(index, columns)
            page.paste(_face(card_for(card, protocol), width), column * width, row * height)
            if card.sensor == "picture":
                # The person is asked for it by name, which the camera must not see on its face.
                line = row + (column + 1) / (columns + 1)
                page.note(f"{column + 1}: {card.caption}", columns * width + 2, line * height)
        used = math.ceil(len(batch) / columns)  # rows
        for row, column in product(range(used + 1), range(columns + 1)):
            x, y = column * width, row * height
            page.cross(x, y, 1.5, 0.1, 150)  # for scissors; the marks outside are for a ruler
            if row in (0, used):
                page.fill(x - 0.1, y + 2 if row else y - 7, 0.2, 5, 0)
            if column in (0, columns):
                page.fill(x + 2 if column else x - 7, y - 0.1, 5, 0.2, 0)
        caption = f"{protocol.name}, sheet {number} of {len(starts)}. Cut from mark to mark."
        if any(card.sensor == "picture" for card in batch):
            caption += " Copy each picture's name from the margin to its back."
        page.write(caption, columns * width / 2, -10, 3, 90)
        yield page.image


def _face(card: Card, width: float) -> Image.Image:
    """The simulator's face, with its tinted paper left unprinted."""
    levels = [min(255, level * 255 // white) for white in PAPER for level in range(256)]
    return draw_face(card, round(width * DOTS)).point(levels)


def _mat_page(mat: Mat, protocol: Protocol, paper: tuple[float, float]) -> Image.Image:
    """Places are white on grey and have no closed outline, so that none is taken for a card."""
    page = _Page((paper[1], paper[0]), (WIDTH, HEIGHT))
    page.fill(0, 0, WIDTH, HEIGHT, GROUND)
    for (x, y), marker in mat.markers():
        page.fill(x - QUIET, y - QUIET, MARKER + 2 * QUIET, MARKER + 2 * QUIET, 255)
        side = round(MARKER * DOTS)
        page.paste(Image.fromarray(marker).resize((side, side), Image.Resampling.NEAREST), x, y)
    width, height = mat.card
    for place in sorted({stimulus.place for stimulus in protocol.stimuli()}):
        if place not in mat.places:
            raise ScenarioError(f"places: a declared place lies on {place}; move it half a card")
        x, y = mat.places[place]
        page.write(place, x, y, height / 7, 255)
        # Just within the card's corners, so that a card in its place hides them.
        for across, down in product((-1, 1), repeat=2):
            left, top = x + across * (width / 2 - 3), y + down * (height / 2 - 3)
            page.fill(min(left, left - 5 * across), top - 0.3, 5, 0.6, 255)
            page.fill(left - 0.3, min(top, top - 5 * down), 0.6, 5, 255)
    advice = "Lay the cards upright as you read this. Keep the corners in the camera's view."
    page.write(advice, WIDTH / 2, HEIGHT - 10, 4, 255)
    return page.image
