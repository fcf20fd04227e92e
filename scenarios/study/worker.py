"""A worker's process: jobs come on standard input, and results or faults leave on its output."""

import _thread
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import IO, Any

from perception import PerceptionError
from scenarios.support.errors import ScenarioError, describe_fault
from scenarios.support.own_code import guarded
from scenarios.support.process import collect_rarely, take_over


@dataclass(frozen=True)  # Dask would take a tuple apart
class Job:
    """A call for a worker to make. Its function must be one that the worker can import."""

    name: str  # for a message, should it fail
    function: Callable[[Any], Any]
    argument: object


IDLE = 5  # seconds; a cluster's workers are never told that the study is over
READY = b"the worker is ready\n"  # said before each job


def serve() -> None:
    collect_rarely()
    source, replies = take_over(0, "rb", buffering=-1), take_over(1, "wb", buffering=-1)
    jobs: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(source, jobs), daemon=True).start()
    signal.signal(signal.SIGTERM, _exit_quietly)
    with suppress(Empty, OSError), replies:  # it has no more work, or nobody to answer to
        replies.write(READY)
        replies.flush()
        # A job is unpacked here, since Tesseract loads only in the main thread.
        while message := jobs.get(timeout=IDLE):
            replies.write(pickle.dumps(_outcome(message)) + READY)
            replies.flush()
    signal.signal(signal.SIGTERM, lambda *_: None)  # an exit within the exit would print a fault


def _exit_quietly(*_: object) -> None:
    """An exit unwinds the job, which then leaves no draft of a file behind."""
    sys.excepthook = lambda *_: None  # a library may turn the exit into a fault of its own
    sys.unraisablehook = _exit_again
    sys.exit(1)


def _exit_again(fault: Any) -> None:
    """Python ignores an exit within a finaliser, or within this hook. So it is repeated later."""
    if fault.exc_type is SystemExit:
        reminder = threading.Timer(0.05, _thread.interrupt_main, [signal.SIGTERM])
        reminder.daemon = True
        reminder.start()


def _outcome(message: bytes) -> object:
    try:
        with guarded("loading the job"):  # the user's own code may come with it
            job: Job = pickle.loads(message)
        return job.function(job.argument)
    except (ScenarioError, PerceptionError) as error:
        return ScenarioError(str(error))
    except OSError as error:
        return ScenarioError(describe_fault(error))


def _listen(source: IO[bytes], jobs: SimpleQueue[bytes]) -> None:
    """The input closes when the parent dismisses us, and when it dies in any way."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            jobs.put(pickle.load(source))
    _thread.interrupt_main(signal.SIGTERM)
    jobs.put(b"")  # which wakes the main thread, if it is idle


if __name__ == "__main__":
    serve()
