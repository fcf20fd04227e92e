"""`aarr study`: groups of subjects, compared."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from scenarios.cli.options import (
    allow_files_option,
    json_option,
    ocr_option,
    pool_options,
    population_option,
    pretraining_option,
    settings_option,
    strict_option,
    subject_options,
    venue,
    without_option,
)
from scenarios.support import plugins
from scenarios.support.errors import ScenarioError

if TYPE_CHECKING:
    from scenarios.population.distributions import Population

MAX_SUBJECTS = 10_000_000
WORLDS = [name for name in plugins.names("worlds") if name != "camera"]  # it needs a person


@click.command("study")
@click.argument("scenarios", nargs=-1, required=True, metavar="SCENARIO...")
@click.option(
    "--subjects",
    type=click.IntRange(1, MAX_SUBJECTS),
    default=20,
    metavar="N",
    help="Subjects in each group.",
)
@click.option(
    "--world",
    type=click.Choice(WORLDS),
    default="sim",
    help="A simulated table, or no body at all, which is far quicker.",
)
@click.option(
    "--compare",
    type=click.Choice(("pretraining", "ablations", "baselines"), case_sensitive=False),
    multiple=True,
    help="Add these control groups. May be repeated.",
)
@click.option(
    "--sweep",
    multiple=True,
    metavar="NAME=A,B,...",
    help="A group for each value of a setting, such as noise=0,0.1 or pretraining_blocks=1,2,4.",
)
@pretraining_option
@click.option("--no-pretraining", is_flag=True, help="No subject has a history.")
@without_option
@strict_option
@allow_files_option
@subject_options
@settings_option
@population_option
@click.option(
    "--seed", type=click.IntRange(min=0), default=1, metavar="N", help="Of the first subject."
)
@ocr_option
@pool_options
@json_option
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Save each subject, the tables and report.html here. The same command resumes.",
)
def command(
    scenarios: tuple[str, ...],
    subjects: int,
    world: str,
    compare: tuple[str, ...],
    sweep: tuple[str, ...],
    pretraining: tuple[str, ...],
    no_pretraining: bool,
    without: tuple[str, ...],
    strict: bool,
    allow_files: tuple[str, ...],
    subject: str,
    command: str | None,
    timeout: float,
    settings: dict[str, float | int],
    population: "Population | None",
    seed: int,
    ocr: str,
    jobs: int | None,
    scheduler: str | None,
    as_json: bool,
    out: Path | None,
) -> None:
    """Run many subjects, and compare groups of them.

    Each SCENARIO is a name from `aarr list`, a protocol file, a table of trials or a PyMTS folder.
    Subject k of a group is
    `aarr run --seed k`.
    """
    from scenarios.cli import advice, study_printout
    from scenarios.episode import Episode
    from scenarios.protocols.review import review
    from scenarios.study import coordinator, design, store

    pool = venue(jobs, scheduler)
    if no_pretraining and "pretraining" in compare:
        raise ScenarioError("--compare pretraining needs a group with it; drop --no-pretraining")
    fixed_foils = out is not None and store.has_fixed_foils(out)
    reviews = [review(name, pretraining, allow_files, fixed_foils) for name in scenarios]
    if population:
        reviews = [each.for_a_population() for each in reviews]
    camera = world != "symbolic"
    if no_pretraining:
        reviews = [each.without_pretraining() for each in reviews]
    episodes = [
        Episode(
            each.protocol,
            world=world,
            subject=subject,
            ocr=ocr,
            without=without,
            command=command,
            timeout=timeout,
            settings=settings,
            population=population,
            remarks=advice.remarks(each, camera=camera),
        )
        for each in reviews
    ]
    study = design.Study(design.groups(episodes, compare, sweep), range(seed, seed + subjects))
    for name, each in zip(scenarios, reviews, strict=True):
        if len(reviews) > 1 and advice.remarks(each, camera=camera):
            click.echo(f"{name}:", err=True)
        advice.announce(each, strict=strict, camera=camera)
    if out and (begun := store.begun_in_print(out, study)):
        study = begun
        click.echo(f"note: {design.IN_PRINT}", err=True)
    with study_printout.progress(len(study)) as advance:
        if out:
            statistics = coordinator.run_into(out, study, pool, advance, list(map(Path, scenarios)))
        else:
            statistics = coordinator.run(study, pool, advance)
    if as_json:
        study_printout.print_json(statistics)
        return
    study_printout.print_table(statistics)
    if out:
        click.echo(f"The report is {out / 'report.html'}, with the tables beside it.")
