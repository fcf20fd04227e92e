"""What each argument takes. It is the same for a function of the library and for its flag."""

import inspect
import os
import re
from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar

import click

from perception import ENGINES, PerceptionError
from scenarios.library import frontend
from scenarios.support.errors import ScenarioError, briefly
from scenarios.support.names import MECHANISMS, SUBJECTS, WORLDS

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


class Kind(NamedTuple):
    """Without a `type`, an argument may be any object, and whoever uses it must check it."""

    type: Any = None
    metavar: str | None = None
    many: bool = False
    mend: str = ""  # for a value that is no text, where "give text" would not help


def whole(least: int, most: int | None = None) -> Kind:
    return Kind(click.IntRange(least, most), "N")


def choice(*words: object, many: bool = False) -> Kind:
    return Kind(click.Choice(words, case_sensitive=False), many=many)


def texts(metavar: str) -> Kind:
    return Kind(click.STRING, metavar, many=True)


SWITCH, TEXT = Kind(click.BOOL), Kind(click.STRING)
FILE = Kind(click.Path(path_type=Path, readable=False), "FILE")
FOLDER = Kind(click.Path(path_type=Path), "DIR")
USUAL = {
    "scenario": Kind(metavar="SCENARIO"),
    "world": choice(*WORLDS),
    "seed": whole(0),
    "pretraining": Kind(
        click.STRING, "NAME", many=True, mend="give a pretraining's name, or use --no-pretraining"
    ),
    "allow_files": Kind(click.Path(exists=True, file_okay=False), "FOLDER", many=True),
    "plugin": Kind(metavar="FILE.py", many=True),
    "subject": Kind(metavar=f"[{'|'.join(SUBJECTS)}|FILE.py]"),
    "command": Kind(click.STRING, "COMMAND"),
    "timeout": Kind(click.FloatRange(0, 86_400, min_open=True), "SECONDS"),
    "without": choice(*MECHANISMS, many=True),
    "set": texts("NAME=VALUE"),
    "population": Kind(metavar="people|FILE"),
    "scatter": Kind(click.FloatRange(0, 5), "CM"),
    "camera_noise": Kind(click.FloatRange(0, 2), "LEVEL"),
    "ocr": choice(*ENGINES),
    "camera": Kind(click.STRING, "SOURCE"),
    "rotate": choice(0, 90, 180, 270),
    "jobs": whole(1, 1024),
    "scheduler": Kind(click.STRING, "ADDRESS"),
    **dict.fromkeys(("load", "save", "video", "motion"), FILE),
    **dict.fromkeys(("out", "record"), FOLDER),
}


def checked(
    **kinds: Kind,
) -> Callable[[Callable[Parameters, Result]], Callable[Parameters, Result]]:
    """Converts a function's arguments as their flags would, and words its faults for its caller.

    An argument that defaults to False is a switch. Any other is of the `USUAL` kind, or of `kinds`.
    """

    def decorate(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
        signature = inspect.signature(function)
        switches = {name: SWITCH for name, p in signature.parameters.items() if p.default is False}
        known = USUAL | switches | kinds

        @wraps(function)
        def call(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Result:
            try:
                bound = signature.bind(*args, **kwargs)
            except TypeError as error:
                raise TypeError(f"{function.__name__}() {error}") from None
            try:
                for name, value in bound.arguments.items():
                    default = signature.parameters[name].default
                    if name in known and not (value is None and default is None):
                        bound.arguments[name] = _converted(name, value, known[name])
                return function(*bound.args, **bound.kwargs)
            except (ScenarioError, PerceptionError) as error:
                refusal = frontend.current().refusal(error, bound.arguments)
                raise refusal from error.__cause__

        vars(call)["kinds"] = known
        return call

    return decorate


def documented(thing: object) -> tuple[str, dict[str, str]]:
    """What a docstring says before its sections, and what it says of each argument."""
    text = inspect.getdoc(thing) or ""
    opening = re.split(r"\n\n[A-Z]\w+:\n", text)[0]
    entries = re.findall(r"^ {4}([\w, ]+): (.*(?:\n {8}.*)*)", text, re.MULTILINE)
    meanings = {
        name: " ".join(said.split()) for names, said in entries for name in names.split(", ")
    }
    return opening, meanings


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def _converted(name: str, value: Any, kind: Kind) -> Any:
    if kind.many:
        is_assignments = isinstance(value, Mapping) and "=" in str(kind.metavar)
        items = _assignments(value) if is_assignments else _items(value)
        return tuple(_converted(name, each, kind._replace(many=False)) for each in items)
    if kind.type is None:
        return value
    text = str(value)  # as it would be typed, so that 1.5 and True are no whole numbers
    if isinstance(kind.type, click.IntRange):
        text = text.removesuffix(".0")  # a row of a DataFrame may hold only floats
        if not re.fullmatch(r"-?\d+", text):
            raise ScenarioError(f"{flag_of(name)} is {briefly(value)}; give a whole number")
    is_path = isinstance(kind.type, click.Path)
    if is_path or kind.type is click.STRING:
        _check_text(name, value, is_path, kind.mend)
    try:
        converted = kind.type.convert(os.path.expanduser(text) if is_path else text, None, None)  # noqa: PTH111
    except click.BadParameter as error:
        raise ScenarioError(f"{flag_of(name)}: {error.message}") from None
    if converted != converted:  # which no range excludes
        raise ScenarioError(f"{flag_of(name)} is no number; give one")
    return converted


def _check_text(name: str, value: object, is_path: bool, mend: str) -> None:
    is_number = not is_path and hasattr(value, "__index__") and not isinstance(value, bool)
    if not (isinstance(value, str | os.PathLike) or is_number) or "\0" in str(value):
        usual = "give a path" if is_path else "give text"
        raise ScenarioError(f"{flag_of(name)} is {briefly(value)}; {mend or usual}")


def _assignments(values: Mapping[str, Any]) -> list[str]:
    """`noise=0,0.1` for `{"noise": [0, 0.1]}`."""
    return [f"{key}={','.join(map(str, _items(each)))}" for key, each in values.items()]


def _items(value: Any) -> Iterable[Any]:
    """One value stands for a list of one."""
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping):
        return value
    return [] if value is None else [value]
