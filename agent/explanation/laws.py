"""A law that was learned, as it is shown to a person: with its evidence and an example."""

from __future__ import annotations

from dataclasses import dataclass

from agent.explanation.wording import listed, phrase
from agent.language.terms import Term
from agent.language.truth import Truth
from agent.memory.beliefs import Belief
from agent.memory.support import Support


@dataclass(frozen=True)
class LearnedLaw:
    """A rule from relations to a relation. The cases of a law for any cue are cues.

    Example:
        >>> reasoner = Reasoner()
        >>> reasoner.tell_triples((a, "near", b) for a, b in ["ab", "ba", "cd", "dc"])
        >>> reasoner.laws("near")[0].words
        'if x is near relative to y, then y is near relative to x'
    """

    statement: str  # in Narsese
    words: str
    truth: Truth
    holds: bool  # whether the reasoner relies on it
    positive: int  # the cases in which its conclusion held,
    negative: int  # in which it failed,
    untold: int  # and in which a teller left it out
    example: tuple[str, ...]  # the premises of one case, and then its conclusion

    @classmethod
    def of(cls, law: Belief, example: list[Term]) -> LearnedLaw:
        support = law.support or Support(round(law.learned.positive), round(law.learned.negative))
        cases = support.positive, support.negative, support.untold
        facts = tuple(map(str, example))
        return cls(str(law.term), phrase(law.term), law.truth, law.holds, *cases, facts)

    def __str__(self) -> str:
        *premises, conclusion = self.example
        return (
            f"{self.statement}. {{{self.truth.frequency:.2f} {self.truth.confidence:.2f}}}\n"
            f"// {'Relied on' if self.holds else 'Not relied on'}: {self.words}.\n"
            f"// Cases: {self.positive} for, {self.negative} against, {self.untold} untold.\n"
            f"// Example: {listed(premises)}, with {conclusion}."
        )
