"""Worker processes, started as threads ask for them and replaced when they die.

`ProcessPoolExecutor` would not do: one death breaks the whole pool, and its workers outlive a
parent that is killed. Loky's starts its processes within reach of the terminal's signals, so that
an early Ctrl-C or a hangup prints their tracebacks.
"""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from typing import Any

import cloudpickle

from scenarios.study.worker import GREETING, Job
from scenarios.support import pipes
from scenarios.support.children import SHELTERED
from scenarios.support.errors import ScenarioError

ATTEMPTS = 4
GRACE = 3  # seconds for a dismissed worker to end its episode
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class Worker:
    """The coordinator's end of one `scenarios.study.worker`."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "scenarios.study.worker"],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **ONE_THREAD, "PYTHONPATH": os.pathsep.join(sys.path)},
            **SHELTERED,  # Ctrl-C is for the coordinator to handle
        )
        assert self._process.stdin and self._process.stdout
        self._jobs, self._replies = self._process.stdin, self._process.stdout
        self._greeted = False

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def run(self, job: Job) -> Any:
        """The job's result or its fault, or None if the process died."""
        try:
            message = cloudpickle.dumps(job)  # which can send what a notebook has defined
        except Exception as error:
            raise ScenarioError(
                f"--subject or --plugin cannot be sent to a worker ({error}); "
                "give a class that makes its clients and files in __init__"
            ) from None
        try:
            # Whatever Python printed as it started comes before the greeting.
            self._greeted = self._greeted or any(line.endswith(GREETING) for line in self._replies)
            pipes.send(self._jobs, message)
            reply = pipes.receive(self._replies)
        except (EOFError, OSError, ValueError):  # the last, if another thread has dismissed it
            return None
        return pickle.loads(reply)

    def dismiss(self) -> None:
        with suppress(OSError):
            self._jobs.close()

    def wait(self) -> None:
        try:
            self._process.wait(GRACE)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._replies.close()


class Processes:
    """Any number of threads may call `run` at once. Each has a worker of its own."""

    def __init__(self) -> None:
        self._workers: dict[int, Worker] = {}
        self._lock = threading.Lock()
        self._closed = False

    def run(self, job: Job) -> Any:
        for _ in range(ATTEMPTS):
            worker = self._worker()
            reply = worker.run(job)
            if isinstance(reply, ScenarioError):
                raise reply
            if reply is not None:
                return reply
            worker.dismiss()
            worker.wait()
        raise ScenarioError(
            f"{ATTEMPTS} workers in a row died on {job.name}; "
            "see why with aarr run, or lower --jobs if memory is short"
        )

    def close(self) -> None:
        with self._lock:
            self._closed = True
        for worker in self._workers.values():
            worker.dismiss()
        for worker in self._workers.values():
            worker.wait()

    def _worker(self) -> Worker:
        thread = threading.get_ident()
        with self._lock:
            if self._closed:
                raise RuntimeError("the workers are dismissed")
            if thread not in self._workers or not self._workers[thread].alive:
                self._workers[thread] = Worker()
            return self._workers[thread]
