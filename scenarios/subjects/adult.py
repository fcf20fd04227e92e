"""Our reasoner as a verbal adult. It lives the history once, and its memory is kept in a cache."""

import hashlib
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from pathlib import Path

import agent
from agent import Reasoner
from agent.wiring import image_of, inherit, start_afresh
from scenarios import protocols, session
from scenarios.episode import Episode
from scenarios.session.persistence import persistent_reasoner
from scenarios.subjects import history, reasoner
from scenarios.support.files import replacing

CACHE = "AARR_CACHE"  # the environment variable that names another folder
MOST_KEPT = 20  # memories, since every setting and every release has its own

SOURCES = ".py", ".lark", ".toml"
RECALLED = 120  # trials of the history, which show that cues matter; more would slow its attention

Innate = tuple[tuple[str, float | int], ...]


@contextmanager
def start(episode: Episode) -> Iterator[reasoner.ReasonerSubject]:
    """A loaded subject is like no other, so it lives the history itself, unless it has already."""
    innate = episode.innate_settings
    grown = None if episode.load else image(episode.without, innate)
    with reasoner.start(episode) as subject:
        if grown:
            inherit(subject.reasoner, grown)
        elif not history.is_known_to(subject.reasoner):
            _bring_up(subject.reasoner, innate)
        yield subject


def image(without: Iterable[str] = (), settings: Mapping[str, float | int] = {}) -> bytes:
    """The memory of an adult who was born with these settings."""
    return _image(tuple(sorted(set(without))), tuple(sorted(settings.items())))


def _bring_up(child: Reasoner, settings: Mapping[str, float | int]) -> None:
    if sys.stderr and sys.stderr.isatty():
        print("The subject first lives an adult's history, for half a minute.", file=sys.stderr)
    history.live(history.Child(child), settings)
    start_afresh(child, RECALLED)  # or it would guess among the history's responses


@lru_cache(maxsize=4)
def _image(without: tuple[str, ...], innate: Innate) -> bytes:
    import platformdirs

    folder = Path(os.environ.get(CACHE) or platformdirs.user_cache_dir("aarr-robot", False))
    stem = f"adult-{_digest(repr((_source(), without, innate)).encode())}"
    if grown := _kept(folder, stem):
        return grown
    with _in_turn(folder):
        if grown := _kept(folder, stem):  # another process has lived it meanwhile
            return grown
        with persistent_reasoner(history.SEED, without, None, None, dict(innate)) as child:
            _bring_up(child, dict(innate))
        grown = image_of(child)
        with suppress(OSError):
            _keep(folder / f"{stem}-{_digest(grown)}.image", grown)
    return grown


def _kept(folder: Path, stem: str) -> bytes | None:
    """A file's name ends in the digest of its content, so any damage shows."""
    with suppress(OSError):
        for file in folder.glob(f"{stem}-*.image"):
            grown = file.read_bytes()
            if file.stem.endswith(_digest(grown)):
                return grown
    return None


def _keep(path: Path, grown: bytes) -> None:
    with replacing(path, "wb") as file:
        file.write(grown)
    ours = path.parent.glob(f"adult-{'?' * 16}-{'?' * 16}.image")
    for old in sorted(ours, key=lambda each: each.stat().st_mtime)[:-MOST_KEPT]:
        old.unlink()


@contextmanager
def _in_turn(folder: Path) -> Iterator[None]:
    """One process at a time, unless the folder cannot be written: then none need wait."""
    from filelock import FileLock

    lock = FileLock(folder / "adult.lock")
    with suppress(OSError, NotImplementedError):  # some network drives have no locks
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


@cache
def _source() -> str:
    """All that an adult depends on, besides its settings: the history, and the code to live it."""
    folders = (Path(package.__path__[0]) for package in (agent, protocols, session))
    files = [file for folder in folders for file in folder.rglob("*") if file.suffix in SOURCES]
    files += Path(history.__file__), Path(__file__)
    content = b"".join(file.read_bytes() for file in sorted(files) if file.is_file())
    return f"{sys.version} {_digest(content)}"


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
