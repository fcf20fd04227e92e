"""A program's three streams, each served by a thread, so that no full pipe blocks the caller.

Windows cannot wait on several pipes at once, nor on one for a limited time.
"""

from contextlib import suppress
from queue import Empty, Queue, SimpleQueue
from subprocess import Popen
from threading import Event, Thread
from typing import IO, Literal, NamedTuple

CHUNK = 1 << 16  # bytes
BACKLOG = 16  # chunks, after which a program that prints unasked must wait


class News(NamedTuple):
    """Something printed, the end of one output stream, or the fate of what was last written."""

    kind: Literal["output", "errors", "end", "written", "refused"]
    data: bytes = b""


class Streams:
    """Each thread closes its own pipe: on Windows, closing one that is in use would wait."""

    def __init__(self, process: Popen[bytes]) -> None:
        self._unwritten: SimpleQueue[bytes] = SimpleQueue()
        self._news: Queue[News] = Queue(BACKLOG)
        self._closed = Event()
        Thread(target=self._write, args=(process.stdin,), daemon=True).start()
        Thread(target=self._read, args=(process.stdout, "output"), daemon=True).start()
        Thread(target=self._read, args=(process.stderr, "errors"), daemon=True).start()

    def write(self, data: bytes) -> None:
        """Returns at once. Writing nothing closes the program's input."""
        self._unwritten.put(data)

    def news(self, wait: float) -> News | None:
        try:
            return self._news.get(timeout=wait)
        except Empty:
            return None

    def close(self) -> None:
        """Let the threads end, which they do once the program has."""
        self._closed.set()
        self.write(b"")
        while self.news(wait=0):
            pass

    def _tell(self, news: News) -> None:
        if not self._closed.is_set():
            self._news.put(news)

    def _write(self, pipe: IO[bytes]) -> None:
        with pipe:
            while data := memoryview(self._unwritten.get()):
                try:
                    while data:
                        data = data[pipe.write(data) :]
                except OSError:  # Windows reports a broken pipe as an invalid argument
                    self._tell(News("refused"))
                else:
                    self._tell(News("written"))

    def _read(self, pipe: IO[bytes], kind: Literal["output", "errors"]) -> None:
        with suppress(OSError), pipe:
            while not self._closed.is_set() and (chunk := pipe.read(CHUNK)):
                self._tell(News(kind, chunk))
        self._tell(News("end"))
