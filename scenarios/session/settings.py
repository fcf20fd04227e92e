"""The reasoner's settings as a user writes them, in `--set` and `--sweep`: `NAME=VALUE`."""

from dataclasses import fields
from typing import Any

from agent import Settings
from agent.wiring import retirement
from scenarios.support.errors import ScenarioError, suggest

TYPES: dict[str, type[int] | type[float]] = {
    field.name: int if field.type == "int" else float
    for field in fields(Settings)
    if field.name != "without"  # it has a flag of its own
}


def split_assignment(assignment: str) -> tuple[str, str | None]:
    """The name as `Settings` spells one, and what follows the equals sign if there is one."""
    name, equals, text = assignment.partition("=")
    name = name.strip().casefold().replace("-", "_")
    return name, text.strip() if equals else None


def parse_setting(assignment: str) -> tuple[str, float | int]:
    """A field of `Settings`, and a value that it accepts."""
    name, text = split_assignment(assignment)
    if name not in TYPES:
        current = [each for each in TYPES if not retirement(each)]
        raise ScenarioError(f"no setting is called {name!r}; {suggest(name, current)}")
    if text is None:
        raise ScenarioError(f"{name} has no value; write {name}={getattr(Settings, name)}")
    value: Any
    try:
        value = TYPES[name](text)
    except ValueError:
        value = text  # for `Settings` to say what it wants instead
    try:
        Settings(**{name: value})
    except ValueError as error:
        raise ScenarioError(str(error)) from error
    return name, value
