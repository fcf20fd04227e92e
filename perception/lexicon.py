"""The English words that come with Tesseract's model, looked up in its own word graph."""

import struct
from functools import cache

from perception.engines import english_data

WORD_GRAPH, ALPHABET = 19, 21  # parts of a .traineddata file
LAST_EDGE, WORD_END = 1, 4  # flags of an edge
FLAG_BITS = 3


class Lexicon:
    """A graph of words. An edge packs its letter, its flags and the first edge that follows it."""

    def __init__(self, model: bytes) -> None:
        (parts,) = struct.unpack_from("<i", model)
        starts = struct.unpack_from(f"<{parts}q", model, 4)
        _, letters, edges = struct.unpack_from("<hii", model, starts[WORD_GRAPH])
        first = starts[WORD_GRAPH] + struct.calcsize("<hii")
        self._edges = memoryview(model)[first : first + 8 * edges].cast("Q")
        self._letter_bits: int = letters.bit_length()
        lines = model[starts[ALPHABET] :].split(b"\n", letters + 1)[1:-1]
        self._codes = {line.split()[0].decode(): code for code, line in enumerate(lines)}

    def __contains__(self, word: str) -> bool:
        edge: int | None = None
        for letter in word:
            node = 0 if edge is None else edge >> self._letter_bits + FLAG_BITS
            if (edge is not None and not node) or (edge := self._edge(node, letter)) is None:
                return False
        return edge is not None and bool(edge >> self._letter_bits & WORD_END)

    def _edge(self, node: int, letter: str) -> int | None:
        for edge in self._edges[node:]:
            if edge % (1 << self._letter_bits) == self._codes.get(letter):
                return edge
            if edge >> self._letter_bits & LAST_EDGE:
                break
        return None


def is_english(text: str) -> bool:
    """Whether every word is in the lexicon, in small letters or as a name."""
    lexicon = _english()
    return lexicon is not None and all(
        word.lower() in lexicon or word.title() in lexicon for word in text.split()
    )


@cache
def _english() -> Lexicon | None:
    folder = english_data()
    return Lexicon((folder / "eng.traineddata").read_bytes()) if folder else None
