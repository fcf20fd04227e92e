"""One argument for every source of frames."""

import os
import re
import stat
from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Self

from perception.geometry import turn_picture
from perception.reading import PerceptionError
from perception.sources.devices import Device
from perception.sources.frames import Frame
from perception.sources.live import Feed
from perception.sources.pictures import SUFFIXES, NoPicture, load_pages, pictures_in
from perception.sources.streams import Stream, is_address, redact
from perception.sources.video import play


class Camera:
    """The frames of a source, as an iterator. Use it in a `with`.

    Entering the `with` block waits for the first frame, so a source that does not work raises
    `PerceptionError` there. After a folder's bad picture has raised, iteration can go on.

    Args:
        source: A device's index or path, a stream's address, a video, a picture or a folder.
        mirror: Flip each frame from left to right.
        rotate: Then turn it clockwise by so many degrees.

    Example:
        >>> with Camera("table.png") as camera:
        ...     [frame.name for frame in camera]
        ['table.png']
    """

    def __init__(self, source: str | int | Path, *, mirror: bool = False, rotate: int = 0) -> None:
        if rotate % 90:
            raise PerceptionError(f"cannot rotate by {rotate} degrees; choose 0, 90, 180 or 270")
        self._mirror, self._quarters = mirror, rotate % 360 // 90
        self._feed: Feed | None = None
        self._first: Frame | None = None
        self._frames: Iterator[Frame]
        found = _identify(source)
        self.name = str(found) if isinstance(found, Path) else found.name
        """The source, without any password."""
        if not isinstance(found, Path):
            self._feed = Feed(found)
            self._frames = self._feed.frames()
        else:
            self._frames = _folder(found) if found.is_dir() else _file(found)

    @property
    def live(self) -> bool:
        """Whether time passes by itself: each frame is then the newest, and others are dropped."""
        return self._feed is not None and not self._feed.recorded

    def __enter__(self) -> Self:
        if isinstance(self._frames, Generator):
            first = next(self._frames, None)
            self._first = None if self.live else first  # a live one would be old when asked for
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Frame:
        frame = self._first or next(self._frames)
        self._first = None
        return replace(frame, pixels=turn_picture(frame.pixels, self._mirror, self._quarters))

    def close(self) -> None:
        """Release the source. Another thread that waits for a live frame stops iterating."""
        if self._feed and self.live:
            self._feed.close()
        elif isinstance(self._frames, Generator):
            self._frames.close()
        self._frames, self._first = iter(()), None


def _identify(source: str | int | Path) -> Device | Stream | Path:
    if isinstance(source, int):
        return Device(source)
    if isinstance(source, str):
        if is_address(source.strip()):
            return Stream(source.strip())
        if re.fullmatch(r"-?[0-9]{1,9}", source):
            return Device(int(source))
        if not source:
            raise PerceptionError(
                "the source is empty; give a camera's index, an address or a file"
            )
    path = Path(os.path.expanduser(source))  # noqa: PTH111 (Path's raises for an unknown user)
    try:
        mode = path.stat().st_mode
    except OSError as error:
        if str(path).startswith(("/dev/video", "/dev/v4l/")):
            return Device(str(path))
        # It may be a mistyped address.
        name = redact(str(source)) if re.search(r":.*[@=]|\?.*=", str(source)) else path
        raise PerceptionError(
            f"{name}: {error.strerror}; give a picture, a video, a folder, a camera's index, "
            "or an address that starts with rtsp:// or http://"
        ) from None
    if stat.S_ISCHR(mode):
        return Device(str(path))
    if not (stat.S_ISREG(mode) or stat.S_ISDIR(mode)):
        raise PerceptionError(f"{path}: is a pipe or the like; save its content to a file")
    return path


def _folder(folder: Path) -> Iterator[Frame]:
    try:
        paths = pictures_in(folder)
    except OSError as error:
        raise PerceptionError(f"{folder}: cannot be read: {error.strerror}") from error
    # Unlike a generator, a chain outlives an error.
    return chain.from_iterable(map(_pages, paths, range(len(paths))))


def _pages(path: Path, index: int = 0) -> Iterator[Frame]:
    for page, pixels in load_pages(path):
        yield Frame(pixels, str(path), float(index), still=True, page=page)


def _file(path: Path) -> Generator[Frame, None, None]:
    try:
        yield from _pages(path)
    except NoPicture:
        if SUFFIXES.fullmatch(path.suffix):
            raise
    else:
        return
    # FFmpeg would take the start of a relative name such as 12:30.mp4 for a protocol.
    target = str(path.absolute())
    if not target.isprintable():  # bytes that are no UTF-8 crash OpenCV's bindings
        raise PerceptionError(f"{str(path)!r}: has a name that is not text; rename it")
    yield from play(target, str(path))
