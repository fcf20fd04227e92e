"""A reasoner from the start of a command to its end: made or loaded, and then saved."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from agent import MemoryFileError, Reasoner, Settings
from scenarios.support.errors import Cutoff, ScenarioError, UsersFile
from scenarios.support.interrupts import uninterrupted


@contextmanager
def persistent_reasoner(
    seed: int,
    without: tuple[str, ...],
    load: Path | None,
    save: Path | None,
    settings: Mapping[str, float | int] | None = None,
) -> Iterator[Reasoner]:
    """Saves at the end, and on whatever ends a sound session early. Other faults leave the file be.

    Those ends are an interrupt, a lost camera, a closed pipe, and a user's file in a result's way.
    """
    try:
        if save:
            Reasoner.check_target(save)
        if load:
            reasoner = Reasoner.load(load, without=without or None)
        else:
            reasoner = Reasoner(Settings(without=without), seed=seed)
        if settings:
            # A retired setting was warned of when it was read, and not again for each subject.
            with warnings.catch_warnings(action="ignore", category=FutureWarning):
                reasoner.configure(**settings)
        try:
            yield reasoner
            _save(reasoner, save)  # in here, since an interrupt may come just before it
        except (KeyboardInterrupt, BrokenPipeError, Cutoff, UsersFile) as end:
            _save(reasoner, save)
            if save and isinstance(end, Cutoff):
                raise Cutoff(f"{str(end).rstrip('.')}. The memory is saved in {save}.") from end
            raise
    except MemoryFileError as error:
        raise ScenarioError(str(error)) from error


def _save(reasoner: Reasoner, path: Path | None) -> None:
    if path:
        with uninterrupted():
            reasoner.save(path)
