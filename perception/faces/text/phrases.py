"""Know a long label as a whole, as a person does, without proof of each glyph.

A phrase must be printed small to fit its card. Its letters then run together, and Tesseract slips
on one here and there. But so many letters in the right order are no accident.
"""

import re
from collections import Counter
from collections.abc import Collection

from perception.faces.text.spelling import plain

SHORTEST = 10  # letters
MERGED_PER_SLIP = 4  # glyphs that must touch another, for one misread letter to be excused
SLIPS = str.maketrans("ijtf|aceh", "lllllooon")  # letters that differ by a pixel in small print
JOINING_SIGNS = re.compile(r"(?<=[a-z])['-]+(?=[a-z])")


class Phrases:
    """The long labels of a closed deck that have no other label near them."""

    def __init__(self, labels: Collection[str]) -> None:
        # Only what is about as long as a phrase can be near one.
        long = [label for label in labels if len(plain(label)) >= SHORTEST - 1]
        forms = {label: _less_a_letter(_outline(label)) for label in long}
        owners = Counter(form for own in forms.values() for form in own)
        self._by_outline = {
            _outline(label): label
            for label in long
            if len(plain(label)) >= SHORTEST and all(owners[form] == 1 for form in forms[label])
        }

    def find(self, read: str, pieces: int) -> str | None:
        """The label that Tesseract has `read` in a line whose ink falls into so many pieces."""
        if not self._by_outline or not (label := self._by_outline.get(_outline(read))):
            return None
        slips = sum(a != b for a, b in zip(_letters(read), _letters(label), strict=True))
        # Where the glyphs stand apart, another letter means another word. More pieces than glyphs
        # mean ink that was not read.
        merged = len(plain(label)) - pieces
        return label if slips * MERGED_PER_SLIP <= merged else None


def _letters(text: str) -> str:
    return JOINING_SIGNS.sub("", plain(text).lower()).replace("rn", "m")


def _outline(text: str) -> str:
    """The same for all texts that look alike in small print."""
    return _letters(text).translate(SLIPS)


def _less_a_letter(text: str) -> set[str]:
    """Itself, and without each of its letters. Two texts share one if they differ in a letter."""
    return {text, *(text[:at] + text[at + 1 :] for at in range(len(text)))}
