"""Decide what a line says from several lattices of it, or say why that cannot be told."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from statistics import fmean
from typing import NamedTuple

from perception.lattice import Lattice

# All in the unit of a lattice's costs.
WORST_FIT = 14.0  # no text is reported at a higher cost
OUTSIDE_DECK = 9.0  # against a text that is no label, when labels are known
OTHER_CASE = 5.0  # against a label that is printed in another letter case
DROPPED_GLYPH = 12.0  # against a text with fewer characters than the print has separate shapes
ODD_WORD = 14.0  # against a word of none of these forms:
WORD_FORMS = [
    (re.compile(r"[A-Z]+[1-9][0-9]*"), 0.0),
    (re.compile(r"[A-ZÉ]{3,}|[A-ZÉa-zé][a-zé]{2,}"), 0.0),
    (re.compile(r"[A-Z]{2}|[a-z]{2}|[A-Z]+0[0-9]*"), 4.0),
    (re.compile(r"[A-Z][a-z]|[A-Za-z0-9&]|[1-9][0-9]+"), 7.0),
    (re.compile(r"[a-z]+[0-9]+|[A-Za-zé]+([-'\u2019][A-Za-zé]+)+"), 7.0),
]


class Standard(NamedTuple):
    """What the evidence must reach for a text to be reported."""

    margin: float  # at least this far ahead of every other text
    strain: float  # for a text that is no label: no glyph less legible than this


class Verdict(NamedTuple):
    text: str | None
    doubt: str | None = None


class Candidate(NamedTuple):
    cost: float
    text: str


class Deck:
    """The labels that the cards are expected to bear. It is empty if they are not known."""

    def __init__(self, labels: Collection[str]) -> None:
        self._printings = {label: _printings(label) for label in labels}
        self._folded = {_fold(label) for label in labels}

    def judge(self, lattices: Sequence[Lattice], shapes: int, standard: Standard) -> Verdict:
        """The verdict on a line that has `shapes` separate shapes of ink side by side.

        Every label competes with every other text that the lattices suggest.
        """
        ranked = sorted(
            Candidate(cost + DROPPED_GLYPH * (len(_letters(text)) < shapes), text)
            for cost, text in self._labels(lattices) + self._others(lattices)
        )
        if not ranked or ranked[0].cost >= WORST_FIT + OUTSIDE_DECK:
            return Verdict(None, "its print looks like no text")
        best, *rivals = ranked
        if rivals and rivals[0].cost - best.cost < standard.margin:
            return Verdict(None, f"it could be {best.text!r} or {rivals[0].text!r}")
        legible = _typical([lattice.strain for lattice in lattices]) <= standard.strain
        if self._printings and best.text not in self._printings and legible:
            return Verdict(None, f"{best.text!r} is not in the deck")
        if best.cost < WORST_FIT and (legible or best.text in self._printings):
            return Verdict(best.text)
        return Verdict(None, f"its print is unclear, perhaps {best.text!r}")

    def _labels(self, lattices: Sequence[Lattice]) -> list[Candidate]:
        lengths = {length for lattice in lattices for length in lattice.lengths}
        return [
            Candidate(min(cost + _misfit(form, lattices) for form, cost in forms.items()), label)
            for label, forms in self._printings.items()
            if len(next(iter(forms))) in lengths
        ]

    def _others(self, lattices: Sequence[Lattice]) -> list[Candidate]:
        """The texts that are no label. Those that differ only in case or spacing count as one."""
        prior = OUTSIDE_DECK if self._printings else 0.0
        best: dict[str, Candidate] = {}
        for text in {text for lattice in lattices for text in lattice.spellings}:
            if (key := _fold(text)) not in self._folded:
                spacing = fmean(len(lattice.words) != len(text.split()) for lattice in lattices)
                cost = prior + _oddness(text) + _misfit(_letters(text), lattices) + 3 * spacing
                best[key] = min(Candidate(cost, text), best.get(key, Candidate(cost, text)))
        return list(best.values())


def _letters(text: str) -> str:
    return "".join(text.split())


def _plain(text: str) -> str:
    """The text without spaces or accents: of these, the English model knows only é."""
    return "".join(
        c for c in unicodedata.normalize("NFKD", _letters(text)) if not unicodedata.combining(c)
    )


def _fold(text: str) -> str:
    return _plain(text).casefold()


def _printings(label: str) -> dict[str, float]:
    """The ways in which a label may be printed, its own first, and the cost of each."""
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


def _oddness(text: str) -> float:
    """How unlike a card's label the text is: B5 and MAPLE are likelier than 85 and MAPlE."""
    return max(
        next((cost for form, cost in WORD_FORMS if form.fullmatch(word)), ODD_WORD)
        for word in text.split()
    )
