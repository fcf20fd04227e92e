"""Finds a file by the path that a user typed, and only in the folders that may be read."""

import os
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from scenarios.support import command_lines
from scenarios.support.errors import ScenarioError

Folders = str | Path | Sequence[str | Path]

# Within TOML's double quotes, the \b of "figures\b1.png" is a backspace.
SLASHES = str.maketrans({"\\": "/", "\b": "/b", "\t": "/t", "\n": "/n", "\f": "/f", "\r": "/r"})


class Unusable(ScenarioError):
    """A file that cannot serve. The message goes on from its name: `is empty; copy it again`."""


class Missing(Unusable):
    """There is no such file."""


class Forbidden(Unusable):
    """A file that is not even read, since it is out of reach or past a limit."""


@contextmanager
def reading() -> Iterator[None]:
    """Words a fault of the system as one of the file."""
    try:
        yield
    except OSError as error:
        mend = "copy it again, or mend its permissions"
        raise Unusable(f"cannot be read: {error.strerror}; {mend}") from None


class Reach:
    """The protocol's own folder, from which paths start, and those that the user allows."""

    def __init__(self, home: Path, allow_files: Folders = ()) -> None:
        self.home = real(home)
        self._folders = [self.home, *map(real, allowed(allow_files))]
        self._children = cache(_listing)

    def holds(self, path: Path) -> bool:
        return any(map(real(path).is_relative_to, self._folders))

    @reading()
    def find(self, typed: str) -> Path:
        """The real path of an ordinary file. A pipe or a device might never end."""
        if not typed.strip():
            raise Missing("names no file; give its path, which starts from the protocol's folder")
        try:
            path = real(self._spelt(typed))
            if not self.holds(path):
                raise Forbidden(
                    "lies outside the protocol's folder; copy it in, "
                    f"or add --allow-files {command_lines.join([str(path.parent)])}"
                )
            path.stat()
        except (FileNotFoundError, NotADirectoryError, ValueError):
            mend = "put it there, or correct its path, which starts from the protocol's folder"
            raise Missing(f"is missing; {mend}") from None
        if not path.is_file():
            raise Unusable("is a folder, a pipe or a device; name an ordinary file")
        return path

    def namesake(self, typed: str) -> str | None:
        """The name of a picture that differs only in its suffixes, which Windows hides."""
        with suppress(OSError, ValueError):
            path = self._spelt(typed)
            if typed.strip() and self.holds(path.parent):
                stem = _folded(path.name).partition(".")[0]
                for name, files in sorted(self._children(path.parent).items()):
                    if name.partition(".")[0] == stem and name.endswith((".png", ".jpg", ".jpeg")):
                        return files[0].name
        return None

    def _spelt(self, typed: str) -> Path:
        """As the disk spells it, so that a protocol means the same on every system."""
        if os.path.lexists(self.home / typed):
            return self.home / typed
        text = typed.strip().strip("\"'").translate(SLASHES)
        path = self.home
        for part in Path(os.path.expanduser(text)).parts:  # noqa: PTH111 (Path's may raise)
            path = path / part if os.path.lexists(path / part) else self._alike(path, part)
        return path

    def _alike(self, folder: Path, name: str) -> Path:
        alike = self._children(folder).get(_folded(name), [folder / name])
        if len(alike) > 1 and self.holds(folder):
            names = " or ".join(sorted(repr(path.name) for path in alike))
            raise Unusable(f"could be {names}; spell it as one of them")
        return alike[0]


def allowed(folders: Folders) -> list[Path]:
    """One folder or several. A lone string must not be taken as a list of its letters."""
    return [Path(folders)] if isinstance(folders, str | Path) else list(map(Path, folders))


def real(path: Path) -> Path:
    """With every link followed. `Path.resolve` would raise on a loop of them."""
    return Path(os.path.realpath(path))


def _listing(folder: Path) -> dict[str, list[Path]]:
    """The folder's files, by their names without regard to case or spacing."""
    children = defaultdict(list)
    if os.access(folder, os.R_OK) and folder.is_dir():
        for child in folder.iterdir():
            children[_folded(child.name)].append(child)
    return children


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", " ".join(name.split()).casefold())
