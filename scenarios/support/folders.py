"""Folders that a command writes to."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from agent.wiring import DRAFTS, check_writable
from scenarios.support.errors import ScenarioError
from scenarios.support.ownership import LEDGER

LOCK, MANIFEST = ".aarr.lock", "study.json"


def claim_folder(folder: Path, flag: str) -> None:
    """Make the folder, or refuse it unless it is empty."""
    with _writable(folder, flag):
        if not is_empty(folder):
            raise ScenarioError(f"{folder} is not empty; choose another {flag}")


@contextmanager
def locked(folder: Path, flag: str) -> Iterator[None]:
    """Make the folder, and keep other runs and studies out of it."""
    from filelock import FileLock, Timeout

    # The system lifts the lock however the process ends, so none is ever stale.
    lock = FileLock(folder / LOCK)
    with _writable(folder, flag):
        try:
            lock.acquire(blocking=False)
        except Timeout:
            other = "study" if study_in(folder) else "run, fit or server"
            raise ScenarioError(
                f"another {other} is writing to {folder}; wait for it, or choose another {flag}"
            ) from None
    try:
        yield
    finally:
        with suppress(OSError):  # on Windows, releasing the lock removes its file
            (folder / LOCK).unlink()
        lock.release()


def is_empty(folder: Path) -> bool:
    """Whether it holds nothing but our lock, ledger and drafts."""
    return all(path.name in (LOCK, LEDGER) or path.match(DRAFTS) for path in folder.iterdir())


def study_in(folder: Path) -> dict[str, Any]:
    """The manifest of the folder's study. It is empty if the folder holds none."""
    with suppress(OSError, ValueError, RecursionError):
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if isinstance(manifest, dict) and {"format", "version", "groups"} <= manifest.keys():
            return manifest
    return {}


@contextmanager
def _writable(folder: Path, flag: str) -> Iterator[None]:
    try:
        if folder.exists() and not folder.is_dir():
            raise ScenarioError(f"{folder} is a file; give {flag} a folder")
        folder.mkdir(parents=True, exist_ok=True)
        check_writable(folder)
        yield
    except OSError as error:
        raise ScenarioError(
            f"cannot write to {folder}: {error.strerror}; choose another {flag}"
        ) from error
