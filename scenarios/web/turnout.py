"""Who began, finished and left in each group of a collection."""

from collections.abc import Iterable, Sequence

from scenarios.study.design import Group
from scenarios.study.statistics import GroupStatistics
from scenarios.web.sitting import Sitting


class Turnout(GroupStatistics):
    """Its `subjects` are the people who finished; the others are `lost`. Scripts are neither."""

    scripts = 0

    @property
    def began(self) -> int:
        return self.subjects + self.lost

    def count(self, sitting: Sitting) -> None:
        if not sitting.is_person:
            self.scripts += 1
        elif sitting.finished:
            self.add(sitting.scores.result())
        else:
            self.lost += 1

    def caveats(self) -> dict[str, int]:
        counts = {"began": self.began, "finished": self.subjects, "left": self.lost}
        return super().caveats() | counts | {"scripts": self.scripts}


def turnouts(groups: Sequence[Group], sittings: Iterable[Sitting]) -> list[Turnout]:
    """One for every group, even if nobody has joined it."""
    found = [Turnout(group) for group in groups]
    for sitting in sittings:
        found[sitting.joined.group - 1].count(sitting)
    return found
