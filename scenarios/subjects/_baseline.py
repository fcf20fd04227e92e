"""What the baselines share: they follow the dialogue's lines, as any subject must."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from random import Random

from scenarios.episode import Episode
from scenarios.protocols import Response
from scenarios.session import dialogue
from scenarios.session.procedure import Consequence
from scenarios.session.repertoire import Repertoire

Events = tuple[str, ...]  # a scene, as it was told
Option = Response | None


class Baseline(ABC):
    """Turns the lines of each trial into one call of `choose` and one of `learn`."""

    decision = None

    def __init__(self, episode: Episode) -> None:
        protocol = episode.protocol
        self.rng, self.guessing = Random(f"subject {episode.seed}"), True
        self._repertoire = Repertoire(protocol)
        self._demonstrations = {
            dialogue.demonstration(response): response for response in self._repertoire.responses
        }
        self._consequences = {line: name for name, line in dialogue.CONSEQUENCES.items()}
        self._scene: Events = ()
        self._answered = False  # a card that comes after that is a reinforcer
        self._response: Option = None
        self._consequence: Consequence | None = None

    @abstractmethod
    def choose(self, scene: Events) -> Option: ...

    @abstractmethod
    def learn(self, scene: Events, response: Option, consequence: Consequence | None) -> None: ...

    def possible(self, scene: Events) -> list[Option]:
        return self._repertoire.possible(set(map(dialogue.place_of, scene)))

    def fitting(self, scene: Events) -> list[Option]:
        return self._repertoire.fitting(set(map(dialogue.place_of, scene)))

    def send(self, lines: Sequence[str]) -> list[str]:
        reply = []
        for line in lines:
            if line == dialogue.GOAL:
                self._response, self._answered = self.choose(self._scene), True
                if self._response:
                    reply.append(dialogue.execution(self._response))
            elif line == dialogue.INTERVAL:
                if self._answered:
                    self.learn(self._scene, self._response, self._consequence)
                self._answered = False
                self._scene, self._response, self._consequence = (), None, None
            elif line in self._consequences:
                self._consequence = self._consequences[line]
            elif line in self._demonstrations:
                self._response, self._answered = self._demonstrations[line], True
            elif line.startswith("*motorbabbling"):
                self.guessing = line != dialogue.NO_GUESSING
            elif line == dialogue.FORCED_CHOICE:
                self.guessing = True
            elif dialogue.place_of(line) and not self._answered:
                self._scene += (line,)
        return reply
