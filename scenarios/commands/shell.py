from pathlib import Path

import click


@click.command("shell")
@click.argument(
    "file", required=False, type=click.Path(exists=True, dir_okay=False, path_type=Path)
)
@click.option("--seed", type=click.IntRange(min=0), default=1, metavar="N", help="Fixes guesses.")
@click.pass_context
def command(context: click.Context, file: Path | None, seed: int) -> None:
    """Talk to the reasoner alone, in Narsese.

    Reads FILE, or else standard input, in the shell protocol of OpenNARS for Applications.
    """
    from agent import Reasoner
    from agent.console import serve

    context.exit(serve(Reasoner(seed=seed), file))
