"""Trials as lines of the shell protocol: all that a subject ever hears or says."""

import json
import re
import typing
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import groupby
from typing import TYPE_CHECKING, runtime_checkable

from perception import PhysicalRelation, event
from scenarios.episode import SPOKEN_SETTINGS
from scenarios.protocols import Protocol, Response, Scene
from scenarios.session.procedure import Consequence

if TYPE_CHECKING:
    from agent import Decision


class Subject(typing.Protocol):
    """Hears lines of the shell protocol, and answers in lines."""

    def send(self, lines: Sequence[str]) -> list[str]:
        """Take these lines, and return everything said in reply."""

    @property
    def decision(self) -> "Decision | None":
        """The grounds of the latest operation, where the subject can be looked into."""


@runtime_checkable
class Renaming(typing.Protocol):
    """A subject that cannot take every card's name as it is printed."""

    def alias(self, name: str) -> str:
        """What it is to be told for this name. No two names have the same alias."""


REWARD = "G"
GOAL = f"{REWARD}! :|:"
CONSEQUENCES: dict[Consequence, str] = {
    "reward": f"{REWARD}. :|:",
    "punishment": f"{REWARD}. :|: {{0.0 0.9}}",
}
INTERVAL = "100"  # time steps between trials, so that none is taken for the cause of the next
# The experimenter's own values, which hold unless the user sets others.
USUAL_SETTINGS = {"motor_babbling": 0.9, "anticipation_confidence": 0.02}
NO_GUESSING = "*motorbabbling=false"
FORCED_CHOICE, FREE_CHOICE = "*forcedchoice=1", "*forcedchoice=0"
EXECUTION = re.compile(r"\^(\w+) executed with args(.*)")

Relations = tuple[PhysicalRelation, ...]


@dataclass(frozen=True, slots=True)
class Choice:
    """What a subject decided to do, if anything."""

    operation: Response | None = None
    decision: "Decision | None" = None  # its grounds, from a subject that can give them


class Dialogue:
    """The experimenter's side: it tells the subject of cards and consequences, and hears it out."""

    def __init__(
        self, protocol: Protocol, subject: Subject, settings: Mapping[str, float] | None = None
    ) -> None:
        self._subject, self._concurrent = subject, protocol.concurrent
        self._settings = {**USUAL_SETTINGS, **(settings or {})}
        self._sent: list[str] = []
        self._guessing: bool | None = None
        self._forced = False
        self._repertoire = protocol.repertoire()
        self._alias = subject.alias if isinstance(subject, Renaming) else str
        self._register(self._repertoire, len({r.name for r in self._repertoire}))
        for name in protocol.names():
            if (alias := self._alias(name)) != name:  # for whoever reads the events later
                self._say(f"// {alias} is the card {json.dumps(name, ensure_ascii=False)}")

    def guess_among(self, operators: Collection[str]) -> None:
        """Confine guesses to these operators. What was learned of the others still holds."""
        guessed = [response for response in self._repertoire if response.name in operators]
        others = [response for response in self._repertoire if response.name not in operators]
        self._register([*guessed, *others], len(operators))

    def limit(self, limits: Mapping[str, float]) -> None:
        self._say(*(_command(name, value) for name, value in limits.items()))

    def ask(
        self, scene: Scene, guessing: bool, relations: Relations = (), forced: bool = False
    ) -> Choice:
        """Under a `forced` choice the subject answers, even where it is not `guessing`."""
        if (guessing, forced) != (self._guessing, self._forced):
            if self._forced:
                self._say(_command("forced_choice", self._settings.get("forced_choice", 0)))
            self._say(self._setting("motor_babbling") if guessing else NO_GUESSING)
            if forced:
                self._say(FORCED_CHOICE)
            self._guessing, self._forced = guessing, forced
        reply = self._say(*self._events(scene, relations), GOAL)
        if response := executed(reply):
            return Choice(response, self._subject.decision)
        return Choice()

    def show(self, scene: Scene, relations: Relations = (), pause: int | None = None) -> None:
        """Tell the subject what it sees, and ask nothing."""
        self._say(*self._events(scene, relations))
        if pause:
            self._say(str(pause))

    def demonstrate(
        self, scene: Scene, response: Response | None, relations: Relations = ()
    ) -> None:
        """Tell the subject what it saw, and then what its body was made to do, if anything."""
        self.show(scene, relations)
        if response:
            self._say(f"{operation(response)}. :|:")

    def conclude(self, consequence: Consequence | None, reinforcer: Scene = ()) -> None:
        if reinforcer:
            self.show(reinforcer)
        if consequence:
            self._say(CONSEQUENCES[consequence])
        self._say(INTERVAL)

    def take_sent(self) -> tuple[str, ...]:
        sent, self._sent = self._sent, []
        return tuple(sent)

    def _register(self, repertoire: list[Response], guessed: int) -> None:
        """Tell the subject its operations and settings. It guesses among the first `guessed`."""
        lasting = [n for n in SPOKEN_SETTINGS if n in self._settings and n != "motor_babbling"]
        settings = map(self._setting, lasting)
        self._say("*volume=0", f"*babblingops={guessed}", *settings, *registration(repertoire))

    def _setting(self, name: str) -> str:
        return _command(name, self._settings[name])

    def _say(self, *lines: str) -> list[str]:
        self._sent += lines
        return self._subject.send(lines)

    def _events(self, scene: Scene, relations: Relations) -> Iterator[str]:
        """The lines for a scene. Colours, traits and relations share a time step with a card."""
        for index, stimulus in enumerate(scene):
            if index and self._concurrent:
                yield "*concurrent"
            shown = tuple(map(self._alias, stimulus.parts)) or self._alias(stimulus.name)
            yield event(stimulus.place, shown, stimulus.sensor)
            ground = [("color", stimulus.ground)] if stimulus.ground else []
            for sensor, value in (*ground, *stimulus.traits):
                yield from ("*concurrent", event(stimulus.place, self._alias(value), sensor))
        for relation in relations:
            yield from ("*concurrent", relation.event)


def _command(setting: str, value: float) -> str:
    return f"*{setting.replace('_', '')}={value}"


def registration(repertoire: list[Response]) -> Iterator[str]:
    operators = groupby(repertoire, lambda response: response.name)
    for number, (name, responses) in enumerate(operators, 1):
        yield f"*setopname {number} ^{name}"
        options = [response.arguments for response in responses if response.arguments]
        for option, arguments in enumerate(options, 1):
            yield f"*setoparg {number} {option} {_product(arguments)}"


def operation(response: Response) -> str:
    if not response.arguments:
        return f"^{response.name}"
    return f"<{_product(('{SELF}', *response.arguments))} --> ^{response.name}>"


def executed(reply: Iterable[str]) -> Response | None:
    """The first operation in a reply."""
    for line in reply:
        if found := EXECUTION.match(line):
            arguments = re.findall(r"\w+", found[2].replace("{SELF}", ""))
            return Response(found[1], tuple(arguments))
    return None


def probabilities(named: Mapping[str | None, float]) -> dict[Response | None, float]:
    """The reasoner's odds, by response."""
    responses: dict[Response | None, float] = {}
    for name, probability in named.items():
        operator, *arguments = name.removeprefix("^").split() if name else [""]
        responses[Response(operator, tuple(arguments)) if name else None] = probability
    return responses


def _product(terms: tuple[str, ...]) -> str:
    """Nested to the right: `(a * (b * c))`."""
    return reduce(lambda rest, term: f"({term} * {rest})", reversed(terms))
