"""What lies just beyond each end of a label. Lengths are in the height of its print.

Whatever hides a glyph must begin within the gap between two, so nothing further off matters.
"""

from functools import cached_property

import cv2
import numpy as np

from perception.faces.ink.lifting import Print
from perception.geometry import Image, Points

ROWS = 20  # pixels of the print's height
BESIDE, ABOVE = 1.0, 0.8  # how much is looked at around the print
BLUR = 0.15  # how far ink spreads beyond its box
LETTER_GAP = 0.25  # between two glyphs of a word
REACH = 0.5  # where a hidden glyph would have begun, even after a space
SLANTS = np.linspace(-0.5, 0.5, 11)  # of a cover's edge, across over down
FAINTEST_SEAM = 1.5  # grey levels
LARGE_PRINT = 24  # pixels of the frame; beside smaller print, too few show so faint a seam
GRAIN = 3.0  # how many times as strong as the paper's own streaks a seam is
# A step in the light answers to this with its height, and a gradual change does not at all.
STEP = np.array([[1, 1, 0, -3, -3, 0, 3, 3, 0, -1, -1]], np.float32) / 4
EVEN = 0.025  # of its light, by which bare paper varies
CLIPPED = 252


class Margin:
    """The paper along a label, from beyond one of its ends. That end is on the left here."""

    def __init__(self, band: Image, label: Print, room: float) -> None:
        self._band, self._label = band, label
        self.room = room
        """From the print to the card's outline, if there is one."""

    @classmethod
    def both(cls, label: Print, frame: Image, rooms: tuple[float, float]) -> "list[Margin]":
        """The left and the right one."""
        band = label.surroundings(frame, ROWS, _pixels(BESIDE), _pixels(ABOVE))
        band = cv2.bitwise_not(band) if label.line.light else band
        return [cls(band, label, rooms[0]), cls(band[:, ::-1], label, rooms[1])]

    @property
    def beside(self) -> Image:
        """Where a hidden glyph would begin, as far as the card goes."""
        end = min(REACH + BLUR, self.room - BLUR)
        return self._band[_pixels(ABOVE) : -_pixels(ABOVE), _columns(BLUR, end)]

    def has_ink(self) -> bool:
        """Whether a glyph is there that was not lifted, because it runs into something dark."""
        # The card's own edge may be jagged, so that is kept clear of.
        grey = self._band[:, _columns(BLUR, min(REACH, self.room - BLUR / 2))].mean(axis=2)
        clear, start = _pixels(ABOVE - 2 * BLUR), _pixels(ABOVE)
        # An edge or a frame goes on above or below the print, and a glyph does not.
        paper = np.minimum(grey[clear:start].max(axis=0), grey[-start:-clear].max(axis=0))
        depth = paper - grey[start:-start].min(axis=0)
        return bool(depth.max(initial=0) > 0.5 * self._label.line.contrast * self._under.mean())

    @cached_property
    def change(self) -> Points:
        """How each colour differs from the paper under the print, as far as the card goes."""
        return light_change(self._beyond, self._under)

    def is_glaring(self) -> bool:
        """Glare adds little to paper that is nearly white, but takes every colour to its limit."""
        return bool(self._beyond.min() >= CLIPPED > self.paper(1, 1).max())

    def has_seam(self) -> bool:
        """Whether a straight edge, however faint, passes the print's end from above to below."""
        grey = cv2.cvtColor(self._band, cv2.COLOR_BGR2GRAY).astype(np.float32)
        steps = cv2.filter2D(grey, -1, STEP, borderType=cv2.BORDER_REPLICATE)
        clear, size = _pixels(ABOVE - BLUR), steps.shape[::-1]
        shears = (np.array([(1, slant, -slant * len(steps) / 2), (0, 1, 0)]) for slant in SLANTS)
        slanted = np.array([cv2.warpAffine(steps, shear, size) for shear in shears])
        # Medians, since small print bleeds into the nearest rows.
        above, below = np.median([slanted[:, :clear], slanted[:, -clear:]], axis=2)
        strengths = np.minimum(abs(above), abs(below))
        # A compressed picture has streaks above and below every glyph.
        streaks = np.median(strengths.max(axis=0)[_pixels(BESIDE) : -_pixels(BESIDE)])
        is_one_edge = abs(above - below) < abs(above + below) / 2
        faintest = FAINTEST_SEAM * max(1, LARGE_PRINT / self._label.height) ** 2
        seams = is_one_edge & (strengths > max(faintest, GRAIN * streaks))
        return bool(seams[:, _columns(-BLUR, min(LETTER_GAP, self.room - 3 * BLUR))].any())

    def paper(self, start: float, end: float) -> Points:
        """The colour of the paper under the print, between these shares of its length."""
        rows, columns = _pixels(ABOVE - BLUR), _pixels(BESIDE)
        under = self._band[rows:-rows, columns:-columns]
        length = under.shape[1] - 1
        part = under[:, int(start * length) : int(end * length) + 1]
        return np.asarray(np.sort(part, axis=0)[-len(part) // 6].mean(axis=0), np.float32)

    @cached_property
    def _under(self) -> Points:
        length = self._band.shape[1] / ROWS - 2 * BESIDE
        return self.paper(0, min(1, 1 / max(length, 1)))

    @cached_property
    def _beyond(self) -> Points:
        beside = self.beside
        return np.median(beside, axis=(0, 1)).astype(np.float32) if beside.size else self._under


def are_bare(margins: list[Margin]) -> bool:
    """Whether they are all of one even colour, which is far quicker to tell than what is amiss."""
    seen = np.hstack([margin.beside for margin in margins])
    if not all(margin.beside.size for margin in margins):
        return False
    colour, spread = cv2.meanStdDev(seen)
    return bool((spread < EVEN * colour).all())


def light_change(one: Points, other: Points) -> Points:
    """In each colour, as a logarithm."""
    # The added light keeps the noise of a black card from counting.
    return np.asarray(np.log((one + 30) / (other + 30)))


def _pixels(length: float) -> int:
    return round(length * ROWS)


def _columns(near: float, far: float) -> slice:
    """Those between two distances beyond the print's end."""
    return slice(_pixels(BESIDE - far), _pixels(BESIDE - near))
