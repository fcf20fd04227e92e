from contextlib import ExitStack
from pathlib import Path

import click

from perception import ENGINES
from scenarios import plugins
from scenarios.options import reasoner_options


@click.command("run")
@click.argument("scenario")
@click.option(
    "--world",
    type=click.Choice(plugins.names("worlds")),
    default="sim",
    help="Camera and arms, or no body at all.",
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
    from scenarios.episode import Episode
    from scenarios.summary import Summary

    protocol = protocols.load(scenario)
    if no_pretraining:
        protocol = protocol.without_pretraining()
    episode = Episode(
        protocol, world=world, seed=seed, ocr=ocr, without=without, load=load, save=save
    )
    if out:
        outputs.check_folder(out, overwrite, save)

    summary = Summary(episode)
    show = display.print_json if as_json else display.print_table
    try:
        with ExitStack() as stack:
            # The world opens first: if it cannot, earlier results are left as they were.
            records = stack.enter_context(runner.start(episode))
            consumers = [summary.add, stack.enter_context(display.progress(protocol))]
            if out:
                consumers.insert(0, stack.enter_context(outputs.writing(out, episode)))
            for record in records:
                for consume in consumers:
                    consume(record)
    except KeyboardInterrupt:
        show(summary)
        raise
    show(summary)
