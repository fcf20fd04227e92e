"""`aarr fit`: models, fitted to people's data."""

import json
import sys
from functools import partial
from typing import Any

from scenarios.cli.flags import command_for
from scenarios.cli.tables import print_table, shown
from scenarios.cli.terminal import at_terminal, point_to_report
from scenarios.fitting.participants import Data
from scenarios.fitting.report import Findings
from scenarios.library.fitting import fit
from scenarios.library.running import run
from scenarios.library.studying import study
from scenarios.support.errors import some


def call(as_json: bool, **arguments: Any) -> None:
    with at_terminal(partial(_show, as_json)):
        fit(**arguments)
    if not as_json:
        point_to_report(arguments["out"])


command = command_for(fit, call, like=[study, run])


def _show(as_json: bool, result: Data | Findings) -> None:
    if isinstance(result, Data):
        print(*result.understood, sep="\n", file=sys.stderr if as_json else sys.stdout, flush=True)
    elif as_json:
        print(json.dumps(result.summary))
    elif result.population:
        _print_groups(result.summary)
    else:
        _print_models(result.summary)


def _print_models(summary: dict[str, Any]) -> None:
    print(f"Participants: {summary['participants']:,}. Scored trials: {summary['trials']:,}.")
    if left_out := [each["participant"] for each in summary["left_out"]]:
        print(f"Left out, for the reasons above: {some(left_out)}.")
    ours, rows = summary["models"][0], []
    for row in summary["models"]:
        error = "" if row["lead_error"] is None else f" ({row['lead_error']:.1f})"
        lead = "" if row is ours else f"{row['lead']:+.1f}{error}"
        fits = (shown(row[measure], ".1f") for measure in ("log_likelihood", "cross_validated"))
        rows.append((row["model"], *fits, lead, shown(row["best_for"])))
    print_table(
        ["model", ">log-likelihood", ">cross-validated", ">our lead (SE)", ">best for"], rows
    )
    medians = ", ".join(f"{name} {value:.3g}" for name, value in ours["medians"].items())
    print(f"The reasoner's median limits: {medians}.")


def _print_groups(summary: dict[str, Any]) -> None:
    rows = [
        (
            row["group"],
            f"{row['passed']}/{row['subjects']}",
            f"{row['low']:.0%} to {row['high']:.0%}",
            f"{row['expected_yield']:.0%}{'' if row['inside'] else ', outside'}",
            f"{row['simulated_passed']}/{row['simulated']}",
        )
        for row in summary["groups"]
    ]
    print_table(["group", ">people", ">95% interval", ">expected", ">simulated"], rows)
    for name, each in summary["population"].items():
        print(f"{name}: median {each['median']}, spread {each['spread']}")
