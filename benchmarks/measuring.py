"""The cost of one `aarr` process, start-up included."""

import os
import resource
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

MEGABYTE = 1e6 if sys.platform == "darwin" else 1e6 / 1024  # in the unit of ru_maxrss


@dataclass(frozen=True)
class Cost:
    output: str
    wall: float
    cpu: float
    megabytes: float


def measure(*arguments: str, typed: str = "", within: Path | None = None) -> Cost:
    """Of the checkout that it is run `within`."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "scenarios", *arguments]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, cwd=within
    ) as aarr:
        assert aarr.stdin and aarr.stdout
        aarr.stdin.write(typed)
        aarr.stdin.close()
        output = aarr.stdout.read()
        _, status, usage = os.wait4(aarr.pid, 0)  # Popen.wait would discard the usage
    if status:
        sys.exit(f"aarr {' '.join(arguments)} failed")
    cpu = usage.ru_utime + usage.ru_stime
    return Cost(output, time.perf_counter() - started, cpu, usage.ru_maxrss / MEGABYTE)


def peak() -> float:
    """The most megabytes that this process has held."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / MEGABYTE
