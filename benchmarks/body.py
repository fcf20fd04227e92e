"""The simulated body: how near it comes to the Panda's limits, and what a trial costs."""

import argparse
import json
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median

import numpy as np
from measuring import measure

from scenarios import protocols
from sim.arms.arm import TOP_ACCELERATIONS, TOP_SPEEDS

HARD = ["--scatter", "4", "--camera-noise", "0.5"]
TABLES = {"clean": [], "scatter": HARD[:2], "noise": HARD[2:], "both": HARD}
COUNTS = ("misreads", "unread", "relaid", "fumbles")


def print_limits(scenarios: list[str], flags: list[str], seed: int) -> None:
    """Speeds and accelerations are differences of the rows that `--motion` writes."""
    columns = ["scenario", "passed", *COUNTS, "test errors", "speed", "acceleration", "force"]
    print("|", " | ".join(columns), "|")
    print("|---" * len(columns) + "|")
    for scenario in scenarios:
        with tempfile.TemporaryDirectory() as folder:
            file = str(Path(folder, "motion.csv"))
            cost = measure("run", scenario, f"--seed={seed}", "--json", "--motion", file, *flags)
            rows = np.loadtxt(file, delimiter=",", skiprows=1)
        result, steps = json.loads(cost.output), np.diff(rows[:, :1], axis=0)
        speeds = np.diff(rows[:, 1:15], axis=0) / steps
        accelerations = np.diff(speeds, axis=0) / steps[1:]
        tests = [phase for phase in result["phases"] if phase["kind"] == "test"]
        cells = [
            *(str(result[key]) for key in ("scenario", "passed", *COUNTS)),
            str(sum(phase["trials"] - phase["correct"] for phase in tests)),
            f"{(np.abs(speeds) / (2 * TOP_SPEEDS[:7])).max():.0%}",
            f"{(np.abs(accelerations) / (2 * TOP_ACCELERATIONS[:7])).max():.0%}",
            f"{rows[:, 15].max():.1f} N",
        ]
        print("|", " | ".join(cells), "|", flush=True)


def print_costs(beside: Path) -> None:
    """Of `opposition`, turn by turn, so that every table and checkout meets the same machine."""
    runs = {"other checkout": (TABLES["clean"], beside)}
    runs |= {name: (flags, Path()) for name, flags in TABLES.items()}
    spent = defaultdict(list)
    for seed in (1, 2, 3):
        for name, (flags, checkout) in runs.items():
            cost = measure("run", "opposition", f"--seed={seed}", "--json", *flags, within=checkout)
            trials = sum(phase["trials"] for phase in json.loads(cost.output)["phases"])
            spent[name].append(1000 * cost.cpu / trials)
    for name, costs in spent.items():
        print(
            f"{name}: {median(costs):.0f} ms a scored trial ({min(costs):.0f} to {max(costs):.0f})"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", default=protocols.builtin_names())
    parser.add_argument("--table", choices=TABLES, default="clean")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT", help="only time it beside this")
    arguments = parser.parse_args()
    if arguments.beside:
        print_costs(arguments.beside)
    else:
        print_limits(arguments.scenarios, TABLES[arguments.table], arguments.seed)
