"""The matrix of samples against choices."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from scenarios.report.style import natural
from scenarios.study.analysis.answers import NO_RESPONSE, OTHER_TEXT, Answer
from scenarios.study.analysis.estimates import Row, rounded

MAX_SIDE = 48  # samples, and choices, in a panel that is drawn


@dataclass
class _Counts:
    """What was done where one card or response was due to one sample."""

    trials: int = 0
    shown: Counter[str] = field(default_factory=Counter)  # as a comparison
    chosen: Counter[str] = field(default_factory=Counter)
    right: set[str] = field(default_factory=set)

    def offered(self, choice: str) -> int:
        """A gesture, or silence, is always on offer."""
        return self.shown[choice] or self.trials


class Cell(NamedTuple):
    """How often a choice was made, of the times that it could be."""

    chosen: int
    offered: int
    right: bool

    @property
    def share(self) -> float:
        return self.chosen / self.offered


class Panel(NamedTuple):
    """Choices that competed with each other, and the samples for which they did."""

    choices: list[str]
    rows: list[tuple[str, dict[str, Cell]]]
    left_out: int  # samples and choices


class Matrix:
    """Give it each subject's test trials with `add`."""

    def __init__(self) -> None:
        self._counts: defaultdict[tuple[str, str], _Counts] = defaultdict(_Counts)

    def add(self, answers: Sequence[Answer]) -> None:
        for answer in answers:
            counts = self._counts[answer.prompt, answer.target]
            counts.trials += 1
            counts.shown.update(set(answer.comparisons))
            counts.chosen[answer.choice] += 1
            counts.right.add(answer.choice if answer.correct else answer.target)

    def rows(self) -> Iterator[Row]:
        for (sample, target), cells in self._cells().items():
            for choice, cell in cells.items():
                counts = {"offered": cell.offered, "times": cell.chosen, "share": cell.share}
                named = {"sample": sample, "target": target, "choice": choice}
                yield rounded({**named, "correct": int(cell.right), **counts})

    def panels(self) -> list[Panel]:
        from networkx.utils import UnionFind  # it is slow to load

        rivals: UnionFind[str] = UnionFind()
        for counts in self._counts.values():
            rivals.union(*counts.shown)
        panels: defaultdict[object, list[tuple[str, dict[str, Cell]]]] = defaultdict(list)
        for (sample, target), cells in self._cells().items():
            shown = self._counts[sample, target].shown
            panels[rivals[next(iter(shown))] if shown else None].append((sample, cells))
        return sorted(map(_panel, panels.values()), key=lambda panel: natural(panel.choices[0]))

    def _cells(self) -> dict[tuple[str, str], dict[str, Cell]]:
        found = {}
        for key in sorted(self._counts, key=lambda key: [*map(natural, key)]):
            counts = self._counts[key]
            found[key] = {
                choice: Cell(counts.chosen[choice], counts.offered(choice), choice in counts.right)
                for choice in _in_order({*counts.shown, *counts.chosen, *counts.right})
            }
        return found


def _in_order(choices: Iterable[str]) -> list[str]:
    return sorted(
        choices, key=lambda name: (name in (NO_RESPONSE, OTHER_TEXT), natural(name), name)
    )


def _panel(rows: list[tuple[str, dict[str, Cell]]]) -> Panel:
    """Of one that is too large, the samples with the most errors and their commonest choices."""
    errors = [sum(cell.chosen for cell in cells.values() if not cell.right) for _, cells in rows]
    worst = sorted(range(len(rows)), key=lambda row: -errors[row])[:MAX_SIDE]
    kept = [rows[row] for row in sorted(worst)]
    made: Counter[str] = Counter()
    for _, cells in kept:
        for choice, cell in cells.items():
            made[choice] += cell.offered if cell.right else cell.chosen
    choices = _in_order(choice for choice, _ in made.most_common(MAX_SIDE))
    return Panel(choices, kept, len(rows) - len(kept) + len(made) - len(choices))
