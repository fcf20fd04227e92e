"""Who began, finished and left in each group of a collection."""

from scenarios.study.result import Result
from scenarios.study.statistics import GroupStatistics
from scenarios.web.sitting import Sitting


class Turnout(GroupStatistics):
    """Its `subjects` are the people who finished; the others are `lost`. Scripts are neither."""

    scripts = 0

    @property
    def began(self) -> int:
        return self.subjects + self.lost

    def count(self, sitting: Sitting, result: Result) -> None:
        if not sitting.is_person:
            self.scripts += 1
        elif sitting.finished:
            self.add(result)
        else:
            self.lost += 1

    def caveats(self) -> dict[str, int]:
        counts = {"began": self.began, "finished": self.subjects, "left": self.lost}
        return super().caveats() | counts | {"scripts": self.scripts}
