"""The file of one block: a trial in each row, with its pictures, sounds and consequences."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from scenarios.protocols.entries import repeated
from scenarios.protocols.imported.sheets.sheet import Sheet, key
from scenarios.protocols.places import COMPARISONS
from scenarios.support.errors import ScenarioError, located, suggest

REQUIRED = ("sample", "comp", "correct_comp")
REWARDS, PUNISHERS = ("img_right", "sound_right"), ("img_wrong", "sound_wrong")
TIMES = ("time_right", "time_wrong")
COLUMNS = {key(name): name for name in (*REQUIRED, "sample_sound", *REWARDS, *PUNISHERS, *TIMES)}
NO_FILE = ("", "n", "N")
TIME_OUT = (
    "Where right and wrong choices differ only in how long the pause after them is, "
    "they are taken to have no consequence."
)
NOT_SHOWN = "A correct_comp that is not in comp is left out."

Files = tuple[str, ...]  # the names in one cell
Cells = dict[str, Files]  # of a row, by column


@dataclass(frozen=True)
class BlockRow:
    """One trial. Its stimuli are the names of files."""

    where: str
    above: Files  # the sample, and then its cue
    right: Files
    foils: Files
    rewarded: bool
    punished: bool
    guesses: tuple[str, ...]

    @property
    def comparisons(self) -> Files:
        return self.right + self.foils


def is_block(sheet: Sheet) -> bool:
    return any(key(name) in map(key, sheet.header) for name in ("sample_sound", *REWARDS))


def column(heading: str) -> str | None:
    return COLUMNS.get(key(heading))


def guesses_about(sheet: Sheet) -> list[str]:
    unused = [heading for heading in sheet.header if heading and not column(heading)]
    return [*sheet.guesses, *(f"The column {heading!r} is not used." for heading in unused)]


def read_rows(sheet: Sheet) -> list[BlockRow]:
    names = [column(heading) or "" for heading in sheet.header]
    with located(sheet.at(sheet.header_line)):
        strange = [key(heading) for heading in sheet.header if not column(heading)]
        for name in COLUMNS.values():
            is_misspelt = get_close_matches(key(name), strange, cutoff=0.85)
            if name not in names and (name in REQUIRED or is_misspelt):
                raise ScenarioError(f"has no column {name!r}; add it, or correct its spelling")
        if not sheet.rows:
            raise ScenarioError("has no trials under it; add rows")
    table = [dict(zip(names, map(_files, texts), strict=True)) for _, texts in sheet.rows]
    samples = [(cells["sample"], cells.get("sample_sound", ())) for cells in table]
    rows = []
    for (line, _), above, cells in zip(sheet.rows, cards_above(samples), table, strict=True):
        with located(sheet.at(line)):
            rows.append(_row(sheet.at(line), above, cells))
    return rows


def cards_above(samples: Sequence[tuple[Files, Files]]) -> Iterator[Files]:
    """The sample and then the cue of each trial, from its pictures and its sounds.

    A sound takes the place of the one picture that is clicked to play it. If it is heard with
    several pictures, it is their cue.
    """
    heard_with = defaultdict(set)
    for pictures, sounds in samples:
        heard_with[sounds].add(pictures[:1])
    for pictures, sounds in samples:
        is_placeholder = sounds and len(heard_with[sounds]) == 1
        yield sounds + pictures[1:] if is_placeholder else pictures + sounds


def _row(where: str, above: Files, cells: Cells) -> BlockRow:
    """What follows both choices alike teaches nothing, and so is no consequence."""
    if len(above) > 2:
        raise ScenarioError("sample: the table has room for a sample and one cue; remove the rest")
    right, foils = _comparisons(cells)
    time_right, time_wrong = (_seconds(cells, name) for name in TIMES)
    after_right = _shown(cells, REWARDS) if time_right != 0 else set()
    after_wrong = _shown(cells, PUNISHERS) if time_wrong != 0 else set()
    guesses = []
    if after_right == after_wrong and time_right != time_wrong:
        guesses.append(TIME_OUT)
    if set(cells["correct_comp"]) != set(right):
        guesses.append(NOT_SHOWN)
    rewarded, punished = bool(after_right - after_wrong), bool(after_wrong - after_right)
    return BlockRow(where, above, right, foils, rewarded, punished, tuple(guesses))


def _shown(cells: Cells, names: tuple[str, ...]) -> set[str]:
    return {file.casefold() for name in names for file in cells.get(name, ())}


def _seconds(cells: Cells, name: str) -> float | None:
    """For how long a consequence is presented. At 0, PyMTS neither shows nor plays it."""
    if not (text := ":".join(cells.get(name, ()))):
        return None
    if not re.fullmatch(r"-?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", text):
        raise ScenarioError(f"{name}: {text!r} should be a number of seconds")
    return max(float(text.replace(",", ".")), 0)


def _files(cell: str) -> Files:
    names = (part.strip() for part in cell.split(":"))
    return tuple(name for name in names if name not in NO_FILE)


def _comparisons(cells: Cells) -> tuple[Files, Files]:
    """Those that are right, and the others."""
    cards, correct = cells["comp"], cells["correct_comp"]
    if not 1 <= len(cards) <= max(COMPARISONS):
        raise ScenarioError(
            f"comp: has {len(cards)} comparisons; list 1 to {max(COMPARISONS)}, with : between"
        )
    if twice := repeated(cards):
        raise ScenarioError(f"comp: {twice} is there twice; remove one")
    if not (right := set(cards) & set(correct)):
        named = ":".join(correct)
        raise ScenarioError(f"correct_comp: {named!r} is not in comp; {suggest(named, cards)}")
    return tuple(sorted(right)), tuple(sorted(set(cards) - right))


def trains(rows: list[BlockRow]) -> bool:
    return any(row.rewarded or row.punished for row in rows)
