"""`responses.jsonl`: a line for each participant who joins, and one for each response."""

import asyncio
import os
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from pydantic import AwareDatetime, BaseModel, TypeAdapter

from scenarios.support.errors import ScenarioError

NAME = "responses.jsonl"


def now() -> datetime:
    return datetime.now(UTC)


class _Line(BaseModel):
    """Format 1 had neither a time nor a version."""

    participant: int  # from 1, through all the groups
    time: AwareDatetime | None = None  # when it reached the server
    page_version: int | None = None  # of the texts and times that the participant had


class Joined(_Line):
    """Someone has consented, on the first protocol's page."""

    token: str
    group: int
    seed: int
    code: str
    agent: Literal["person", "script"]
    parameters: dict[str, str] = {}  # of their link


class Answered(_Line):
    """A turn is over."""

    turn: int
    response: str | None
    latency_ms: int | None
    hidden: bool | None = None  # whether the page was out of view during it
    typed: str | None = None  # as it was typed; `response` is the choice that it names, if any
    late: bool = False  # the deadline passed


Entry = Joined | Answered
_ENTRY: TypeAdapter[Entry] = TypeAdapter(Entry)


def read(folder: Path) -> Iterator[Entry]:
    """A last line without its end was cut short, and so was never acknowledged."""
    path = folder / NAME
    with suppress(FileNotFoundError), path.open("rb") as file:
        for number, line in enumerate(file, 1):
            if not line.endswith(b"\n"):
                return
            try:
                yield _ENTRY.validate_json(line)
            except ValueError:
                raise ScenarioError(
                    f"{path}: line {number} is damaged; restore the file from a copy"
                ) from None


class Journal:
    """Open for appending, from one event loop.

    The entries that come while the disk is busy are written together, so a slow disk delays each
    reply by about two writes, however many people answer.
    """

    def __init__(self, folder: Path) -> None:
        path = folder / NAME
        path.touch(0o600)  # it holds the participants' links
        self._size = path.read_bytes().rfind(b"\n") + 1
        self._file = path.open("r+b", buffering=0)
        self._waiting: list[Entry] = []
        self._next_write: asyncio.Task[None] | None = None
        self._disk = asyncio.Lock()

    async def append(self, entry: Entry) -> None:
        """Returns once the entry is on the disk."""
        self._waiting.append(entry)
        self._next_write = self._next_write or asyncio.create_task(self._write_waiting())
        await asyncio.shield(self._next_write)

    def close(self) -> None:
        self._file.close()

    async def _write_waiting(self) -> None:
        async with self._disk:
            entries, self._waiting, self._next_write = self._waiting, [], None
            await asyncio.to_thread(self._write, entries)

    def _write(self, entries: list[Entry]) -> None:
        if self._file.seek(0, os.SEEK_END) != self._size:  # a kill or a failed write left a part
            self._file.seek(self._size)
            self._file.truncate()
        rest = lines = b"".join(entry.model_dump_json().encode() + b"\n" for entry in entries)
        while rest:
            rest = rest[self._file.write(rest) :]
        os.fsync(self._file.fileno())
        self._size += len(lines)
