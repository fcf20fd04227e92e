import json
import re
import shlex
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import in_process
import pytest

from scenarios.study import pools, sweeps

DOCS = Path(__file__).parents[3] / "docs"
SYMBOLIC = "--world=symbolic"


def test_subject_k_is_the_run_with_seed_k(inline, tiny, table, tmp_path):
    odd = tiny.rename(tmp_path / "=<b>.toml")
    inline("study", odd, SYMBOLIC, "--subjects=3", "--out=study")
    run = json.loads(inline("run", odd, SYMBOLIC, "--seed=3", "--json", "--out=run").stdout)
    study = tmp_path / "study"
    third = {
        name: [row for row in table(study / f"{name}.csv") if row["subject"] == "3"]
        for name in ("trials", "phases", "subjects")
    }
    who = {"group": "'=<b>", "subject": "3"}
    assert third["trials"] == [who | row for row in table(tmp_path / "run/trials.csv")]
    assert [(row["phase"], int(row["trials"]), int(row["correct"])) for row in third["phases"]] == [
        (phase["name"], phase["trials"], phase["correct"]) for phase in run["phases"]
    ]
    (subject,) = third["subjects"]
    assert int(subject["passed"]) == run["passed"]
    assert int(subject["trials_to_criterion"]) == sum(p["trials"] for p in run["phases"][:2])
    assert "<b>" not in (study / "report.html").read_text(encoding="utf-8")

    columns = {
        name
        for each in ("phases", "subjects", "groups")
        for name in table(study / f"{each}.csv")[0]
    }
    settings = {*sweeps.SHARES, *sweeps.COUNTS, sweeps.PHASES}
    documented = re.findall(r"`(\w+)`", (DOCS / "reference/studies.md").read_text(encoding="utf-8"))
    assert columns | settings <= set(documented)


def test_a_program_that_dies_ends_only_its_own_subject(inline, tiny, table, tmp_path, monkeypatch):
    monkeypatch.setattr(pools, "local", in_process.local)
    flags = "--subjects=2", "--command=false", "--json", "--out=out"
    result = json.loads(inline("study", tiny, SYMBOLIC, *flags).stdout)
    assert (result["subjects"], result["passed"], result["lost"]) == (2, 0, 2)
    assert ["status 1" in row["lost"] for row in table(tmp_path / "out/subjects.csv")] == [True] * 2


def test_a_fault_of_every_subject_ends_the_study_in_one_line(inline, tiny):
    ended = inline("study", tiny, SYMBOLIC, "--command=./absent")
    assert ended.returncode == 2 and len(ended.stderr.splitlines()) == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "passes"),
    [
        ([], {40}),
        (["--no-pretraining"], {0, 1}),
        (["--without=acquired-relations"], {0, 1}),
        (["--subject=random"], {0, 1}),
        (["--subject=associative"], {0, 1}),
    ],
)
def test_forty_pass_opposition_and_their_controls_do_not(aarr, tmp_path, flags, passes):
    ran = aarr("study", "opposition", SYMBOLIC, "--subjects=40", "--json", *flags)
    result = json.loads(ran.stdout)
    assert result["subjects"] == 40 and result["passed"] in passes
    assert not any(tmp_path.iterdir())


@pytest.mark.slow
def test_the_tutorial_runs_as_written(tmp_path, table):
    aarr = f'aarr() {{ {shlex.quote(sys.executable)} -m scenarios "$@"; }}\n'
    page = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    for language, block in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if language == "sh":
            subprocess.run(["sh", "-ec", aarr + block], cwd=tmp_path, check=True)
        elif language == "diff":
            file = tmp_path / "linear.toml"
            for old, new in re.findall(r"^-(.*)\n\+(.*)$", block, re.MULTILINE):
                assert file.read_text().count(old) == 1
                file.write_text(file.read_text().replace(old, new))
    groups = table(tmp_path / "structures/groups.csv")
    assert [group["passed"] for group in groups] == ["10", "0", "10", "0"]
    for name in ("pass-rates.svg", "learning-curves.svg"):
        words = " ".join(ElementTree.parse(tmp_path / "structures" / name).getroot().itertext())
        assert "one-to-many" in words and "linear" in words
