"""Induction (NAL-5, NAL-6): keeps each rule in step with the cases for and against it.

A case is a small neighbourhood of settled beliefs. When a verdict changes, the cases around it are
taken off the tally and counted anew, so none counts twice and the order of learning is immaterial.

>>> from agent import Reasoner
>>> reasoner = Reasoner()
>>> for pair, frequency in {"a * b": 1, "b * a": 1, "c * d": 1, "d * c": 0}.items():
...     reasoner.tell(f"<({pair}) --> r>. {{{frequency} 0.9}}")
>>> round(reasoner.ask("<<($x * $y) --> r> ==> <($y * $x) --> r>>?").truth.frequency, 2)
0.67
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Generic, Protocol, TypeVar

from agent.induction.entailment import Entailments
from agent.induction.finding import Finding
from agent.induction.transformation import Transformations
from agent.language.terms import Term
from agent.language.truth import Evidence
from agent.memory.beliefs import RULE_EVIDENCE, Belief, Verdict, judge
from agent.memory.store import Memory
from agent.settings import MECHANISMS

Pattern = TypeVar("Pattern", bound=Hashable)  # what a family of rules presupposes
Outcome = TypeVar("Outcome", bound=Hashable)  # what was found where the pattern occurred


class Family(Protocol[Pattern, Outcome]):
    """A kind of rule: where its cases are, and what they say."""

    def cases(self, belief: Belief) -> Iterable[tuple[Pattern, Outcome]]:
        """Every case that the belief's verdict can alter."""

    def affected(
        self, changed: set[Pattern], tally: Mapping[Pattern, Counter[Outcome]]
    ) -> Iterable[Pattern]:
        """The patterns whose rules must be weighed again."""

    def findings(self, pattern: Pattern, outcomes: Counter[Outcome]) -> Iterable[Finding]:
        """The rules with this pattern, and the evidence on each."""


class Tally(Generic[Pattern, Outcome]):
    """How often each pattern of one family has had each outcome."""

    def __init__(self, family: Family[Pattern, Outcome], memory: Memory) -> None:
        self._family, self._memory = family, memory
        self._outcomes: dict[Pattern, Counter[Outcome]] = {}
        self._changed: set[Pattern] = set()
        self._findings: dict[Pattern, list[Finding]] = {}
        self._votes: dict[Term, dict[Term, bool]] = {}  # general rule -> instance -> it holds

    def before(self, belief: Belief) -> Callable[[], None]:
        """Note the cases around a belief, and return the step that counts what became of them."""
        old = Counter(self._family.cases(belief))

        def after() -> None:
            difference = Counter(self._family.cases(belief))
            difference.subtract(old)
            for (pattern, outcome), count in difference.items():
                if count:
                    outcomes = self._outcomes.setdefault(pattern, Counter())
                    outcomes += Counter({outcome: count})
                    self._changed.add(pattern)

        return after

    def rests_on(self, belief: Belief) -> bool:
        enough = 2 * RULE_EVIDENCE
        cases = self._family.cases(belief)
        return any(self._outcomes[pattern][outcome] <= enough for pattern, outcome in cases)

    @property
    def has_news(self) -> bool:
        return bool(self._changed)

    def reopen(self) -> None:
        """Have the next conclusions weigh every pattern again."""
        self._changed.update(self._outcomes)

    def conclusions(self) -> dict[Term, Evidence]:
        """The rules whose evidence may have changed since the last call."""
        rules: dict[Term, Evidence] = {}
        generals: set[Term] = set()
        for pattern in list(self._family.affected(self._changed, self._outcomes)):
            for finding in self._findings.pop(pattern, ()):
                rules.setdefault(finding.rule, Evidence())
                for general in finding.generalisations:
                    self._votes[general].pop(finding.rule, None)
                    generals.add(general)
            if not self._outcomes[pattern]:
                del self._outcomes[pattern]
                continue
            self._findings[pattern] = list(self._family.findings(pattern, self._outcomes[pattern]))
            for finding in self._findings[pattern]:
                rules[finding.rule] = finding.evidence
                verdict = judge(finding.evidence.truth, self._memory.settings, rule=True)
                for general in finding.generalisations:
                    self._votes.setdefault(general, {})[finding.rule] = verdict is Verdict.HOLDS
                    generals.add(general)
        self._changed.clear()
        return rules | {general: self._poll(general) for general in generals}

    def _poll(self, general: Term) -> Evidence:
        """Each cue is one exemplar for a rule about any cue, however often it was trained."""
        votes = list(self._votes[general].values())
        return Evidence(votes.count(True), votes.count(False))


class Induction:
    """Observes a memory, and writes the rules that its beliefs support back into it."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self._tallies: list[Tally[Any, Any]] = []
        if memory.settings.uses(*MECHANISMS):
            self._tallies = [
                Tally(Entailments(memory), memory),
                Tally(Transformations(memory), memory),
            ]
        memory.observer = self

    @contextmanager
    def around(self, belief: Belief) -> Iterator[None]:
        recounts = [tally.before(belief) for tally in self._tallies]
        yield
        for recount in recounts:
            recount()

    def rests_on(self, belief: Belief) -> bool:
        return any(tally.rests_on(belief) for tally in self._tallies)

    def reconsider(self) -> None:
        """Draw every conclusion anew, by the present settings."""
        for tally in self._tallies:
            tally.reopen()
        self.conclude()

    def conclude(self) -> None:
        for tally in self._tallies:
            if not tally.has_news:
                continue
            rules = tally.conclusions()
            new = [rule for rule in rules if self._memory.get(rule) is None]
            # New rules enter in a fixed order, so that a seed fixes the whole run.
            known = rules.keys() - new
            for rule in [*known, *sorted(new, key=str)]:
                positive, negative = rules[rule].at_most(RULE_EVIDENCE)
                self._memory.assess(rule, Evidence(round(positive, 9), round(negative, 9)))
