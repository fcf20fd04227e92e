"""The examples in the manual run as they are printed."""

import doctest
import re
from pathlib import Path

from agent import Reasoner, Shell

DOCS = Path(__file__).parents[2] / "docs"


def test_the_api_tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testfile(str(DOCS / "api.md"), module_relative=False)
    assert result.attempted > 10 and not result.failed


def test_the_shell_dialogue():
    dialogue = re.search(r"```narsese\n(.*?)```", (DOCS / "shell.md").read_text(), re.S)[1]
    shell, lines = Shell(Reasoner()), dialogue.splitlines()
    typed = [line for line in lines if line.startswith("> ")]
    assert [shown for line in typed for shown in (line, *shell.feed(line[2:]))] == lines
