"""`aarr show`: any protocol as one commented TOML file that needs no other."""

import json
import re
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from scenarios.protocols.draft import Draft, Fields
from scenarios.protocols.loading import pretraining_text, self_contained
from scenarios.protocols.schema import listed

GUIDE = """\
# A protocol for aarr. Edit it, preview it with `aarr check FILE`, and run it with `aarr run FILE`.
#
# Each [[phase]] lists the trials of one block. Every comparison takes each place in turn.
#   { relation = "A-B" }                                   each A with the B of its class
#   { relation = "A-B", cue = ["SAME", "OPPOSITE"] }       the same under each cue in [cues]
#   { sample = "A1", correct = "B1", foils = ["B2"] }      one matching problem
#   { sample = "B1", response = "clap", repeat = 2 }       a function
# A "train" phase goes on until criterion = 1.0 of a block is right, for max_blocks = 15 at most.
# A "test" phase is one block without feedback. Every field is in docs/protocols.md.
"""
HISTORY = "# Pretraining: it runs before the phases above, and --no-pretraining leaves it out."
NAMED = re.compile(r"^[ \t]*pretraining[ \t]*=[ \t]*(\[[^\]]*\])?.*\n?", re.MULTILINE)


def to_toml(draft: Draft) -> str:
    """The author's own text and comments, as long as they still say the same."""
    if draft.text is not None:
        text = _with_pretraining(draft.text, draft.fields)
        with suppress(tomllib.TOMLDecodeError):
            if self_contained(tomllib.loads(text)) == self_contained(draft.fields):
                return text
    own = {name: value for name, value in draft.fields.items() if name != "pretraining"}
    notes = [f"# {_string(note)[1:-1]}" for note in draft.notes]
    return _with_pretraining("\n".join([*notes, *_table(own)]), draft.fields, written=False)


def _with_pretraining(text: str, fields: Fields, written: bool = True) -> str:
    parts = listed(fields.get("pretraining", []))
    if written:
        parts = [part for part in parts if isinstance(part, str)]
    sections = [] if text.startswith(GUIDE) else [GUIDE]
    sections.append(NAMED.sub("", text, count=1) if parts else text)
    sections += [f"{HISTORY}\n[[pretraining]]\n{_part(part)}" for part in parts]
    return "\n\n".join(section.strip() for section in sections) + "\n"


def _part(part: str | Fields) -> str:
    if not isinstance(part, str):
        return "\n".join(_table(part, "pretraining."))
    text = re.sub(r"(?m)^(format|title) = .*\n", "", pretraining_text(part))
    return re.sub(r"(?m)^\[+", r"\g<0>pretraining.", text)


def _table(fields: Fields, prefix: str = "") -> Iterator[str]:
    yield from (_pair(name, value) for name, value in fields.items() if name != "phase")
    for phase in fields["phase"]:
        yield f"\n[[{prefix}phase]]"
        yield from (_pair(name, value) for name, value in phase.items() if name != "trials")
        yield "trials = ["
        yield from (f"    {_value(entry)}," for entry in phase["trials"])
        yield "]"


def _pair(name: str, value: Any) -> str:
    return f"{name if re.fullmatch(r'[A-Za-z0-9_]+', name) else _string(name)} = {_value(value)}"


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(_pair(*item) for item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_value, value)) + "]"
    return _string(value) if isinstance(value, str) else json.dumps(value)


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", r"\u007f")
