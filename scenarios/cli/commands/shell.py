"""`aarr shell`: the reasoner alone."""

from collections.abc import Sequence
from pathlib import Path

import click

from agent import Shell
from scenarios.cli.flags import command_for
from scenarios.cli.shell_io import serve, tell_tables
from scenarios.cli.terminal import INTERRUPTED
from scenarios.library.arguments import Kind, checked
from scenarios.session.persistence import persistent_reasoner
from scenarios.session.settings import parse_setting

_READ = Kind(click.Path(exists=True, dir_okay=False, path_type=Path), "FILE")


@checked(file=_READ, table=_READ._replace(many=True))
def shell(
    file: Path | None = None,
    *,
    seed: int = 1,
    ona: bool = False,
    table: Sequence[Path] = (),
    without: tuple[str, ...] = (),
    load: Path | None = None,
    save: Path | None = None,
    set: Sequence[str] = (),
) -> None:
    """Talk to the reasoner alone, in Narsese.

    Args:
        file: Lines in the protocol of OpenNARS for Applications. By default, standard input.
        seed: Fixes its guesses.
        ona: Echo the input, give grounds and know the default operators, as ONA does.
        table: First tell it the facts in this CSV or TSV file: subject, relation, object.
        without: Switch a mechanism off.
        load: Go on from a saved memory.
        save: Save the memory at the end, or on Ctrl-C.
        set: Change a setting of the reasoner.
    """
    with persistent_reasoner(seed, without, load, save, dict(map(parse_setting, set))) as reasoner:
        try:
            tell_tables(reasoner, table)
        except KeyboardInterrupt:
            raise click.exceptions.Exit(INTERRUPTED) from None  # without saving a part of a table
        status = serve(Shell(reasoner, ona=ona), file, saved=save is not None)
    raise click.exceptions.Exit(status)


command = command_for(shell)
