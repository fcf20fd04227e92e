"""What every kind of file is read into: the fields of the TOML format, not yet validated."""

import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, MutableMapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from scenarios.protocols.attached.pictures import CardFile, Typeface
from scenarios.protocols.attached.reach import Unusable
from scenarios.protocols.plugins import Plugins
from scenarios.protocols.schema import listed
from scenarios.protocols.validation import EntryError
from scenarios.support.errors import ScenarioError
from scenarios.support.own_code import name_of

Fields = dict[str, Any]


@dataclass
class Draft:
    """A protocol's fields as they were read, with notes on how the file was understood."""

    path: Path
    fields: Fields
    text: str | None = None  # the TOML as its author wrote it; empty if it was built in Python
    notes: list[str] = field(default_factory=list)  # how another format was understood
    guesses: list[str] = field(default_factory=list)  # the notes on which `--strict` fails
    lines: dict[tuple[str, int], str] = field(default_factory=dict)  # where each entry stood
    home: Path | None = None  # where its paths start, if not beside its file
    named: dict[str, list[str]] = field(default_factory=dict)  # where a card's picture may lie
    pictures: dict[str, CardFile] = field(default_factory=dict)  # by card, once they are read
    unshown: dict[str, Unusable] = field(default_factory=dict)  # the rest of `[pictures]`
    sounds: dict[str, CardFile] = field(default_factory=dict)  # by the path that was typed
    typeface: Typeface | None = None
    plugins: Plugins = field(default_factory=Plugins)
    origin: tuple[str, ...] = ()  # the words by which `aarr run` is told of it
    name: str = ""  # by default, that of its file
    is_deck: bool = False  # whether its file has pictures and no trials
    _said: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.name = self.name or (
            self.path.resolve().name if self.path.is_dir() else self.path.stem
        )

    @property
    def folder(self) -> Path:
        return self.home or self.path.parent

    def with_fixed_foils(self) -> "Draft":
        return replace(self, fields=self.fields | {"vary_foils": False})

    def with_plugins(self, given: Sequence[object]) -> "Draft":
        """`given` has classes, their objects, and files that define them."""
        files = (each if isinstance(each, str | Path) else f"{name_of(each)}.py" for each in given)
        origin = *self.origin, *(f"--plugin={file}" for file in files)
        return replace(self, plugins=self.plugins.plus(given), origin=origin)

    def note(self, note: str, example: str = "") -> bool:
        """Say this once, with its first example. The result tells whether it was new."""
        if note in self._said:
            return False
        self._said.add(note)
        self.notes.append(f"{note} See {example}." if example else note)
        return True

    def guess(self, note: str, example: str = "") -> None:
        """Note something that was assumed or left out, and that the author may not have meant."""
        if self.note(note, example):
            self.guesses.append(self.notes[-1])

    def brief(self, where: str) -> str:
        """A row's line, without the file."""
        return where.removeprefix(f"{self.path}: ")

    def add_phase(self, settings: Fields, entries: list[tuple[str, Fields]]) -> None:
        """Append a phase, whose entries each come with their file and line."""
        self.fields.setdefault("phase", []).append(settings | {"trials": [e for _, e in entries]})
        for number, (line, _) in enumerate(entries, 1):
            self.lines[settings["name"], number] = line

    def blame(self, error: ScenarioError) -> ScenarioError:
        """The fault, with its file and line."""
        if isinstance(error, EntryError) and error.entry in self.lines:
            return ScenarioError(f"{self.lines[error.entry]}: {error.fault}")
        return ScenarioError(f"{self.path}: {error}")


def sounding(fields: Mapping[str, Any]) -> Iterator[MutableMapping[str, Any]]:
    """The items of `[cards]` that name a sound, also in a pretraining. Nothing is validated yet."""
    for part in (fields, *listed(fields.get("pretraining", []))):
        cards = part.get("cards") if isinstance(part, Mapping) else None
        for card in cards.values() if isinstance(cards, Mapping) else ():
            if isinstance(card, MutableMapping) and "sound" in card:
                yield card


def card_name(written: str) -> str:
    """The name with its spaces and accents in the form that validation gives them."""
    return unicodedata.normalize("NFC", " ".join(written.split()))


class Names:
    """Tells phases of one name apart: `review`, `review (2)`."""

    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()

    def unique(self, name: str) -> str:
        self._uses[name] += 1
        return name if self._uses[name] == 1 else self.unique(f"{name} ({self._uses[name]})")
