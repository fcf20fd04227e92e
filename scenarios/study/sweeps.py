"""The settings that a study can sweep: the reasoner's, and those of the training."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from scenarios.episode import Episode
from scenarios.protocols import Phase, Protocol
from scenarios.protocols.schema import MAX_BLOCKS
from scenarios.session.settings import TYPES, split_assignment
from scenarios.support.errors import ScenarioError, suggest

REASONER = tuple(TYPES)
MAX_COUNT = 10**9  # of a setting of the reasoner
SHARES = "noise", "feedback", "criterion"
COUNTS = "blocks", "max_blocks", "consecutive"
# A prefix narrows a training setting to the phases whose `pretraining` is one of these.
SCOPES = {"": (True, False), "pretraining_": (True,), "experiment_": (False,)}
TRAINING = {scope + name: (scope, name) for scope in SCOPES for name in SHARES + COUNTS}
PHASES = "pretraining_phases"
NAMES = *REASONER, *TRAINING, PHASES


class Level(NamedTuple):
    """One value of a swept setting."""

    setting: str
    value: float

    def __str__(self) -> str:
        return f"{self.setting}={self.value}"


def parse(text: str) -> list[Level]:
    """The levels of `NAME=A,B,C`."""
    name, values = split_assignment(text)
    if values is None:
        raise ScenarioError(f"--sweep: {text!r} has no values; write it as noise=0,0.1,0.2")
    if name not in NAMES:
        raise ScenarioError(f"--sweep: no setting is called {name!r}; {suggest(name, NAMES)}")
    return [Level(name, _value(name, word.strip())) for word in values.split(",")]


def _value(name: str, word: str) -> float:
    is_share = TYPES.get(name) is float or name.endswith(SHARES)
    least, most = (0, 1) if is_share else _count_limits(name)
    with suppress(ValueError):
        value = float(word)
        if least <= value <= most:
            if value.is_integer():
                return int(value)
            if is_share:
                return value
    kind = "numbers" if is_share else "whole numbers"
    raise ScenarioError(f"--sweep: {name} cannot be {word!r}; give {kind} from {least} to {most:,}")


def _count_limits(name: str) -> tuple[int, int]:
    if name in REASONER:
        return 1, MAX_COUNT
    if name in (PHASES, "pretraining_blocks"):  # pretraining alone may be left out
        return 0, MAX_BLOCKS
    return 1, MAX_BLOCKS


def apply(episode: Episode, level: Level) -> Episode:
    if level.setting in REASONER:
        if level.setting in episode.settings:
            raise ScenarioError(f"--set and --sweep both give {level.setting}; leave one out")
        return replace(episode, settings={**episode.settings, level.setting: level.value})
    if episode.protocol.adult and level.setting.startswith("pretraining_"):
        raise ScenarioError(
            f"--sweep: an adult's history is fixed; for {level.setting}, give another --pretraining"
        )
    alter = _shortened if level.setting == PHASES else _retrained
    phases = alter(episode.protocol, level)
    return replace(episode, protocol=replace(episode.protocol, phases=phases))


def _shortened(protocol: Protocol, level: Level) -> tuple[Phase, ...]:
    pretraining = [phase.name for phase in protocol.phases if phase.pretraining]
    if level.value > len(pretraining):
        raise ScenarioError(
            f"--sweep: {protocol.name} has {len(pretraining)} phases of pretraining; lower {level}"
        )
    dropped = pretraining[int(level.value) :]
    return tuple(phase for phase in protocol.phases if phase.name not in dropped)


def _retrained(protocol: Protocol, level: Level) -> tuple[Phase, ...]:
    scope, name = TRAINING[level.setting]
    needs_criterion = name in ("criterion", "max_blocks", "consecutive")
    change: dict[str, Any] = {"blocks" if name == "max_blocks" else name: level.value}
    if name == "blocks":
        change["criterion"] = None
    if name == "feedback":
        change["schedule"] = None
    training = [p for p in protocol.phases if p.kind == "train" and p.pretraining in SCOPES[scope]]
    if needs_criterion:
        training = [phase for phase in training if phase.criterion is not None]
    altered = {phase.name: replace(phase, **change) for phase in training}
    if not altered:
        raise ScenarioError(
            f"--sweep: {level.setting} applies to no phase of {protocol.name}; sweep another"
        )
    if any(p.criterion is not None and p.consecutive > p.blocks for p in altered.values()):
        raise ScenarioError(f"--sweep: with {level}, consecutive is over max_blocks; raise that")
    phases = (altered.get(phase.name, phase) for phase in protocol.phases)
    return tuple(phase for phase in phases if phase.blocks)
