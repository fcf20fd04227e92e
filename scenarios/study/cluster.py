"""A Dask cluster as a pool. Jobs and results travel as messages, so no disk is shared."""

import logging
import sys
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from importlib.metadata import version
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

from agent.wiring import BEHAVIOUR_VERSION
from scenarios.study.pools import Pool
from scenarios.study.processes import Processes
from scenarios.study.worker import Job
from scenarios.support.errors import ScenarioError

PATIENCE = 5  # seconds for the scheduler to answer

# Dask runs tasks in threads, which would share one core, and Tesseract loads only in a main
# thread. So on a cluster too, each thread hands its jobs to a process.
_PROCESSES = Processes()


def _release() -> str:
    return f"{version('aarr-robot')} with reasoner {BEHAVIOUR_VERSION}"


def run_remotely(job: Job, release: str) -> Any:
    if (here := _release()) != release:
        raise ScenarioError(f"a worker has aarr-robot {here}; install {release} on every machine")
    return _PROCESSES.run(job)


@contextmanager
def connect(address: str) -> Iterator[Pool]:
    client, release = _client(address), _release()
    threads, next_count = None, 0.0

    @contextmanager
    def connected(*faults: type[BaseException]) -> Iterator[None]:
        try:
            yield
        except faults as error:
            raise ScenarioError(
                f"lost the scheduler at {address}; start it, and run the command again"
            ) from error

    @connected(Exception)  # Dask reports a closed client by several types, one of them bare
    def submit(job: Job) -> Any:
        return client.submit(run_remotely, job, release, pure=False)

    @connected(Exception)
    def workers() -> int:
        """The cluster's threads, counted at most once a second."""
        nonlocal threads, next_count
        if client.status != "running":
            raise ConnectionError
        if time.monotonic() >= next_count:
            before, threads = threads, sum(client.nthreads().values())
            if threads == 0 and before != 0:
                print("The scheduler has no workers. Waiting for one.", file=sys.stderr)
            next_count = time.monotonic() + 1
        return threads or 1

    @connected(CancelledError, OSError)
    def result(future: Any) -> Any:
        try:
            return future.result()
        except (ScenarioError, CancelledError, OSError):
            raise
        except Exception as error:
            raise ScenarioError(
                f"the cluster could not run a subject ({error}); check that the scheduler and "
                "every worker have aarr-robot[cluster], and run the command again"
            ) from error

    try:
        yield Pool(submit, workers, result)
    finally:
        with suppress(OSError):
            client.close(timeout=PATIENCE)


def _client(address: str) -> Any:
    if not address.strip():
        raise ScenarioError("--scheduler is empty; give its address as tcp://HOST:PORT")
    try:
        import distributed
    except ImportError:
        raise ScenarioError("--scheduler needs Dask: pip install 'aarr-robot[cluster]'") from None
    # Dask logs a traceback for each fault that is reported here in a line.
    for name in ("distributed", "distributed.client", "tornado", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    warnings.filterwarnings("ignore", message="Sending large graph")

    class Client(distributed.Client):
        def __del__(self) -> None:
            """Dask's would wait at exit for a client that never connected, then print a fault."""

    reached: SimpleQueue[Any] = SimpleQueue()

    def reach(client: Any = Client) -> None:
        try:
            reached.put(client(address, timeout=PATIENCE, set_as_default=False))
        except Exception:  # whatever listens there may answer with anything
            reached.put(None)

    # Dask's own timeout does not cover a listener that accepts and then says nothing.
    Thread(target=reach, daemon=True).start()
    with suppress(Empty):
        if (client := reached.get(timeout=PATIENCE)) is not None:
            return client
    raise ScenarioError(
        f"no Dask scheduler answers at {address}; start one with `dask scheduler`, "
        "and give its address as tcp://HOST:PORT"
    )
