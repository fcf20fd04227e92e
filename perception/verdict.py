"""Decide what a line says from several lattices of it, or say why that cannot be told."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from statistics import fmean
from typing import NamedTuple

from perception.lattice import CASE_TWINS, TWIN_COST, Lattice
from perception.lexicon import is_english
from perception.line import Line

# All in the unit of a lattice's costs.
NO_TEXT = 27.0  # at this cost, a text is not even worth naming in a doubt
OUTSIDE_DECK = 9.0  # against a text that is no label, when labels are known
OTHER_CASE = 5.0  # against a label that is printed in another letter case
DROPPED_GLYPH = 12.0  # against a text with fewer characters than the print has separate shapes
ADDED_GLYPH = 4.0  # and with more, which is less telling because glyphs may touch
UNLEVEL = 12.0  # against a text of tall and short letters, when the print is of one height
ALL_SHORT = 8.0  # and against one of short letters only, for which blurred capitals are taken
SHORT_LETTERS = set("acegmnopqrsuvwxyz")
OUT_OF_STYLE = 14.0  # against any other text, on a board of English words in capitals
CAPITALS = re.compile(r"[A-ZÉ]{3,}([ -][A-ZÉ]{2,})*")
ODD_WORD = 14.0  # against a word of none of these forms:
WORD_FORMS = [
    (re.compile(r"[A-Z]+[1-9][0-9]*"), 0.0),
    (re.compile(r"[A-ZÉ]{3,}|[A-ZÉa-zé][a-zé]{2,}"), 0.0),
    (re.compile(r"[A-Z]{2}|[a-z]{2}|[A-Z]+0[0-9]*"), 4.0),
    (re.compile(r"[A-Z][a-z]|[A-Za-z0-9&]|[1-9][0-9]+"), 7.0),
    (re.compile(r"[a-z]+[0-9]+|[A-Za-zé]+([-_'\u2019][A-Za-zé0-9]+)+"), 7.0),
]
UNKNOWN = "is not in the deck"


class Standard(NamedTuple):
    """What the evidence must reach for a text to be reported."""

    cost: float  # less than this
    margin: float  # at least this far ahead of every other text
    strain: float  # for a text that is no label: no glyph less legible than this


class Verdict(NamedTuple):
    text: str | None
    doubt: str | None = None

    @property
    def legible(self) -> bool:
        """Whether the print was read, be it a label or not."""
        return bool(self.text or (self.doubt or "").endswith(UNKNOWN))

    @classmethod
    def unclear(cls, guess: str) -> "Verdict":
        return cls(None, f"its print is unclear, perhaps {guess!r}")


class Candidate(NamedTuple):
    cost: float
    text: str


class Deck:
    """The labels that the cards are expected to bear. It is empty if they are not known."""

    def __init__(self, labels: Collection[str]) -> None:
        self._printings = {label: _printings(label) for label in labels}
        self._folded = {_fold(label) for label in labels}
        self.accented = any(
            map(unicodedata.combining, unicodedata.normalize("NFD", "".join(labels)))
        )
        self._index: dict[str, list[str]] = {}
        for label, forms in self._printings.items():
            for form in forms:
                self._index.setdefault(form, []).append(label)
        # With these, a line costs about the same however large the deck is.
        self._prefixes = {form[: end + 1] for form in self._index for end in range(len(form))}

    def __contains__(self, text: str | None) -> bool:
        return text in self._printings

    def judge(
        self, line: Line, lattices: Sequence[Lattice], standard: Standard, board: bool = False
    ) -> Verdict:
        """The verdict on a line.

        Every label competes with every other text that the lattices suggest. On a `board`,
        English words in capitals are expected.
        """
        ranked = sorted(
            Candidate(cost + _miscount(text, line), text)
            for cost, text in self._labels(lattices) + self._others(line, lattices, board)
        )
        if not ranked or ranked[0].cost >= NO_TEXT:
            return Verdict(None, "its print looks like no text")
        best, *rivals = ranked
        if rivals and rivals[0].cost - best.cost < standard.margin:
            return Verdict(None, f"it could be {best.text!r} or {rivals[0].text!r}")
        unclear = Verdict.unclear(best.text)
        if best.text in self:
            return Verdict(best.text) if best.cost < standard.cost else unclear
        strain = _typical([lattice.strain for lattice in lattices])
        if strain > standard.strain or len(_letters(best.text)) < line.shapes:
            return unclear
        if self._printings:
            return Verdict(None, f"{best.text!r} {UNKNOWN}")
        return Verdict(_cased(best.text, line)) if best.cost < standard.cost else unclear

    def _labels(self, lattices: Sequence[Lattice]) -> list[Candidate]:
        texts = {text for lattice in lattices for text in lattice.readings(self._prefixes)}
        return [
            Candidate(
                min(c + _misfit(form, lattices) for form, c in self._printings[label].items()),
                label,
            )
            for label in {label for text in texts for label in self._index.get(text, ())}
        ]

    def _others(self, line: Line, lattices: Sequence[Lattice], board: bool) -> list[Candidate]:
        """The texts that are no label. Those that differ only in case or spacing count as one."""
        prior = OUTSIDE_DECK if self._printings else 0.0
        best: dict[str, Candidate] = {}
        texts = {text for lattice in lattices for text in lattice.spellings}
        for text in texts | {text.upper() for text in texts if line.level}:
            if (key := _fold(text)) not in self._folded and any(map(str.isalnum, key)):
                spacing = fmean(len(lattice.words) != len(text.split()) for lattice in lattices)
                cost = prior + _oddness(text) + _misfit(_letters(text), lattices) + 3 * spacing
                cost += _misshape(text, line)
                cost += OUT_OF_STYLE if board and not is_board_word(text) else 0
                best[key] = min(Candidate(cost, text), best.get(key, Candidate(cost, text)))
        return list(best.values())


def is_board_word(text: str) -> bool:
    return bool(CAPITALS.fullmatch(text)) and is_english(text)


def _letters(text: str) -> str:
    return "".join(text.split())


def _plain(text: str) -> str:
    """The text without spaces, underscores and accents, which Tesseract is apt to miss."""
    return "".join(
        c
        for c in unicodedata.normalize("NFKD", _letters(text).replace("_", ""))
        if not unicodedata.combining(c)
    )


def _fold(text: str) -> str:
    return _plain(text).casefold()


def _printings(label: str) -> dict[str, float]:
    """The ways in which a label may be printed, and the cost of each."""
    # A code keeps its capitals: in small letters, L4 would look like I4.
    cases = [label.upper(), *([label.lower(), label.title()] if _letters(label).isalpha() else [])]
    own = _plain(label)
    return {own: 0.0} | {_plain(case): OTHER_CASE for case in cases if _plain(case) != own}


def _typical(costs: list[float]) -> float:
    """The mean without the worst third: any one picture of a line may trip Tesseract up."""
    kept = sorted(costs)[: len(costs) - len(costs) // 3]
    return sum(kept) / len(kept)


def _misfit(letters: str, lattices: Sequence[Lattice]) -> float:
    return _typical([lattice.cost(letters) for lattice in lattices])


def _miscount(text: str, line: Line) -> float:
    surplus = len(_letters(text)) - line.shapes
    return ADDED_GLYPH if surplus > 0 else DROPPED_GLYPH if surplus < 0 else 0.0


def _misshape(text: str, line: Line) -> float:
    """How ill the heights of the text's letters suit those of the print."""
    if text.isupper() and _has_only_twins(text) and not line.even:
        return TWIN_COST + 1
    # A t is short in some typefaces and tall in others.
    short = [c in SHORT_LETTERS for c in _letters(_cased(text, line)) if c != "t"]
    if not line.level or 4 * sum(short) <= len(short):
        return 0.0
    return ALL_SHORT if all(short) else UNLEVEL


def _cased(text: str, line: Line) -> str:
    """Tesseract cannot tell VOX from vox, and print of one height is likelier to be capitals."""
    return text.upper() if line.even and _has_only_twins(text) else text


def _has_only_twins(text: str) -> bool:
    return set(text.lower()) <= set(CASE_TWINS)


def _oddness(text: str) -> float:
    """How unlike a card's label the text is: B5 and MAPLE are likelier than 85 and MAPlE."""
    return max(
        next((cost for form, cost in WORD_FORMS if form.fullmatch(word)), ODD_WORD)
        for word in text.split()
    )
