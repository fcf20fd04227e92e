"""The folder of `aarr read --annotate`."""

import hashlib
import re
from contextlib import suppress
from itertools import count
from pathlib import Path

import cv2

from perception import Frame, Reading, annotate
from scenarios.support.errors import ScenarioError
from scenarios.support.files import replacing


class AnnotatedPictures:
    """A picture replaces only an earlier annotation that nobody has changed."""

    def __init__(self, folder: Path, sources: tuple[str, ...]) -> None:
        self._folder = folder
        try:
            folder.mkdir(parents=True, exist_ok=True)
            present = list(folder.iterdir())
        except OSError as error:
            raise self._unwritable(error) from error
        self._taken = {path.name.casefold() for path in _sources_among(present, sources)}

    def add(self, frame: Frame, reading: Reading) -> None:
        stem = Path(frame.name).stem
        if frame.page:
            stem += f"-page-{frame.page}"
        if not frame.still:
            stem = re.sub(r"[^\w-]+", "-", stem)[:60] + f"-{frame.time:07.2f}s"
        _, jpeg = cv2.imencode(".jpg", annotate(frame.pixels, reading))
        try:
            with replacing(self._claim(stem), "wb") as file:
                file.write(jpeg.tobytes() + _seal(jpeg.tobytes()))
        except OSError as error:
            raise self._unwritable(error) from error

    def _claim(self, stem: str) -> Path:
        path, copies = self._folder / f"{stem}.jpg", count(2)
        while path.name.casefold() in self._taken or not _is_free(path):
            path = self._folder / f"{stem}-{next(copies)}.jpg"
        self._taken.add(path.name.casefold())
        return path

    def _unwritable(self, error: OSError) -> ScenarioError:
        return ScenarioError(f"{self._folder}: cannot be written: {error.strerror}; choose another")


def _sources_among(paths: list[Path], sources: tuple[str, ...]) -> list[Path]:
    """Those that are being read, by whatever name or link."""
    read: set[Path] = set()
    for source in map(Path, sources):
        with suppress(OSError, RuntimeError):  # a camera's address is no path
            files = source.iterdir() if source.is_dir() else [source]
            read.update(file.resolve() for file in files)
    return [path for path in paths if not path.is_symlink() and path.resolve() in read]


def _seal(jpeg: bytes) -> bytes:
    """It follows the picture's end, where viewers do not look. Any edit breaks it."""
    return b"aarr-robot 1 " + hashlib.sha256(jpeg).hexdigest().encode()


def _is_free(path: Path) -> bool:
    if path.is_symlink():
        return False
    if not path.exists():
        return True
    with suppress(OSError):
        data = path.read_bytes() if path.is_file() else b""
        size = len(_seal(b""))
        return data[-size:] == _seal(data[:-size])
    return False
