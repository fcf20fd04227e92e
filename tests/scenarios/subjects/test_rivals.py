import csv
import html
import json
import os
import pickle
import re
import shlex
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from scenarios import cli, protocols, runner
from scenarios.episode import Episode
from scenarios.protocols.model import AS_USUAL
from scenarios.session.summary import Summary
from scenarios.subjects.aliases import Aliases
from scenarios.support import names
from scenarios.support.errors import ScenarioError, SubjectLost

MANUAL = (Path(__file__).parents[3] / "docs/how-to/rivals.md").read_text(encoding="utf-8")
LEFT = re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1]
PYTHON = shlex.quote(sys.executable)
# Leaves a child behind, takes two trials, and misbehaves in the third.
FICKLE = """
import os, subprocess, sys, time
child = subprocess.Popen(["sleep", "60"], stdin=subprocess.DEVNULL)
open(sys.argv[1], "w").write(f"{os.getpid()} {child.pid}")
goals = 0
for line in sys.stdin:
    if line.startswith("G!"):
        if (goals := goals + 1) == 3:
            exec(sys.argv[2])
        print("^select executed with args ({SELF} * left)")
    elif line.strip() == "0":
        print("done with 0 additional inference steps.", flush=True)
"""


def episode(scenario="discrimination", **fields):
    return Episode(protocols.load(scenario), **{"world": "symbolic", **fields})


def records(episode):
    with runner.start(episode) as stream:
        return list(stream)


def invoke(*arguments):
    return CliRunner().invoke(cli.aarr, ["run", "--world=symbolic", *map(str, arguments)])


@pytest.fixture
def fickle(tmp_path):
    (script := tmp_path / "fickle.py").write_text(FICKLE)
    return lambda deed: shlex.join([sys.executable, "-S", str(script), f"{tmp_path}/pids", deed])


def soon(condition):
    deadline = time.monotonic() + 10
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def all_ended(folder):
    pids = (folder / "pids").read_text().replace(" ", ",")
    states = subprocess.run(["ps", "-o", "stat=", "-p", pids], capture_output=True, text=True)
    return all(state.startswith("Z") for state in states.stdout.split())


@pytest.mark.parametrize(
    ("deed", "cause"),
    [
        ("time.sleep(60)", "did not finish its reply within the --timeout of 0.7 s"),
        ("sys.exit('out of ideas')", "exited with status 1; it last printed 'out of ideas'"),
        ("os.kill(os.getpid(), 9)", "was ended by signal 9"),
        ("while 1: os.write(1, b'x' * 65536)", "printed over 4 MB"),
        ("while 1: os.write(2, b'no\\n' * 65536)", "printed over 4 MB"),
        ("os.write(1, b'\\xff\\x1b[2J'); time.sleep(60)", r"last printed '�\\x1b\[2J'"),
        ("print('^fly executed with args')", "executed 'fly', an operation it was never given"),
        ("print('^select executed with args ({SELF} * moon)')", "executed 'select moon'"),
    ],
)
def test_a_faulty_program_keeps_its_trials_and_leaves_no_process(fickle, tmp_path, deed, cause):
    kept = []
    faulty = episode(subject="program", command=fickle(deed), timeout=0.7 if "60" in deed else 9)
    with pytest.raises(SubjectLost, match=cause), runner.start(faulty) as stream:
        kept.extend(stream)
    assert [str(record.response) for record in kept] == ["select left"] * 2
    assert soon(lambda: all_ended(tmp_path))
    with pytest.raises(ChildProcessError):
        os.waitpid(int((tmp_path / "pids").read_text().split()[0]), os.WNOHANG)


def test_a_program_that_never_reads_cannot_block_the_writer():
    from scenarios.subjects import program

    with (
        pytest.raises(SubjectLost, match="did not read its input"),
        program.start(episode(command="sleep 60", timeout=0.2)) as subject,
    ):
        subject.send(["// padding"] * 200_000)


@pytest.mark.slow
def test_a_program_does_not_outlive_a_killed_run(fickle, tmp_path):
    stuck = fickle(f"open('{tmp_path}/stuck', 'w'); time.sleep(60)")
    run = [sys.executable, "-m", "scenarios", "run", "discrimination", "--world=symbolic"]
    with subprocess.Popen([*run, "--command", stuck]) as process:
        assert soon((tmp_path / "stuck").exists) and not all_ended(tmp_path)
        process.kill()
    assert soon(lambda: all_ended(tmp_path))


def test_a_loss_stands_in_the_json_the_table_and_the_report(fickle, tmp_path):
    command = fickle("sys.exit('<b>[red]oops')")
    done = invoke("discrimination", "--command", command, "--json", "--out", tmp_path / "out")
    result, cause = json.loads(done.stdout), str(done.exception)
    assert isinstance(done.exception, SubjectLost) and "<b>[red]oops" in cause
    assert (result["lost"], result["finished"], result["subject"]) == (cause, False, "program")
    with (tmp_path / "out" / names.TRIALS).open() as file:
        assert len(list(csv.DictReader(file))) == result["phases"][0]["trials"] == 2
    page = (tmp_path / "out" / names.REPORT).read_text("utf-8")
    assert cause in html.unescape(page) and "<b>[red]" not in page
    assert command in shlex.split(html.unescape(re.search('id="command">(.*?)<', page)[1]))
    assert cause in invoke("discrimination", "--command", command).stdout


def test_the_shell_as_a_program_is_the_built_in_subject():
    ours = episode("functional-equivalence", seed=3, settings={"motor_babbling": 0.6})
    shell = f"{PYTHON} -m scenarios shell --seed {{seed}}"
    outside = pickle.loads(pickle.dumps(replace(ours, subject="program", command=shell)))
    assert [r.response for r in records(outside)] == [r.response for r in records(ours)]


def test_a_program_moves_the_arms_and_gets_its_words_unexpanded(tmp_path):
    check = "import sys; assert sys.argv[1:] == ['$HOME', '*', ';']\n"
    (tmp_path / "left.py").write_text(check + LEFT)
    command = f"{PYTHON} {tmp_path}/left.py $HOME * ;"
    with runner.start(episode(world="sim", subject="program", command=command)) as stream:
        record = next(stream)
    assert str(record.response) == "select left" and record.view.looks


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--command", "./no-such-program"], "cannot start './no-such-program'"),
        (["--command", " "], "is empty"),
        (["--command", "a 'b"], "mend its quotes"),
        (["--subject", "program"], "add --command"),
        (["--subject", "random", "--command", "cat"], "runs no program"),
        (["--subject", "random", "--save", "m.json"], "--save is for the built-in reasoner"),
        (["--command", "cat", "--set", "patience=3"], "--set patience is for the built-in"),
        (["--command", "cat", "--timeout", "nan"], "no number"),
        (["--set", "patiense=3"], "did you mean 'patience'"),
        (["--set", "patience"], "has no value"),
        (["--set", "patience=1.5"], "whole number"),
        (["--set", "retention=nan"], "from 0 to 1"),
    ],
)
def test_bad_input_is_named(flags, message):
    done = invoke("discrimination", *flags)
    assert type(done.exception) is ScenarioError and message in str(done.exception)
    assert not done.stdout


def test_settings_hold_against_the_dialogue():
    settings = {"motor_babbling": 0.0, "anticipation_confidence": 0.3, "patience": 5}
    trials = records(episode(settings=settings))
    assert not any(record.response for record in trials)
    sent = trials[0].sent
    assert "*anticipationconfidence=0.3" in sent and "*anticipationconfidence=0.02" not in sent
    done = invoke("conditional", "--set", "Capacity = 1", "--json")
    assert json.loads(done.stdout)["settings"] == {"capacity": 1}
    assert not json.loads(done.stdout)["passed"]


@pytest.mark.parametrize("scenario", protocols.builtin_names())
def test_the_rote_learner_masters_training_and_derives_nothing(scenario):
    summary = Summary(episode(scenario, subject="associative"))
    trials = records(summary.episode)
    for record in trials:
        summary.add(record)
    phases = summary.episode.protocol.phases
    rote = [phase for phase in phases if phase.kind == "train" and not phase.later]
    rewarded = [phase for phase in rote if all(t.then == AS_USUAL for t in phase.trials)]
    assert all(summary.tallies[phase.name].passed for phase in rewarded)
    if rewarded != rote:  # it knows nothing of other consequences, so they leave its habits open
        assert not summary.passed
        return
    taught = {t.scene for p in phases for t in p.trials if p.kind == "train" and not t.probe}
    tests = [r for r in trials if r.turn.kind == "test"]
    # Its silence is right where no response is due.
    known = [r.turn.trial.scene in taught or not r.turn.trial.answer for r in tests]
    if scenario == "sorting":  # whose last trial is judged by all the piles
        known[8::9] = False, False
    assert [r.outcome.correct for r in tests] == known


def test_the_random_chooser_picks_a_card_on_offer_and_scores_at_chance():
    trials = records(episode("opposition", subject="random"))
    matching = [r for r in trials if r.turn.block and r.turn.trial.answer.name == "match"]
    assert {str(r.response) for r in matching} == {"match sample left", "match sample right"}
    assert 0.44 < sum(r.outcome.correct for r in matching) / len(matching) < 0.56
    assert trials == records(episode("opposition", subject="random"))


def test_the_commands_of_the_manual_run(tmp_path, monkeypatch):
    (tmp_path / "left.py").write_text(LEFT)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    passed = []
    for line in re.findall(r"^aarr run (.*)", MANUAL, re.MULTILINE):
        result = json.loads(invoke(*shlex.split(line), "--json").stdout)
        assert result["finished"] and not result["lost"]
        passed.append(result["passed"])
    assert passed == [False, False, True, False]


def test_the_events_replay_under_the_same_settings(inline, tmp_path):
    invoke("reversal", "--set", "patience=6", "--set", "retention=1", "--out", tmp_path / "out")
    heading = (tmp_path / "out" / names.EVENTS).read_text().splitlines()[0]
    _, *flags, events = shlex.split(heading.removeprefix("// Replay with: "))
    replayed = re.findall(r"executed.* (\w+)\)", inline(*flags, f"out/{events}").stdout)
    with (tmp_path / "out" / names.TRIALS).open() as file:
        chosen = [row["chosen"].split()[-1] for row in csv.DictReader(file) if row["chosen"]]
    assert replayed == chosen and "patience=6" in flags


def test_any_two_cards_get_aliases_that_ona_tells_apart():
    names = ["red car", "red_car", "red-car", "-1", "+1", "1", "?", "é" * 16, "é" * 17, "niño"]
    aliases = list(map(Aliases(names).of, names))
    assert aliases[:6] == ["red_car_2", "red_car", "red_car_3", "_1", "_1_2", "1"]
    assert len({alias.encode()[:31] for alias in aliases}) == len(names)
    assert all(re.fullmatch(r"\w+", alias) and alias != "_" for alias in aliases)


def test_a_program_hears_aliases_and_its_events_replay(inline, tmp_path):
    (tmp_path / "mine.csv").write_text("sample,response\nred car,clap\nred van,wave")
    invoke(
        tmp_path / "mine.csv", "--command", f"{PYTHON} -m scenarios shell", "--out", tmp_path / "o"
    )
    events = (tmp_path / "o" / names.EVENTS).read_text()
    assert '// red_van is the card "red van"\n' in events
    assert set(re.findall(r"<\(sample \* (.+?)\)", events)) == {"red_car", "red_van"}
    with (tmp_path / "o" / names.TRIALS).open() as file:
        chosen = [row["chosen"] for row in csv.DictReader(file) if row["chosen"]]
    assert re.findall(r"\^(\w+) executed", inline("shell", typed=events).stdout) == chosen != []
