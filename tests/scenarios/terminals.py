"""A real `aarr live`, and the lines that it prints."""

import subprocess
import sys
from contextlib import contextmanager
from queue import SimpleQueue
from threading import Thread


def said(output, *starts):
    return [line.strip() for line in output.splitlines() if line.strip().startswith(starts)]


@contextmanager
def playing(tmp_path, *arguments, stdin):
    """The running command, and a function that waits for a line of it."""
    command = [sys.executable, "-m", "scenarios", "live", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    lines = SimpleQueue()
    with subprocess.Popen(command, stdin=stdin, cwd=tmp_path, text=True, **pipes) as process:
        Thread(target=lambda: [*map(lines.put, process.stdout)], daemon=True).start()

        def expect(text):
            while text not in (line := lines.get(timeout=30)):
                assert "secret" not in line
            return line

        try:
            yield process, expect
        finally:
            process.kill()
