"""Where subjects run. A pool is asked for only as many as it has room for."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple, TypeVar

from scenarios.study.processes import Processes
from scenarios.study.worker import Job
from scenarios.support.interrupts import uninterrupted

AHEAD = 2  # subjects handed out for each worker, so that none waits for the coordinator

Key = TypeVar("Key")


class Pool(NamedTuple):
    """Somewhere to run jobs: this machine or a cluster."""

    submit: Callable[[Job], Any]  # gives a future: Dask's and Python's share no type
    workers: Callable[[], int]
    result: Callable[[Any], Any] = Future.result

    def run(self, jobs: Iterator[tuple[Key, Job]]) -> Iterator[tuple[Key, Any]]:
        """Each result as it comes, with the key of its job."""
        running: dict[Any, Key] = {}
        ended: SimpleQueue[Any] = SimpleQueue()
        while True:
            room = max(0, AHEAD * self.workers() - len(running))
            for key, job in islice(jobs, room):
                future = self.submit(job)
                running[future] = key
                future.add_done_callback(ended.put)
            if not running:
                return
            with suppress(Empty):  # look again now and then: workers may have joined
                future = ended.get(timeout=1)
                yield running.pop(future), self.result(future)


def cores() -> int:
    """How many this process may use, within its affinity and its container's CPU quota."""
    from loky import cpu_count

    return int(cpu_count())


@contextmanager
def local(jobs: int) -> Iterator[Pool]:
    processes, threads = Processes(), ThreadPoolExecutor(jobs)
    try:
        yield Pool(lambda job: threads.submit(processes.run, job), lambda: jobs)
    finally:
        with uninterrupted():
            processes.close()
            threads.shutdown(cancel_futures=True)
