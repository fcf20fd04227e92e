"""How strictly a file's tables are read, and how a fault in them is worded for their author."""

import re
from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from scenarios.support.errors import ScenarioError, suggest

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


class Table(BaseModel):
    """A TOML table that takes no unknown field, and converts no value."""

    model_config = ConfigDict(strict=True, frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _no_unknown_field(cls, fields: Any) -> Any:
        for name in fields if isinstance(fields, dict) else ():
            if name not in cls.model_fields:
                raise ValueError(f"no field {name!r}; {suggest(name, cls.model_fields)}")
        return fields


class EntryError(ScenarioError):
    """A fault in one entry of a phase, which a draft may be able to trace to a line."""

    def __init__(self, phase: str, number: int, fault: str) -> None:
        super().__init__(f"phase {phase!r}, trials {number}: {fault}")
        self.entry, self.fault = (phase, number), fault


def first_fault(error: ValidationError, fields: dict[str, Any]) -> ScenarioError:
    first = error.errors()[0]
    message = first["msg"].removeprefix("Value error, ").removeprefix("Input ")
    if first["type"] == "literal_error" and isinstance(first["input"], str):
        message += "; " + suggest(first["input"], re.findall(r"'(\w+)'", message))
    message = MENDS.get(first["type"], message)
    match first["loc"]:
        case ("phase", int(phase), "trials", int(entry), *rest):
            table = fields["phase"][phase]
            fault = _explain(rest, table["trials"][entry], message)
            return EntryError(table["name"], entry + 1, fault)
    return ScenarioError(_explain(first["loc"], fields, message))


def _explain(location: Sequence[int | str], fields: Any, message: str) -> str:
    steps: list[str] = []
    for key in location:
        if isinstance(key, str):
            if key != "[key]":  # Pydantic's mark for a fault in the name before it
                steps.append(key)
            fields = fields.get(key) if isinstance(fields, dict) else None
        elif isinstance(fields, list):
            fields = fields[key]
            name = fields.get("name") if isinstance(fields, dict) else None
            steps[-1] += f" {name!r}" if name else f" {key + 1}"
    return ": ".join(filter(None, [", ".join(steps), message]))
