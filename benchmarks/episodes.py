"""Time and memory of whole episodes, as a user meets them: one `aarr` process each."""

import argparse
import csv
import json
import tempfile
from pathlib import Path
from statistics import median

from measuring import Cost, measure

EPISODES = [(s, world) for world in ("symbolic", "sim") for s in ("equivalence", "opposition")]


def episode(scenario: str, world: str, seed: int) -> tuple[Cost, int]:
    """The cost of one episode, and its number of trials, demonstrations included."""
    with tempfile.TemporaryDirectory() as out:
        cost = measure("run", scenario, "--world", world, f"--seed={seed}", "--json", "--out", out)
        with Path(out, "trials.csv").open(encoding="utf-8", newline="") as file:
            return cost, sum(1 for _ in csv.DictReader(file))


def print_episodes(seeds: range) -> None:
    print("| episode | world | passed | trials | wall s | CPU s | CPU ms a trial | peak MB |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for scenario, world in EPISODES:
        costs, trials = zip(*(episode(scenario, world, seed) for seed in seeds), strict=True)
        passed = sum(json.loads(cost.output)["passed"] for cost in costs)
        per_trial = median(1000 * cost.cpu / n for cost, n in zip(costs, trials, strict=True))
        print(
            f"| `{scenario}` | {world} | {passed}/{len(seeds)} | {median(trials):.0f} "
            f"| {median(c.wall for c in costs):.1f} | {median(c.cpu for c in costs):.1f} "
            f"| {per_trial:.1f} | {max(c.megabytes for c in costs):.0f} |",
            flush=True,
        )


def print_start_up() -> None:
    print("| start-up | wall s | CPU s |\n|---|--:|--:|")
    for argument, typed in (("--help", ""), ("shell", "<a --> b>.\n<a --> b>?\n")):
        costs = [measure(argument, typed=typed) for _ in range(9)]
        wall, cpu = median(c.wall for c in costs), median(c.cpu for c in costs)
        print(f"| `aarr {argument}` | {wall:.2f} | {cpu:.2f} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3, help="episodes for each row (%(default)s)")
    print_episodes(range(1, parser.parse_args().seeds + 1))
    print()
    print_start_up()
