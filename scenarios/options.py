"""Flags that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import click

# The reasoner's own names, repeated so that `aarr --help` need not import it.
MECHANISMS = ("abstraction", "implications", "acquired-relations")

Command = TypeVar("Command", bound=Callable[..., None])

record_option = click.option(
    "--record",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Keep a picture of each layout, for --camera DIR to replay.",
)


def reasoner_options(command: Command) -> Command:
    """Adds the parameters `without`, `load` and `save`."""
    file = click.Path(path_type=Path, readable=False)
    without = click.option(
        "--without",
        type=click.Choice(MECHANISMS, case_sensitive=False),
        multiple=True,
        help="Switch a mechanism off. May be repeated.",
    )
    load = click.option("--load", type=file, metavar="FILE", help="Go on from a saved memory.")
    save = click.option(
        "--save", type=file, metavar="FILE", help="Save the memory at the end, or on Ctrl-C."
    )
    return without(load(save(command)))
