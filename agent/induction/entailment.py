"""Learning mutual and combinatorial entailment (paper's supplement, phase 1).

Wherever relations lead from one stimulus to another, directly or through a third, whatever else is
known of those two is a case for or against the law that the path entails it. That includes how
they compare in worth, so a relation can come to carry worth.

>>> from agent import Reasoner
>>> reasoner = Reasoner()
>>> for pair in ["ann * bo", "bo * ann", "cy * di"]:
...     reasoner.tell(f"<({pair}) --> knows>.")
>>> print(*(rule.statement for rule in reasoner.rules()))
<<($1 * $2) --> knows> ==> <($2 * $1) --> knows>>
>>> reasoner.ask("<(di * cy) --> knows>?").rule
'mutual entailment'
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import combinations, pairwise, permutations, product
from typing import NamedTuple

from agent.forms.contingencies import as_contingency
from agent.forms.laws import Law, Path
from agent.forms.relations import (
    ON_RECORD,
    WORTH_AS_MUCH,
    WORTH_MORE,
    WORTH_THE_REVERSE,
    Frame,
    Link,
    frame_of,
)
from agent.induction.finding import Finding
from agent.language.terms import Term
from agent.language.truth import Evidence
from agent.memory.beliefs import Belief, Verdict
from agent.memory.network import Profile
from agent.memory.store import Memory

_NOTICEABLE = 0.1  # the least difference between two frequencies that tells them apart


class Pattern(NamedTuple):
    """The premises of a family of laws."""

    path: Path
    forward: bool  # whether the conclusion runs the way of the path

    @property
    def is_one_pair(self) -> bool:
        return self.forward and len(self.path) == 1


class Entailments:
    """The `Family` of laws. It also learns which frames exclude each other."""

    def __init__(self, memory: Memory) -> None:
        self._memory, self._network = memory, memory.network
        self._excluded: dict[Frame, set[Frame]] = {}

    def cases(self, belief: Belief) -> Iterator[tuple[Pattern, Profile]]:
        relation, contingency = self._network.relations.get(belief), as_contingency(belief.term)
        if contingency and (signal := contingency.signal):
            for other in self._network.neighbours(signal):
                yield from (
                    *self._cases_along((signal, other)),
                    *self._cases_along((other, signal)),
                )
        if relation is None or relation.first == relation.second:
            return
        first, second = relation.pair
        thirds = self._network.neighbours(first) & self._network.neighbours(second)
        if relation.frame in self._network.auxiliary:
            thirds = set()
        triangles = [(first, second, third) for third in thirds]
        for stimuli in (relation.pair, *triangles):
            for stops in permutations(stimuli):
                yield from self._cases_along(stops)

    def _cases_along(self, stops: tuple[Term, ...]) -> Iterator[tuple[Pattern, Profile]]:
        steps = [self._network.holding(here, there) for here, there in pairwise(stops)]
        ignored = self._network.auxiliary if len(steps) > 1 else set()
        if ignored:
            steps = [[frame for frame in step if frame not in ignored] for step in steps]
        if not all(steps):
            return
        for forward, ends in ((True, (stops[0], stops[-1])), (False, (stops[-1], stops[0]))):
            profile = self._network.profile(*ends)
            if len(steps) == 1:
                profile |= self._worths(*ends)
            if ignored:
                profile = frozenset(entry for entry in profile if entry[0] not in ignored)
            for frames in product(*steps) if profile else ():
                yield Pattern(tuple(map(Link, frames)), forward), self._seen_by(frames[0], profile)

    def _worths(self, first: Term, second: Term) -> Profile:
        """How two stimuli compare as signals of one consequence."""
        ones, others = map(self._memory.repertoire.predictions_of, (first, second))
        found = set()
        for consequence in ones.keys() & others.keys():
            if ones[consequence].evidence.total and others[consequence].evidence.total:
                one, other = ones[consequence].truth.frequency, others[consequence].truth.frequency
                comparisons = {
                    WORTH_AS_MUCH: abs(one - other) < _NOTICEABLE,
                    WORTH_THE_REVERSE: abs(one + other - 1) < _NOTICEABLE,
                    WORTH_MORE: one - other >= _NOTICEABLE,
                }
                for predicate, holds in comparisons.items():
                    found.add((frame_of((), predicate), Verdict.HOLDS if holds else Verdict.FAILS))
        return frozenset(found)

    def _seen_by(self, frame: Frame, profile: Profile) -> Profile:
        """Auxiliary frames have no laws among each other."""
        auxiliary = self._network.auxiliary
        if frame not in auxiliary:
            return profile
        return frozenset(
            entry for entry in profile if entry[0] == frame or entry[0] not in auxiliary
        )

    def affected(
        self, changed: set[Pattern], tally: Mapping[Pattern, Counter[Profile]]
    ) -> Iterable[Pattern]:
        if any(pattern.is_one_pair for pattern in changed):
            before, self._excluded = self._excluded, self._exclusions(tally)
            if altered := {frame for frame, _ in _pairs(before) ^ _pairs(self._excluded)}:
                return changed | {p for p in tally if _mentions(tally[p], altered)}
        return changed

    def _exclusions(self, tally: Mapping[Pattern, Counter[Profile]]) -> dict[Frame, set[Frame]]:
        """Two frames exclude each other if, on pairs where one held, the other has failed."""
        verdicts: dict[frozenset[Frame], Counter[Verdict]] = {}
        auxiliary = self._network.auxiliary
        for pattern in tally:
            if not pattern.is_one_pair or pattern.path[0].frame in auxiliary:
                continue
            for profile, count in tally[pattern].items():
                for frame, verdict in profile:
                    if frame not in auxiliary and frame in self._network.frames:
                        frames = frozenset({pattern.path[0].frame, frame})
                        verdicts.setdefault(frames, Counter())[verdict] += count
        excluded: dict[Frame, set[Frame]] = {}
        for frames, counts in verdicts.items():
            if counts[Verdict.FAILS] > self._memory.settings.rule_frequency * counts.total():
                for frame, other in permutations(frames):
                    excluded.setdefault(frame, set()).add(other)
        return excluded

    def findings(self, pattern: Pattern, outcomes: Counter[Profile]) -> Iterator[Finding]:
        counts: dict[Frame, Counter[Verdict]] = {}
        for profile, count in outcomes.items():
            held = [frame for frame, verdict in profile if verdict is Verdict.HOLDS]
            excluded = {other for frame in held for other in self._excluded.get(frame, ())}
            # What is known of the pair itself prevails over what exclusion says of it.
            settled = dict.fromkeys(excluded, Verdict.FAILS) | dict(profile)
            for frame, verdict in settled.items():
                counts.setdefault(frame, Counter())[verdict] += count
        for frame, verdicts in counts.items():
            law = Law(pattern.path, Link(frame, pattern.forward))
            if law.path != (law.entails,):
                rule, *generalisations = _rules(law)
                positive, negative = verdicts[Verdict.HOLDS], verdicts[Verdict.FAILS]
                if frame.parts[-1] in ON_RECORD:
                    negative = outcomes.total() - positive
                evidence = Evidence(positive, negative)
                yield Finding(rule, evidence, tuple(generalisations))


def _pairs(excluded: Mapping[Frame, set[Frame]]) -> set[tuple[Frame, Frame]]:
    return {(frame, other) for frame, others in excluded.items() for other in others}


def _mentions(profiles: Iterable[Profile], frames: set[Frame]) -> bool:
    return any(frame in frames for profile in profiles for frame, _ in profile)


@lru_cache(maxsize=32_768)
def _rules(law: Law) -> tuple[Term, ...]:
    """The law in Narsese, then with variables for each repetition of a frame's cues."""
    links, laws = [*law.path, law.entails], [law]
    for size in (2, 3):
        for chosen in combinations(range(len(links)), size):
            cues, *others = {links[i].frame.parts[:-1] for i in chosen}
            # Across sources, only a plain restatement of the pair holds whatever its cue.
            restates = len(law.path) == 1 and law.entails.forward
            if others or not cues or not (restates or len({links[i].frame for i in chosen}) == 1):
                continue
            any_cues = [f"$cue{i}" for i in range(len(cues))]
            general = links.copy()
            for i in chosen:
                general[i] = links[i]._replace(frame=frame_of(any_cues, links[i].frame.parts[-1]))
            laws.append(Law(tuple(general[:-1]), general[-1]))
    return tuple(law.term for law in laws)
