"""Whether a cell lists several cards or is one: `B1/B2` against `1/3`, and `2,3` against `10,000`.

The cards that stand alone in other cells are the evidence. Whatever they leave open gets a note.
"""

import os
import re
from collections.abc import Collection

from scenarios.protocols.attached import pictures
from scenarios.protocols.draft import Draft
from scenarios.protocols.imported.trial_table.cells import BLANK_WORDS, CODE, DASHES

MARKS = r"[,;|:]|(?<!\b[nN])/|/(?![aA]\b)"  # the stroke of N/A parts nothing
MARKS_AMONG_PATHS = r"[,;|]|:(?![\\/])"
JOINERS = ("or", "and", "vs", "vs.", "versus", "&", "+")
NUMERAL = re.compile(r"\W?(\d+ )?(\d+[/:]\d+|[1-9]\d{0,2}([, ]\d{3})+([.,]\d+)?|0,\d+) ?\W?")
JOINER = "|".join(map(re.escape, JOINERS))
JOINT = re.compile(rf"[,;|:/] ?|^[(\[{{]|(?<= )(?:{JOINER})(?= )")
COMMA = r"(?<!\d),|,(?!\d)"  # one between digits may belong to a number
# Where a cell has the first of a pair, the second parts its cards, and lesser marks are in them.
STRONGEST_FIRST = (
    (r"[;|]", r"[;|]"),
    (f"{COMMA}|/ ", f"{COMMA}|/ "),
    (r"^(?=.* ).*\d[,/:]\d", "$^"),  # no mark, and so spaces
    (",", ","),
)
# The last of a list may hold a joiner (tea, salt and pepper), and 000 is a part of a number.
TORN = re.compile(rf"[,;|][^,;|]*[^,;|\s] (?:{JOINER}) |\d,0\d\d")


def several(cell: str, cards: Collection[str] = (), marks: str = MARKS) -> list[str]:
    """A list in one cell. Spaces part it only where nothing else does, and never known `cards`."""
    if cell in cards:
        return [cell]
    if found := re.fullmatch(r"[(\[{]([^()\[\]{}]+)[)\]}]", cell):
        cell = re.sub(r"""(?<!\w)['"]|['"](?!\w)""", "", found[1])
    *parts, last = map(str.strip, re.split(marks, cell))
    if not parts:
        joined = _at_joiners(last.split(), cards)
        return joined if len(joined) > 1 else last.split()
    words = last.split()
    if len(words) > 1 and last not in cards and _is_joiner(words[0], cards):
        del words[0]  # B1, B2, and B3
    ending = [last] if last in cards else _at_joiners(words, cards)
    return [part for part in (*parts, *ending) if part]


def _is_joiner(word: str, cards: Collection[str]) -> bool:
    return word.lower() in JOINERS and word not in cards


def _at_joiners(words: list[str], cards: Collection[str]) -> list[str]:
    """`B1 or B2`, `big dog and small cat`, and `B1 B2 or B3`."""
    groups: list[list[str]] = [[]]
    for at, word in enumerate(words):
        if 0 < at < len(words) - 1 and _is_joiner(word, cards):
            groups.append([])
        else:
            groups[-1].append(word)
    first, *rest = (" ".join(group) for group in groups)
    is_list = first not in cards and all(CODE.match(word) or word in cards for word in groups[0])
    return [*groups[0], *rest] if rest and is_list else [first, *rest]


class Lists:
    """Parts the cells of one table."""

    def __init__(self, cards: set[str], choices: set[str], foils: set[str], draft: Draft) -> None:
        """`cards` each fill a cell, `choices` are those of them on offer, `foils` whole cells."""
        self._cards, self._draft = cards, draft
        self._spaced = any(" " in card for card in choices)
        self._joints = {joint for card in choices for joint in JOINT.findall(card)}
        self._single_foils = any(several(text) == [text] for text in foils)
        paths = filter(pictures.is_named, cards)
        folders = {path.rpartition("/")[0].casefold() for path in paths}
        self._folders = {folder for folder in folders if not pictures.is_named(folder)}

    def comparisons(self, text: str) -> list[str]:
        parts, is_sure = self._parted(text)
        if not is_sure:
            self._note(text, parts)
        return parts

    def foils(self, text: str) -> list[str]:
        """Foils are parted more warily than comparisons, since no answer confirms the parts."""
        parts, _ = self._parted(text)
        if parts == [text] or all(map(_is_coded, parts)):
            return parts
        joints, known = set(JOINT.findall(text)), list(map(self._is_known, parts))
        # As 1/3 is beside 1/4, but not 1/3, 1/5.
        spaces_fit = self._spaced or " " not in text
        is_like_a_choice = bool(joints) and joints <= self._joints and spaces_fit
        if NUMERAL.fullmatch(text):
            is_one = is_like_a_choice or not all(known)
            is_sure = is_like_a_choice and not all(known)
        elif not joints:  # it has only spaces
            is_one, is_sure = self._spaced and not any(known), all(known)
        else:
            is_plain = [part.strip() for part in re.split(f"[;|]|{COMMA}", text)] == parts
            is_one = is_like_a_choice
            is_sure = not is_one and (all(known) or (is_plain and not self._single_foils))
        parts = [text] if is_one else parts
        if not is_sure:
            self._note(text, parts)
        return parts

    def _parted(self, text: str) -> tuple[list[str], bool]:
        """At every mark, or only at the strongest kind of mark; and whether that is sure."""
        parts = several(text, self._cards)
        if "/" in text:
            paths = several(text, self._cards, MARKS_AMONG_PATHS)
            if any(map(self._is_path, paths)):
                return paths, True
        if parts == [text] or all(map(CODE.fullmatch, parts)):
            return parts, True
        marks = next((marks for sign, marks in STRONGEST_FIRST if re.search(sign, text)), None)
        larger = several(text, self._cards, marks) if marks else parts
        lead = self._longest_known(larger) - self._longest_known(parts)
        if len(larger) > 1 and larger != parts and lead >= 0:
            return larger, lead > 0 or all(map(NUMERAL.fullmatch, set(larger) - set(parts)))
        return parts, all(map(self._is_known, parts)) or not TORN.search(text)

    def _note(self, text: str, parts: list[str]) -> None:
        self._draft.guess(
            "A cell that could be parted in another way is taken as "
            f"{'a list' if len(parts) > 1 else 'one card'}. To be sure, give each card a column "
            "of its own, in two or more such as Foil 1 and Foil 2, or Comp 1 and Comp 2.",
            example=f"{text!r}, read as {' and '.join(map(repr, parts))}",
        )

    def _is_known(self, part: str) -> bool:
        return part in self._cards or _is_coded(part)

    def _longest_known(self, parts: list[str]) -> int:
        return max((len(part) for part in parts if part in self._cards), default=0)

    def _is_path(self, text: str) -> bool:
        """The stroke of pictures/b1.png parts no list, though that of b1.png/b2.png does."""
        folder = text.rpartition("/")[0]
        if not (folder and pictures.is_named(text)):
            return False
        is_known = folder.casefold() in self._folders
        return is_known or os.path.isdir(self._draft.folder / folder)  # noqa: PTH112


def _is_coded(part: str) -> bool:
    """B2, a picture or a blank, which no label is likely to have as a part."""
    is_blank = DASHES.fullmatch(part) or BLANK_WORDS.fullmatch(part)
    return bool(CODE.match(part) or pictures.is_named(part) or is_blank)
