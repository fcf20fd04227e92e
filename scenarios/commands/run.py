from contextlib import ExitStack
from pathlib import Path

import click

from perception import ENGINES
from scenarios import plugins
from scenarios.camera_options import camera_options
from scenarios.errors import Cutoff, ScenarioError
from scenarios.options import reasoner_options, record_option


@click.command("run")
@click.argument("scenario")
@click.option(
    "--world",
    type=click.Choice(plugins.names("worlds")),
    default="sim",
    help="A real table (see --camera), a simulated one, or no body at all.",
)
@click.option(
    "--camera",
    metavar="SOURCE",
    help="Lay real cards under a device or stream, or replay a video or a folder of pictures.",
)
@camera_options
@record_option
@click.option(
    "--phases",
    multiple=True,
    metavar="LIST",
    help="Run only these: names, numbers, ranges such as 2..4, or pretraining, train or test.",
)
@click.option("--seed", type=click.IntRange(min=0), default=1, metavar="N", help="Fixes the run.")
@click.option("--no-pretraining", is_flag=True, help="The control: a subject with no history.")
@reasoner_options
@click.option("--ocr", type=click.Choice(ENGINES), default=ENGINES[0], help="What reads the cards.")
@click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Write trials.csv and events.nal to this folder.",
)
@click.option("--overwrite", is_flag=True, help="Replace the results that DIR already holds.")
def command(
    scenario: str,
    world: str,
    camera: str | None,
    mirror: bool,
    rotate: int,
    record: Path | None,
    phases: tuple[str, ...],
    seed: int,
    no_pretraining: bool,
    without: tuple[str, ...],
    load: Path | None,
    save: Path | None,
    ocr: str,
    as_json: bool,
    out: Path | None,
    overwrite: bool,
) -> None:
    """Train and test one subject.

    SCENARIO is a name from `aarr list`, or a protocol file.
    """
    from scenarios import display, outputs, protocols, runner
    from scenarios.episode import Episode, Source
    from scenarios.summary import Summary

    if camera is None and (mirror or rotate or record):
        raise ScenarioError("--mirror, --rotate and --record need a camera; add --camera SOURCE")
    if camera is not None and world == "symbolic":
        raise ScenarioError("the symbolic world has no camera; leave out --world or --camera")
    source = None if camera is None else Source(camera, mirror, rotate, record)

    protocol = protocols.load(scenario)
    if phases:
        protocol = protocols.select(protocol, phases)
    if no_pretraining:
        protocol = protocol.without_pretraining()
    if not protocol.phases:
        raise ScenarioError("--no-pretraining leaves none of the phases; leave it out")
    episode = Episode(
        protocol,
        world="camera" if source else world,
        seed=seed,
        ocr=ocr,
        without=without,
        load=load,
        save=save,
        camera=source,
    )
    if out:
        outputs.check_folder(out, overwrite, save)

    summary = Summary(episode)
    show = display.print_json if as_json else display.print_table
    try:
        with ExitStack() as stack:
            # The world opens first: if it cannot, earlier results are left as they were.
            records = stack.enter_context(runner.start(episode))
            tell = (
                display.print_trial if source else stack.enter_context(display.progress(protocol))
            )
            consumers = [summary.add, tell]
            if out:
                consumers.insert(0, stack.enter_context(outputs.writing(out, episode)))
            for trial in records:
                for consume in consumers:
                    consume(trial)
    except (KeyboardInterrupt, Cutoff):
        show(summary)
        raise
    show(summary)
