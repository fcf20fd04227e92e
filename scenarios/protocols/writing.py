"""`aarr show`: any protocol as one commented TOML file that needs no other protocol."""

import re
import shutil
import tomllib
from collections.abc import Iterator, MutableMapping
from contextlib import ExitStack, suppress
from copy import deepcopy
from dataclasses import replace
from itertools import chain, count
from pathlib import Path
from typing import Any

import tomlkit

from scenarios.protocols.attached.reach import real
from scenarios.protocols.draft import Draft, Fields, card_name, sounding
from scenarios.protocols.loading import brought_pretraining, pretraining_text, self_contained
from scenarios.protocols.schema import ADULT, listed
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
SECTIONS = ("sets", "pictures", "cards")  # too long for one line
NAMED = re.compile(r"^[ \t]*pretraining[ \t]*=[ \t]*(\[[^\]]*\])?.*\n?", re.MULTILINE)


def write(draft: Draft, path: Path) -> Path | None:
    """Files outside the new protocol's folder are copied beside it. Returns where, if any were."""
    home = real(path.parent)
    folders = _numbered(path.with_name(f"{path.stem}-files"))
    folder = next(each for each in folders if not (each.exists() or each.is_symlink()))
    copies: dict[Path, str] = {}  # the name of each copy, by its original

    def reached(file: Path) -> str:
        if file.is_relative_to(home):
            return file.relative_to(home).as_posix()
        if file not in copies:
            taken = {name.casefold() for name in copies.values()}
            names = (each.name for each in _numbered(file))
            copies[file] = next(name for name in names if name.casefold() not in taken)
        return f"{folder.name}/{copies[file]}"

    pictures = {card: reached(file.path) for card, file in draft.pictures.items()}
    sounds = {typed: reached(file.path) for typed, file in draft.sounds.items()}
    font = draft.typeface
    typeface = reached(font.path) if font and not font.installed else None
    has_files = pictures or sounds or typeface
    text = to_toml(_moved(draft, pictures, sounds, typeface) if has_files else draft)
    with ExitStack() as undo:
        if copies:
            folder.mkdir()
            undo.callback(shutil.rmtree, folder, ignore_errors=True)  # it is new, so all is ours
        for original, name in copies.items():
            shutil.copyfile(original, folder / name)
        with replacing(path, "wb") as file:
            file.write(text.encode(errors="replace"))
        undo.pop_all()
    return folder if copies else None


def to_toml(draft: Draft) -> str:
    """The author's own text and comments, as long as they still say the same."""
    if draft.text:
        text = _with_pretraining(draft.text, draft.fields)
        with suppress(tomllib.TOMLDecodeError):
            if self_contained(tomllib.loads(text)) == self_contained(draft.fields):
                return text
    own = {name: value for name, value in draft.fields.items() if name != "pretraining"}
    text = "".join(map(_comment, draft.notes)) + _written(own)
    return _with_pretraining(text, draft.fields, written=False)


def _numbered(path: Path) -> Iterator[Path]:
    return chain([path], (path.with_stem(f"{path.stem}-{number}") for number in count(2)))


def _moved(
    draft: Draft, pictures: dict[str, str], sounds: dict[str, str], typeface: str | None
) -> Draft:
    """With these paths to its files, in its fields and in its text."""
    fields, written = deepcopy(draft.fields), tomlkit.parse(draft.text or "")
    versions: list[MutableMapping[str, Any]] = [fields, written] if draft.text else [fields]
    for version in versions:
        if typeface:
            version["typeface"] = typeface
        for name in list(version.get("pictures", ())):
            if path := pictures.get(card_name(name)):
                version["pictures"][name] = path
        for card in sounding(version):
            paths = [sounds.get(typed, typed) for typed in listed(card["sound"])]
            card["sound"] = paths if isinstance(card["sound"], list) else paths[0]
    return replace(draft, fields=fields, text=written.as_string())


def _with_pretraining(text: str, fields: Fields, written: bool = True) -> str:
    parts = listed(fields.get("pretraining", []))
    if ADULT in parts:
        # It cannot be written out, and TOML cannot have a name beside [[pretraining]].
        document = tomlkit.parse(text)
        document["pretraining"] = tomlkit.value(_inline(fields["pretraining"]))
        text, parts = document.as_string(), []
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
        return "[[pretraining]]\n" + _written(part, "pretraining.")
    text = re.sub(r"(?m)^(format|title) = .*\n", "", pretraining_text(part))
    return "[[pretraining]]\n" + re.sub(r"(?m)^\[+", r"\g<0>pretraining.", text)


def _written(fields: Fields, within: str = "") -> str:
    """The experiment or a pretraining: its own fields, and then its phases, an entry to a line."""
    lines = _pairs(fields, but=("phase", *SECTIONS))
    for name in SECTIONS:
        if name in fields:
            lines += ["", f"[{within}{name}]", *_pairs(fields[name])]
    for phase in fields["phase"]:
        lines += ["", f"[[{within}phase]]", *_pairs(phase, but=("trials",))]
        lines += ["trials = [", *(f"    {_inline(entry)}," for entry in phase["trials"]), "]"]
    return "\n".join(lines)


def _pairs(fields: Fields, but: tuple[str, ...] = ()) -> list[str]:
    names = (name for name in fields if name not in but)
    return [f"{tomlkit.key(name).as_string()} = {_inline(fields[name])}" for name in names]


def _inline(value: Any) -> str:
    """On one line. Left to itself, tomlkit gives every table a section of its own."""
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(_pairs(value))} }}" if value else "{ }"
    return str(tomlkit.item(value).as_string())


def _comment(note: str) -> str:
    """Escaped as a string is, since a line break would end the comment."""
    return f"# {tomlkit.string(note).as_string()[1:-1]}\n"
