"""The floors of a study: a blind choice, and learning by rote."""

from random import Random

from scenarios.episode import Episode
from scenarios.protocols.model import Option, Scene
from scenarios.protocols.presentation.options import Repertoire
from scenarios.session.procedure import Consequence, Turn
from scenarios.session.record import Record
from scenarios.session.respondent import Respondent
from scenarios.session.world import View

RATE = 0.5
# Going unrewarded counts a little against a response, or nothing else would ever be tried.
WORTH: dict[Consequence | None, float] = {"reward": 1, "punishment": -1, None: -0.1}
UNFITTING = -0.075  # the first strength of a response that ignores the choice on offer


class RandomChooser(Respondent):
    """Chooses blindly among the responses that fit the scene, in tests too."""

    def __init__(self, episode: Episode) -> None:
        self._rng, self._repertoire = (
            Random(f"subject {episode.seed}"),
            Repertoire(episode.protocol),
        )

    def respond(self, turn: Turn, seen: View, guessing: bool) -> Option:
        return self._rng.choice(self._repertoire.fitting(seen.scene)) if turn.scored else None

    def learn(self, record: Record) -> None:
        """Nothing is learned."""


class RoteLearner(RandomChooser):
    """Has one strength for each pair of a whole scene and a response, moved by the delta rule.

    No two scenes share anything, so it can master training and derive nothing.
    """

    def __init__(self, episode: Episode) -> None:
        super().__init__(episode)
        self._strengths: dict[Scene, dict[Option, float]] = {}
        self._guessing = True

    def respond(self, turn: Turn, seen: View, guessing: bool) -> Option:
        """The strongest response. In a test it gives none that never paid."""
        self._guessing = guessing
        strengths = self._recall(seen.scene)
        best = max(strengths.values(), default=0)
        if not turn.scored or (best <= 0 and not guessing):
            return None
        return self._rng.choice([option for option, each in strengths.items() if each == best])

    def learn(self, record: Record) -> None:
        consequence = record.outcome.consequence
        if consequence or self._guessing:  # a test teaches nothing
            response = record.choice.operation if record.turn.scored else record.response
            strengths = self._recall(record.view.scene)
            strength = strengths.get(response, 0)
            strengths[response] = strength + RATE * (WORTH[consequence] - strength)

    def _recall(self, scene: Scene) -> dict[Option, float]:
        if scene not in self._strengths:
            self._strengths[scene] = dict.fromkeys(self._repertoire.possible(scene), UNFITTING)
            self._strengths[scene] |= dict.fromkeys(self._repertoire.fitting(scene), 0)
        return self._strengths[scene]
