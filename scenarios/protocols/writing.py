"""`aarr show`: any protocol as one commented TOML file that needs no other protocol."""

import re
import tomllib
from collections.abc import MutableMapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.items import AoT, Array, Item, Table

from scenarios.protocols.attached.moving import Move
from scenarios.protocols.draft import Draft, Fields, card_name
from scenarios.protocols.loading import brought_pretraining, pretraining_text, self_contained
from scenarios.protocols.schema import listed
from scenarios.support.files import replacing

GUIDE = """\
# A protocol for aarr. Edit it, preview it with `aarr check FILE`, and run it with `aarr run FILE`.
#
# Each [[phase]] lists the trials of one block. Every comparison takes each place in turn.
#   { relation = "A-B" }                                   each A with the B of its class
#   { relation = "A-B", cue = ["SAME", "OPPOSITE"] }       the same under each cue in [cues]
#   { sample = "A1", correct = "B1", foils = ["B2"] }      one matching problem
#   { sample = "B1", response = "clap", repeat = 2 }       a function
# A "train" phase goes on until criterion = 1.0 of a block is right, for max_blocks = 15 at most.
# A "test" phase is one block without feedback. Every field is in docs/reference/protocols.md.
"""
HISTORY = "# Pretraining: it runs before the phases above, and --no-pretraining leaves it out."
SECTIONS = ("pictures", "cards")  # too long for one line
NAMED = re.compile(r"^[ \t]*pretraining[ \t]*=[ \t]*(\[[^\]]*\])?.*\n?", re.MULTILINE)


def write(draft: Draft, path: Path) -> Path | None:
    """Returns the folder that its files were copied to, if any were."""
    move = Move(draft, path)
    with move.copying(), replacing(path, "wb") as file:
        file.write(to_toml(draft, move).encode(errors="replace"))
    return move.folder if move.copies else None


def to_toml(draft: Draft, move: Move | None = None) -> str:
    """The author's own text and comments, as long as they still say the same."""
    if move and (move.pictures or move.typeface):
        draft = _moved(draft, move)
    if draft.text:
        text = _with_pretraining(draft.text, draft.fields)
        with suppress(tomllib.TOMLDecodeError):
            if self_contained(tomllib.loads(text)) == self_contained(draft.fields):
                return text
    own = {name: value for name, value in draft.fields.items() if name != "pretraining"}
    text = "".join(map(_comment, draft.notes)) + tomlkit.dumps(_table(own))
    return _with_pretraining(text, draft.fields, written=False)


def _moved(draft: Draft, move: Move) -> Draft:
    """With the paths by which its files are reached from the new place."""
    fields = deepcopy(draft.fields)
    _set_paths(fields, move)
    if not draft.text:
        return replace(draft, fields=fields)
    written = tomlkit.parse(draft.text)
    _set_paths(written, move)
    return replace(draft, fields=fields, text=written.as_string())


def _set_paths(fields: MutableMapping[str, Any], move: Move) -> None:
    if move.typeface:
        fields["typeface"] = move.typeface
    for name in list(fields.get("pictures", ())):
        if path := move.pictures.get(card_name(name)):
            fields["pictures"][name] = path


def _with_pretraining(text: str, fields: Fields, written: bool = True) -> str:
    parts = listed(fields.get("pretraining", []))
    if written:
        parts = [part for part in parts if isinstance(part, str)]
    sections = [] if text.startswith(GUIDE) else [GUIDE]
    sections.append(NAMED.sub("", text, count=1) if parts else text)
    # Written out, one that comes with an included scenario would be given twice.
    brought = brought_pretraining(fields)
    sections += [f"{HISTORY}\n{_part(part)}" for part in parts if part not in brought]
    return "\n\n".join(section.strip() for section in sections) + "\n"


def _part(part: str | Fields) -> str:
    if not isinstance(part, str):
        return tomlkit.dumps({"pretraining": _tables([_table(part)])})
    text = re.sub(r"(?m)^(format|title) = .*\n", "", pretraining_text(part))
    return "[[pretraining]]\n" + re.sub(r"(?m)^\[+", r"\g<0>pretraining.", text)


def _table(fields: Fields) -> Table:
    """The experiment or a pretraining: its own fields, and then its phases."""
    table = _pairs(fields, but=("phase", *SECTIONS))
    table.update({name: _pairs(fields[name]) for name in SECTIONS if name in fields})
    table["phase"] = _tables([_phase(phase) for phase in fields["phase"]])
    return table


def _phase(fields: Fields) -> Table:
    table = _pairs(fields, but=("trials",))
    table["trials"] = _array(fields["trials"]).multiline(True)
    return table


def _tables(tables: list[Table]) -> AoT:
    array = tomlkit.aot()
    array.extend(tables)
    return array


def _pairs(fields: Fields, but: tuple[str, ...] = ()) -> Table:
    table = tomlkit.table()
    table.update({name: _inline(value) for name, value in fields.items() if name not in but})
    return table


def _array(values: list[Any]) -> Array:
    array = tomlkit.array()
    array.extend(map(_inline, values))
    return array


def _inline(value: Any) -> Item:
    """On one line. Left to itself, tomlkit gives every table a section of its own."""
    if isinstance(value, list):
        return _array(value)
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.add(tomlkit.ws(" "))  # as in the guide: { a = 1 }
        table.update({name: _inline(inner) for name, inner in value.items()})
        table.add(tomlkit.ws(" "))
        return table
    item: Item = tomlkit.item(value)
    return item


def _comment(note: str) -> str:
    """Escaped as a string is, since a line break would end the comment."""
    return f"# {tomlkit.string(note).as_string()[1:-1]}\n"
