"""What `--out` writes. Each module here has a context manager `start(folder, episode)` that
gives a function to call with every record."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from scenarios import plugins
from scenarios.episode import Episode
from scenarios.errors import ScenarioError
from scenarios.folders import claim_folder
from scenarios.runner import Record

Consumer = Callable[[Record], None]

TRIALS, EVENTS, START, REPORT = "trials.csv", "events.nal", "start.json", "report.html"
FIGURES = "learning-curve.svg", "network.svg", "pretraining-network.svg", "rules.svg"
FILES = TRIALS, EVENTS, START, REPORT, *FIGURES


def check_folder(folder: Path, overwrite: bool, save: Path | None = None) -> None:
    """Make the folder, or refuse it before any trial is spent."""
    if save and save.resolve() in [(folder / name).resolve() for name in FILES]:
        raise ScenarioError(f"{save} belongs to the results; give --save another name")
    claim_folder(folder, "--out", overwrite)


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
