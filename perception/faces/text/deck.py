"""The labels that cards are expected to bear, and the ways in which each may be printed."""

from collections.abc import Collection, Iterator, Sequence

from perception.faces.text.lattice import Lattice
from perception.faces.text.phrases import Phrases
from perception.faces.text.spelling import letters, plain

OTHER_CASE = 5.0  # in a lattice's costs: against a label that is printed in another letter case


class Deck:
    """A `closed` deck has no other cards. An open one only makes its own labels likelier."""

    def __init__(self, labels: Collection[str] = (), closed: bool = True) -> None:
        self.closed = closed and bool(labels)
        self.phrases = Phrases(labels if closed else ())
        self._printings = {label: _printings(label) for label in labels}
        self._spelled = {letters(label).casefold() for label in labels}
        self._index: dict[str, list[str]] = {}
        for label, printings in self._printings.items():
            for printing in printings:
                self._index.setdefault(plain(printing), []).append(label)
        # With these, a line costs about the same however large the deck is.
        self._prefixes = {form[: end + 1] for form in self._index for end in range(len(form))}
        self._by_gap: dict[tuple[str, str], list[str]] = {}
        for label in self._printings:
            for gap in _gaps(letters(label)):
                self._by_gap.setdefault(gap, []).append(letters(label))

    def __bool__(self) -> bool:
        return bool(self._printings)

    def __contains__(self, text: str | None) -> bool:
        return text in self._printings

    def covers(self, text: str) -> bool:
        """Whether the text is one of the labels, but for its case and its spaces."""
        return letters(text).casefold() in self._spelled

    def has_twin(self, printing: str) -> bool:
        """Whether Tesseract would spell two of the labels so, as it does BAR and BÄR."""
        return len(self._index[plain(printing)]) > 1

    def neighbours(self, printing: str) -> list[str]:
        """The labels that differ from it in one glyph, as FAR does from FAP."""
        alike = (label for gap in _gaps(printing) for label in self._by_gap.get(gap, ()))
        return [label for label in alike if label != printing]

    def is_whole(self, text: str) -> bool:
        """Whether the text is a label of a closed deck, and no part of another."""
        own = letters(text).casefold()
        longer = (label for label in self._spelled if label != own and own in label)
        return self.closed and text in self and not any(longer)

    def allowed_by(self, lattices: Sequence[Lattice]) -> Iterator[tuple[str, str, float]]:
        """The labels that some lattice does not rule out: each with a printing and its cost."""
        texts = {text for lattice in lattices for text in lattice.readings(self._prefixes)}
        labels = {label for text in texts for label in self._index.get(text, ())}
        for label in labels:
            for printing, cost in self._printings[label].items():
                if plain(printing) in texts:
                    yield label, printing, cost


def _gaps(text: str) -> list[tuple[str, str]]:
    """What stands before and after each glyph."""
    return [(text[:at], text[at + 1 :]) for at in range(len(text))]


def _printings(label: str) -> dict[str, float]:
    # A code keeps its capitals: in small letters, L4 would look like I4.
    cases = [label.upper()]
    if letters(label).isalpha():
        cases += [label.lower(), label.title()]
    return dict.fromkeys(map(letters, cases), OTHER_CASE) | {letters(label): 0.0}
