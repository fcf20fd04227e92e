"""Any protocol as a Gymnasium environment: a step is a display, and most trials have one."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

try:
    import gymnasium
    from gymnasium import spaces
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "the environment needs Gymnasium; pip install 'aarr-robot[gym]'", name=error.name
    ) from error

from scenarios import protocols
from scenarios.episode import Episode
from scenarios.protocols import Protocol, Response, Scene, Stimulus
from scenarios.session.dialogue import Choice
from scenarios.session.procedure import Procedure, Turn
from scenarios.session.record import Record
from scenarios.session.scenes import describe
from scenarios.session.summary import Summary
from scenarios.session.world import Presenter, View
from scenarios.worlds.symbolic import SymbolicWorld

if TYPE_CHECKING:
    from scenarios.worlds.body import Body

ID = "aarr/Protocol-v0"
REWARDS = {"reward": 1.0, "punishment": -1.0, None: 0.0}

Observation = dict[str, Any]
Sensed = tuple[str, str]  # a name, and its sensor
Displays = Generator[tuple[Observation, dict[str, Any]], Response | None, None]


class ProtocolEnv(gymnasium.Env[Observation, np.int64]):
    """One subject's session. `actions`, `places` and `stimuli` say what the numbers stand for.

    Args:
        scenario, allow_files: As for `aarr.run`.
        observations: The cards as numbers, or the camera's picture.
        pretraining: Whether the session begins with it.
        render_mode: "ansi" for the cards in words, or "rgb_array" for a picture.

    Example:
        >>> observation, info = ProtocolEnv("conditional").reset(seed=1)
        >>> info["kind"]
        'train'
    """

    metadata = {"render_modes": ["ansi", "rgb_array"], "render_fps": 1}  # noqa: RUF012

    def __init__(
        self,
        scenario: str | Path = "opposition",
        *,
        observations: Literal["symbolic", "pixels"] = "symbolic",
        pretraining: bool = True,
        render_mode: str | None = None,
        allow_files: Sequence[str | Path] = (),
    ) -> None:
        if observations not in ("symbolic", "pixels"):
            raise ValueError(f"observations is {observations!r}; give 'symbolic' or 'pixels'")
        if render_mode not in (None, *self.metadata["render_modes"]):
            raise ValueError(f"render_mode is {render_mode!r}; give 'ansi', 'rgb_array' or None")
        protocol = protocols.load(scenario, allow_files=allow_files)
        protocol = protocol if pretraining else protocol.without_pretraining()
        if not protocol.phases:
            raise ValueError("pretraining=False leaves none of the phases; leave it out")
        if protocol.adult:
            raise ValueError(
                "the adult's history is no part of a session; pass pretraining=False, "
                "or give the file another pretraining"
            )
        self._protocol = protocol
        self._pixels, self.render_mode = observations == "pixels", render_mode

        self.actions = (None, *protocol.repertoire())
        self._codebook = _Codebook(protocol)
        self.places, self.stimuli = self._codebook.places, self._codebook.stimuli
        self.relations = self._codebook.relations

        self.action_space = spaces.Discrete(len(self.actions))
        self.observation_space = spaces.Dict(
            **self._table_spaces(), demonstration=spaces.Discrete(len(self.actions))
        )
        self._resources = ExitStack()
        self._table: _Table | None = None
        self._displays: Displays | None = None  # while a session is under way
        self._finished = False

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """Begin a session. A seed gives the order of trials that `aarr run --seed` has."""
        super().reset(seed=seed)
        self.close()
        seed = int(self.np_random.integers(2**31)) if seed is None else seed
        body = None
        if self._pixels or self.render_mode == "rgb_array":
            from scenarios.worlds.body import embody

            body = self._resources.enter_context(embody(self._protocol, seed))
        self._table = _Table(self._protocol, body, acts=self._pixels)
        world = "sim" if self._pixels else "symbolic"
        episode = Episode(self._protocol, world, "gymnasium", seed)
        self._summary = Summary(episode)
        self._displays = self._session(Procedure(episode.protocol, seed), self._table)
        self._finished = False
        return next(self._displays)

    def step(self, action: np.int64 | int) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        if self._finished or not self._displays:
            raise gymnasium.error.ResetNeeded("no session is under way; call reset()")
        if not self.action_space.contains(action):
            raise ValueError(f"the action is {action!r}; give 0 to {len(self.actions) - 1}")
        self._reward = 0.0
        observation, info = self._displays.send(self.actions[action])
        return observation, self._reward, self._finished, False, info

    def result(self) -> dict[str, object]:
        """For the experimenter, once the session is over: what `aarr run --json` prints."""
        if not self._finished:
            raise RuntimeError("scores would leak answers; ask once the session has terminated")
        return self._summary.as_json()

    def render(self) -> Any:
        if not (self._table and (self._displays or self._finished)):
            raise gymnasium.error.ResetNeeded("no session is under way; call reset()")
        if self.render_mode == "ansi":
            return describe(self._table.scene)
        return self._table.picture.copy() if self.render_mode else None

    def close(self) -> None:
        self._resources.close()
        self._displays = None  # a finished session keeps its result

    def _table_spaces(self) -> dict[str, Any]:
        if not self._pixels:
            return self._codebook.spaces()
        from sim.wiring import OVERHEAD

        width, height = OVERHEAD.size
        return {"table": spaces.Box(0, 255, (height, width, 3), np.uint8)}

    def _session(self, procedure: Procedure, table: "_Table") -> Displays:
        """Yields each display, and is sent the action. Only a trial's last display asks for one."""
        number = 0
        while turn := procedure.turn:
            number += 1
            presenter = Presenter(self._protocol, table)
            *earlier, last = turn.trial.displays
            for scene in earlier:
                presenter.show(scene)
                yield self._observe(table, turn, "watch")
            presenter.show(last)
            operation = yield self._observe(table, turn, turn.kind)
            if turn.kind == "watch":
                operation = None
            response = presenter.perform(operation) if operation else None
            outcome = procedure.score(response, attempted=operation is not None)
            choice = Choice(operation)
            self._summary.add(Record(number, turn, presenter.seen, choice, response, outcome, ()))
            if turn.kind != "test":  # where even feedback would betray an answer
                self._reward = REWARDS[outcome.consequence]
                if outcome.reinforcer:
                    presenter.show((outcome.reinforcer,))
                    yield self._observe(table, turn, "watch")
        table.show(())
        self._finished = True
        yield self._observe(table)

    def _observe(
        self, table: "_Table", turn: Turn | None = None, kind: str = ""
    ) -> tuple[Observation, dict[str, Any]]:
        pixels = {"table": table.picture.copy()} if self._pixels else None
        observation: Observation = pixels or self._codebook.encode(table.scene)
        shown = turn.trial.answer if turn and kind == "demonstration" else None
        observation["demonstration"] = np.int64(self.actions.index(shown))
        return observation, {"phase": turn.phase.name, "kind": kind} if turn else {}


class _Table(SymbolicWorld):
    """The symbolic world, which may also be pictured, and may leave the responses to the arms."""

    def __init__(self, protocol: Protocol, body: "Body | None", acts: bool) -> None:
        super().__init__(protocol)
        self._body, self._acts = body, acts

    def show(self, scene: Scene) -> View:
        if self._body:
            self._body.lay(scene)
            self.picture = self._body.simulation.picture()[..., ::-1]  # as RGB
        return super().show(scene)

    def perform(self, response: Response) -> Response | None:
        if self._body and self._acts:
            return self._body.perform(response)
        return super().perform(response)


class _Codebook:
    """A protocol's scenes as arrays of numbers. It has only the arrays that the cards need."""

    def __init__(self, protocol: Protocol) -> None:
        self._protocol, deck = protocol, protocol.stimuli()
        self.places = tuple(sorted({card.place for card in deck}))
        aspects = [aspect for card in deck for aspect in _aspects(card)]
        self._keys = sorted({key for key, _ in aspects})
        shown = sorted({sensed for _, sensed in aspects})
        Random(0).shuffle(shown)  # in the order A1, A2, B1, B2, a code would betray its class
        self.stimuli = (None, *(name for name, _ in shown))
        self._codes = {sensed: code for code, sensed in enumerate(shown, 1)}
        seen = (protocol.relations(trial.scene) for trial in protocol.trials())
        self.relations = tuple(sorted({each.name for relations in seen for each in relations}))
        self._shape = len(self.relations), len(self.places), len(self.places)

    def spaces(self) -> dict[str, Any]:
        codes = [len(self.stimuli)] * len(self.places)
        found: dict[str, Any] = {key: spaces.MultiDiscrete(codes) for key in self._keys}
        if self.relations:
            found["relations"] = spaces.MultiBinary(self._shape)
        return found

    def encode(self, scene: Scene) -> dict[str, Any]:
        at = self.places.index
        arrays: dict[str, Any] = {key: np.zeros(len(self.places), np.int64) for key in self._keys}
        for card in scene:
            for key, sensed in _aspects(card):
                arrays[key][at(card.place)] = self._codes[sensed]
        if self.relations:
            arrays["relations"] = np.zeros(self._shape, np.int8)
            for place, other, name in self._protocol.relations(scene):
                arrays["relations"][self.relations.index(name), at(place), at(other)] = 1
        return arrays


def _aspects(card: Stimulus) -> Iterator[tuple[str, Sensed]]:
    """What the card shows, each with the key of the array that holds it."""
    for key, name in zip(("table", "beside"), card.names, strict=False):
        yield key, (name, card.sensor)
    if card.ground:
        yield "ground", (card.ground, "color")


gymnasium.register(ID, entry_point=f"{__name__}:ProtocolEnv")
