"""What Tesseract saw in a line: for each glyph, the characters it might be, and their costs.

A cost is about -5 ln(probability): a difference of 5 is odds of e to 1.
"""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from functools import cached_property
from xml.etree import ElementTree

Choices = dict[str, float]  # the characters that one glyph might be, with their costs

RULED_OUT = 30.0  # the cost of a text for which a lattice has no support at all
NAT = 5.0  # the cost of odds of e to 1
TWIN_COST = 3.0
SPECK_COST = 3.0
ECHO_COST = 3.0
BEAM = 10  # spellings kept from one lattice

CASE_TWINS = "cjkopsuvwxyz"  # small letters that differ from their capitals in little but size
# What a glyph read as the key may just as well be, because common typefaces draw them alike.
TWINS = {"l": "1I", "I": "l1", "i": "I", "|": "Il1", "0": "O", "O": "0o", "$": "S", "é": "e"}
TWINS |= {c: c.swapcase() for c in CASE_TWINS + "CKPSUVWXZ"}
TWINS |= {"B": "ß", "f": "ß", "\u2014": "-", "\u2019": "'"}
ECHOES = str.maketrans("05", "OS")
SPECKS = set(".,:;'`\"-_~°\u2018\u2019\u201c\u201d\u2014")


@dataclass(frozen=True, eq=False)
class Lattice:
    """One reading of a line: its words, and the choices for each of their glyphs."""

    words: list[list[Choices]]

    @classmethod
    def joined(cls, parts: list["Lattice"]) -> "Lattice":
        """The lattice of a line that was read in parts."""
        if len(parts) == 1:
            return parts[0]
        glyphs = [
            glyph
            for part in parts
            for word in part.words
            for glyph in _without_echoes(word, exact=True)
        ]
        return cls([glyphs] if glyphs else [])

    @property
    def text(self) -> str:
        """The likeliest character of each glyph."""
        return " ".join("".join(map(_best, word)) for word in self.words)

    def cost(self, letters: str) -> float:
        """How much worse than the best reading this text, without spaces, explains the glyphs."""
        cost = RULED_OUT
        for glyphs, penalty in self._by_length.get(len(letters), ()):
            costs = (glyph.get(c, RULED_OUT) for glyph, c in zip(glyphs, letters, strict=True))
            cost = min(cost, penalty + sum(costs))
        return cost

    def readings(self, prefixes: Container[str]) -> Iterator[str]:
        """Every text, without spaces, that is not ruled out and is spelled through `prefixes`."""
        for parses in self._by_length.values():
            for glyphs, penalty in parses:
                costs = {"": penalty}
                for glyph in glyphs:
                    costs = _extended(costs, glyph, prefixes)
                yield from costs

    @cached_property
    def spellings(self) -> set[str]:
        """The likeliest texts."""
        texts: set[str] = set()
        for words, _ in self._parses:
            beam = [(0.0, "")]
            for word in words:
                for glyph in word:
                    grown = (
                        (cost + more, text + character)
                        for cost, text in beam
                        for character, more in glyph.items()
                    )
                    beam = sorted(pair for pair in grown if pair[0] < RULED_OUT)[:BEAM]
                beam = [(cost, text + " ") for cost, text in beam]
            texts.update(text.strip() for _, text in beam if text)
        return texts

    @cached_property
    def _parses(self) -> list[tuple[list[list[Choices]], float]]:
        """The glyphs as read, and without those that Tesseract is prone to invent."""
        words = [[_relative(glyph) for glyph in word] for word in self.words]
        parses = [(words, 0.0)]
        for tidy, cost in ((_without_specks, SPECK_COST), (_without_echoes, ECHO_COST)):
            words, penalty = parses[-1]
            tidied = [word for word in map(tidy, words) if word]
            if tidied != words:
                parses.append((tidied, penalty + cost))
        return parses

    @cached_property
    def _by_length(self) -> dict[int, list[tuple[list[Choices], float]]]:
        by_length: dict[int, list[tuple[list[Choices], float]]] = {}
        for words, penalty in self._parses:
            glyphs = [glyph for word in words for glyph in word]
            by_length.setdefault(len(glyphs), []).append((glyphs, penalty))
        return by_length


def parse_hocr(page: ElementTree.Element) -> Lattice:
    """The lattice in one page of hOCR that was written with `lstm_choice_mode=2`."""
    words = []
    for word in page.iterfind(".//*[@class='ocrx_word']"):
        choices = [{c.text or " ": _cost(c) for c in glyph} for glyph in word if len(glyph)]
        # The gap before a word is listed among its glyphs.
        glyphs = [
            {c: cost for c, cost in glyph.items() if c != " "}
            for glyph in choices
            if _best(glyph) != " "
        ]
        if glyphs:
            words.append(glyphs)
    return Lattice(words)


def _extended(
    costs: dict[str, float], glyph: Choices, prefixes: Container[str]
) -> dict[str, float]:
    """The texts so far and their costs, each with every character that may come next."""
    longer = {}
    for text, cost in costs.items():
        for character, more in glyph.items():
            if cost + more < RULED_OUT and text + character in prefixes:
                longer[text + character] = cost + more
    return longer


def _cost(choice: ElementTree.Element) -> float:
    return 100 - float(choice.attrib["title"].removeprefix("x_confs"))


def _best(glyph: Choices) -> str:
    return min(glyph, key=glyph.__getitem__)


def _relative(glyph: Choices) -> Choices:
    least = min(glyph.values())
    costs = {c: cost - least for c, cost in glyph.items()}
    for c, cost in glyph.items():
        for twin in TWINS.get(c, ""):
            costs[twin] = min(costs.get(twin, RULED_OUT), cost - least + TWIN_COST)
    return costs


def _without_specks(word: list[Choices]) -> list[Choices]:
    return [glyph for glyph in word if _best(glyph) not in SPECKS]


def _without_echoes(word: list[Choices], exact: bool = False) -> list[Choices]:
    """One glyph may come out as two characters: Ww3, O05, and on its own even WW (`exact`)."""
    kept = word[:1]
    for glyph in word[1:]:
        last, this = _best(kept[-1]), _best(glyph)
        look_alike = last.upper().translate(ECHOES) == this.upper().translate(ECHOES)
        if look_alike and (exact or last != this):
            both = [*kept[-1].items(), *glyph.items()]
            kept[-1] = dict(sorted(both, key=lambda choice: -choice[1]))
        else:
            kept.append(glyph)
    return kept
