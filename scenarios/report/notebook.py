"""What a report needs of a run, gathered from its records in bounded memory."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from agent import Truth
from scenarios.episode import Episode
from scenarios.report.curriculum import Curriculum, Link, test_trials
from scenarios.report.growth import Growth, History
from scenarios.report.style import data_address
from scenarios.session.captions import seen
from scenarios.session.record import Record
from scenarios.session.summary import Summary, Tally

if TYPE_CHECKING:
    from perception.wiring import Image

MAX_ROWS, MAX_PROBES = 1000, 120  # each shared out among the phases that test
MAX_STEPS = 40  # of one derivation
MAX_POINTS = 60  # of one phase's curve
PICTURE_SIDE, PICTURE_BYTES = 560, 32_000


@dataclass
class Score:
    correct: int = 0
    trials: int = 0

    def add(self, correct: bool) -> None:
        self.trials += 1
        self.correct += correct

    def __add__(self, other: "Score") -> "Score":
        return Score(self.correct + other.correct, self.trials + other.trials)

    @property
    def share(self) -> float:
        return self.correct / self.trials


class Row(NamedTuple):
    """A test trial in the table of trials."""

    number: int
    cards: list[str]
    expected: str
    response: str
    correct: bool
    basis: str


class Step(NamedTuple):
    """A line of a derivation."""

    depth: int
    sentence: str
    statement: str
    truth: Truth


class Probe(NamedTuple):
    """A test trial that is shown in full, with its grounds."""

    row: Row
    reason: str
    steps: list[Step]
    steps_left_out: int
    misread: list[str]  # what was read, if that is not what lay there
    seen: str  # which cards were larger, and the like
    picture: str  # a data address, or empty


@dataclass
class PhaseNotes:
    """The scores and curve of one attempt at a phase, and its share of the rows and probes."""

    tally: Tally
    chance: float | None  # of its test trials, if it has any
    span: int = 1  # blocks pooled in one point of the curve
    blocks: int = 0
    curve: dict[tuple[str, int], Score] = field(default_factory=dict)  # by kind and point
    tests: Score = field(default_factory=Score)
    untaught: Score = field(default_factory=Score)  # the tests whose answer was never taught
    missed: set[Link] = field(default_factory=set)
    rows: list[Row] = field(default_factory=list)
    probes: list[Probe] = field(default_factory=list)

    @property
    def title(self) -> str:
        return self.tally.title

    def plot(self, kind: str, block: int, correct: bool) -> None:
        self.blocks = block
        if block > self.span * MAX_POINTS:
            self.span *= 2
            fine, self.curve = self.curve, {}
            for (each, point), score in fine.items():
                self.curve[each, point // 2] = self.curve.get((each, point // 2), Score()) + score
        self.curve.setdefault((kind, (block - 1) // self.span), Score()).add(correct)


class Notebook:
    """Give it every record with `add`, and then hand it to `page.files`."""

    def __init__(self, episode: Episode) -> None:
        self.episode, self.summary = episode, Summary(episode)
        self.curriculum = Curriculum(episode.protocol)
        self.growth = Growth(episode.insight.reasoner)
        self.trials = 0
        self.phases: dict[str, PhaseNotes] = {}  # the latest attempt at each
        self._superseded: dict[tuple[str, int], PhaseNotes] = {}
        for name, tally in self.summary.tallies.items():
            tests = test_trials(tally.phase)
            self.phases[name] = PhaseNotes(tally, self.curriculum.chance(tests) if tests else None)
        shares = max(sum(notes.chance is not None for notes in self.phases.values()), 1)
        self._rows = max(MAX_ROWS // shares, 1)  # of each phase that tests
        self._probes = max(MAX_PROBES // shares, 1)

    def add(self, record: Record) -> None:
        turn, correct = record.turn, record.outcome.correct
        self.trials = record.number
        self.summary.add(record)
        self.growth.note(record.number)
        notes = self.phases[turn.phase.name]
        if notes.tally.attempt != turn.attempt:
            self._superseded[turn.phase.name, notes.tally.attempt] = replace(
                notes, rows=[], probes=[]
            )
            notes = PhaseNotes(self.summary.tallies[turn.phase.name], notes.chance)
            self.phases[turn.phase.name] = notes
        if turn.counts:
            notes.plot(turn.kind, turn.block, correct)
        if turn.kind != "test":
            return
        notes.tests.add(correct)
        if link := self.curriculum.link(turn.trial):
            if not correct:
                notes.missed.add(link)
            if not self.curriculum.taught(link, by=turn.phase):
                notes.untaught.add(correct)
        if len(notes.rows) < self._rows:
            notes.rows.append(_row(record, self.curriculum))
        if self._make_room(notes.probes, correct):
            notes.probes.append(_probe(record, self.curriculum))

    @property
    def attempts(self) -> list[PhaseNotes]:
        """In the order in which they were given."""
        keys = ((tally.phase.name, tally.attempt) for tally in self.summary.attempts)
        return [self._superseded.get(key, self.phases[key[0]]) for key in keys]

    @property
    def tests(self) -> Score:
        return sum((notes.tests for notes in self._deciding), Score())

    @property
    def untaught(self) -> Score:
        return sum((notes.untaught for notes in self._deciding), Score())

    @property
    def missed(self) -> set[Link]:
        return {link for notes in self._deciding for link in notes.missed}

    @property
    def _deciding(self) -> list[PhaseNotes]:
        return [notes for notes in self.phases.values() if not notes.tally.phase.pretest]

    def close(self) -> list[History]:
        """End the run, and give the rules that it has left."""
        return self.growth.close(self.trials)

    def _make_room(self, probes: list[Probe], correct: bool) -> bool:
        """Whether to show this probe. In a full list, an error may displace a right one."""
        if len(probes) < self._probes:
            return sum(len(notes.probes) for notes in self.phases.values()) < MAX_PROBES
        right = [probe for probe in probes if probe.row.correct]
        if correct or len(right) <= len(probes) / 2:
            return False
        probes.remove(right[-1])
        return True


def _row(record: Record, curriculum: Curriculum) -> Row:
    trial, decision = record.turn.trial, record.choice.decision
    return Row(
        record.number,
        [stimulus.caption for stimulus in trial.scene],
        " or ".join(curriculum.in_words(trial, answer) for answer in trial.answers),
        curriculum.in_words(trial, record.response),
        record.outcome.correct,
        decision.basis if decision else "",
    )


def _probe(record: Record, curriculum: Curriculum) -> Probe:
    decision, view = record.choice.decision, record.view
    walk = list(decision.why.walk()) if decision else []
    if decision:
        reason = decision.reason
    elif record.choice.operation:
        reason = "This subject gives no derivations."
    else:
        reason = "It chose no response, so there is no derivation."
    if record.choice.operation not in (None, record.response):
        reason += f" It meant to {record.choice.operation}, and the arms failed."
    return Probe(
        _row(record, curriculum),
        reason,
        [
            Step(depth, each.sentence, each.statement, each.truth)
            for depth, each in walk[:MAX_STEPS]
        ],
        len(walk[MAX_STEPS:]),
        [stimulus.caption for stimulus in view.scene] if record.misreads else [],
        seen(view.relations, view.scene),
        "" if view.picture is None else _jpeg_address(view.picture),
    )


def _jpeg_address(picture: "Image") -> str:
    import cv2

    scale = min(PICTURE_SIDE / max(picture.shape), 1)
    small = cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    for quality in (75, 50, 25, 10):
        _, data = cv2.imencode(".jpg", small, [cv2.IMWRITE_JPEG_QUALITY, quality])
        if data.size <= PICTURE_BYTES:
            break
    return data_address("jpeg", data.tobytes())
