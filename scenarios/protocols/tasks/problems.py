"""The problems of an entry: for each sample, the cards that are right and those that are not."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from typing import NamedTuple

from scenarios.protocols.model import JUDGING
from scenarios.protocols.places import COMPARISONS, PATCH
from scenarios.protocols.schema import Entry, Part
from scenarios.protocols.tasks.sets import StimulusSet, find_pair, find_set
from scenarios.support.errors import ScenarioError, suggest

Card = str | tuple[str, str]  # a name, or the two that a compound shows

# The most cards that a relation's problem has, unless `comparisons` says. A choice refuses its
# one too many, so that no class is silently left out.
WIDEST = {"respond": max(COMPARISONS) + 1, "type": max(COMPARISONS)}
USUAL_WIDEST = 5  # where cards are judged or paired one by one
# A foil makes trials too where it is judged alone, and a patch is laid in several ways.
TRIALS_FOR_A_CARD = dict.fromkeys([*JUDGING, "analogy"], 3) | {"collect": len(PATCH)}


class Match(NamedTuple):
    """A sample, and one card of a set that is right for it. Classes count from 0."""

    cue: str | None
    sample: str
    sample_class: int
    targets: StimulusSet
    target_class: int
    right_classes: Collection[int]  # none of which gives a foil
    label: str


@dataclass(frozen=True)
class Problem:
    """A trial before its comparisons have places."""

    cue: str | None
    sample: Card | None
    right: Sequence[Card]
    foils: Sequence[Card]
    label: str = ""
    reinforcer: str | None = None
    rows: Sequence[Sequence[Card]] = ()  # if its foils vary: row n has the right card at index n


def problems(entry: Entry, part: Part, vary_foils: bool) -> Iterator[Problem]:
    """Those that the entry names. What a word such as "derived" adds is known to `lessons`."""
    for cue in entry.cues:
        if not entry.has_sets:
            yield Problem(cue, entry.sample, entry.correct, entry.foils, "", entry.reinforcer)
        for relation in entry.pairs:
            yield from _related(relation, cue, entry, part, vary_foils)
        for name, step in product(entry.series, entry.steps):
            yield from _stepped(find_set(part, name), step, cue, entry)
        for name, step in product(entry.ranked, entry.steps):
            yield from _contests(find_set(part, name), step, cue, entry)


def most_trials(entry: Entry, part: Part) -> Iterator[int]:
    """Numbers whose sum is a bound on the entry's trials, found without making one."""
    each = TRIALS_FOR_A_CARD.get(entry.task, 1)
    return (cards * each * entry.repeat for cards in _most_cards(entry, part))


def _most_cards(entry: Entry, part: Part) -> Iterator[int]:
    """The comparisons of all its problems, set by set."""
    for name, step in product([*entry.series, *entry.ranked], entry.steps):
        pairs = max(find_set(part, name).size - abs(step), 1)
        yield len(entry.cues) * pairs * max(len(entry.foils) + 1, 2)
    if not entry.has_sets:
        yield len(entry.cues) * max(len(entry.foils) + len(entry.correct), 1)
    widest = max(COMPARISONS) if entry.task in WIDEST else USUAL_WIDEST - 1
    for relation, cue in product(entry.pairs, entry.cues):
        samples, targets = find_pair(part, relation)
        rows = part.cues.get(cue or "")
        pairs = sum(len(row) or 1 for row in rows) if rows else samples.size
        width = entry.comparisons or min(targets.size + len(entry.foils), widest)
        rounds = max(width - len(entry.foils), 1) if entry.comparisons and entry.foils else 1
        yield max(pairs, 1) * width * rounds


def _related(
    relation: str, cue: str | None, entry: Entry, part: Part, vary_foils: bool
) -> Iterator[Problem]:
    samples, targets = find_pair(part, relation)
    for index, right in enumerate(right_classes(cue, samples, targets, part)):
        for target in right:
            asked = Match(cue, samples[index], index, targets, target, right, relation)
            yield matching(asked, entry, part, vary_foils)


def matching(asked: Match, entry: Entry, part: Part, vary_foils: bool) -> Problem:
    """With foils from the right card's own set, and the entry's."""
    cue, sample, index, targets, target, right, label = asked
    widest = entry.comparisons or WIDEST.get(entry.task, USUAL_WIDEST)
    room = max(widest - 1 - len(entry.foils), 0)
    after = list(islice(_wrong(targets, target, +1, right, sample), room + 1))
    foils = [*after[:room], *entry.foils]
    if not foils and len(right) < targets.size and entry.task == "respond" and room:
        raise ScenarioError(
            f"{sample} is a sample, and in another class of {targets.name} too, which "
            "leaves it no foil; rename one, or add foils"
        )
    if entry.comparisons not in (None, len(foils) + 1):
        raise ScenarioError(
            f"{sample} in {label} has {len(foils) + 1} comparisons, not "
            f"{entry.comparisons}; change comparisons or foils"
        )
    rows = []
    if vary_foils and entry.comparisons and len(after) > room:
        # Every run of neighbouring classes that holds the target. Each of its cards is
        # then right in turn, and only the sample tells which.
        before = list(islice(_wrong(targets, target, -1, right, sample), room))
        rows = [
            [*reversed(before[:n]), targets[target], *after[: room - n], *entry.foils]
            for n in range(room + 1)
        ]
    reinforcer = _reinforcer(entry, part, index)
    return Problem(cue, sample, [targets[target]], foils, label, reinforcer, rows)


def _wrong(
    targets: StimulusSet, start: int, direction: int, right: Collection[int], sample: str
) -> Iterator[str]:
    """The cards that may be foils, nearest first, with the classes taken as a ring."""
    for step in range(1, targets.size):
        index = (start + direction * step) % targets.size
        if index not in right and targets[index] != sample:
            yield targets[index]


def _reinforcer(entry: Entry, part: Part, index: int) -> str | None:
    if entry.reinforcer is None:
        return None
    reinforcers = find_set(part, entry.reinforcer)
    if index >= reinforcers.size:
        raise ScenarioError(f"the set {reinforcers.name} has no class {index + 1}; add a member")
    return reinforcers[index]


def right_classes(
    cue: str | None, samples: StimulusSet, targets: StimulusSet, part: Part
) -> list[dict[int, None]]:
    """For each class of sample, the classes of comparison that are right, in order."""
    if cue is not None and cue not in part.cues:
        raise ScenarioError(f"no cue {cue!r} in [cues]; {suggest(cue, part.cues)}")
    rows = [[number + 1] for number in range(samples.size)] if cue is None else part.cues[cue]
    if len(rows) != samples.size:
        raise ScenarioError(
            f"the cue {cue} covers {len(rows)} classes and the set {samples.name} has "
            f"{samples.size}; make them agree"
        )
    if (highest := max(max(row, default=0) for row in rows)) > targets.size:
        raise ScenarioError(f"the set {targets.name} has no class {highest}; add a member")
    return [dict.fromkeys(number - 1 for number in row) for row in rows]


def _stepped(series: StimulusSet, step: int, cue: str | None, entry: Entry) -> list[Problem]:
    """The foil mirrors the right card, so that only the direction tells them apart."""
    ranks, label = range(series.size), f"{series.name}{step:+}"
    found = []
    for rank in ranks:
        foils = [series[rank - step]] if rank - step in ranks else entry.foils
        if rank + step in ranks and foils:
            right = [series[rank + step]]
            found.append(Problem(cue, series[rank], right, foils, label, entry.reinforcer))
    if not found:
        raise ScenarioError(
            f"the series {series.name} is too short for a step of {step}; add members or foils"
        )
    return found


def _contests(ranks: StimulusSet, step: int, cue: str | None, entry: Entry) -> Iterator[Problem]:
    """Of two cards that are `step` ranks apart, the earlier is right."""
    if not 0 < step < ranks.size:
        raise ScenarioError(
            f"the list {ranks.name} has {ranks.size} ranks; give steps from 1 to {ranks.size - 1}"
        )
    label = f"{ranks.name} distance {step}"
    for rank in range(ranks.size - step):
        foils = [ranks[rank + step], *entry.foils]
        yield Problem(cue, None, [ranks[rank]], foils, label, entry.reinforcer)
