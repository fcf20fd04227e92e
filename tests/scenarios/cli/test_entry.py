import csv
import json
import signal
import subprocess
import sys
import time

import pytest

SYMBOLIC = ("--world", "symbolic")


def read_trials(folder):
    return list(csv.DictReader((folder / "trials.csv").read_text().splitlines()))


def test_list_names_the_papers_tasks(inline):
    names = [line.split()[0] for line in inline("list").stdout.splitlines()]
    assert {"equivalence", "equivalence-linear", "opposition", "opposition-one-sample"} <= {*names}
    assert [entry["name"] for entry in json.loads(inline("list", "--json").stdout)] == names


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "oposition"], "did you mean 'opposition'?"),
        (["run", "absent.toml"], "absent.toml: cannot be read: No such file"),
        (["run", "opposition", "--world", "moon"], "'moon' is not one of"),
        (["run", "opposition", "--sead", "1"], "--seed"),
        (["run", "opposition", "--seed", "-1"], "--seed"),
        (["run", "opposition", "--out", "tiny.toml"], "is a file"),
        (["run", "opposition", "--out", "tiny.toml/results"], "cannot write to"),
        (["run", "opposition", "--without", "logic"], "'logic' is not one of"),
        (["run"], "Missing argument"),
        (["shel"], "did you mean 'shell'?"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(inline, tiny, arguments, message):
    done = inline(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], "agent cv2 pybullet numpy pydantic rich"),
        (["shell"], "cv2 pybullet numpy pydantic rich"),
        (["run", "tiny.toml", *SYMBOLIC], "cv2 pybullet numpy"),
    ],
)
def test_a_command_loads_only_what_it_needs(aarr, tiny, monkeypatch, arguments, unwanted):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    done = aarr(*arguments)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert (done.returncode, "click" in loaded) == (0, True)
    assert loaded.isdisjoint(unwanted.split())


def test_the_table_shows_each_phase_and_keeps_markup_as_text(inline, tiny):
    tiny.write_text(tiny.read_text().replace("baseline", "[/b]ase"))
    lines = [line.split() for line in inline("run", tiny, *SYMBOLIC).stdout.splitlines()]
    assert ["[/b]ase", "test", "4/4", "passed", "4", "trained"] in lines


@pytest.mark.slow
def test_a_simulated_run_prints_only_json_and_repeats_exactly(aarr, tiny, tmp_path):
    first, second = (aarr("run", tiny, "--json", "--seed", 3, "--out", out) for out in "ab")
    result = json.loads(first.stdout)
    assert (first.returncode, first.stderr, first.stdout) == (0, "", second.stdout)
    assert (result["world"], result["passed"], result["misreads"]) == ("sim", True, 0)
    assert (tmp_path / "a/trials.csv").read_bytes() == (tmp_path / "b/trials.csv").read_bytes()


def test_the_events_replay_in_the_shell_to_the_same_operations(inline, tmp_path):
    inline("run", "opposition", *SYMBOLIC, "--seed", 4, "--out", "out")
    replay = inline("shell", "--seed", 4, "out/events.nal").stdout.splitlines()
    executed = [line.translate(str.maketrans("", "", "^()*")) for line in replay if line[0] == "^"]
    filler = {"executed", "with", "args", "{SELF}"}
    operations = [" ".join(w for w in line.split() if w not in filler) for line in executed]
    assert len(operations) > 100
    assert operations == [row["chosen"] for row in read_trials(tmp_path / "out") if row["chosen"]]


def test_results_are_replaced_only_on_request(inline, tiny, tmp_path):
    inline("run", tiny, *SYMBOLIC, "--out", "out")
    again = ("run", tiny, *SYMBOLIC, "--out", "out", "--seed", 2)
    assert "add --overwrite" in inline(*again).stderr
    assert read_trials(tmp_path / "out")[0]["seed"] == "1"
    assert inline(*again, "--overwrite").returncode == 0
    assert read_trials(tmp_path / "out")[0]["seed"] == "2"


@pytest.mark.slow
def test_ctrl_c_keeps_the_trials_so_far(tmp_path):
    command = [sys.executable, "-m", "scenarios", "run", "opposition", "--json", "--out", tmp_path]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as run:
        while run.poll() is None and not (
            (tmp_path / "trials.csv").exists() and len(read_trials(tmp_path)) >= 3
        ):
            time.sleep(0.02)
        run.send_signal(signal.SIGINT)
        output, errors = run.communicate()
    result, rows = json.loads(output), read_trials(tmp_path)
    assert (run.returncode, errors.strip()) == (130, "")
    assert (result["passed"], result["finished"]) == (False, False)
    assert len(rows) >= 3
    assert all(None not in row.values() for row in rows)


def test_a_built_in_pretraining_can_be_given_to_any_protocol(inline, tiny):
    done = inline("run", tiny, "--world=symbolic", "--pretraining=equivalence", "--json")
    assert json.loads(done.stdout)["phases"][0]["name"] == "pretrain X-Y"


def test_ctrl_c_in_generated_code_ends_with_the_usual_status(tmp_path):
    """A late import runs such code for each dataclass and named tuple."""
    (tmp_path / "interrupted.py").write_text(
        "from scenarios.cli import aarr, main\n"
        "aarr.main = lambda **_: exec('raise KeyboardInterrupt')\n"
        "main()\n"
    )
    run = subprocess.run([sys.executable, "-m", "interrupted"], cwd=tmp_path, capture_output=True)
    assert (run.returncode, run.stderr) == (130, b"")
