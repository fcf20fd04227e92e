"""`report.html` and its figures, written however the run ends. See docs/report.md."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from scenarios.episode import Episode
from scenarios.errors import SubjectLost
from scenarios.files import replacing
from scenarios.lifetime import uninterrupted
from scenarios.outputs import FIGURES, REPORT, Consumer
from scenarios.report.notebook import Notebook


@contextmanager
def start(folder: Path, episode: Episode) -> Iterator[Consumer]:
    # At once, so that not even a killed run leaves its trials beside another's report.
    for name in (REPORT, *FIGURES):
        (folder / name).unlink(missing_ok=True)
    notebook = Notebook(episode)
    try:
        yield notebook.add
    except SubjectLost as error:
        notebook.summary.lost = str(error)
        raise
    finally:
        with uninterrupted():
            from scenarios.report.page import files  # Matplotlib is slow to import

            for name, text in files(notebook, folder).items():
                with replacing(folder / name) as file:
                    file.write(text)
