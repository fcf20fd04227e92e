"""What a person sees of a fit."""

import json
import sys

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from scenarios.fitting.comparison import Comparison
from scenarios.fitting.participants import Data, some
from scenarios.fitting.population import PopulationFit
from scenarios.fitting.report import yield_rows


def print_reading(data: Data, as_json: bool) -> None:
    """Before the fit, which may take long, so that a misread table is seen at once."""
    for note in data.notes:
        print(f"note: {note}", file=sys.stderr)
    print(*data.understood, sep="\n", file=sys.stderr if as_json else sys.stdout, flush=True)


def print_trials(comparison: Comparison, data: Data, as_json: bool) -> None:
    summary = comparison.summary()
    if as_json:
        fits = [
            {"participant": each.name, **fit.model_dump(exclude={"chosen", "right"})}
            for each in comparison.fitted
            for fit in each.fits.values()
        ]
        counts = {"participants": len(comparison.fitted), "trials": comparison.trials}
        reading = {
            "notes": data.notes,
            "understood": data.understood,
            "share_right": round(comparison.share_right, 6),
            "left_out": [{"participant": who, "reason": why} for who, why in data.left_out.items()],
        }
        print(json.dumps({**counts, "models": summary, "fits": fits, **reading}))
        return
    table = _table("model", "log-likelihood", "cross-validated", "our lead (SE)", "best for")
    for row in summary:
        error = "" if row["lead_error"] is None else f" ({row['lead_error']:.1f})"
        table.add_row(
            str(row["model"]),
            f"{row['log_likelihood']:.1f}",
            f"{row['cross_validated']:.1f}",
            "" if row is summary[0] else f"{row['lead']:+.1f}{error}",
            str(row["best_for"]),
        )
    print(f"Participants: {len(comparison.fitted):,}. Scored trials: {comparison.trials:,}.")
    if data.left_out:
        print(f"Left out, for the reasons above: {some(list(data.left_out))}.")
    Console(highlight=False).print(table)
    print(f"The reasoner's median limits: {_listed(summary[0]['medians'])}.")


def print_groups(fit: PopulationFit, as_json: bool) -> None:
    distributions = fit.population.distributions
    if as_json:
        result = {
            "population": {name: each._asdict() for name, each in distributions.items()},
            "free": fit.free,
            "log_likelihood": round(fit.log_likelihood, 4),
            "groups": yield_rows(fit),
        }
        print(json.dumps(result))
        return
    table = _table("group", "people", "95% interval", "expected", "simulated")
    for each in fit.yields:
        table.add_row(
            Text(each.group.name),
            f"{each.group.passed}/{each.group.subjects}",
            f"{each.people.low:.0%} to {each.people.high:.0%}",
            f"{each.expected:.0%}{'' if each.inside else ', outside'}",
            f"{each.passed}/{each.simulated}",
        )
    Console(highlight=False).print(table)
    for name, (median, spread) in distributions.items():
        print(f"{name}: median {median}, spread {spread}")


def _table(first: str, *numbers: str) -> Table:
    columns = [Column(title, justify="right") for title in numbers]
    return Table(Column(first, overflow="fold"), *columns, box=box.SIMPLE_HEAD)


def _listed(values: dict[str, float]) -> str:
    return ", ".join(f"{name} {value:.3g}" for name, value in values.items())
