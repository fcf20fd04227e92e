"""Everything that fixes one run."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from agent import Reasoner
from agent.wiring import Limits
from perception import ENGINES
from scenarios.population import Population
from scenarios.protocols import Protocol
from scenarios.protocols.balance.roles import assigned
from scenarios.support.errors import ScenarioError

# The settings that the shell protocol has a command for, and so an outside program can be told.
SPOKEN_SETTINGS = ("motor_babbling", "anticipation_confidence", "decision_threshold")
TIMEOUT = 10.0  # seconds that an outside program has for each reply
LIMITS = Limits._fields


@dataclass(frozen=True)
class Source:
    """Where real frames come from."""

    address: str = field(repr=False)  # it may hold a password
    mirror: bool = False
    rotate: int = 0
    record: Path | None = None  # the folder that gets a picture of each layout


@dataclass
class Insight:
    """Filled in when the subject is our reasoner, for the report and the library to look into."""

    reasoner: Reasoner | None = None
    earlier: list[str] = field(default_factory=list)  # the lines sent before the first trial


@dataclass(frozen=True)
class Episode:
    """One subject's whole run: the protocol, who takes it, where, and from what seed."""

    protocol: Protocol
    world: str = "sim"
    subject: str = "reasoner"
    seed: int = 1
    ocr: str = ENGINES[0]
    without: tuple[str, ...] = ()  # mechanisms switched off; with none, a loaded memory's own
    load: Path | None = None  # the memory that the subject starts with
    save: Path | None = None  # where its memory goes at the end
    camera: Source | None = None  # for the camera world
    command: str | None = None  # for the program subject
    timeout: float = TIMEOUT  # seconds that the program has for each reply
    settings: Mapping[str, float | int] = field(default_factory=dict)  # of `agent.Settings`
    remarks: tuple[str, ...] = field(default=(), compare=False)  # on the protocol, for the report
    insight: Insight = field(default_factory=Insight, compare=False, repr=False)
    population: Population | None = None  # from which the subject's limits are drawn
    own: Any = None  # the user's callable, where `subject` is its name
    own_file: str = ""  # as `--subject` was told of it, if it was
    scatter: float | None = None  # centimetres, in place of the protocol's
    camera_noise: float = 0.0

    def __post_init__(self) -> None:
        if self.protocol.counterbalanced:  # which card has which role follows from the seed
            object.__setattr__(self, "protocol", assigned(self.protocol, self.seed))

    @property
    def is_adult(self) -> bool:
        """Whether the subject lives the adult's history first. People and baselines skip it."""
        return self.protocol.adult and self.subject in ("reasoner", "program")

    @property
    def scattered(self) -> float:
        """The centimetres by which a card may lie off its place."""
        if self.world != "sim":
            return 0.0
        return self.protocol.scatter if self.scatter is None else self.scatter

    @property
    def limits(self) -> dict[str, float]:
        """The human limits, which begin with the experiment. One that is set is not drawn."""
        drawn = self.population.draw(self.seed) if self.population else {}
        return drawn | {name: self.settings[name] for name in self.settings if name in LIMITS}

    @property
    def innate_settings(self) -> dict[str, float | int]:
        return {name: value for name, value in self.settings.items() if name not in LIMITS}

    def check_subject(self) -> None:
        """Refuse the flags that would have no effect on this subject."""
        understood = SPOKEN_SETTINGS if self.subject == "program" else ()
        given: dict[str, object] = {
            "--without": self.without,
            "--load": self.load,
            "--save": self.save,
        }
        given["--population"] = self.population and self.population.name
        idle = [flag for flag, value in given.items() if value]
        idle += [f"--set {name}" for name in self.settings if name not in understood]
        if idle and self.subject != "reasoner":
            raise ScenarioError(
                f"{idle[0]} is for the built-in reasoner, and has no effect on the "
                f"{self.subject} subject; leave it out"
            )
