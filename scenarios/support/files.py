"""Writing that survives a full disk or a kill: a file, or a record of one, is whole or absent."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from agent.wiring import DRAFTS, InUse, draft_of


@contextmanager
def drafting(path: Path) -> Iterator[Path]:
    """Where to write, so that `path` is replaced only if the block ends well."""
    if path.exists() and not path.is_file():  # a device or a pipe holds nothing to lose
        with _naming(path):
            yield path
        return
    with _naming(path), draft_of(path) as draft:
        if path.exists():
            check_replaceable(path)
        yield draft


@contextmanager
def replacing(path: Path, mode: str = "w") -> Iterator[IO[Any]]:
    """A file that takes its name only once it is whole and on the disk."""
    text: dict[str, Any] = {"encoding": "utf-8", "errors": "replace", "newline": ""}
    options = {} if "b" in mode else text
    with drafting(path) as draft, draft.open(mode, **options) as file:
        yield file
        file.flush()
        if draft != path:
            os.fsync(file.fileno())


@contextmanager
def journal(path: Path) -> Iterator[Callable[[str], None]]:
    """A new file, and a function that appends a text to it: all of it, or none."""
    # Unbuffered: PyBullet can end the process from C, where nothing is flushed.
    with path.open("xb", buffering=0) as file:
        size = 0

        def append(text: str) -> None:
            nonlocal size
            rest = data = text.encode()
            try:
                with _naming(path):
                    while rest:
                        rest = rest[os.write(file.fileno(), rest) :]
            except OSError:
                with suppress(OSError):
                    file.truncate(size)
                raise
            size += len(data)

        yield append


def check_replaceable(path: Path) -> None:
    """Refuse a file that is read-only, or that another program holds."""
    try:
        path.open("ab").close()
    except PermissionError as error:
        if path.is_file() and os.access(path, os.W_OK):
            raise InUse(path) from error
        raise


def remove(path: Path) -> None:
    """Delete an earlier result, if there is one."""
    try:
        path.unlink(missing_ok=True)
    except PermissionError as error:
        raise InUse(path) from error


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    """Put the path into any fault that names no file, or only our draft of it."""
    try:
        yield
    except OSError as error:
        if not error.filename or Path(error.filename).match(DRAFTS):
            error.filename = str(path)
        raise
