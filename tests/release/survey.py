"""Describes the installed product as its users see it. As a script, it prints that as JSON."""

import csv
import inspect
import json
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name
from tempfile import TemporaryDirectory

import cv2
import gymnasium
import numpy as np

PACKAGES = ("agent", "perception", "scenarios", "sim")
MANUAL = (
    "scenarios.protocols.load",
    "scenarios.runner.start",
    "scenarios.episode.Episode",
    "scenarios.report.network.draw_network",
    "scenarios.showing.panel.draw",
)
SPECIAL_METHODS = ("__enter__", "__exit__", "__iter__", "__next__", "__str__")
OLD_FILES = Path(__file__).parents[1] / "scenarios" / "samples" / "release-0.1.0"
PAIRS = OLD_FILES / "pairs.toml"  # tiny, and it has a flaw to warn of
SYMBOLIC = ("--world", "symbolic")


def aarr(*arguments, folder=None):
    command = [sys.executable, "-m", "scenarios", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, cwd=folder)
    assert done.stdout, done.stderr
    return done.stdout


def public_names():
    return [f"{package}.{name}" for package in PACKAGES for name in import_module(package).__all__]


def describe(path):
    """The signature of a function, the items of a tuple, or all that a class offers."""
    thing = resolve_name(path)
    if inspect.isclass(thing):
        return _describe_class(thing)
    return {"signature": signature(thing)} if callable(thing) else {"items": list(thing)}


def signature(function):
    """As in `self, scene, seed=..., *, mirror=...`. That of a dataclass is its fields in order."""
    words = []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            words.append("*args" if parameter.kind is parameter.VAR_POSITIONAL else "**kwargs")
            continue
        if parameter.kind is parameter.KEYWORD_ONLY and {"*", "*args"}.isdisjoint(words):
            words.append("*")
        words.append(name if parameter.default is parameter.empty else f"{name}=...")
    return ", ".join(words)


def _describe_class(cls):
    if issubclass(cls, Exception):
        return {"bases": [base.__name__ for base in cls.__mro__ if base.__module__ == "builtins"]}
    methods, attributes = {}, set(getattr(cls, "__dataclass_fields__", ()))
    for base in cls.__mro__:
        if base.__module__.partition(".")[0] not in PACKAGES:
            continue
        assigned = re.findall(r"\bself\.([a-z]\w*)\b(?!\()", inspect.getsource(base))
        for name in {*vars(base), *inspect.get_annotations(base), *assigned}:
            if name.startswith("_") and name not in SPECIAL_METHODS:
                continue
            if inspect.isroutine(member := getattr(cls, name, None)) and callable(member):
                methods[name] = signature(member)
            else:
                attributes.add(name)
    return {
        "signature": signature(cls),
        "methods": dict(sorted(methods.items())),
        "attributes": sorted(attributes),
    }


def gymnasium_ids():
    import_module("scenarios.environment")
    return sorted(name for name in gymnasium.registry if name.startswith("aarr/"))


def command_names():
    return re.findall(r"(?m)^  (\w+)", aarr("--help").partition("\nCommands:")[2])


def flags(command):
    """Those in the help of `aarr` or `aarr run`. A flag with choices is listed with each too."""
    options = aarr(*command.split()[1:], "--help").partition("\nOptions:")[2]
    found = []
    for names, choices in re.findall(r"(?m)^  (-[\w-]+(?:, -[\w-]+)*)(?: \[(\S+)\])?", options):
        found += names.split(", ")
        if choices:
            found += [f"{names} {choice}" for choice in choices.split("|")]
    return found


def results(command, folder):
    """The keys that a command prints under `--json`, and the columns of the tables it writes."""
    arguments = {
        "check": [PAIRS],
        "read": _camera_files(folder) if command == "read" else [],
        "run": [PAIRS, *SYMBOLIC, "--out", "out"],
        "study": [PAIRS, *SYMBOLIC, "--out", "out", "--subjects", 2, "--jobs", 1],
    }.get(command, [])
    lines = aarr(command, *arguments, "--json", folder=folder).splitlines()
    keys = {key for line in lines for key in _keys(json.loads(line))}
    tables = {}
    for table in sorted(folder.glob("out/*.csv")):
        with table.open(encoding="utf-8-sig", newline="") as file:
            tables[table.name] = next(csv.reader(file))
    return {"keys": sorted(keys), "tables": tables}


def _keys(value, prefix=""):
    """Such as `phases`, and `phases[].name`."""
    if isinstance(value, list):
        for item in value:
            yield from _keys(item, f"{prefix}[]")
    elif isinstance(value, dict):
        for key, item in value.items():
            path = f"{prefix}.{key}" if prefix else key
            yield path
            yield from _keys(item, path)


def _camera_files(folder):
    """A picture and a video of a word, a colour and a blank card."""
    picture = np.full((480, 640, 3), 50, np.uint8)
    for x, y in ((240, 100), (80, 280), (400, 280)):
        picture[y : y + 100, x : x + 160] = 245
    cv2.putText(picture, "SAME", (258, 165), cv2.FONT_HERSHEY_SIMPLEX, 1.4, (20, 20, 20), 3)
    picture[290:370, 90:230] = (40, 40, 214)
    cv2.imwrite(str(folder / "table.png"), picture)
    codec = cv2.VideoWriter.fourcc(*"MJPG")
    video = cv2.VideoWriter(str(folder / "table.avi"), codec, 10, (640, 480))
    for _ in range(10):
        video.write(picture)
    video.release()
    return ["table.png", "table.avi"]


def survey():
    commands = {name: flags(f"aarr {name}") for name in command_names()}
    printed = {}
    for name in commands:
        if "--json" in commands[name]:
            with TemporaryDirectory() as folder:
                printed[name] = results(name, Path(folder))
    return {
        "names": {path: describe(path) for path in public_names()},
        "manual": {path: signature(resolve_name(path)) for path in MANUAL},
        "gymnasium": gymnasium_ids(),
        "commands": {"aarr": flags("aarr")} | {f"aarr {name}": commands[name] for name in commands},
        "results": printed,
    }


if __name__ == "__main__":
    print(json.dumps(survey(), indent=2))
