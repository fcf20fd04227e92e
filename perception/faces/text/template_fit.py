"""Template matching: set a text beside the ink that it was read from, glyph by glyph.

A reader always names some character, be the ink a figure or a letter of another script. This asks
the opposite question: does the ink look like the characters that were named?
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from perception.faces.ink.line import Line
from perception.faces.text.glyphs import Glyph
from perception.faces.text.templates import PLAIN, templates
from perception.geometry import Image, Points

CLOSE, HAIR, NOISE = 0.12, 0.02, 0.03  # losses of likeness
LOSS_SLACK = 0.08  # the loss that makes a text e times less likely
HEIGHT_SLACK, WIDTH_SLACK, STRETCH_SLACK = 0.06, 0.1, 0.2  # how far typefaces and slant go
EXPONENT = 0.45  # what one lacks in size, plus how far it is moved; old-style figures come to less
UNEVEN = 6.0  # the ink that a cut may cross, in line heights, for one line height of misplacing


class TemplateFit(NamedTuple):
    """How well the ink fits the templates of one text.

    A loss of likeness is 0 for a perfect fit, and about 0.1 for another typeface.
    """

    losses: Points
    """Of each glyph against its character."""
    rivals: Points
    """Of each glyph against the character that it is most like."""
    strangers: Points
    """The same, among accented letters, other scripts, symbols, and letters the wrong way round."""
    misfit: float
    """How unlikely the glyphs' shapes and proportions are for this text, as -ln(probability)."""
    glyphs: tuple[Glyph, ...]

    def confirms(self) -> bool:
        """Whether the likeness is so close that no second opinion is needed."""
        close, best = self.losses < CLOSE, self.losses < self.rivals + HAIR
        return bool((close & best).all())

    @property
    def strangeness(self) -> float:
        """How many times nearer to a stranger than to its character the strangest glyph is."""
        return float(((self.losses + NOISE) / (self.strangers + NOISE)).max())


class TemplateFitter:
    """Sets any number of texts beside one line."""

    def __init__(self, line: Line) -> None:
        self._line = line
        self._fits: dict[str, TemplateFit | None] = {}
        self._seen: dict[tuple[int, int], tuple[Glyph, Points, Points, float]] = {}

    def fit(self, letters: str) -> TemplateFit | None:
        """Of a text without spaces. None if one of its characters has no template."""
        if letters not in self._fits:
            self._fits[letters] = self._compare(letters)
        return self._fits[letters]

    def _compare(self, letters: str) -> TemplateFit | None:
        bank = templates()
        if not set(letters) <= bank.index.keys():
            return None
        rows = [bank.index[character] for character in letters]
        widths = bank.metrics[rows, :, 2].mean(axis=1)
        spans = self._line.spans
        if not _suit(spans, widths):
            spans = _cut(self._line.ink, widths)
        glyphs, tables, minima, reversed_losses = zip(*self._look(spans), strict=True)
        by_character = np.array(minima)
        by_typeface = np.array([table[row] for table, row in zip(tables, rows, strict=True)])
        strangers = by_character[:, len(PLAIN) :].min(axis=1)
        misfits = by_typeface.sum(axis=0) / LOSS_SLACK + _misproportion(glyphs, bank.metrics[rows])
        return TemplateFit(
            losses=by_typeface.min(axis=1),
            rivals=np.minimum(by_character.min(axis=1), reversed_losses),
            strangers=np.minimum(strangers, reversed_losses),
            misfit=float(misfits.min()),
            glyphs=glyphs,
        )

    def _look(self, spans: list[tuple[int, int]]) -> list[tuple[Glyph, Points, Points, float]]:
        """The glyph in each span, and its loss by template, by character and if reversed."""
        ink = self._line.ink
        if new := [span for span in spans if span not in self._seen]:
            glyphs = [Glyph.of(ink[:, start:end], len(ink)) for start, end in new]
            losses, reversed_losses = templates().compare(glyphs)
            seen = zip(glyphs, losses, losses.min(axis=2), reversed_losses, strict=True)
            self._seen.update(zip(new, seen, strict=True))
        return [self._seen[span] for span in spans]


def _misproportion(glyphs: tuple[Glyph, ...], due: Points) -> Points:
    """For each typeface. One stretch serves for all the glyphs, as a camera's slant gives it."""
    seen = np.array([glyph[1:] for glyph in glyphs])[:, None]
    top, bottom, width = _scaled(seen)
    due_top, due_bottom, due_width = _scaled(due)
    heights = (_level(top - due_top) ** 2 + _level(bottom - due_bottom) ** 2) / HEIGHT_SLACK**2
    # The added breadth keeps a stroke's weight from counting as a narrow glyph's proportion.
    ratios = np.log((width + 0.2) / (due_width + 0.2))
    stretch = ratios.mean(axis=0)
    widths = (ratios - stretch) ** 2 / WIDTH_SLACK**2
    misfits = (heights + widths).sum(axis=0) + (stretch / STRETCH_SLACK) ** 2
    return np.asarray(misfits / 2)


def is_off_the_line(letters: str, glyphs: tuple[Glyph, ...]) -> bool:
    """Whether a glyph is too small for its character, and is raised or lowered, as in H₂O."""
    bank = templates()
    due = [bank.extents[character] for character in letters]
    due_height = max(bottom for _, bottom in due) - min(top for top, _ in due)
    # Typefaces disagree on where quotes and dashes stand.
    steady = [at for at, character in enumerate(letters) if character.isalnum() or character == "+"]
    errors = []
    for at in steady:
        glyph, (top, bottom) = glyphs[at], (side / due_height for side in due[at])
        size = max(glyph.bottom - glyph.top, HAIR) / (bottom - top)
        errors.append((size, (glyph.top + glyph.bottom - top - bottom) / 2))
    # Each glyph is set against the next, so that the slope of a word does not count.
    return any(
        1 - min(size, next_size) / max(size, next_size) + abs(shift - next_shift) > EXPONENT
        for (size, shift), (next_size, next_shift) in pairwise(errors)
    )


def _level(errors: Points) -> Points:
    """Less the straight line through them, where there are enough to show that a word slopes."""
    if len(errors) < 4:
        return errors
    along = (np.arange(len(errors)) - (len(errors) - 1) / 2)[:, None]
    slope = (along * errors).sum(axis=0) / (along**2).sum()
    return np.asarray(errors - errors.mean(axis=0) - slope * along)


def _scaled(metrics: Points) -> tuple[Points, Points, Points]:
    """Tops, bottoms and widths in a line that runs from 0 at its top to 1 at its bottom."""
    top, bottom, width = metrics.transpose(2, 0, 1)
    highest = top.min(axis=0)
    height = bottom.max(axis=0) - highest
    return (top - highest) / height, (bottom - highest) / height, width / height


def _suit(spans: list[tuple[int, int]], widths: Points) -> bool:
    """Whether each span is one glyph. The count is also right if two touch and one is broken."""
    if len(spans) != len(widths):
        return False
    seen = np.diff(spans).ravel()
    return bool((seen / seen.sum() - widths / widths.sum()).max() < 0.5 / len(widths))


def _cut(ink: Image, widths: Points) -> list[tuple[int, int]]:
    """Part a line into glyphs of about these relative widths, through as little ink as may be."""
    rows, columns = ink.shape
    crossed = np.append(ink.sum(axis=0), 0) / rows
    inked = np.concatenate([[0], np.cumsum(ink.max(axis=0) > 0.35)])
    breadths = (inked[None] - inked[:, None]) / rows  # from each column to each other, less gaps
    costs = np.where(np.arange(columns + 1) == 0, 0, np.inf)
    starts = []
    for width in widths * inked[-1] / rows / widths.sum():
        ways = costs[:, None] + np.where(breadths > 0, UNEVEN * (breadths - width) ** 2, 1e6)
        starts.append(ways.argmin(axis=0))
        costs = ways.min(axis=0) + crossed
    cuts = [columns]
    for start in reversed(starts):
        cuts.insert(0, int(start[cuts[0]]))
    return [(min(start, columns - 1), max(end, start + 1)) for start, end in pairwise(cuts)]
