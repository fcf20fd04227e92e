"""The relational network: the relations that were acquired or told, from whatever source."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TypeAlias

from agent.forms.relations import Frame, Link, Relation
from agent.language.terms import Term
from agent.memory.beliefs import Belief, Verdict

Profile: TypeAlias = frozenset[tuple[Frame, Verdict]]  # all that is settled about one ordered pair
MOST_FRAMES = 8  # of one pair, that get laws of their own


class Network:
    """The relations in memory, by stimulus. Derived relations are never stored.

    The laws among n frames number n cubed. So where too many meet on one pair, some become
    `auxiliary`. Such a frame learns which of the others it amounts to, and so shares their laws.
    """

    def __init__(self) -> None:
        self.relations: dict[Belief, Relation] = {}
        self.frames: Counter[Frame] = Counter()
        self.cues: Counter[Term] = Counter()  # of the frames
        self.auxiliary: set[Frame] = set()
        self._pairs: dict[tuple[Term, Term], dict[Frame, Belief]] = {}
        self._neighbours: dict[Term, set[Term]] = {}

    def add(self, relation: Relation, belief: Belief) -> None:
        frame, first, second = relation
        beliefs = self._pairs.setdefault((first, second), {})
        if frame in beliefs:  # the same relation, spelled otherwise
            return
        beliefs[frame] = belief
        self.relations[belief] = relation
        if frame not in self.frames:
            self.cues.update(relation.cues)
        self.frames[frame] += 1
        if first != second:
            self._neighbours.setdefault(first, set()).add(second)
            self._neighbours.setdefault(second, set()).add(first)

    def remove(self, belief: Belief) -> None:
        frame, first, second = self.relations.pop(belief)
        self.frames[frame] -= 1
        if not self.frames[frame]:
            del self.frames[frame]
            self.auxiliary.discard(frame)
            self.cues -= Counter(frame.parts[:-1])
        del self._pairs[first, second][frame]
        if self._pairs[first, second]:
            return
        del self._pairs[first, second]
        if first != second and (second, first) not in self._pairs:
            for here, there in ((first, second), (second, first)):
                self._neighbours[here].remove(there)
                if not self._neighbours[here]:
                    del self._neighbours[here]

    def surplus(self, first: Term, second: Term) -> Frame | None:
        """If the pair has too many frames, the latest of those that agree with most on it."""
        beliefs, most = self.beliefs(first, second), MOST_FRAMES
        if len(beliefs) <= most or len(frames := beliefs.keys() - self.auxiliary) <= most:
            return None
        affirmed = {frame for frame in frames if beliefs[frame].truth.frequency > 0.5}
        majority = max(affirmed, frames - affirmed, key=len)
        return next(frame for frame in reversed(self.frames) if frame in majority)

    def neighbours(self, stimulus: Term) -> set[Term]:
        """The stimuli about whose relation to this one there is any evidence."""
        return self._neighbours.get(stimulus) or set()

    def is_related(self, stimulus: Term) -> bool:
        """Whether any relation holds between it and another."""
        links = (self.links(stimulus, other) for other in self.neighbours(stimulus))
        return any(belief.holds for each in links for _, belief in each)

    def predicates_of(self, stimulus: Term) -> Iterator[Term]:
        for other in self.neighbours(stimulus):
            yield from (link.frame.parts[-1] for link, _ in self.links(stimulus, other))

    def beliefs(self, first: Term, second: Term) -> dict[Frame, Belief]:
        return self._pairs.get((first, second)) or {}

    def belief(self, here: Term, link: Link, there: Term) -> Belief | None:
        beliefs = self._pairs.get((here, there) if link.forward else (there, here))
        return beliefs.get(link.frame) if beliefs else None

    def links(self, here: Term, there: Term) -> Iterator[tuple[Link, Belief]]:
        """The relations of a pair, in both directions."""
        for forward, pair in ((True, (here, there)), (False, (there, here))):
            for frame, belief in self.beliefs(*pair).items():
                yield Link(frame, forward), belief

    def holding(self, first: Term, second: Term) -> list[Frame]:
        return [frame for frame, belief in self.beliefs(first, second).items() if belief.holds]

    def profile(self, first: Term, second: Term) -> Profile:
        beliefs = self.beliefs(first, second).items()
        return frozenset((frame, belief.verdict) for frame, belief in beliefs if belief.verdict)
