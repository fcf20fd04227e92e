"""`python -m scenarios` is the `aarr` command."""

from scenarios.cli import main

main()
