"""On Windows, a file that Excel holds open can be read, but not written, replaced or deleted."""

import os
import time
from contextlib import contextmanager
from pathlib import Path

import in_process
import pytest
from serving import Server

from agent import MemoryFileError, Reasoner
from scenarios.study import pools
from scenarios.support.files import replacing

CLOSE_IT = "it is open in Excel or another program, or is protected; close it there"
# In every process that has this on its path, the workbook is held while a file `excel` exists.
EXCEL = """
import os, sys

def refuse(event, arguments):
    if event == "open" and str(arguments[0]).endswith("trials.xlsx") and os.path.exists("excel"):
        if arguments[1] != "r":
            raise PermissionError(13, "Permission denied", arguments[0])

sys.addaudithook(refuse)
"""


@contextmanager
def held(path, *, against_writing=True, refusals=None):
    """Other programs let a file be written, and refuse only to have it replaced or deleted."""
    real_open, real_replace, real_unlink = Path.open, Path.replace, Path.unlink

    def check(other):
        nonlocal refusals
        if other.resolve() == path.resolve() and refusals != 0:
            refusals = refusals and refusals - 1
            raise PermissionError(13, "Access is denied", os.fspath(other))

    def open_(self, mode="r", *arguments, **options):
        if against_writing and mode not in ("r", "rb"):
            check(self)
        return real_open(self, mode, *arguments, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "open", open_)
        patch.setattr(Path, "replace", lambda self, to: check(to) or real_replace(self, to))
        patch.setattr(Path, "unlink", lambda self, **how: check(self) or real_unlink(self, **how))
        yield


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_a_study_waits_for_its_table_to_be_closed(inline, tiny, tmp_path, monkeypatch):
    monkeypatch.setattr(pools, "local", in_process.local)
    study, out = ("study", tiny, "--world=symbolic", "--jobs=1", "--out=out"), tmp_path / "out"
    inline(*study, "--subjects=1")
    before = contents(out)
    with held(out / "trials.xlsx"):
        refused = inline(*study, "--subjects=2")
    assert refused.returncode == 1 and f"trials.xlsx: {CLOSE_IT}" in refused.stderr
    assert contents(out) == before

    for name in ("trials.xlsx", "subjects.csv"):
        with held(out / name, against_writing=False):
            refused = inline(*study, "--subjects=2")
        assert f"{name}: {CLOSE_IT}, and the same command resumes" in refused.stderr
    assert inline(*study, "--subjects=2").returncode == 0
    assert contents(out).keys() == before.keys()
    assert len((out / "subjects.csv").read_text().splitlines()) == 3


@pytest.mark.slow
def test_a_server_goes_on_and_its_tables_catch_up(tiny, tmp_path, monkeypatch):
    def wait_for_trials(count):
        deadline = time.monotonic() + 60
        while not ((server.out / "trials.xlsx").exists() and len(server.table()) == count):
            assert time.monotonic() < deadline
            time.sleep(0.05)

    (tmp_path / "sitecustomize.py").write_text(EXCEL)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    server = Server(tmp_path, tiny, "--predict=0")
    try:
        server.take(session := server.session(), turns=1)
        wait_for_trials(1)
        (tmp_path / "excel").touch()
        server.take(session, turns=2)
        warning = next(line for line in server.process.stderr if line.startswith("warning: The"))
        assert CLOSE_IT in warning and "no response is lost" in warning
        assert server.take(session, turns=3)["turn"] == 4
        (tmp_path / "excel").unlink()
        wait_for_trials(3)
        (tmp_path / "excel").touch()
    finally:
        errors = server.stop()
    assert server.process.returncode and "No response is lost, and the same command" in errors


def test_a_run_deletes_none_of_the_earlier_results(inline, tiny, tmp_path):
    run = "run", tiny, "--world=symbolic", "--out=out", "--overwrite"
    inline(*run)
    before = contents(tmp_path / "out")
    with held(tmp_path / "out/trials.xlsx"):
        refused = inline(*run, "--seed=2")
    assert f"trials.xlsx: {CLOSE_IT}" in refused.stderr and not refused.stdout
    assert contents(tmp_path / "out") == before


def test_a_file_that_is_held_for_a_moment_is_replaced(tmp_path):
    (path := tmp_path / "table.csv").write_text("old")
    with held(path, against_writing=False, refusals=2), replacing(path) as file:
        file.write("new")
    assert contents(tmp_path) == {"table.csv": b"new"}


def test_a_memory_that_is_held_stays_whole(tmp_path):
    Reasoner(seed=1).save(path := tmp_path / "memory.json")
    before = contents(tmp_path)
    with held(path), pytest.raises(MemoryFileError, match=f"{CLOSE_IT}, or save it elsewhere"):
        Reasoner(seed=2).save(path)
    assert contents(tmp_path) == before
