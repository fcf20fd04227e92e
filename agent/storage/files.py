"""Memory files: versioned JSON with one belief to a line, written whole or not at all."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from agent.cycle import Cycle
from agent.language.errors import MemoryFileError
from agent.retired import Settings
from agent.storage.capture import capture
from agent.storage.drafts import InUse, check_writable, draft_of
from agent.storage.migration import from_version_1, from_version_2
from agent.storage.revival import revive
from agent.storage.snapshot import Snapshot

FORMAT, VERSION = "aarr-memory", 3
MOST_BYTES = 256_000_000
_MIGRATIONS = from_version_1, from_version_2


def load(path: Path, without: Iterable[str] | None) -> tuple[Cycle, int]:
    """The reasoner's state, and its seed."""
    return _revived(_read(path), without, path)


def from_bytes(memory: bytes) -> Cycle:
    """For what `as_bytes` gave."""
    fields = json.loads(memory)
    del fields["format"]
    return _revived(fields, None, "the memory")[0]


def as_bytes(cycle: Cycle, seed: int) -> bytes:
    return "".join(_written(cycle, seed)).encode()


def _revived(
    fields: dict[str, Any], without: Iterable[str] | None, path: Path | str
) -> tuple[Cycle, int]:
    migrations = _MIGRATIONS[fields.pop("version") - 1 :]
    switched: dict[str, Any] = {}
    if without is not None:
        switched["without"] = Settings(tuple(without)).without  # a bad name is no damage
    try:
        for migrate in migrations:
            migrate(fields)
        saved = Snapshot.model_validate(fields)
        cycle = revive(saved, Settings(**saved.settings | switched))
        for step in cycle.memory.steps if migrations else ():  # which alone tell these things
            cycle.attention.notice(step.view.seen)
            if step.paid:
                cycle.attention.note_reward(step.view.seen, step.operation)
        return cycle, saved.seed
    except ValidationError as error:
        first = error.errors()[0]
        fault = f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
    except KeyError as error:
        fault = f"it lacks {error}"
    except (TypeError, ValueError, OverflowError, AttributeError, IndexError) as error:
        fault = str(error)
    raise MemoryFileError(f"{path} is damaged ({fault[:200]}); restore it from a copy")


def save(path: Path, cycle: Cycle, seed: int) -> None:
    check_target(path)
    lines = _written(cycle, seed)
    try:
        with draft_of(path) as draft, draft.open("x", encoding="utf-8", newline="\n") as file:
            file.writelines(lines)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise _unwritable(path, error) from error


def check_target(path: Path) -> None:
    """Only a memory that could be loaded is ever replaced."""
    try:
        check_writable(path.resolve().parent)
        occupied = path.exists() and not (path.is_file() and path.stat().st_size == 0)
    except OSError as error:
        raise _unwritable(path, error) from error
    try:
        if occupied:
            _read(path)
    except MemoryFileError as error:
        cause = str(error).rpartition("; ")[0]
        raise MemoryFileError(f"{cause}; it stays as it is, so save under another name") from None


def _unwritable(path: Path, error: OSError) -> MemoryFileError:
    mend = ", or save it elsewhere" if isinstance(error, InUse) else "; save it elsewhere"
    return MemoryFileError(f"{path} cannot be written: {error.strerror}{mend}")


def _read(path: Path) -> dict[str, Any]:
    try:
        if path.exists() and not path.is_file():
            raise MemoryFileError(f"{path} is not a file; name one such as memory.json")
        if path.stat().st_size > MOST_BYTES:
            raise MemoryFileError(
                f"{path} is over the limit of {MOST_BYTES:,} bytes; name a memory"
            )
        data = path.read_bytes()
    except OSError as error:
        raise MemoryFileError(f"{path} cannot be read: {error.strerror}; check the name") from error
    try:
        fields = json.loads(data)  # given bytes, it allows for a BOM and for UTF-16
    except (ValueError, RecursionError):
        if not data or FORMAT.encode() in data[:200].replace(b"\0", b""):
            cause = "is cut short or damaged" if data else "is empty"
            raise MemoryFileError(f"{path} {cause}; restore it from a copy") from None
        fields = None
    if not isinstance(fields, dict) or fields.pop("format", None) != FORMAT:
        raise MemoryFileError(f"{path} is not a memory of aarr-robot; name one made by --save")
    version = fields.get("version")
    if not (isinstance(version, int) and 1 <= version <= VERSION):
        fault = "is damaged (it has no known version); restore it from a copy"
        if isinstance(version, int) and version > VERSION:
            fault = f"is a memory of the newer version {version}; upgrade aarr-robot to open it"
        raise MemoryFileError(f"{path} {fault}")
    return fields


def _written(cycle: Cycle, seed: int) -> Iterator[str]:
    fields = capture(cycle, seed).model_dump(mode="json", exclude_defaults=True)
    return _lines({"format": FORMAT, "version": VERSION, **fields})


def _lines(fields: dict[str, Any]) -> Iterator[str]:
    def dump(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    for index, (key, value) in enumerate(fields.items()):
        yield ",\n" if index else "{\n"
        yield f"  {dump(key)}: "
        if value and isinstance(value, list) and isinstance(value[0], dict):
            for number, row in enumerate(value):
                yield ",\n" if number else "[\n"
                yield f"    {dump(row)}"
            yield "\n  ]"
        else:
            yield dump(value)
    yield "\n}\n"
