"""Slips that leave a table valid and make it another experiment. Each gets a note."""

import re
from collections import defaultdict
from difflib import SequenceMatcher
from itertools import groupby, pairwise, zip_longest

from scenarios.protocols.draft import Draft
from scenarios.protocols.imported.sheets.sheet import key
from scenarios.protocols.imported.trial_table.cells import CODE
from scenarios.protocols.imported.trial_table.lists import several
from scenarios.protocols.imported.trial_table.rows import Row

FILLERS = {"0", "x", "X", "?"}  # which some type into a cell that they do not need
NEAR_MISS = 0.8
LEVELLED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")  # B₁ may be B1, but 2³ is not 23


def look_for(rows: list[Row], draft: Draft) -> None:
    _in_cards(rows, draft)
    _in_phases(rows, draft)
    for _, phase in groupby(rows, lambda row: row.cells["phase"]):
        _in_blanks(list(phase), draft)


def _in_cards(rows: list[Row], draft: Draft) -> None:
    meant = {row.cells[role] for row in rows for role in ("sample", "correct") if role in row.cells}
    cards = sorted(meant.union(*(row.cards() for row in rows)))
    spellings = defaultdict(list)
    for card in cards:
        spellings[card.translate(LEVELLED).casefold().replace(" ", "")].append(card)
        parts = several(card)
        if len(parts) > 1 and all(map(CODE.fullmatch, parts)):
            draft.guess(
                "A cell that seems to list cards is taken as one card. Give each trial a row.",
                example=repr(card),
            )
        if card in FILLERS and card not in meant:
            draft.guess(f"{card!r} is taken as a card. If it stands for none, empty its cell.")
    for alike in spellings.values():
        if len(alike) > 1:
            both = " and ".join(map(repr, alike))
            draft.guess(f"{both} are taken as different cards. If they are one, spell them alike.")


def _in_phases(rows: list[Row], draft: Draft) -> None:
    for above, below in pairwise(row.cells["phase"] for row in rows):
        if above.casefold() != below.casefold() and _is_slip(above, below):
            draft.guess(
                f"{above!r} and {below!r} are taken as different phases. "
                "If they are one, spell them alike."
            )


def _is_slip(one: str, other: str) -> bool:
    """`learn.` or `lern` for `learn`, but not `set AC` for `set AB`, or `retest` for `test`."""
    if key(one) == key(other):
        return re.findall("[<>=+]", one) == re.findall("[<>=+]", other)
    pairs = zip_longest(one.split(), other.split(), fillvalue="")
    differing = [sorted(pair, key=len) for pair in pairs if key(pair[0]) != key(pair[1])]
    if len(differing) != 1:
        return False
    shorter, longer = map(key, differing[0])
    is_prefixed = longer.endswith(shorter)
    are_words = shorter.isalpha() and longer.isalpha() and len(shorter) > 3
    likeness = SequenceMatcher(None, shorter[:100], longer[:100]).ratio()
    return are_words and not is_prefixed and likeness >= NEAR_MISS


def _in_blanks(phase: list[Row], draft: Draft) -> None:
    for above, row in pairwise(phase):
        if "sample" in above.cells and "sample" not in row.cells:
            draft.guess(
                "A row without a sample follows one that has one, and is shown without. "
                "If the cells were merged, fill in each.",
                example=draft.brief(row.where),
            )
    # A setting is given once for a phase, but ticks are given row by row.
    ticked = [row for row in phase if row.cells.get("feedback") == 1]
    blank = [row for row in phase if row.cells.keys().isdisjoint({"feedback", "kind", "probe"})]
    if len(ticked) > 1 and blank:
        draft.guess(
            "A row whose feedback is blank gets it like the rest of its phase. "
            "If it is to have none, write no.",
            example=draft.brief(blank[0].where),
        )
