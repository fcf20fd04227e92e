"""One person or card under two spellings, such as cat and Cat, and other slips in names."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from scenarios.fitting.reading.cells import fold, is_missing
from scenarios.fitting.reading.choices import Reading
from scenarios.fitting.reading.tables import FILE
from scenarios.support.errors import some


class Spellings:
    """Gives each name the spelling that it had first, unless its fold is among those `apart`."""

    def __init__(self, apart: Collection[str] = ()) -> None:
        self._apart = apart
        self._first: dict[str, str] = {}
        self._changes: dict[str, None] = {}
        self._lines: dict[str, None] = {}

    def first(self, name: str, line: str) -> str:
        if is_missing(name) or fold(name) in self._apart:
            return name
        first = self._first.setdefault(fold(name), name)
        if first != name:
            self._changes[f"{name!r} as {first!r}"] = self._lines[line] = None
        return first

    def notes(self, kind: str) -> list[str]:
        changes, lines = some(list(self._changes)), some(list(self._lines))
        note = f"One {kind} in two spellings is read as one: {changes} ({lines})."
        return [f"{note} If they differ, rename one."] if changes else []


def name_people(reading: Reading) -> None:
    if not reading.columns["participant"]:
        reading.notes.append("No column names the participants, so all rows are one person's.")
        return
    spellings, files = Spellings(), defaultdict[str, dict[str, None]](dict)
    for choice in reading.choices:
        parts = (choice.row[name] for name in reading.columns["participant"])
        choice.person = " ".join(spellings.first(part, choice.line) for part in parts)
        files[choice.person][choice.file] = None
        if not choice.person.strip():
            choice.refuse("the participant is missing")
    reading.notes += spellings.notes("participant")
    reading.notes += [
        f"Participant {person} is read from several files, in the order {some(list(names))}. "
        f"If each is another person's, give --participant {FILE}."
        for person, names in files.items()
        if len(names) > 1 and reading.files
    ]


def name_cards(reading: Reading, roles: Sequence[str]) -> None:
    """Give one spelling to each card on the table, and in the columns of these roles."""
    spellings = Spellings(_told_apart(reading))
    for choice in reading.choices:
        laid = choice.cue, choice.sample, *choice.cards
        choice.cue, choice.sample, *choice.cards = (spellings.first(c, choice.line) for c in laid)
    for role in roles:
        for choice in reading.choices:
            cell = getattr(choice, role)
            setattr(choice, role, "" if is_missing(cell) else spellings.first(cell, choice.line))
    reading.notes += spellings.notes("card")


def note_odd_cards(reading: Reading) -> None:
    """Note the cards that come once or play no part, which may be mistyped or stand for none."""
    lines, active = defaultdict(list), set[str]()
    for choice in reading.choices:
        active |= {choice.cue, choice.sample, choice.right, choice.chosen}
        for card in dict.fromkeys(filter(None, (choice.cue, choice.sample, *choice.cards))):
            lines[card].append(choice.line)
    odd = [card for card in lines if len(lines[card]) == 1 or card not in active]
    if odd:
        found = some([f"{card!r} ({lines[card][0]})" for card in odd], most=5)
        reading.notes.append(
            f"Some cards come only once, or are never right or chosen: {found}. "
            "If one is mistyped or stands for no card, correct it."
        )


def _told_apart(reading: Reading) -> set[str]:
    """Spellings that meet in one trial are different cards, as when A is matched to a."""
    apart: dict[str, str] = {}
    for choice in reading.choices:
        met: dict[str, str] = {}
        for card in (choice.cue, choice.sample, *choice.cards):
            if (other := met.setdefault(fold(card), card)) != card:
                apart.setdefault(fold(card), f"{other!r} and {card!r} ({choice.line})")
    if apart:
        pairs = some(list(apart.values()))
        reading.notes.append(f"These meet in one trial, and so are different cards: {pairs}.")
    return set(apart)
