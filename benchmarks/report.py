"""What the report costs: the time that it adds to a run, and its size."""

import argparse
import math
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from scenarios import protocols, runner
from scenarios.episode import Episode
from scenarios.protocols import Protocol
from scenarios.report.results import Transcript
from scenarios.support.names import REPORT
from scenarios.worlds.body import embody

MAX_SECONDS, MAX_MEGABYTES = 5, 10


class Stopwatch:
    wall = cpu = 0.0

    @contextmanager
    def running(self) -> Iterator[None]:
        wall, cpu = time.perf_counter(), time.process_time()
        yield
        self.wall += time.perf_counter() - wall
        self.cpu += time.process_time() - cpu


def lengthened(protocol: Protocol, trials: int) -> Protocol:
    """With enough test blocks to reach so many trials. Tests cost a report the most."""
    tests = sum(len(phase.trials) for phase in protocol.phases if phase.kind == "test")
    blocks = max(math.ceil(trials / tests), 1)
    phases = (replace(p, blocks=blocks) if p.kind == "test" else p for p in protocol.phases)
    return replace(protocol, phases=tuple(phases))


def main(trials: int) -> None:
    protocol = lengthened(protocols.load("opposition"), trials)
    # One rendered picture stands for all: rendering is the run's cost, not the report's.
    with embody(protocol, seed=1) as body:
        body.lay(protocol.phases[0].trials[0].scene)
        picture = np.array(body.simulation.picture())
    episode, watch, number = Episode(protocol, world="symbolic"), Stopwatch(), 0
    with tempfile.TemporaryDirectory() as folder, runner.start(episode) as records:
        writer = Transcript(episode).writing(Path(folder))
        with watch.running():
            write = writer.__enter__()
        for record in records:
            number, pictured = record.number, replace(record.view, picture=picture)
            with watch.running():
                write(replace(record, view=pictured))
        with watch.running():
            writer.__exit__(None, None, None)
        megabytes = Path(folder, REPORT).stat().st_size / 1e6
    print("| trials | wall s | CPU s | report.html MB |\n|--:|--:|--:|--:|")
    print(f"| {number:,} | {watch.wall:.1f} | {watch.cpu:.1f} | {megabytes:.1f} |")
    if watch.wall > MAX_SECONDS or megabytes > MAX_MEGABYTES:
        sys.exit(f"over the budget of {MAX_SECONDS} s and {MAX_MEGABYTES} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=10_000, help="at least (%(default)s)")
    main(parser.parse_args().trials)
