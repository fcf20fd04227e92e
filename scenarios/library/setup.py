"""From the arguments that `run` and `study` share to the parts of an episode."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

from scenarios import population as populations
from scenarios.population import Population
from scenarios.session.settings import parse_setting
from scenarios.study import cluster, pools
from scenarios.subjects import own
from scenarios.support.errors import ScenarioError, briefly, located, suggest
from scenarios.support.names import SUBJECTS
from scenarios.support.own_code import name_of


def who(subject: object, command: str | None, assignments: Sequence[str]) -> dict[str, Any]:
    """The fields of an episode that say who takes the trials. A command implies the program."""
    with located("--set"):
        settings = dict(map(parse_setting, assignments))
    if subject is None:
        subject = "reasoner" if command is None else "program"
    if callable(subject) or ".py" in str(subject).lower():
        code = own.find(subject)
        file = "" if callable(subject) else str(subject)
        fields = {"subject": f"python:{name_of(code)}", "own": code, "own_file": file}
    elif (name := str(subject).lower()) in SUBJECTS:
        fields = {"subject": name}
    else:
        mend = suggest(str(subject), [*SUBJECTS, "FILE.py"])
        raise ScenarioError(
            f"--subject: {briefly(subject)} is not one of ours, and no callable; {mend}"
        )
    if fields["subject"] == "program" and command is None:
        raise ScenarioError("--subject program needs a program; add --command COMMAND")
    if fields["subject"] != "program" and command is not None:
        raise ScenarioError(
            f"--subject {fields['subject']} runs no program; leave it or --command out"
        )
    return fields | {"command": command, "settings": settings}


def disorder(world: str, scatter: float | None, camera_noise: float) -> dict[str, Any]:
    """The fields of an episode that make the simulated table harder."""
    if (scatter or camera_noise) and world != "sim":
        flag = "--scatter" if scatter else "--camera-noise"
        raise ScenarioError(f"{flag} is only for the simulated table; leave it out")
    return {"scatter": scatter, "camera_noise": camera_noise}


def population_of(given: object) -> Population | None:
    if given is None or isinstance(given, Population):
        return given
    if not isinstance(given, str | Path):
        raise ScenarioError(
            f"--population is {briefly(given)}; give people or a file, or fix a limit with --set"
        )
    with located("--population"):
        return populations.load(str(given))


def venue(jobs: int | None, scheduler: str | None) -> AbstractContextManager[pools.Pool]:
    if jobs and scheduler is not None:
        raise ScenarioError("a cluster's workers set its size; leave out --jobs or --scheduler")
    return pools.local(jobs or pools.cores()) if scheduler is None else cluster.connect(scheduler)


def path_of(given: str | Path | None) -> Path | None:
    return None if given is None else Path(given)


@contextmanager
def progress(total: int, noun: str) -> Iterator[Callable[..., None]]:
    """A bar, on a terminal. Its function goes one on or to `done`, and says what is `at` hand."""
    if not sys.stderr.isatty():
        yield lambda **_: None
        return
    from rich import progress as bars
    from rich.console import Console

    doing = bars.TextColumn("{task.description}", markup=False)
    columns = bars.BarColumn(24), bars.MofNCompleteColumn(), noun, bars.TimeRemainingColumn(), doing
    with bars.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=total)

        def advance(done: int | None = None, at: str = "") -> None:
            bar.update(task, advance=int(done is None), completed=done, description=at)

        yield advance
