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
    """A reasoner that is saved when the block ends, unless a fault may have harmed its memory.

    These leave it unharmed: Ctrl-C, a lost camera, a closed pipe, a file in the way of a result.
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
