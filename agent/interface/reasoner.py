"""The reasoner as Python programs see it: Narsese in, decisions and derivations out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any, Self, cast

from agent.cycle import Cycle
from agent.explanation.decision import Decision
from agent.explanation.derivation import Derivation
from agent.explanation.laws import LearnedLaw
from agent.explanation.odds import Odds
from agent.inference.contradiction import cycles
from agent.inference.questions import answer
from agent.interface.unused import remarks_on
from agent.language import narsese
from agent.language.compounds import as_product
from agent.language.errors import NarseseError
from agent.language.narsese import FUTURE, GOAL, JUDGMENT, PRESENT, QUESTION, Sentence
from agent.language.terms import Term, atoms, is_ground, operation, operator_of
from agent.memory.operations import Operations
from agent.memory.store import Memory
from agent.retired import Settings

_METHODS = {JUDGMENT: "tell", GOAL: "pursue", QUESTION: "ask"}


class Reasoner:
    """A NARS. Reasoners share nothing.

    Args:
        settings: The parameters of the model, if not the usual ones.
        seed: Fixes every guess.

    Example:
        >>> reasoner = Reasoner(seed=1)
        >>> reasoner.tell("<robin --> bird>.")
        >>> reasoner.ask("<?what --> bird>?").statement
        '<robin --> bird>'
    """

    def __init__(self, settings: Settings | None = None, *, seed: int = 1) -> None:
        self._seed = seed
        self._cycle = Cycle(settings or Settings(), seed)
        self._callbacks: dict[str, Callable[..., object]] = {}
        self._decision: Decision | None = None
        self._remarks: tuple[str, ...] = ()

    @property
    def settings(self) -> Settings:
        return cast(Settings, self._cycle.memory.settings)

    @property
    def decision(self) -> Decision | None:
        """What it did about the latest goal; None if it did nothing."""
        return self._decision

    @property
    def remarks(self) -> tuple[str, ...]:
        """What it could not do in the latest `tell`, `pursue`, `ask`, `wait` or `configure`."""
        return self._remarks

    @property
    def time(self) -> int:
        """How many time steps it has lived."""
        return self._cycle.present.now

    @property
    def operations(self) -> Operations:
        """What it can do, in the numbered slots of the shell protocol. Programs use `register`."""
        return self._cycle.operations

    def configure(self, **settings: Any) -> None:
        """Change settings by name. Mechanisms are chosen when a reasoner is made or loaded."""
        changed = self.settings._updated(settings)
        if changed.without != self.settings.without:
            raise ValueError("mechanisms cannot change in mid-life; pass `without` in Settings")
        self._cycle.adopt(changed)
        self._collect_remarks()

    def register(
        self,
        operator: str,
        callback: Callable[..., object] | None = None,
        *,
        arguments: Iterable[str] = (),
    ) -> None:
        """Give it an operator to try with each argument, whose terms the callback gets."""
        name = narsese.parse_term(operator if operator.startswith("^") else f"^{operator}")
        if operator_of(name) != name:
            raise NarseseError(f"{operator!r} is no operator; write one such as ^go")
        terms = [narsese.parse_term(argument) for argument in arguments]
        for action in [operation(str(name), term) for term in terms] or [name]:
            self._cycle.operations.add(action)
        if callback:
            self._callbacks[str(name)] = callback

    def tell(self, judgment: str, *, concurrent: bool = False) -> Decision | None:
        """Take in a belief, or with `:|:` an event. An event may set off a plan's next step."""
        return self._take(_sentence(judgment, JUDGMENT), concurrent)

    def tell_triples(self, triples: Iterable[Sequence[str]]) -> None:
        """Take in facts such as `("ann", "knows", "bo")`. Any text is a name, and stays text."""
        capacity = self.settings.capacity
        facts = [narsese.fact(each) for each in islice(triples, capacity + 1)]
        if len(facts) > capacity:
            raise ValueError(f"there are over {capacity:,} facts; raise the setting 'capacity'")
        for fact in facts:
            self._cycle.take(Sentence(fact, JUDGMENT))
        memory = self._memory
        self._note_cycles(facts)
        if lost := sum(memory.get(fact) is None for fact in facts):
            remark = f"{lost:,} of the facts are forgotten already; raise the setting 'capacity'"
            memory.remarks[remark] = None
        self._collect_remarks()

    def pursue(self, goal: str, *, concurrent: bool = False) -> Decision | None:
        """Execute the operation that best serves the goal, if any. A bare term is wanted now."""
        sentence = _sentence(goal, GOAL, PRESENT)
        self._decision = None
        return self._take(sentence, concurrent)

    def guide(self, operation: str | None) -> None:
        """Have it answer the next goal by this operation, or by none, and learn as if it chose to.

        The decision still gives the probabilities that the responses would have had.
        """
        action = None if operation is None else as_product(narsese.parse_term(operation))
        if action is not None and not (operator_of(action) and is_ground(action)):
            raise NarseseError(f"{operation!r} is no operation; write one such as ^go")
        self._cycle.guidance = [action]

    def ask(self, question: str) -> Derivation | None:
        """The best answer, with its derivation. Asking changes nothing and takes no time."""
        found = answer(self._memory, _sentence(question, QUESTION))
        if found and found.truth.frequency > 0.5:
            self._note_cycles([found.term])
        self._collect_remarks()
        return found

    def wait(self, steps: int = 1) -> Decision | None:
        """Let time pass. An eternal goal may set off an operation."""
        if steps < 0:
            raise ValueError(f"steps is {steps}; give 0 or more")
        return self._act(self._cycle.wait(steps))

    def beliefs(self, about: str | None = None) -> list[Derivation]:
        """What is in memory, oldest first; or only the beliefs that hold every name of a term."""
        if not about:
            return list(map(Derivation.of, self._memory))
        term = narsese.parse_term(about)
        names, beliefs = set(atoms(term)), self._memory.naming(term, most=None)
        return [Derivation.of(each) for each in beliefs if names.issubset(atoms(each.term))]

    def rules(self) -> list[Derivation]:
        """The beliefs with variables, which cover stimuli that it has never met."""
        return [Derivation.of(belief) for belief in self._memory if belief.generality]

    def laws(self, about: str | None = None) -> list[LearnedLaw]:
        """The laws among relations that it has learned, best first; or only those with a name."""
        names = set(atoms(narsese.parse_term(about))) if about else set()
        self._cycle.induction.conclude()
        examples = self._cycle.induction.entailments.examples().items()
        laws = [LearnedLaw.of(law, case) for law, case in examples if names <= set(atoms(law.term))]
        return sorted(laws, key=lambda law: (-law.truth.expectation, -law.positive, law.statement))

    def save(self, path: str | PathLike[str]) -> None:
        """Write everything but the callbacks to a JSON file, whole or not at all."""
        from agent.storage import files  # pydantic is slow to import

        files.save(Path(path), self._cycle, self._seed)

    @classmethod
    def load(cls, path: str | PathLike[str], *, without: Iterable[str] | None = None) -> Self:
        """A reasoner that goes on as the saved one would have, or with other mechanisms off."""
        from agent.storage import files

        reasoner = cls()
        reasoner._cycle, reasoner._seed = files.load(Path(path), without)
        return reasoner

    @staticmethod
    def check_target(path: str | PathLike[str]) -> None:
        """Raise at once the `MemoryFileError` that `save` would, before a long run is spent."""
        from agent.storage import files

        files.check_target(Path(path))

    def reset(self) -> None:
        """Forget everything but the settings and the operations."""
        self._cycle = Cycle(self.settings, self._seed, self._cycle.operations)
        self._decision, self._remarks = None, ()

    @property
    def _memory(self) -> Memory:
        """With its laws up to date."""
        self._cycle.induction.conclude()
        return self._cycle.memory

    def _take(self, sentence: Sentence, concurrent: bool) -> Decision | None:
        self._cycle.memory.remarks.update(dict.fromkeys(remarks_on(sentence, self.settings)))
        # The cycle knows only the present, and would act on what has not come yet.
        if sentence.punctuation == JUDGMENT and sentence.tense == FUTURE:
            return self._act(None)
        decision = self._cycle.take(sentence, concurrent=concurrent)
        is_belief = sentence.punctuation == JUDGMENT and not sentence.tense
        if is_belief and sentence.truth.frequency > 0.5:
            self._note_cycles([as_product(sentence.term)])
        return self._act(decision)

    def _note_cycles(self, terms: Iterable[Term]) -> None:
        memory = self._cycle.memory
        for term in terms:
            memory.remarks |= dict.fromkeys(cycles(memory, term))

    def _collect_remarks(self) -> None:
        noted = self._cycle.memory.remarks
        self._remarks = tuple(noted)
        noted.clear()

    def _act(self, decision: Decision | None) -> Decision | None:
        self._collect_remarks()
        if decision:
            self._decision = decision
            if callback := self._callbacks.get(decision.operator):
                callback(*decision.arguments)
        return decision


def _sentence(text: str, punctuation: str, tense: str | None = None) -> Sentence:
    """A sentence of the kind that is due, or a bare term made into one."""
    try:
        sentence = narsese.parse_sentence(text)
    except NarseseError as error:
        try:
            return Sentence(narsese.parse_term(text), punctuation, tense)
        except NarseseError:
            raise error from None
    if sentence.punctuation != punctuation:
        method = _METHODS[sentence.punctuation]
        raise NarseseError(f"a sentence with '{sentence.punctuation}' goes to {method}()")
    return sentence


def latest_odds(reasoner: Reasoner) -> Odds | None:
    """Those of its latest goal. A decision holds them too, but silence is no decision."""
    return reasoner._cycle.odds


def memory_of(reasoner: Reasoner) -> bytes:
    """What `save` would write."""
    from agent.storage import files

    return files.as_bytes(reasoner._cycle, reasoner._seed)


def image_of(reasoner: Reasoner) -> bytes:
    """Its memory in a form that is quick to `inherit`, but only for this very code."""
    from agent.storage import files, images

    return images.dump(files.from_bytes(memory_of(reasoner)))  # so it goes on as if it were loaded


def inherit(reasoner: Reasoner, image: bytes) -> None:
    """Put another's memory in place of its own. Its guesses still follow its own seed."""
    from agent.storage import images

    reasoner._cycle = images.load(image)
    reasoner._cycle.rng.seed(reasoner._seed)


def start_afresh(reasoner: Reasoner, steps: int) -> None:
    """Keep its beliefs and so many of its latest steps, but none of its operations."""
    reasoner._cycle.operations.clear()
    reasoner._cycle.attention.start_afresh(steps)
