"""Bad input to the library is a ValueError that names the argument, and no flag."""

import inspect
import re
from pathlib import Path

import click
import numpy as np
import pandas
import pytest

import aarr as library
from scenarios import cli
from scenarios.cli.entry import SUMMARIES
from scenarios.library.frontend import in_python

RUN = {"scenario": "discrimination", "world": "symbolic"}
STUDY = {"scenarios": "discrimination", "world": "symbolic"}
USUAL = {"run": RUN, "study": STUDY, "fit": {"data": "data.csv"}, "read": {"source": "table.png"}}


@pytest.mark.parametrize(
    ("function", "name", "value"),
    [
        *(("run", "scenario", each) for each in ("oposition", "absent.toml", {"classes": 2}, None)),
        *(("run", "seed", each) for each in (-1, 1.5, True, None, "one")),
        *(("run", "world", each) for each in ("moon", None)),
        *(("run", "set", each) for each in ({"patiense": 2}, {"patience": 0.5}, "patience")),
        *(("run", "subject", each) for each in ("parrot", 3, "absent.py", "program")),
        *(("run", "out", each) for each in (3, "data.csv", "a\0b", ["a"])),
        *(("run", "plugin", each) for each in (len, "absent.py", library.Sensor)),
        *(("run", "population", each) for each in ("poeple", "data.csv", {"reach": 0.5})),
        *(("run", "timeout", each) for each in (0, float("nan"))),
        ("run", "no_pretraining", "perhaps"),
        ("run", "pretraining", "adultt"),
        ("run", "phases", [9]),
        ("run", "without", "logic"),
        ("run", "load", "absent.json"),
        ("run", "save", "absent/memory.json"),
        ("run", "allow_files", "absent"),
        ("run", "mirror", True),
        ("run", "rotate", 45),
        ("run", "video_all", True),
        *(("study", "subjects", each) for each in (0, 2.5, 10**9)),
        *(("study", "scenarios", each) for each in ([], "absent.toml", {"classes": 2})),
        *(("study", "sweep", each) for each in ({"noise": [2]}, {"nois": [0]}, {"noise": []})),
        ("study", "compare", "everything"),
        ("study", "jobs", 0),
        ("study", "world", "camera"),
        *(("fit", "data", each) for each in ("absent.csv", [1, 2], None)),
        ("fit", "keys", ["f"]),
        ("fit", "only", "phase"),
        ("fit", "sample", ["a", "b"]),
        ("fit", "free", "reach"),
        *(("read", "source", each) for each in ("absent.png", np.zeros((4, 4, 3)), None, [[1]])),
        ("read", "labels", []),
        ("read", "ocr", "eyes"),
        ("read", "deck", "absent.toml"),
    ],
    ids=lambda value: repr(value)[:24] if not callable(value) else value.__name__,
)
def test_a_bad_value_is_laid_to_its_argument(function, name, value):
    Path("data.csv").write_text("comparisons,answer,chosen\n" + "a|b,a,a\n" * 6)
    with pytest.raises(ValueError) as raised:
        getattr(library, function)(**USUAL[function] | {name: value})
    message = str(raised.value)
    assert name.rstrip("s") in message and not re.search(r"--[a-z]", message), message


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("opposition", "give a dict, or use Protocol.load"),
        ({}, "phase: is missing"),
        ({"format": 2, "phase": []}, "has format 2"),
        ({"clases": 2}, "no field 'clases'; did you mean 'classes'"),
        (
            {"phase": [{"name": "p", "kind": "train", "trials": [{"relation": {"A-B"}}]}]},
            "relation",
        ),
    ],
)
def test_a_bad_field_is_named(fields, message):
    with pytest.raises(ValueError, match=message):
        library.Protocol.from_dict(fields)


@pytest.mark.parametrize(
    ("function", "arguments", "mend"),
    [
        ("run", {"pretraining": False}, "or use `no_pretraining`"),
        ("run", {"population": {"reach": 0.5}}, "fix a limit with `set`"),
        ("run", {"seed": None}, "is None; give a whole number"),
        ("study", {"scenarios": {"classes": 2}}, "Protocol.from_dict"),
    ],
)
def test_a_likely_slip_is_told_its_remedy(function, arguments, mend):
    with pytest.raises(ValueError, match=mend):
        getattr(library, function)(**USUAL[function] | arguments)


def test_a_seed_from_a_row_of_floats_is_that_seed():
    by_float, by_int = (library.run(**RUN, seed=seed).trials for seed in (np.float64(3), 3))
    assert by_float.equals(by_int)


def test_trials_may_be_a_table_with_blanks():
    rows = [
        {"sample": "dog", "correct": "perro", "foils": ["gato"], "repeat": 2},
        {"cue": "NOT", "sample": "dog", "correct": "gato", "foils": ["perro"], "probe": True},
    ]
    tabled, listed = (
        library.Protocol.from_dict({"phase": [{"name": "p", "kind": "train", "trials": trials}]})
        for trials in (pandas.DataFrame(rows), rows)
    )
    assert tabled.to_dict() == listed.to_dict()


def test_only_our_flags_are_put_into_python():
    said = "'--gui' in a--b.csv; add --allow-files FOLDER, or --world symbolic; aarr show --out x"
    assert in_python(said) == (
        "'--gui' in a--b.csv; add `allow_files`, or `world=\"symbolic\"`; aarr show --out x"
    )


@pytest.mark.parametrize("name", SUMMARIES)
def test_a_command_explains_itself_and_every_flag(name):
    command = cli.aarr.get_command(click.Context(cli.aarr), name)
    assert inspect.cleandoc(command.help).splitlines()[0] == SUMMARIES[name]
    options = [each for each in command.params if isinstance(each, click.Option)]
    assert all(option.help.removesuffix(" May be repeated.") for option in options)
