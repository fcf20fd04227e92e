"""What the experimenter sees: who is where, and the results so far beside the prediction."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from scenarios.report.style import render
from scenarios.study import spreadsheets
from scenarios.study.design import Group
from scenarios.study.statistics import GroupStatistics, PhaseStatistics
from scenarios.support.errors import a_few
from scenarios.web.background import Background
from scenarios.web.reception import Reception
from scenarios.web.recruiting import Recruiting, unfilled
from scenarios.web.sitting import Sitting, Turnout

MAX_PHASES = 24  # of one group, in the curves
WIDTH, HEIGHT = 200, 100  # of a curve


class Point(NamedTuple):
    """One block."""

    x: float
    y: float
    share: float
    subjects: int


class Curve(NamedTuple):
    """One phase."""

    phase: str
    blocks: int
    people: list[Point]
    predicted: list[Point]


class Panel(NamedTuple):
    """One group."""

    turnout: Turnout
    left: int  # of those who have not finished; the others are at it
    predicted: GroupStatistics
    curves: list[Curve]


def page(reception: Reception, background: Background) -> str:
    sittings, manifest = list(reception.sittings.values()), reception.manifest
    gone = set(sittings).difference(reception.holders())
    with background.lock:
        groups = zip(reception.groups, background.predicted, strict=True)
        return render(
            "collection.html",
            panels=[_panel(group, predicted, sittings, gone) for group, predicted in groups],
            sittings=sittings,
            gone=gone,
            first_seed=manifest.seed,
            background=background,
            warnings=list(_warnings(sittings, manifest.recruiting)),
            token=manifest.experimenter_token,
            tables=[name.removesuffix(".csv") for name in spreadsheets.TABLES],
        )


def _warnings(sittings: Sequence[Sitting], recruiting: Recruiting) -> Iterator[str]:
    links = [each.joined.parameters for each in sittings]
    if faulty := [link for link in links if unfilled(link)]:
        examples = a_few(f"{name}={link[name]}" for link in faulty for name in unfilled(link))
        yield (
            f"The recruiting site left a placeholder unfilled in {len(faulty):,} of the links: "
            f"{examples}. That is no code. Check the study's address on that site."
        )
    expects_code = recruiting.code_parameter or "{code}" in recruiting.finish_url.lower()
    nameless = [each.joined.parameters for each in sittings if not each.joined.code]
    others = [name for link in nameless for name in link if name not in unfilled(link)]
    if nameless and (expects_code or others):
        hint = f" If it is in {a_few(others)}, name that with --code-parameter." if others else ""
        yield f"{len(nameless):,} of the links had no code.{hint}"


def _panel(
    group: Group, predicted: GroupStatistics, sittings: list[Sitting], gone: set[Sitting]
) -> Panel:
    own = [each for each in sittings if each.group is group]
    turnout, so_far = Turnout(group), GroupStatistics(group)
    for sitting in own:
        result = sitting.scores.result()
        turnout.count(sitting, result)
        if sitting.is_person:
            so_far.add(result)
    curves = []
    for name in list(so_far.phases)[:MAX_PHASES]:
        series = so_far.phases[name], predicted.phases[name]
        if blocks := max(len(list(each.blocks())) for each in series):
            curves.append(Curve(name, blocks, *(_points(each, blocks) for each in series)))
    left = sum(each in gone for each in own if each.is_person)
    return Panel(turnout, left, predicted, curves)


def _points(phase: PhaseStatistics, blocks: int) -> list[Point]:
    points = []
    for number, scores in enumerate(phase.blocks()):
        share = scores.mean or 0.0
        x, y = WIDTH * (number + 0.5) / blocks, HEIGHT * (1 - share)
        points.append(Point(round(x, 1), round(y, 1), share, scores.total()))
    return points
