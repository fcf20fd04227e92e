"""How labels are usually spelled, and which characters no reader tells apart."""

import re
import unicodedata
from functools import cache, lru_cache

from perception.faces.text.lattice import CASE_TWINS

CODE = re.compile(r"[A-Z][1-9][0-9]*")
LONG_WORD = re.compile(r"[A-Za-z]{4,}")
ODD_WORD = 9.0  # in a lattice's costs: against a word of none of these forms
WORD_FORMS = [
    (re.compile(r"[A-Z]+[1-9][0-9]*|[A-Z]+|[A-Za-z][a-z]{2,}"), 0.0),
    (re.compile(r"[-+]?(0|[1-9][0-9]*)([.,][0-9]+)?"), 0.0),
    (re.compile(r"[a-z]+|[A-Z]+0[0-9]*"), 2.0),
    (re.compile(r"[A-Z][a-z]|[0-9]+|[a-z]+[0-9]+|[A-Za-z]+([-'][A-Za-z0-9]+)+"), 5.0),
]
ALIKE = ["O0o", "-\u2212\u2013\u2014", "'\u2019", *(c + c.upper() for c in CASE_TWINS if c != "o")]
TYPED = str.maketrans("\u2212\u2013\u2014\u2019", "---'")
UNSTROKED = str.maketrans("øØłŁđĐ", "oOlLdD", "_")


def letters(text: str) -> str:
    return unicodedata.normalize("NFC", "".join(text.split()))


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """The text as Tesseract's English model can know it: no spaces, underscores or accents."""
    parts = unicodedata.normalize("NFD", letters(text).translate(TYPED).translate(UNSTROKED))
    return "".join(part for part in parts if not unicodedata.combining(part))


def is_latin(text: str) -> bool:
    """Whether it has Latin letters or digits, and no letters of another script."""
    bare = plain(text)
    is_foreign = any(c.isalpha() and "LATIN" not in unicodedata.name(c, "") for c in bare)
    return not is_foreign and any(c.isascii() and c.isalnum() for c in bare)


def is_accented(text: str) -> bool:
    return any(map(unicodedata.combining, unicodedata.normalize("NFD", text)))


@cache
def alike(character: str) -> str:
    """The characters that a reader tells from this one only by the words that it knows."""
    if plain(character).lower() in CASE_TWINS and not character.isascii():
        return character.lower() + character.upper()
    return next((group for group in ALIKE if character in group), character)


def customary(text: str) -> str:
    """With typed dashes, and VOX and APPLE for vox and APpLE, which differ only in size."""
    text = text.translate(TYPED)
    small, capitals = set(filter(str.islower, text)), sum(map(str.isupper, text))
    among_capitals = capitals > 1 and small <= set(CASE_TWINS)
    of_one_height = not capitals and small <= set("cosuvwxz")
    return text.upper() if among_capitals or of_one_height else text


def oddness(text: str) -> float:
    """How unlike a card's label the text is: B5 and MAPLE are likelier than 8S and MAPlE."""
    return max(map(_word_oddness, text.split()))


def _word_oddness(word: str) -> float:
    for form, cost in WORD_FORMS:
        if form.fullmatch(plain(word)):
            return cost
    return ODD_WORD
