"""`aarr fit`: models, fitted to people's data."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from scenarios.cli.options import (
    Command,
    allow_files_option,
    json_option,
    pool_options,
    population_option,
    pretraining_option,
    venue,
)
from scenarios.support.errors import ScenarioError

if TYPE_CHECKING:
    from scenarios.population.distributions import Population

ROLES = {
    "participant": "who answered. If repeated, the columns together name a participant",
    "cue": "the contextual cue",
    "sample": "the sample",
    "comparisons": "the cards on offer, or the foils, parted by |. Name several from left to right",
    "right": "the card that was right, or its place or key",
    "chosen": "the card that was chosen, or its place or key",
    "correct": "1 where the choice was right, and 0 where it was wrong",
    "feedback": "1 where the trial had feedback, and 0 where it had none",
}
REPEATED = "participant", "comparisons"
FREE = "reach", "history", "fading", "interference", "choice_noise", "spread"
USUALLY_FREE = "reach", "interference"
SUBJECTS = 16


def _column_options(command: Command) -> Command:
    for role, meaning in reversed(ROLES.items()):
        told = f"The column with {meaning}."
        command = click.option(f"--{role}", multiple=True, metavar="COLUMN", help=told)(command)
    return command


def _keys(_: click.Context, __: click.Parameter, text: str | None) -> list[str]:
    keys: list[str] = re.findall(r" *(.+?) *(?:,|$)", text or "")  # a comma may itself be a key
    if text is not None and not 2 <= len(set(map(str.casefold, keys))) == len(keys):
        raise click.BadParameter("give a different key for each place, as in f,j")
    return keys


def _conditions(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> tuple[str, ...]:
    if not all("=" in condition for condition in given):
        raise click.BadParameter("give a column and its value, as in phase=test")
    return given


@click.command("fit")
@click.argument("data", type=click.Path(path_type=Path))
@_column_options
@click.option(
    "--keys",
    metavar="KEYS",
    callback=_keys,
    help="The keys or numbers that stand for the comparisons, from left to right, as in f,j.",
)
@click.option(
    "--only",
    multiple=True,
    metavar="COLUMN=VALUE",
    callback=_conditions,
    help="Only these rows are trials. A * stands for any text. May be repeated.",
)
@click.option(
    "--no-feedback",
    multiple=True,
    metavar="COLUMN=VALUE",
    callback=_conditions,
    help="These trials had no feedback. A * stands for any text. May be repeated.",
)
@click.option(
    "--keep",
    type=click.Choice(["unfinished", "scripts"]),
    multiple=True,
    help="With a folder of aarr serve: fit these too. May be repeated.",
)
@click.option("--by", multiple=True, metavar="COLUMN", help="Draw accuracy by this column too.")
@click.option(
    "--protocol",
    "scenarios",
    multiple=True,
    metavar="SCENARIO",
    help="The protocol that a trials.csv came from. May be repeated.",
)
@pretraining_option
@allow_files_option
@population_option
@click.option(
    "--free",
    type=click.Choice(FREE),
    multiple=True,
    show_default=", ".join(USUALLY_FREE),
    help="With groups: a median to fit, or one spread for all. May be repeated.",
)
@click.option(
    "--subjects",
    type=click.IntRange(1, 512),
    metavar="N",
    show_default=str(SUBJECTS),
    help="With groups: the subjects that are simulated for each protocol in each round.",
)
@click.option("--seed", type=click.IntRange(min=0), default=1, metavar="N", help="Fixes the fit.")
@pool_options
@json_option
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Save the tables and report.html here. The same command resumes.",
)
def command(
    data: Path,
    keys: list[str],
    only: tuple[str, ...],
    no_feedback: tuple[str, ...],
    keep: tuple[str, ...],
    by: tuple[str, ...],
    scenarios: tuple[str, ...],
    pretraining: tuple[str, ...],
    allow_files: tuple[str, ...],
    population: "Population | None",
    free: tuple[str, ...],
    subjects: int | None,
    seed: int,
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
    out: Path | None,
    **columns: tuple[str, ...],
) -> None:
    """Fit the reasoner and its rivals to people's data.

    DATA is a trials.csv of ours or its folder, any table with a row for each choice among cards,
    or a folder with such a file for each person. The flags name its columns. A table with the
    columns protocol, subjects and passed holds groups instead, and a population is fitted to it,
    starting from --population.
    """
    from scenarios.cli import fit_printout, study_printout
    from scenarios.fitting.fitter import Fitting, open_data
    from scenarios.fitting.reading.columns import Options
    from scenarios.population import files

    for role, names in columns.items():
        if len(names) > 1 and role not in REPEATED:
            raise ScenarioError(f"--{role} is given twice; name one column")
    options = Options(keys, only, no_feedback)
    named = [name for names in columns.values() for name in names]
    table = open_data(data, [*named, *options.headings])
    pool, progress = venue(jobs, scheduler), study_printout.progress
    fitting = Fitting(table, pretraining, allow_files, seed, pool, progress, out)
    if fitting.has_groups:
        rows = {"keys": keys, "only": only, "no-feedback": no_feedback, "keep": keep}
        _refuse({**columns, **rows, "by": by, "protocol": scenarios}, "a table of trials")
        start, free = population or files.load("people"), tuple(dict.fromkeys(free)) or USUALLY_FREE
        fit_printout.print_groups(fitting.fit_groups(start, free, subjects or SUBJECTS), as_json)
    else:
        _refuse({"population": population, "free": free, "subjects": subjects}, "a table of groups")
        trials = fitting.read_trials(columns, scenarios, by, options, keep)
        fit_printout.print_reading(trials, as_json)
        fit_printout.print_trials(fitting.fit_trials(trials), trials, as_json)
    if out and not as_json:
        click.echo(f"The report is {out / 'report.html'}, with the tables beside it.")


def _refuse(flags: dict[str, object], purpose: str) -> None:
    for flag in filter(flags.get, flags):
        raise ScenarioError(f"--{flag} is for {purpose}, which this is not; leave it out")
