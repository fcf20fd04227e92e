"""One module for each subcommand of `aarr`, which holds a click command named `command`."""
