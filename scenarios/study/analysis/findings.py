"""All that the analysis finds in a group, and the tables of several groups."""

from collections.abc import Iterable, Sequence

from scenarios.study.analysis.answers import Cells, answers_in, last_attempts
from scenarios.study.analysis.choices import Matrix
from scenarios.study.analysis.classes import own_classes, repeated_questions
from scenarios.study.analysis.contrasts import SCORE, YIELD, Sample, contrasts
from scenarios.study.analysis.estimates import Distribution, Row
from scenarios.study.analysis.progress import Emergence, Gain, share_right
from scenarios.study.analysis.relations import Breakdown, is_derived_relation

OF_A_GROUP = "relations", "types", "nodes", "choices", "classes", "emergence", "gains"
COMPARISONS = "comparisons"
TABLES = *OF_A_GROUP, COMPARISONS


class Findings:
    """Give it each subject's rows with `add`. Only one with classes of its own is remembered."""

    def __init__(self, group: str) -> None:
        self.group = group
        self.passes, self.scores = Distribution(), Distribution()
        self.matrix, self._emergence, self._gain = Matrix(), Emergence(), Gain()
        self._classes: dict[int, Row] = {}  # by seed
        self.asked_twice = 0  # subjects, who alone can show such classes
        self._breakdowns = {
            "relations": Breakdown("relation", "nodes"),
            "types": Breakdown("relation"),
            "nodes": Breakdown("nodes", takes=is_derived_relation),
        }

    def add(self, rows: Sequence[Cells], passed: bool | None, finished: bool = True) -> None:
        """`passed` is None where the verdict is not known."""
        if passed is not None:
            self.passes[int(passed)] += 1
        answers = answers_in(rows)
        tests = [answer for answer in answers if not answer.pretest]
        if not (decisive := last_attempts(tests)):
            return
        self.scores[share_right(decisive)] += 1
        for breakdown in self._breakdowns.values():
            breakdown.add(decisive)
        self.matrix.add(decisive)
        self._emergence.add(tests, finished)
        self._gain.add([answer for answer in answers if answer.pretest], decisive)
        repeated = repeated_questions(decisive)
        self.asked_twice += bool(repeated)
        if classes := own_classes(repeated):
            self._classes[int(str(rows[0]["seed"]))] = classes

    def table(self, name: str) -> list[Row]:
        """One of those that are `OF_A_GROUP`."""
        if name == "classes":
            return [{"seed": seed, **self._classes[seed]} for seed in sorted(self._classes)]
        parts: dict[str, Breakdown | Matrix | Emergence | Gain] = {
            **self._breakdowns,
            "choices": self.matrix,
            "emergence": self._emergence,
            "gains": self._gain,
        }
        return list(parts[name].rows())


def table(name: str, groups: Sequence[Findings]) -> Iterable[Row]:
    """One of the `TABLES`."""
    if name == COMPARISONS:
        return [
            *contrasts(YIELD, [Sample(each.group, each.passes) for each in groups]),
            *contrasts(SCORE, [Sample(each.group, each.scores) for each in groups]),
        ]
    return ({"group": each.group, **row} for each in groups for row in each.table(name))
