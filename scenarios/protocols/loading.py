"""Finds a protocol's file, reads it, and words its faults for the person who wrote it."""

import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from scenarios.errors import ScenarioError, suggest
from scenarios.protocols.expansion import expand
from scenarios.protocols.model import Protocol
from scenarios.protocols.schema import FORMAT, Document, Part, listed
from scenarios.text import read_text

BUILTIN = Path(__file__).parent.parent / "builtin"
PRETRAINING = BUILTIN / "pretraining"

# Pydantic speaks of Python's types; the author of a protocol sees TOML's.
MENDS = {
    "missing": "is missing; add it",
    "string_type": "should be text in quotes",
    "int_type": "should be a whole number, without quotes",
    "float_type": "should be a number, without quotes",
    "bool_type": "should be true or false",
    "list_type": "should be a list in [ ]",
    "dict_type": "should be a table, as in { name = value }",
    "model_type": "should be a table, as in { name = value }",
    "too_short": "is empty; add an item",
}


def builtin_names() -> list[str]:
    return _names(BUILTIN)


def load(scenario: str | Path) -> Protocol:
    """The protocol of a built-in scenario, or of a file."""
    path = _find(scenario)
    text = read_text(path)
    try:
        return replace(expand(_document(text), name=path.stem), origin=(str(scenario),))
    except ScenarioError as error:
        raise ScenarioError(f"{path}: {error}") from None


def _names(folder: Path) -> list[str]:
    return sorted(path.stem for path in folder.glob("*.toml"))


def _find(scenario: str | Path) -> Path:
    path = Path(scenario)
    if scenario in builtin_names():
        return BUILTIN / f"{scenario}.toml"
    if path.suffix or len(path.parts) > 1 or path.is_file():
        return path
    raise ScenarioError(f"no scenario {path.name!r}; {suggest(path.name, builtin_names())}")


def _document(text: str) -> Document:
    try:
        fields = tomllib.loads(text)
    except ValueError as error:
        raise ScenarioError(f"is not valid TOML: {error}") from None
    except RecursionError:
        raise ScenarioError("is nested too deeply to be a protocol") from None
    if "format" not in fields:
        raise ScenarioError(f"is no protocol, or lacks its first line: format = {FORMAT}")
    if isinstance(fields["format"], int) and fields["format"] != FORMAT:
        raise ScenarioError(
            f"has format {fields['format']}, and this aarr reads format {FORMAT}; "
            "correct the number or upgrade aarr-robot"
        )
    fields["pretraining"] = [_pretraining(part) for part in listed(fields.get("pretraining", []))]
    try:
        return Document.model_validate(fields)
    except ValidationError as error:
        raise ScenarioError(_explain(error, fields)) from None


def _pretraining(part: Any) -> Any:
    """A built-in pretraining's name stands for its fields."""
    if not isinstance(part, str):
        return part
    if part not in (known := _names(PRETRAINING)):
        raise ScenarioError(f"pretraining: none is named {part!r}; {suggest(part, known)}")
    fields = tomllib.loads(read_text(PRETRAINING / f"{part}.toml"))
    return {name: value for name, value in fields.items() if name in Part.model_fields}


def _explain(error: ValidationError, fields: Any) -> str:
    first = error.errors()[0]
    message = first["msg"].removeprefix("Value error, ").removeprefix("Input ")
    steps: list[str] = []
    for key in first["loc"]:
        if isinstance(key, str):
            steps += [key] * (key != "[key]")
            fields = fields.get(key) if isinstance(fields, dict) else None
        elif isinstance(fields, list):
            fields = fields[key]
            name = fields.get("name") if isinstance(fields, dict) else None
            steps[-1] += f" {name!r}" if name else f" {key + 1}"
    return ": ".join(filter(None, [", ".join(steps), MENDS.get(first["type"], message)]))
