"""The usual flaws of a matching-to-sample design. Each leaves a protocol that runs."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from scenarios.protocols import Phase, Protocol, Scene, Trial
from scenarios.protocols.checks.flaw import Flaw
from scenarios.protocols.model import ASSOCIATE, TOKEN, Option, captions
from scenarios.protocols.places import COMPARISONS, CUE, SAMPLE, STANDARD_PLACES
from scenarios.support.errors import a_few

BASELINE = re.compile(r"base ?line|maintenance|retention|review", re.IGNORECASE)
SHARED_NAMES = "shared-names"
UNPLACED = ("type", "order")  # people see no places, or the cards are shuffled when they are laid


class Problem(NamedTuple):
    """What a trial asks, wherever its comparisons lie."""

    trial: Trial
    above: Scene
    right: str  # a card, or else a response
    foils: frozenset[str] = frozenset()
    place: str | None = None  # of the right card

    def __str__(self) -> str:
        return " ".join([*(card.caption for card in self.above), "->", self.right])


def _problems(phase: Phase, protocol: Protocol) -> Iterator[Problem]:
    """One for each right card of each trial."""
    for trial in phase.asked:
        above, row = trial.above, captions(trial.row)
        targets = [place for place in map(protocol.target, trial.answers) if place in row]
        foils = frozenset(name for place, name in row.items() if place not in targets)
        for place in targets:
            yield Problem(trial, above, row[place], foils, place)
        if not targets:
            deed = " ".join([*sorted(row.values()), f"({trial.expected or 'no response'})"])
            yield Problem(trial, above, deed)


@dataclass
class History:
    """What consequences have taught so far."""

    taught: set[tuple[Scene, str]] = field(default_factory=set)
    rejected: set[tuple[Scene, str]] = field(default_factory=set)
    preferred: set[tuple[str, str]] = field(default_factory=set)  # a right card, and its foil
    related: set[str] = field(default_factory=set)  # cards that were samples, or right
    answers: dict[Scene, set[Option]] = field(default_factory=dict)  # the latest

    def learn(self, problem: Problem) -> None:
        self.taught.add((problem.above, problem.right))
        self.rejected.update((problem.above, foil) for foil in problem.foils)
        self.preferred.update((problem.right, foil) for foil in problem.foils)
        self.related.update([problem.right, *(card.caption for card in problem.above)])

    def knows(self, problem: Problem) -> bool:
        """With no sample, other foils make another problem, as in a ranked list."""
        same_foils = all((problem.right, foil) in self.preferred for foil in problem.foils)
        is_taught = (problem.above, problem.right) in self.taught
        return is_taught and bool(_samples(problem.above) or same_foils)

    def excludes(self, problem: Problem) -> bool:
        """Whether the foils can be ruled out with no relation between sample and answer."""
        if not problem.foils or self.knows(problem):
            return False
        if problem.right in self.related:
            odd_one_out = self.related.isdisjoint(problem.foils)
        else:
            odd_one_out = self.related.issuperset(problem.foils)
        foils = {(problem.above, foil) for foil in problem.foils}
        only_rejected = foils <= self.rejected and self.taught.isdisjoint(foils)
        return odd_one_out or only_rejected


def design_flaws(protocol: Protocol) -> list[Flaw]:
    found: list[Flaw] = []
    history = History()
    for phase in protocol.phases:
        problems = list(_problems(phase, protocol))
        taught = [problem for problem in problems if phase.teaches(problem.trial)]
        if phase.kind == "test" and (new := [p for p in taught if not history.knows(p)]):
            message = f"the test teaches {a_few(new)} by feedback; mark probes with probe = true"
            found.append(Flaw("test-with-feedback", phase.name, message))
            taught = [problem for problem in taught if history.knows(problem)]
        for problem in taught:
            history.learn(problem)
        found += _probes(phase, problems, history)
        found += _positions(
            phase, [p for p in problems if not p.trial.also and p.trial.task not in UNPLACED]
        )
        found += _contradictions(phase, problems, history)
    return [*found, *_unconnected(protocol, history), *_shared_names(protocol)]


def _probes(phase: Phase, problems: list[Problem], past: History) -> Iterator[Flaw]:
    all_tests = phase.kind == "test" and not phase.feedback
    tests = [problem for problem in problems if problem.trial.probe or all_tests]
    among_probes = any(trial.probe for trial in phase.trials)

    def is_baseline(trial: Trial) -> bool:
        if BASELINE.search(trial.label):
            return True
        return not trial.probe if among_probes else bool(BASELINE.search(phase.name))

    if trained := [p for p in tests if past.knows(p) and not is_baseline(p.trial)]:
        yield Flaw(
            "trained-probe",
            phase.name,
            f"a probe was trained, so it shows nothing derived: {a_few(trained)}; "
            'test another relation, or name the phase or label the trials "baseline"',
        )
    if easy := [p for p in tests if past.excludes(p) and not (p.trial.novel or p.trial.step)]:
        yield Flaw(
            "exclusion",
            phase.name,
            f"exclusion alone could pass {a_few(easy)}; "
            "add a foil with the same history as the right card",
        )


def _positions(phase: Phase, problems: list[Problem]) -> Iterator[Flaw]:
    faults = []
    for width, places in COMPARISONS.items():
        times = Counter(p.place for p in problems if len(p.foils) == width - 1)
        counts = [times[place] for place in places]
        if max(counts) - min(counts) > 1:
            tally = ", ".join(f"{place} {times[place]}" for place in places)
            faults.append(f"the right card lies at {tally}")
    choices = [problem for problem in problems if problem.foils and not problem.trial.novel]
    used = defaultdict(set)
    for problem in choices:
        used[problem.above, problem.right].add(problem.place)
    fixed = [problem for problem in choices if len(used[problem.above, problem.right]) == 1]
    if phase.kind == "train" and fixed:
        faults.append(f"the right card never moves in {a_few(fixed)}")
    if faults:
        message = f"positions are unbalanced: {faults[0]}; give each problem in every place"
        yield Flaw("unbalanced-positions", phase.name, message)


def _contradictions(phase: Phase, problems: list[Problem], past: History) -> Iterator[Flaw]:
    """Training may reverse what was taught before it, but a test may not."""
    first: dict[Scene, set[Option]] = {}
    torn = []
    for problem in problems:
        trial, answers = problem.trial, set(problem.trial.answers)
        if first.setdefault(trial.scene, answers) != answers:
            torn.append(problem)
        if trial.unteaches:  # after which any answer may be expected
            past.answers.clear()
        elif phase.teaches(trial):
            past.answers[trial.scene] = answers
        elif answers.isdisjoint(past.answers.get(trial.scene, answers)):
            torn.append(problem)
    if torn:
        message = f"the same cards have another right answer than {a_few(torn)}; keep one"
        yield Flaw("contradiction", phase.name, message)


def _unconnected(protocol: Protocol, history: History) -> Iterator[Flaw]:
    """Tests of a sample and a card between which all the training lays no chain."""
    from networkx.utils import UnionFind  # which is slow to load

    classes: UnionFind[str] = UnionFind()
    for above, right in history.taught:
        classes.union(right, *_samples(above))
    for phase in protocol.phases:
        for trial in phase.trials:
            for tie in _ties(trial, phase, protocol):
                classes.union(*tie)
    for phase in protocol.phases:
        apart = []
        for problem in _problems(phase, protocol):
            reached = {classes[sample] for sample in _samples(problem.above)}
            needs_chain = problem.trial.recurs and problem.foils and reached
            if needs_chain and classes[problem.right] not in reached:
                apart.append(problem)
        if apart:
            message = f"no chain of trained relations leads to {a_few(apart)}; train a link"
            yield Flaw("unconnected", phase.name, message)


def _ties(trial: Trial, phase: Phase, protocol: Protocol) -> Iterator[tuple[str, str]]:
    """Cards are joined too by being seen together, by what follows, by a name or a dimension."""
    names = captions(trial.scene)
    if trial.pairing:
        yield trial.pairing
    if phase.teaches(trial) and SAMPLE in names:
        yield from ((names[SAMPLE], card.caption) for card in trial.following)
        if trial.answer and not trial.row:
            yield from ((names[SAMPLE], word) for word in trial.answer.arguments)
    for relation in protocol.relations(trial.scene):
        yield names[relation.place], names[relation.other]


def _samples(above: Scene) -> list[str]:
    return [card.caption for card in above if card.place != CUE]


def _shared_names(protocol: Protocol) -> Iterator[Flaw]:
    """Cards of one name are one stimulus. Only the cues are meant to come from the pretraining."""
    places = {**STANDARD_PLACES, **protocol.places}
    pretrained: set[str] = set()
    own: set[str] = set()
    cues: set[str] = set()
    for phase in protocol.phases:
        trials = (trial for trial in phase.trials if trial.label not in (ASSOCIATE, TOKEN))
        for card in (card for trial in trials for card in trial.scene):
            if places[card.place].row > STANDARD_PLACES[CUE].row:
                (pretrained if phase.pretraining else own).add(card.name)
            elif phase.pretraining:
                cues.add(card.name)
    if shared := sorted((pretrained & own) - cues):
        message = (
            f"the pretraining also has the cards {a_few(shared)}, "
            "so the subject comes with relations among them; rename yours"
        )
        yield Flaw(SHARED_NAMES, None, message)
