"""Labels as a camera sees them: which are unreadable or alike, and short ones for files."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from itertools import count
from pathlib import PureWindowsPath
from string import digits

from scenarios.protocols.model import Stimulus

LONGEST = 24  # on one line of a card; more is wrapped, and known by its face
PLAIN = re.compile(r"(?=.{1,16}$)[A-Za-z0-9]+( [A-Za-z0-9]+)*")
LOOKALIKES = str.maketrans("01i|582øłđ", "olllsbzold", " _")
SIGNS = "-+\u2212"
PUNCTUATION = " .,:;!?'\u2019-\u2212+/&()%_"


def is_plain(stimulus: Stimulus, texts: Collection[str] = ()) -> bool:
    """Whether it is a colour, or one label without accents. Any other is known by its face.

    The cards of `texts` say something other than their names.
    """
    unaccented = all(c.isascii() or c in PUNCTUATION for c in stimulus.name)
    return stimulus.sensor == "color" or (is_for_ocr(stimulus, texts) and unaccented)


def is_for_ocr(stimulus: Stimulus, texts: Collection[str]) -> bool:
    """Whether it is one label on white that OCR can spell, in whatever typeface."""
    is_label = stimulus.sensor == "ocr" and not (stimulus.parts or stimulus.ground)
    return is_label and stimulus.name not in texts and is_spelled(stimulus.name)


def is_spelled(label: str) -> bool:
    """Whether OCR can spell it."""
    usual = all(c in PUNCTUATION or c in digits or _is_latin(c) for c in label)
    lone_accent = len(label) == 1 and not label.isascii()
    has_letters = any(character.isalnum() for character in label)
    return usual and has_letters and not lone_accent and len(label) <= LONGEST


def _is_latin(character: str) -> bool:
    return character.isalpha() and unicodedata.name(character, "").startswith("LATIN")


def shape(label: str) -> str:
    """The same for two labels that OCR is apt to confuse."""
    return _unaccented(label).casefold().translate(LOOKALIKES).replace("rn", "m").replace("vv", "w")


def for_files(files: Iterable[str]) -> dict[str, str]:
    """A label for each file: its stem where that reads well and is its own, or else a code."""
    labels: dict[str, str] = {}
    taken: set[str] = set()
    codes = (f"P{number}" for number in count(1))
    names = list(dict.fromkeys(files))
    for file in names:
        path = PureWindowsPath(file)  # which takes either slash
        for text in (path.stem, path.name):
            label = re.sub(r"[\s_.-]+", " ", _unaccented(text)).strip()
            if PLAIN.fullmatch(label) and shape(label) not in taken:
                labels[file] = label
                taken.add(shape(label))
                break
    free = (code for code in codes if shape(code) not in taken)
    return {file: labels.get(file) or next(free) for file in names}


def _unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
