"""A study's folder: its settings, and one file for each subject that has ended."""

import fcntl
import gzip
import hashlib
import json
import os
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from scenarios.errors import ScenarioError
from scenarios.files import PARTIAL, replacing
from scenarios.folders import claim_folder
from scenarios.study.design import Group, Seat, Study
from scenarios.study.result import Result

FORMAT = 1
MANIFEST, SAVED = "study.json", "saved"


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def save(self, seat: Seat, result: Result) -> None:
        path = self._path(seat)
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path, "wb") as file:
            file.write(gzip.compress(result.model_dump_json().encode(), mtime=0))

    def load(self, seat: Seat) -> Result | None:
        """None if the subject has yet to run, or its file is damaged and it must run again."""
        try:
            return Result.model_validate_json(gzip.decompress(self._path(seat).read_bytes()))
        except (FileNotFoundError, gzip.BadGzipFile, EOFError, zlib.error, ValueError):
            return None

    def results(self, study: Study) -> Iterator[tuple[Seat, Result]]:
        for seat in study.seats():
            if not (result := self.load(seat)):
                raise ScenarioError(f"{self._path(seat)} has gone; run the command again")
            yield seat, result

    def _path(self, seat: Seat) -> Path:
        return self.folder / SAVED / f"group-{seat.group.number}" / f"seed-{seat.seed}.json.gz"


@contextmanager
def opened(folder: Path, study: Study) -> Iterator[Store]:
    """Begin a study in the folder, or resume the same one."""
    claim_folder(folder, "--out", overwrite=True)
    # The system lifts this lock however the process ends, so none is ever stale.
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ScenarioError(
                f"another study is writing to {folder}; wait for it, or choose another --out"
            ) from None
        _claim(folder, _manifest(study))
        yield Store(folder)
    finally:
        os.close(descriptor)


def _claim(folder: Path, manifest: dict[str, Any]) -> None:
    path = folder / MANIFEST
    if not path.exists():
        if any(entry.name != MANIFEST + PARTIAL for entry in folder.iterdir()):
            raise ScenarioError(f"{folder} is not empty, and holds no study; choose another --out")
    # A study that saved nobody, for a mistyped --command perhaps, binds the folder to nothing.
    elif (difference := _difference(path, manifest)) is None:
        return
    elif (folder / SAVED).exists():
        raise ScenarioError(
            f"{folder} holds a study with {difference}; "
            "repeat its command to resume it, or choose another --out"
        )
    with replacing(path) as file:
        file.write(json.dumps(manifest, indent=2) + "\n")


def _difference(path: Path, ours: dict[str, Any]) -> str | None:
    """The first thing in which the stored study differs from ours."""
    try:
        theirs = json.loads(path.read_bytes())
        for key in ("format", "version"):
            if theirs[key] != ours[key]:
                return f"{key} {theirs[key]}, not {ours[key]}"
        names = [group["name"] for group in theirs["groups"]]
        if names != [group["name"] for group in ours["groups"]]:
            return f"other groups ({'; '.join(names[:4])}{'; ...' * (len(names) > 4)})"
        for old, new in zip(theirs["groups"], ours["groups"], strict=True):
            for key in new:
                if key == "protocol" and old[key] != new[key]:
                    return f"another protocol for {new['name']}: its phases or trials differ"
                if old[key] != new[key]:
                    return f"{key} {json.dumps(old[key])}, not {json.dumps(new[key])}"
    except (ValueError, KeyError, TypeError):
        raise ScenarioError(f"{path} describes no study; choose another --out") from None
    return None


def _manifest(study: Study) -> dict[str, Any]:
    """All that a subject's result depends on, but for its seed."""
    groups = [_describe(group) for group in study.groups]
    return {"format": FORMAT, "version": version("aarr-robot"), "groups": groups}


def _describe(group: Group) -> dict[str, Any]:
    episode = group.episode
    protocol = json.dumps(_plain(episode.protocol)).encode()
    return {
        "name": group.name,
        "scenario": episode.protocol.name,
        "world": episode.world,
        "ocr": episode.ocr,
        "subject": episode.subject,
        "command": episode.command,
        "timeout": episode.timeout,
        "without": sorted(set(episode.without)),
        "settings": dict(sorted(episode.settings.items())),
        "protocol": hashlib.sha256(protocol).hexdigest(),
    }


def _plain(value: object) -> object:
    """As JSON that is the same in every process, which the order of a set is not."""
    if is_dataclass(value):
        return {f.name: _plain(getattr(value, f.name)) for f in fields(value) if f.compare}
    if isinstance(value, Mapping):
        return _plain(frozenset(value.items()))
    if isinstance(value, set | frozenset):
        return sorted(map(_plain, value), key=json.dumps)
    return [_plain(item) for item in value] if isinstance(value, tuple | list) else value
