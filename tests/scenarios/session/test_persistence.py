"""`--save`, `--load` and `--without`, as users type them."""

import shlex
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

from agent import Reasoner, settings
from scenarios import protocols, runner
from scenarios.episode import Episode
from scenarios.session.summary import Summary
from scenarios.support import names

SYMBOLIC = ("--world", "symbolic")


def test_the_flag_offers_the_reasoners_mechanisms():
    assert names.MECHANISMS == settings.MECHANISMS


def test_a_history_saved_by_one_run_serves_the_next(tmp_path):
    def passes(protocol, **memory):
        summary = Summary(Episode(protocol, world="symbolic", **memory))
        with runner.start(summary.episode) as records:
            for record in records:
                summary.add(record)
        return summary.passed

    protocol, path = protocols.load("equivalence"), tmp_path / "history.json"
    history = replace(protocol, phases=tuple(p for p in protocol.phases if p.pretraining))
    task = protocol.without_pretraining()
    assert passes(history, save=path)
    assert passes(task, load=path)
    assert not passes(task, load=path, without=("acquired-relations",))


def test_the_shell_keeps_what_it_was_told(inline):
    assert inline("shell", "--save", "m.json", typed="<a --> b>.\n<oops\n").returncode == 2
    assert "Answer: <a --> b>." in inline("shell", "--load", "m.json", typed="<a --> ?x>?\n").stdout


@pytest.mark.parametrize(
    "flags",
    [("--without", "abstraction"), ("--load", "m.json", "--save", "m.json")],
    ids=["without", "load"],
)
def test_the_replay_comment_is_true(inline, tmp_path, flags):
    Reasoner(seed=9).save(tmp_path / "m.json")
    save = () if "--save" in flags else ("--save", "m.json")
    inline("run", "identity", *SYMBOLIC, "--seed", 3, "--out", ".", "--overwrite", *flags, *save)
    comment = (tmp_path / "events.nal").read_text().splitlines()[0]
    replay = inline(*shlex.split(comment.partition("aarr ")[2]), "--save", "replayed.json")
    assert "^match executed" in replay.stdout
    assert (tmp_path / "replayed.json").read_text() == (tmp_path / "m.json").read_text()


@pytest.mark.parametrize("command", [("shell",), ("run", "discrimination", *SYMBOLIC)])
@pytest.mark.parametrize("flag", ["--load", "--save"])
def test_a_foreign_file_is_refused_at_once_and_left_alone(inline, tmp_path, command, flag):
    (tmp_path / "thesis.json").write_text('{"chapters": 7}')
    done = inline(*command, flag, "thesis.json", typed="1\n")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert "thesis.json" in done.stderr
    assert (tmp_path / "thesis.json").read_text() == '{"chapters": 7}'


def test_the_memory_may_not_replace_a_result(inline):
    done = inline("run", "identity", "--out", "out", "--save", "out/../out/start.json")
    assert (done.returncode, "another name" in done.stderr) == (2, True)


@pytest.mark.parametrize(("fault", "saved"), [(KeyboardInterrupt, True), (RuntimeError, False)])
def test_a_run_is_saved_on_ctrl_c_but_not_after_a_fault(tmp_path, fault, saved):
    episode = Episode(protocols.load("identity"), world="symbolic", save=tmp_path / "m.json")
    with pytest.raises(fault), runner.start(episode) as records:
        next(records)
        raise fault
    assert episode.save.exists() == saved


@pytest.mark.slow
def test_the_shell_is_saved_on_ctrl_c(tmp_path):
    with subprocess.Popen(
        [sys.executable, "-m", "scenarios", "shell", "--save", tmp_path / "m.json"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as shell:
        shell.stdin.write(b"<a --> b>.\n1\n")
        shell.stdin.flush()
        shell.stdout.readline()
        shell.send_signal(signal.SIGINT)
        assert shell.wait() == 130
    assert Reasoner.load(tmp_path / "m.json").ask("<a --> b>?")
