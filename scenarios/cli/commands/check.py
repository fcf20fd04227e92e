"""`aarr check`: validate a protocol, and preview its trials."""

import json
import sys

import click

from scenarios.cli.options import allow_files_option

PREVIEWED = 4


@click.command("check")
@click.argument("scenario", metavar="FILE")
@click.option("--all", "whole", is_flag=True, help="List every trial of each phase.")
@click.option("--strict", is_flag=True, help="End with status 2 on a warning or a guess.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@allow_files_option
def command(
    scenario: str, whole: bool, strict: bool, as_json: bool, allow_files: tuple[str, ...]
) -> None:
    """Validate a protocol, preview its trials and warn of flaws.

    FILE is a protocol file, a table of trials, a PyMTS folder or a name from `aarr list`.
    """
    from scenarios.cli import advice
    from scenarios.protocols import preview
    from scenarios.protocols.review import review

    reviewed = review(scenario, allow_files=allow_files).with_camera().for_people()
    protocol, found, notes = reviewed.protocol, reviewed.warnings, reviewed.notes
    if as_json:
        click.echo(json.dumps(preview.as_data(protocol, found, notes)))
    else:
        most = None if whole else PREVIEWED
        text = "\n".join(preview.as_lines(protocol, found, notes, most))
        encoding = sys.stdout.encoding or "utf-8"
        click.echo(text.encode(encoding, "backslashreplace").decode(encoding))
    if strict:
        advice.insist(reviewed)
