"""`aarr study`: groups of subjects, compared."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from scenarios.cli.flags import command_for
from scenarios.cli.tables import print_table, shown
from scenarios.cli.terminal import at_terminal, point_to_report
from scenarios.library.running import run
from scenarios.library.studying import study
from scenarios.study import planning
from scenarios.study.analysis import findings
from scenarios.study.analysis.contrasts import YIELD
from scenarios.study.analysis.estimates import Row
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
            **planning.plan(each, statistics[0])._asdict(),
            **{
                name: each.findings.table(name) for name in findings.OF_A_GROUP if name != "choices"
            },
        }
        for each in statistics
    ]
    comparisons = list(_table(findings.COMPARISONS, statistics))
    print(json.dumps({**totals, "world": world, "groups": groups, "comparisons": comparisons}))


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
    _print_gains(statistics)
    _print_comparisons(statistics)
    for sentence in planning.in_words(statistics):
        print(sentence)
    for each in statistics:
        for warning in each.warnings():
            print(warning)


def _print_relations(statistics: Sequence[GroupStatistics]) -> None:
    rows = [
        (
            "" if index else each.group.name,
            str(row["relation"]),
            shown(row["nodes"]),
            shown(row["mean_accuracy"], ".0%"),
            shown(row["effort"], ".1f"),
        )
        for each in statistics
        for index, row in enumerate(each.findings.table("relations"))
    ]
    if rows:
        print_table(["group", "relation", ">nodes", ">right", ">effort"], rows)


def _print_gains(statistics: Sequence[GroupStatistics]) -> None:
    rows = [
        (str(row["group"]), f"{row['before']:.0%}", f"{row['after']:.0%}", f"{row['gain']:+z.0%}")
        for row in _table("gains", statistics)
    ]
    if rows:
        print_table(["group", ">pretest", ">posttest", ">gain"], rows)


def _print_comparisons(statistics: Sequence[GroupStatistics]) -> None:
    rows = [
        (
            f"{row['group']} against {row['against']}",
            f"{row['effect']:+z.0%}",
            f"{row['effect_low']:+z.0%} to {row['effect_high']:+z.0%}",
            f"{row['p_holm']:.2g}",
        )
        for row in _table(findings.COMPARISONS, statistics)
        if row["measure"] == YIELD
    ]
    if rows:
        p = ">Fisher's p,\nafter Holm" if rows[1:] else ">Fisher's p"
        print_table(["yields", ">difference", ">95% interval", p], rows)


def _table(name: str, statistics: Sequence[GroupStatistics]) -> Iterable[Row]:
    return findings.table(name, [each.findings for each in statistics])
