"""`aarr shell` on a pipe, a file and a terminal."""

import os
import pty
import subprocess
import sys
from itertools import takewhile

import pytest

COMMAND = [sys.executable, "-m", "scenarios", "shell"]
SCRIPT = """\
*setopname 1 ^go // a comment
<(café &/ <({SELF} * (a * b)) --> ^go>) =/> G>.
café. :|:
G! :|:
5
<x --> y>?
"""
REPLY = """\
^go executed with args ({SELF} * (a * b))
performing 5 inference steps:
done with 5 additional inference steps.
Answer: None.
"""


def piped(data):
    done = subprocess.run(COMMAND, input=data, capture_output=True)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


@pytest.fixture
def shell(inline):
    def run(typed, *arguments):
        done = inline("shell", *arguments, typed=typed)
        return done.returncode, done.stdout, done.stderr

    return run


@pytest.mark.parametrize(
    ("encoding", "ending"),
    [
        ("utf-8", "\n"),
        ("utf-8-sig", "\r\n"),
        ("utf-16", "\r\n"),
        ("utf-16-be", "\n"),
        ("cp1252", "\r"),
    ],
)
def test_a_script_gives_only_the_protocol_however_it_was_saved(shell, encoding, ending, tmp_path):
    data = SCRIPT.replace("\n", ending).encode(encoding)
    (tmp_path / "script.nal").write_bytes(data)
    assert piped(data) == shell("", "script.nal") == (0, REPLY, "")


def test_bad_lines_are_reported_and_the_shell_goes_on_until_quit(shell):
    status, out, errors = shell("<a b --> c>.\n" + "x" * 200_000 + "\n*volme=0\n0\nquit\n1\n")
    assert status == 2
    assert out == "performing 0 inference steps:\ndone with 0 additional inference steps.\n"
    first, second, third = errors.splitlines()
    assert first.startswith("line 1, column 4: a name cannot hold a space")
    assert second.startswith("line 2, column 10001: the line is longer")
    assert third == "line 3, column 1: there is no command *volme; did you mean *volume?"


def test_a_remark_goes_to_standard_error_with_its_line_and_is_no_fault(shell):
    status, out, errors = shell("a.\nrain. :/:\nb.\n*stampid=7\n")
    assert (status, out) == (0, "")
    first, second = errors.splitlines()
    assert first.startswith("line 2, note: a future event is ignored")
    assert second.startswith("line 4, note: *stampid has no effect")


def test_the_flag_brings_the_echo(shell):
    assert shell("a?\n", "--ona") == (0, "Input: a?\nAnswer: None.\n", "")


def test_a_client_that_waits_for_each_acknowledgement_gets_every_reply():
    with subprocess.Popen(
        COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as shell:

        def say(line):
            print(line, "0", sep="\n", file=shell.stdin, flush=True)
            *reply, announcement = takewhile(lambda line: line[:4] != "done", shell.stdout)
            assert announcement == "performing 0 inference steps:\n"
            return [line.split()[0] for line in reply]

        assert say("*volume=100") == say("*volume=0") == say("no sentence") == []
        assert say("<(a &/ ^go) =/> G>.") == say("a. :|:") == ["Input:"]
        assert say("G! :|:") == ["Input:", "decision", "^go"]


def test_a_terminal_has_help_and_history():
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        COMMAND, stdin=theirs, stdout=theirs, env={**os.environ, "TERM": "xterm"}
    ) as shell:
        os.close(theirs)
        replies = []
        for keys in (b"help\n", b"7\n", b"\x1b[A7\n", b"quit\n"):
            screen = b""
            while b"aarr> " not in screen:
                screen += os.read(ours, 4096)
            replies.append(screen.decode())
            os.write(ours, keys)
        assert shell.wait() == 0
    os.close(ours)
    assert "*setoparg" in replies[1] and "done with 77 additional" in replies[3]
