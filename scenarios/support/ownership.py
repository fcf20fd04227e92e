"""Which files a command may replace: those that we wrote, and that nobody has changed or needs.

A folder of results has a ledger of its files' digests. A file that no ledger lists, such as a
video or the results of release 0.1.0, is judged by its signature.
"""

import hashlib
import json
import os
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from scenarios.support.errors import UsersFile
from scenarios.support.files import check_replaceable, replacing
from scenarios.support.signatures import looks_ours

LEDGER, FORMAT = ".aarr-results.json", 1
_COPYING = 10  # seconds by which copying a folder may set its files' times apart


def same_file(one: Path, other: Path) -> bool:
    """Whether both paths lead to one file, by whatever name or link."""
    try:
        return one.samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def check_unread(targets: Iterable[Path], sources: Collection[Path], flag: str) -> None:
    """Refuse to write where the command reads."""
    for target in targets:
        if any(same_file(target, source) for source in sources):
            raise UsersFile(f"{target} is read by this command, and stays; choose another {flag}")


def check_file(path: Path, suffix: str, flag: str) -> None:
    """Refuse a file that is not one of ours of this kind. A device holds nothing to lose."""
    if path.is_file() and path.stat().st_size and not looks_ours(path, suffix):
        raise _refusal(path, flag)


def check_results(folder: Path, names: Iterable[str]) -> None:
    """Refuse the folder if a user's file has one of these names, or if one of ours is in use.

    A result that cannot be replaced is thus found before any other has been changed.
    """
    digests = _read(folder)
    for path in (folder / name for name in names):
        if path.is_file() and os.access(path, os.W_OK):
            check_replaceable(path)
        if os.path.lexists(path) and not _is_result(path, digests):
            raise _refusal(path, "--out")


@contextmanager
def keeping_ledger(folder: Path, names: Collection[str]) -> Iterator[None]:
    """Enter in the ledger what the block leaves under these names.

    Meanwhile they are not listed, so that a kill leaves no digest that is out of date.
    """
    listed = _read(folder) or {}
    _write(folder, {name: digest for name, digest in listed.items() if name not in names})
    try:
        yield
    except UsersFile:
        names = ()
        raise
    finally:
        with suppress(OSError):  # on a full disk the signatures will do
            paths = (folder / name for name in names)
            written = {path.name: _digest(path) for path in paths if path.is_file()}
            _write(folder, (_read(folder) or {}) | written)


def _is_result(path: Path, digests: dict[str, str] | None) -> bool:
    if path.is_symlink() or not path.is_file() or not os.access(path, os.W_OK):
        return False
    if not path.stat().st_size:
        return True
    if digests is None:
        return _is_early_result(path)
    if path.name in digests:
        return digests[path.name] == _digest(path)
    return looks_ours(path)


def _is_early_result(path: Path) -> bool:
    """Release 0.1.0 kept no ledger. It wrote the report last, so a younger file was edited."""
    report, events = path.with_name("report.html"), path.with_name("events.nal")
    if report.is_file() and path.stat().st_mtime > report.stat().st_mtime + _COPYING:
        return False
    if path.name == "start.json" and events.is_file():
        # Any memory looks like any other, but the events say whether this one was copied here.
        with events.open("rb") as file:
            return b" --load start.json " in file.readline(4096)
    return looks_ours(path)


def _refusal(path: Path, flag: str) -> UsersFile:
    return UsersFile(
        f"{path} is not as aarr wrote it, so it is yours and stays; "
        f"move it, or choose another {flag}"
    )


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _read(folder: Path) -> dict[str, str] | None:
    path = folder / LEDGER
    if not os.path.lexists(path):
        return None
    with suppress(OSError, ValueError, KeyError, TypeError):
        ledger = json.loads(path.read_bytes())
        if ledger["format"] == FORMAT:
            return dict(ledger["files"])
    raise UsersFile(f"{path} is damaged, or from a newer aarr; delete it, or choose another --out")


def _write(folder: Path, digests: dict[str, str]) -> None:
    with replacing(folder / LEDGER) as file:
        json.dump({"format": FORMAT, "files": dict(sorted(digests.items()))}, file, indent=2)
        file.write("\n")
