"""Worker processes, started as threads ask for them and replaced when they die.

`ProcessPoolExecutor` would not do: one death breaks the whole pool, and its workers outlive a
parent that is killed. So do loky's, which also print a traceback on an early Ctrl-C.
"""

import os
import pickle
import sys
import threading
from contextlib import suppress
from pathlib import Path
from random import Random
from subprocess import PIPE, Popen, TimeoutExpired
from typing import Any

import cloudpickle

from scenarios.study.worker import READY, Job
from scenarios.support.children import SHELTERED
from scenarios.support.errors import ScenarioError

ATTEMPTS = 4
GRACE = 3  # seconds for a dismissed worker to end its episode
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class Processes:
    """Any number of threads may call `run` at once. Each has a worker of its own."""

    def __init__(self) -> None:
        self._workers: dict[int, Popen[bytes]] = {}
        self._lock = threading.Lock()
        self._closed = False

    def run(self, job: Job) -> Any:
        try:
            message = cloudpickle.dumps(job)  # which can send what a notebook has defined
        except Exception as error:
            raise ScenarioError(
                f"--subject or --plugin cannot be sent to a worker ({error}); "
                "give a class that makes its clients and files in __init__"
            ) from None
        for _ in range(ATTEMPTS):
            worker = self._worker()
            # It may die, or another thread may close its pipes, which gives the ValueError.
            with suppress(EOFError, OSError, pickle.UnpicklingError, ValueError):
                return _ask(worker, message)
            _dismiss(worker)
        raise ScenarioError(
            f"{ATTEMPTS} workers in a row died on {job.name}; "
            "see why with aarr run, or lower --jobs if memory is short"
        )

    def close(self) -> None:
        with self._lock:
            self._closed = True
        _dismiss(*self._workers.values())

    def _worker(self) -> Popen[bytes]:
        thread = threading.get_ident()
        with self._lock:
            if self._closed:
                raise RuntimeError("the workers are dismissed")
            if thread not in self._workers or self._workers[thread].poll() is not None:
                self._workers[thread] = Popen(
                    [sys.executable, "-P", "-m", "scenarios.study.worker"],
                    stdin=PIPE,
                    stdout=PIPE,
                    env={**os.environ, **ONE_THREAD, "PYTHONPATH": os.pathsep.join(sys.path)},
                    **SHELTERED,  # Ctrl-C is for the coordinator to handle
                )
            return self._workers[thread]


def holds_generator(subject: object) -> bool:
    """Whether each copy of it would bring along a random generator, and so make the same draws."""
    found = []

    class Finder(cloudpickle.Pickler):  # type: ignore[misc]
        def persistent_id(self, part: object) -> None:
            if isinstance(part, Random) or type(part).__module__.startswith("numpy.random"):
                found.append(part)

    with suppress(Exception), Path(os.devnull).open("wb") as nowhere:  # a pool reports any fault
        Finder(nowhere).dump(subject)
    return bool(found)


def _ask(worker: Popen[bytes], message: bytes) -> Any:
    assert worker.stdin and worker.stdout
    for line in worker.stdout:  # skip whatever Python printed as it started
        if line.endswith(READY):
            break
    pickle.dump(message, worker.stdin)
    worker.stdin.flush()
    reply = pickle.load(worker.stdout)
    if isinstance(reply, ScenarioError):
        raise reply
    return reply


def _dismiss(*workers: Popen[bytes]) -> None:
    """Close their input, which tells them to end, and kill any that does not."""
    for worker in workers:
        assert worker.stdin
        with suppress(OSError):
            worker.stdin.close()
    for worker in workers:
        with worker:  # which closes its output, and waits for its end
            with suppress(TimeoutExpired):
                worker.wait(GRACE)
            worker.kill()
