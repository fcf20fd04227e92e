"""Workers and outside programs. These tests use nothing that only one system has."""

import json
import os
import subprocess
import sys
import time
from contextlib import closing, suppress

import psutil
import pytest

from scenarios import protocols
from scenarios.episode import Episode
from scenarios.study.processes import Processes
from scenarios.study.worker import Job
from scenarios.subjects import program
from scenarios.support import command_lines
from scenarios.support.errors import ScenarioError, SubjectLost

# Every Python that starts with this on its path lacks what Windows lacks, and is chatty.
WITHOUT_POSIX = """
import os, select, signal, subprocess, sys

print("Python has started", end="", flush=True)
for module in ("fcntl", "termios", "tty", "pty", "resource", "pwd", "grp"):
    sys.modules[module] = None
for module, names in {
    os: "fork set_blocking get_blocking setsid sched_getaffinity O_DIRECTORY wait4",
    select: "poll epoll",
    signal: "pthread_kill pthread_sigmask setitimer SIGHUP SIGALRM SIGPIPE",
}.items():
    for name in names.split():
        vars(module).pop(name, None)

def refuse(*arguments):
    raise OSError("Windows waits only on sockets")

class Popen(subprocess.Popen):
    def __init__(self, *arguments, **options):
        assert "pass_fds" not in options and "preexec_fn" not in options
        super().__init__(*arguments, **options)

select.select, subprocess.Popen = refuse, Popen
"""
# Leaves a child behind, notes both their numbers, and then does as it is told.
PARENT = """
import os, subprocess, sys, time
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
with open("pids.new", "w") as file:
    print(os.getpid(), child.pid, file=file)
os.rename("pids.new", "pids")
exec(sys.argv[1])
"""


def soon(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def alive(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
    return False


@pytest.fixture
def parent(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "parent.py").write_text(PARENT)
    return lambda deed: command_lines.join([sys.executable, "parent.py", deed])


def test_a_study_a_program_and_a_memory_need_no_posix(aarr, tiny, tmp_path, monkeypatch):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/sitecustomize.py").write_text(WITHOUT_POSIX)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep)
    shell = command_lines.join([sys.executable, "-m", "scenarios", "shell"])

    def result(*arguments):
        done = aarr(*arguments, tiny, "--world=symbolic", "--json")
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout.removeprefix("Python has started"))

    assert result("study", "--subjects=2", "--jobs=1", "--command", shell)["subjects"] == 2
    assert result("run", "--save=memory.json")["passed"]
    assert json.loads((tmp_path / "memory.json").read_bytes())["format"] == "aarr-memory"


def test_a_worker_keeps_its_replies_apart_and_is_replaced_when_it_dies(tmp_path):
    def evaluate(code):
        return processes.run(Job("a sum", eval, code))

    with closing(Processes()) as processes:
        assert (
            evaluate("print('noise', flush=True) or b'\\r\\n\\x1a' * 10**5") == b"\r\n\x1a" * 10**5
        )
        with pytest.raises(ScenarioError, match="absent: No such file"):
            evaluate(f"open({str(tmp_path / 'absent')!r})")
        first = evaluate("__import__('os').getpid()")
        psutil.Process(first).kill()
        second = evaluate("__import__('os').getpid()")
    assert second != first and not alive(second)


def test_a_worker_ends_quietly_though_its_dismissal_meets_a_finaliser(capfd):
    dismissed_as_it_tidies = (
        "import signal, time, weakref\n"
        "weakref.finalize(set(), signal.raise_signal, signal.SIGTERM)\n"
        "for _ in range(1000): time.sleep(0.01)"
    )
    with closing(Processes()) as processes, pytest.raises(ScenarioError, match="in a row died"):
        processes.run(Job("a job", exec, dismissed_as_it_tidies))
    assert not capfd.readouterr().err


@pytest.mark.parametrize(
    ("deed", "cause"),
    [
        ("sys.exit(3)", "exited with status 3"),
        ("while 1: os.write(1, bytes(65536))", "printed over 4 MB"),
    ],
)
def test_what_a_program_started_ends_with_it(parent, tmp_path, deed, cause):
    episode = Episode(protocols.load("discrimination"), command=parent(deed), timeout=60)
    with pytest.raises(SubjectLost, match=cause), program.start(episode) as subject:
        subject.send(["1"])
    assert soon(lambda: not any(map(alive, (tmp_path / "pids").read_text().split())))


def test_a_killed_study_leaves_no_worker_and_no_program(parent, tiny, tmp_path):
    flags = (
        "--world=symbolic",
        "--subjects=1",
        "--timeout=60",
        "--command",
        parent("time.sleep(60)"),
    )
    command = [sys.executable, "-m", "scenarios", "study", str(tiny), *flags]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as study:
        assert soon((tmp_path / "pids").exists)
        family = [child.pid for child in psutil.Process(study.pid).children(recursive=True)]
        study.kill()
        assert study.stderr.read() == b""
    assert len(family) >= 3 and soon(lambda: not any(map(alive, family)))
