"""A subject's test trials, read from its rows of `trials.csv` in this release or an earlier one."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from scenarios.protocols.places import ROW
from scenarios.report.nodality import Tested
from scenarios.report.trials import BETWEEN, question
from scenarios.support.workbooks import unguarded

NO_RESPONSE, OTHER_TEXT = "no response", "other text"
_NEXT_CARD = re.compile(r" \| (?=\S+: )")

Cells = Mapping[str, object]


class Answer(NamedTuple):
    """One test trial. Cards are named by their roles."""

    phase: str
    attempt: int
    block: int
    pretest: bool
    pass_mark: float | None  # None for a probe in training, or if the table does not say
    tested: Tested | None
    cue: str
    sample: str
    comparisons: tuple[str, ...]
    target: str
    choice: str
    correct: bool
    effort: float | None
    latency: float | None

    @property
    def prompt(self) -> str:
        """What was asked about. Without a sample, that is the comparisons themselves."""
        return ", ".join(filter(None, (self.cue, self.sample or BETWEEN.join(self.comparisons))))


def answers_in(rows: Iterable[Cells]) -> list[Answer]:
    """The experiment's test trials: no pretraining, no training and no correction."""
    tests = (row for row in rows if row["kind"] == "test")
    return [_answer(row) for row in tests if not _number(row, "pretraining")]


def last_attempts(answers: list[Answer]) -> list[Answer]:
    """Those of each phase's last attempt, which decides."""
    last = {answer.phase: answer.attempt for answer in answers}
    return [answer for answer in answers if answer.attempt == last[answer.phase]]


def _answer(row: Cells) -> Answer:
    asked = row if _text(row, "sample") or _text(row, "comparisons") else _question_in_cards(row)
    relation, nodes = _text(row, "relation"), _number(row, "nodes")
    comparisons = _text(asked, "comparisons")
    # Neither the wait for a deadline nor a page that was out of view measures a response.
    is_timed = _text(row, "response") and not _number(row, "hidden")
    return Answer(
        phase=_text(row, "phase"),
        attempt=int(_number(row, "attempt") or 1),
        block=int(_number(row, "block") or 1),
        pretest=bool(_number(row, "pretest")),
        pass_mark=_number(row, "pass_mark"),
        tested=Tested(relation, None if nodes is None else int(nodes)) if relation else None,
        cue=_text(asked, "cue"),
        sample=_text(asked, "sample"),
        comparisons=tuple(comparisons.split(BETWEEN)) if comparisons else (),
        target=_text(asked, "target") or NO_RESPONSE,
        choice=_text(asked, "choice") or (OTHER_TEXT if _text(row, "typed") else NO_RESPONSE),
        correct=bool(_number(row, "correct")),
        effort=_number(row, "effort"),
        latency=_number(row, "latency_ms") if is_timed else None,
    )


def _question_in_cards(row: Cells) -> Cells:
    """Earlier releases had no counterbalancing, so the cards that they laid are the roles."""
    laid = (card.partition(": ") for card in _NEXT_CARD.split(_text(row, "cards")))
    cards = {place: name for place, _, name in laid}
    in_row = ROW & cards.keys()
    expected = _text(row, "expected").split(" or ")[0]
    return question(cards, in_row if len(in_row) > 1 else (), expected, _text(row, "response"))


def _text(row: Cells, column: str) -> str:
    cell = row.get(column)
    return "" if cell is None else unguarded(str(cell))


def _number(row: Cells, column: str) -> float | None:
    text = _text(row, column)
    return float(text) if text else None
