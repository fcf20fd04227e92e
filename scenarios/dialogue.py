"""Trials as lines of the shell protocol: all that a subject ever hears or says."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import groupby
from typing import TYPE_CHECKING

from perception import event
from scenarios.procedure import Consequence
from scenarios.protocols import Protocol, Response, Scene
from scenarios.subjects import Subject

if TYPE_CHECKING:
    from agent import Decision

GOAL = "G! :|:"
CONSEQUENCES = {"reward": "G. :|:", "punishment": "G. :|: {0.0 0.9}"}
INTERVAL = "100"  # time steps between trials, so that none is taken for the cause of the next
GUESSING = {True: "*motorbabbling=0.9", False: "*motorbabbling=false"}
EXECUTION = re.compile(r"\^(\w+) executed with args(.*)")


@dataclass(frozen=True, slots=True)
class Choice:
    operation: Response | None = None
    decision: "Decision | None" = None  # its grounds, from a subject that can give them


class Dialogue:
    def __init__(self, protocol: Protocol, subject: Subject) -> None:
        self._subject, self._concurrent = subject, protocol.concurrent
        self._sent: list[str] = []
        self._guessing: bool | None = None
        self._repertoire = protocol.repertoire()
        self._say(*_registration(self._repertoire, len({r.name for r in self._repertoire})))

    def guess_among(self, operators: Collection[str]) -> None:
        """Confine guesses to these operators. What was learned of the others still holds."""
        ordered = sorted(self._repertoire, key=lambda response: response.name not in operators)
        self._say(*_registration(ordered, len(operators)))

    def ask(self, scene: Scene, guessing: bool) -> Choice:
        if guessing != self._guessing:
            self._guessing = guessing
            self._say(GUESSING[guessing])
        reply = self._say(*self._events(scene), GOAL)
        if found := next(filter(None, map(EXECUTION.match, reply)), None):
            arguments = re.findall(r"\w+", found[2].replace("{SELF}", ""))
            return Choice(Response(found[1], tuple(arguments)), self._subject.decision)
        return Choice()

    def demonstrate(self, scene: Scene, response: Response | None) -> None:
        """Tell the subject what it saw, and then what its body was made to do."""
        self._say(*self._events(scene))
        if response:
            self._say(f"{_operation(response)}. :|:")

    def conclude(self, consequence: Consequence | None) -> None:
        if consequence:
            self._say(CONSEQUENCES[consequence])
        self._say(INTERVAL)

    def take_sent(self) -> tuple[str, ...]:
        sent, self._sent = self._sent, []
        return tuple(sent)

    def _say(self, *lines: str) -> list[str]:
        self._sent += lines
        return self._subject.send(lines)

    def _events(self, scene: Scene) -> Iterator[str]:
        for index, stimulus in enumerate(scene):
            if index and self._concurrent:
                yield "*concurrent"
            yield event(stimulus.place, stimulus.name, sensor=stimulus.sensor)


def _registration(repertoire: list[Response], guessed: int) -> Iterator[str]:
    yield "*volume=0"
    yield f"*babblingops={guessed}"
    yield "*anticipationconfidence=0.02"
    for i, (name, responses) in enumerate(groupby(repertoire, lambda r: r.name), 1):
        yield f"*setopname {i} ^{name}"
        for j, response in enumerate((r for r in responses if r.arguments), 1):
            yield f"*setoparg {i} {j} {_product(response.arguments)}"


def _operation(response: Response) -> str:
    if not response.arguments:
        return f"^{response.name}"
    return f"<{_product(('{SELF}', *response.arguments))} --> ^{response.name}>"


def _product(terms: tuple[str, ...]) -> str:
    return reduce(lambda rest, term: f"({term} * {rest})", reversed(terms))
