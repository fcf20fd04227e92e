"""What `--out` writes. Each module here has a context manager `start(folder, episode)` that
gives a function to call with every record."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from scenarios import plugins
from scenarios.episode import Episode
from scenarios.errors import ScenarioError
from scenarios.runner import Record

Consumer = Callable[[Record], None]

TRIALS, EVENTS, START = FILES = "trials.csv", "events.nal", "start.json"


def check_folder(folder: Path, overwrite: bool, save: Path | None = None) -> None:
    """Make the folder, or refuse it before any trial is spent."""
    if save and save.resolve() in [(folder / name).resolve() for name in FILES]:
        raise ScenarioError(f"{save} belongs to the results; give --save another name")
    try:
        if folder.exists() and not folder.is_dir():
            raise ScenarioError(f"{folder} is a file; give --out a folder")
        folder.mkdir(parents=True, exist_ok=True)
        if not overwrite and any(folder.iterdir()):
            raise ScenarioError(f"{folder} is not empty; choose another --out, or add --overwrite")
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise ScenarioError(
            f"cannot write to {folder}: {error.strerror}; choose another --out"
        ) from error


@contextmanager
def writing(folder: Path, episode: Episode) -> Iterator[Consumer]:
    """Every output at once."""
    with ExitStack() as stack:
        modules = [plugins.load("outputs", name) for name in plugins.names("outputs")]
        writers = [stack.enter_context(module.start(folder, episode)) for module in modules]

        def write(record: Record) -> None:
            for writer in writers:
                writer(record)

        yield write
