"""What the releases wrote is still of use."""

import doctest
import gzip
import json
import shutil
from pathlib import Path

import pytest

from .survey import OLD_FILES, PAIRS, SYMBOLIC, aarr

SAMPLES = Path(__file__).with_name("samples")
PROTOCOL = SAMPLES / "equivalence.toml"


def test_a_protocol_that_it_showed_has_all_its_trials_and_no_flaw():
    checked = json.loads(aarr("check", PROTOCOL, "--json"))
    assert [phase["trials"] for phase in checked["phases"]] == [4, 4, 4, 4, 8, 4, 4, 4, 8, 8, 8, 4]
    assert checked["warnings"] == []


def test_a_subject_that_it_trained_goes_on_to_pass_its_tests(tmp_path):
    memory = tmp_path / "memory.json"
    memory.write_bytes(gzip.decompress((SAMPLES / "memory.json.gz").read_bytes()))
    printed = aarr("run", PROTOCOL, *SYMBOLIC, "--load", memory, "--phases", "test", "--json")
    scores = {p["name"]: (p["correct"], p["trials"]) for p in json.loads(printed)["phases"]}
    assert scores == {
        "baseline": (8, 8),
        "mutual entailment": (8, 8),
        "combinatorial entailment": (8, 8),
        "transfer": (4, 4),
    }


def test_the_command_that_made_its_study_reports_it_again(tmp_path):
    folder = shutil.copytree(OLD_FILES / "study", tmp_path / "study", copy_function=shutil.copyfile)
    saved = {path: path.read_bytes() for path in folder.glob("saved/*/*.gz")}
    (folder / "report.html").unlink()
    printed = aarr("study", PAIRS, *SYMBOLIC, "--subjects", 2, "--out", folder, "--json")
    result = json.loads(printed)
    assert (result["subjects"], result["passed"]) == (2, 2)
    assert (folder / "report.html").exists()
    assert len(saved) == 2
    assert all(path.read_bytes() == content for path, content in saved.items())


@pytest.mark.parametrize("name", ["api-0.1.0.md", "api-0.2.0.md"])
def test_its_manual_of_the_python_interface_still_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = SAMPLES / name
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert tried and not failed
