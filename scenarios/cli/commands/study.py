"""`aarr study`: groups of subjects, compared."""

import json
from collections.abc import Sequence
from typing import Any

from scenarios.cli.flags import command_for
from scenarios.cli.tables import print_table, shown
from scenarios.cli.terminal import at_terminal, point_to_report
from scenarios.library.running import run
from scenarios.library.studying import study
from scenarios.study.statistics import GroupStatistics


def call(as_json: bool, **arguments: Any) -> None:
    with at_terminal(print_json if as_json else print_groups):
        study(**arguments)
    if not as_json:
        point_to_report(arguments["out"])


command = command_for(study, call, like=[run])


def print_json(statistics: Sequence[GroupStatistics]) -> None:
    counts = ("subjects", "passed", "lost", *statistics[0].caveats())
    totals = {count: sum(getattr(each, count) for each in statistics) for count in counts}
    world = statistics[0].group.episode.world
    groups = [
        {
            **each.as_row(),
            **each.caveats(),
            "yield": each.share.value,
            "subjects_needed": each.needed_beside(statistics[0]),
            "relations": each.by_relation(),
        }
        for each in statistics
    ]
    print(json.dumps({**totals, "world": world, "groups": groups}))


def print_groups(statistics: Sequence[GroupStatistics]) -> None:
    rows = [
        (
            each.group.name,
            f"{each.passed}/{each.subjects}",
            f"{each.share.low:.0%} to {each.share.high:.0%}",
            shown(each.scores.mean, ".0%"),
            shown(each.to_criterion.mean, ".1f"),
        )
        for each in statistics
    ]
    print_table(
        ["group", ">passed", ">95% interval", ">tests\nright", ">trials to\ncriterion"], rows
    )
    if statistics[0].group.episode.population:
        _print_relations(statistics)
        _print_needs(statistics)
    for each in statistics:
        for warning in each.warnings():
            print(warning)


def _print_relations(statistics: Sequence[GroupStatistics]) -> None:
    rows = [
        (
            "" if index else each.group.name,
            str(row["relation"]),
            shown(row["nodes"]),
            shown(row["accuracy"], ".0%"),
            shown(row["effort"], ".1f"),
        )
        for each in statistics
        for index, row in enumerate(each.by_relation())
    ]
    if rows:
        print_table(["group", "relation", ">nodes", ">right", ">effort"], rows)


def _print_needs(statistics: Sequence[GroupStatistics]) -> None:
    first, *others = statistics
    for each in others:
        if needed := each.needed_beside(first):
            print(
                f"To tell the yields of {first.group.name} and {each.group.name} apart, with a "
                f"power of 80%, takes about {needed:,} participants in each."
            )
