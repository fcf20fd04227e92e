"""The `aarr` command.

Start at `entry`, which finds the subcommands in `commands/`. `flags` makes each of them from
a function, mostly of `scenarios.library`, whose results and remarks go to the `terminal`.
"""

from scenarios.cli.entry import aarr, main

__all__ = ["aarr", "main"]
