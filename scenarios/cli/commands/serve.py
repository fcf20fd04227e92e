"""`aarr serve`: people take the protocol in a browser."""

import math
import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from scenarios.cli.options import (
    allow_files_option,
    population_option,
    pretraining_option,
    strict_option,
)
from scenarios.support.errors import ScenarioError, describe_fault

if TYPE_CHECKING:
    from scenarios.population.distributions import Population
    from scenarios.protocols.review import Review
    from scenarios.web.collection import Collection

MAX_PARTICIPANTS = 5000
KEPT_LABELS = "People have begun, so the labels stay as they saw them. For others, change --out."


def _web_address(context: click.Context, parameter: click.Parameter, url: str | None) -> str | None:
    if url and not re.fullmatch(r"https?://[^\s/]\S*", url):
        raise ScenarioError(f"{parameter.opts[0]} is no web address; begin it with https://")
    return url


def _number(
    context: click.Context, parameter: click.Parameter, value: float | None
) -> float | None:
    if value is not None and math.isnan(value):  # which no range excludes
        raise ScenarioError(f"{parameter.opts[0]} is no number; give one")
    return value


def _origins(
    context: click.Context, parameter: click.Parameter, given: tuple[str, ...]
) -> list[str] | None:
    origins = [origin.rstrip("/") for origin in given if origin]
    for origin in origins:
        if not re.fullmatch(r"https?://(\*\.)?[A-Za-z0-9.-]+(:\d+)?", origin):
            raise ScenarioError(
                f"--frame-origin {origin} is no origin; give it as https://site.org, without a path"
            )
    return origins if given else None


@click.command("serve")
@click.argument("scenarios", nargs=-1, required=True, metavar="SCENARIO...")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    required=True,
    metavar="DIR",
    help="Keep the responses, the tables and report.html here. The same command goes on.",
)
@click.option("--port", type=click.IntRange(0, 65535), default=8000, help="0 is any free one.")
@click.option("--host", default="127.0.0.1", help="0.0.0.0 lets in the whole local network.")
@click.option(
    "--public-url",
    metavar="URL",
    callback=_web_address,
    help="The address of an HTTPS proxy in front of it, for the links that are printed.",
)
@click.option(
    "--finish-url",
    metavar="URL",
    callback=_web_address,
    help="Where the last page leads. {code} stands for the code in the participant's link, "
    "and {NAME} for any other of its parameters.",
)
@click.option(
    "--decline-url", metavar="URL", callback=_web_address, help="Where those go who do not agree."
)
@click.option(
    "--redirect/--no-redirect", default=None, help="Go to those addresses without a click."
)
@click.option(
    "--code-parameter",
    metavar="NAME",
    help="The parameter of the link that holds the code, if it is none of the usual ones.",
)
@click.option(
    "--frame-origin",
    "frame_origins",
    multiple=True,
    metavar="ORIGIN",
    callback=_origins,
    help="A site that may show the study in a frame. May be repeated.",
)
@click.option(
    "--abandon-after",
    type=click.FloatRange(0, 1_000_000, min_open=True),
    callback=_number,
    metavar="MINUTES",
    show_default="30",
    help="After so long without an answer, a participant's place is given again.",
)
@click.option("--show-result", is_flag=True, help="End with the test score beside the robot's.")
@click.option("--with-pretraining", is_flag=True, help="People take the robot's pretraining too.")
@click.option(
    "--max-participants",
    type=click.IntRange(1, MAX_PARTICIPANTS),
    default=1000,
    metavar="N",
    help="In all the groups together, without those who have left.",
)
@click.option(
    "--seed", type=click.IntRange(min=0), default=1, metavar="N", help="Of each group's first."
)
@click.option(
    "--predict",
    type=click.IntRange(0, 10_000),
    default=50,
    metavar="N",
    help="Simulated subjects in each group, for the experimenter's page.",
)
@population_option
@pretraining_option
@strict_option
@allow_files_option
def command(
    scenarios: tuple[str, ...],
    out: Path,
    port: int,
    host: str,
    public_url: str | None,
    show_result: bool,
    with_pretraining: bool,
    max_participants: int,
    seed: int,
    predict: int,
    population: "Population | None",
    pretraining: tuple[str, ...],
    strict: bool,
    allow_files: tuple[str, ...],
    **recruiting: object,
) -> None:
    """Let people take a protocol in a browser.

    It prints the participants' link, and then the experimenter's. Several SCENARIOs make several
    groups, which are filled evenly. Ctrl-C ends it. The options from --finish-url to
    --abandon-after are kept in the folder, and hold until they are given anew.
    """
    from scenarios.episode import Episode
    from scenarios.population import files
    from scenarios.protocols import loading
    from scenarios.protocols.review import review
    from scenarios.study import design
    from scenarios.support.folders import locked
    from scenarios.web import server
    from scenarios.web.collection import Collection, has_fixed_foils
    from scenarios.web.screens import check_colours

    fixed_foils = has_fixed_foils(out)
    reviews = [review(name, pretraining, allow_files, fixed_foils) for name in scenarios]
    built = [each.protocol for each in reviews]
    design.groups([Episode(protocol) for protocol in built])  # refuses two of one name
    for protocol in built:
        check_colours(protocol)
    drafts = [loading.read(name, pretraining, allow_files) for name in scenarios]
    with locked(out, "--out"):
        collection = Collection.begin(out, built, with_pretraining, seed)
        _advise(collection, reviews, strict)
        manifest = collection.manifest
        given = {name: value for name, value in recruiting.items() if value is not None}
        for name, value in manifest.recruiting.model_dump(exclude_defaults=True).items():
            if name not in given:
                click.echo(f"note: The folder has kept its {name}: {value}", err=True)
        manifest.recruiting = manifest.recruiting.model_copy(update=given)
        with server.listen(host, port, manifest.port) as listener:
            manifest.port = listener.getsockname()[1]
            collection.save(drafts)
            root = (public_url or server.address(host, listener)).rstrip("/")

            def announce() -> None:
                click.echo("The link for participants:", err=True)
                click.echo(f"{root}/join/{manifest.join_token}")
                click.echo("The link for you alone:", err=True)
                click.echo(f"{root}/experimenter/{manifest.experimenter_token}")
                click.echo("Ctrl-C stops the server, and the same command goes on.", err=True)

            prediction = population or files.load("people"), predict
            try:
                server.serve(
                    collection, listener, show_result, prediction, max_participants, announce
                )
            except KeyboardInterrupt:
                _write_last_tables(out)
                raise


def _advise(collection: "Collection", reviews: list["Review"], strict: bool) -> None:
    from scenarios.cli import advice
    from scenarios.protocols.presentation.made_up import made_up_labels

    for reviewed, group in zip(reviews, collection.groups, strict=True):
        made_up = collection.made_up(group)
        if made_up != made_up_labels(group.episode.protocol):
            click.echo(f"note: {group.name}: {KEPT_LABELS}", err=True)
        reviewed = reviewed.for_a_population().for_people(made_up)
        if collection.manifest.with_pretraining:
            reviewed = reviewed.for_equal_tasks()
        advice.announce(reviewed, strict=strict, camera=False)


def _write_last_tables(out: Path) -> None:
    from scenarios.web import tables

    try:
        count = tables.publish(out)
    except OSError as error:
        raise ScenarioError(
            f"{describe_fault(error)}. No response is lost, and the same command brings the "
            "tables up to date"
        ) from error
    with suppress(OSError):  # the terminal may have closed
        click.echo(f"Participants so far: {count}. Their tables are in {out}.", err=True)
