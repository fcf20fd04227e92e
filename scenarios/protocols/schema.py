"""The protocol file, field by field. Format 1 is promised: fields are added, never changed."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Annotated, Any, Self, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from scenarios.protocols.model import CARRYING, COMPARISONS, Kind, Task
from scenarios.protocols.page import Page
from scenarios.protocols.validation import Table

FORMAT = 1
MAX_BLOCKS = 10_000
MAX_TRIALS = 100_000  # in one block of every phase
MAX_TEXT = 100
MAX_PICTURES = 300
MAX_NUMBER = 12  # of dots on a card
MAX_ASSOCIATES = 50  # of one card
MAX_DELAY = 60  # time steps; a longer pause would come near the one that ends a trial
MAX_SCATTER = 5  # centimetres; further off, a card may be nearer to the next row than to its own
NO_RESPONSE = "none"
SHAPES = ("relation", "series", "ranked", "correct", "response")
CONSEQUENCES = {"probe", "reward", "punish", "reinforcer"}
IDLE_FIELDS: dict[Task, set[str]] = {
    "respond": set(),
    "watch": {"ranked", "response", "operation", "comparisons", *CONSEQUENCES},
    "yes-no": {"ranked", "response", "operation"},
    "analogy": {"reinforcer"},
}
ONLY_FIELDS: dict[Task, set[str]] = {
    "sort": {"relation", "repeat", "label", "task"},
    "collect": {"correct", "foils", "repeat", "label", "task", "reward", "punish"},
}


def _text(text: str) -> str:
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    if not (0 < len(text) <= MAX_TEXT and text.isprintable()):
        raise ValueError(f"write 1 to {MAX_TEXT} printable characters")
    return text


def _words(text: str) -> str:
    if not re.fullmatch(r"\^?\w+( \w+)*", text):
        raise ValueError(f'{text!r} is no response; write plain words, as in "match sample left"')
    return text.removeprefix("^")


def _word(text: str) -> str:
    if not re.fullmatch(r"\w+", text):
        raise ValueError(f"{text!r} must be one word of letters, digits and _")
    return text


def listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


T = TypeVar("T")
OneOrMore = Annotated[list[T], BeforeValidator(listed)]
Text = Annotated[str, AfterValidator(_text)]
Word = Annotated[Text, AfterValidator(_word)]
Words = Annotated[Text, AfterValidator(_words)]
Count = Annotated[int, Field(ge=1)]
Blocks = Annotated[int, Field(ge=1, le=MAX_BLOCKS)]
Share = Annotated[float, Field(ge=0, le=1)]


class Entry(Table):
    """One item of a phase's `trials`: relations, series, ranks, one problem, or one trial."""

    relation: OneOrMore[Text] = []
    series: OneOrMore[Text] = []
    ranked: OneOrMore[Text] = []
    steps: OneOrMore[int] = []
    cue: OneOrMore[Text] = []
    sample: Text | None = None
    correct: OneOrMore[Text] = []
    foils: OneOrMore[Text] = []
    comparisons: Annotated[int, Field(ge=min(COMPARISONS), le=max(COMPARISONS))] | None = None
    operation: Annotated[Words, AfterValidator(_word)] | None = None
    cards: dict[Word, Text] = {}
    response: OneOrMore[Words] = []
    repeat: Count = 1
    probe: bool = False
    label: Text | None = None
    reward: bool = True
    punish: bool = True
    task: Task = "respond"
    delay: Annotated[int, Field(ge=0, le=MAX_DELAY)] | None = None
    reinforcer: Text | None = None
    new: OneOrMore[Text] = []

    @property
    def cues(self) -> Sequence[str | None]:
        return self.cue or [None]

    @property
    def sets(self) -> list[str]:
        """The names of the sets that it draws on."""
        related = [name.strip() for relation in self.relation for name in relation.split("-")]
        reinforcers = [self.reinforcer] if related and self.reinforcer else []
        return [*related, *reinforcers, *self.series, *self.ranked]

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        shapes = [name for name in SHAPES if getattr(self, name)]
        may_have_none = self.task == "watch" or (self.task in ("yes-no", "collect") and self.foils)
        if len(shapes) > 1 or not (shapes or may_have_none):
            raise ValueError(
                "say what is right with exactly one of relation, correct, response, series "
                "and ranked"
            )
        if self.sample and self.sets:
            mend = "ranked list has no" if self.ranked else f"{shapes[0]} brings its own"
            raise ValueError(f"a {mend} samples; remove sample")
        if bool(self.series or self.ranked) != bool(self.steps) or 0 in self.steps:
            shape = "ranked" if self.ranked else "series"
            raise ValueError(f"{shape} and steps go together, as in steps = [1, 2] or steps = 1")
        if self.comparisons and not self.relation:
            raise ValueError("comparisons goes with relation; here, list the foils")
        if self.operation and self.response:
            raise ValueError("response already names the operation; remove operation")
        if NO_RESPONSE in self.response and len(self.response) > 1:
            raise ValueError("none cannot be one of several right responses; remove it")
        return self

    @model_validator(mode="after")
    def _fit_for_its_task(self) -> Self:
        given = self.model_fields_set
        if self.task in ONLY_FIELDS:
            idle = sorted(given - ONLY_FIELDS[self.task])
        else:
            idle = sorted(given & IDLE_FIELDS[self.task])
        if idle:
            raise ValueError(f'the task "{self.task}" has no {idle[0]}; remove it')
        if self.task == "analogy" and not (self.relation or self.series):
            raise ValueError('an analogy is made of pairs; name them, as in relation = "A-B"')
        pairs_cards = self.task in ("watch", "yes-no") and (self.correct or self.foils)
        if pairs_cards and not (self.sample or self.sets):
            raise ValueError(f'the task "{self.task}" shows a card with a sample; add sample')
        if self.task == "watch" and self.foils and not self.series:
            raise ValueError("a trial that is watched shows no foils; remove them")
        return self


class Training(Table):
    """How a phase is trained. `[training]` sets these for all of a file's training phases."""

    criterion: Share = 1.0
    consecutive: Blocks = 1
    max_blocks: Blocks = 15
    feedback: Share = 1.0
    noise: Share = 0.0
    reward: bool = True
    punish: bool = True


class PhaseTable(Training):
    """One `[[phase]]`."""

    name: Text
    kind: Kind
    trials: Annotated[list[Entry], Field(min_length=1)]
    blocks: Blocks | None = None
    demonstrate: bool = False
    shuffle: bool = True
    pass_mark: Share = 1.0
    forced_choice: bool = False
    new: OneOrMore[Text] = []

    @property
    def to_criterion(self) -> bool:
        return self.kind == "train" and not self.blocks

    @property
    def most_blocks(self) -> int:
        return self.max_blocks if self.to_criterion else (self.blocks or 1)

    @property
    def distinct_blocks(self) -> int:
        """Its blocks are all alike, unless they have new cards."""
        has_new_cards = self.new or any(entry.new for entry in self.trials)
        return self.most_blocks if has_new_cards else 1

    @model_validator(mode="before")
    @classmethod
    def _watch_every_trial(cls, fields: Any) -> Any:
        match fields:
            case {"kind": "watch", "trials": list(entries)}:
                watched = [{"task": "watch"} | e if isinstance(e, dict) else e for e in entries]
                return fields | {"trials": watched}
        return fields

    @model_validator(mode="after")
    def _ask_nothing_while_watching(self) -> Self:
        if self.kind == "watch":
            if idle := sorted(self.model_fields_set & {"demonstrate", *Training.model_fields}):
                raise ValueError(f"a phase that is watched has no {idle[0]}; remove it")
            if any(entry.task != "watch" for entry in self.trials):
                raise ValueError("a phase that is watched asks nothing; remove task")
        return self

    @model_validator(mode="after")
    def _one_way_to_end(self) -> Self:
        mastery = sorted(self.model_fields_set & {"criterion", "consecutive", "max_blocks"})
        if mastery and (self.blocks or self.kind == "test"):
            raise ValueError(f"a test or a fixed number of blocks has no {mastery[0]}; remove it")
        if self.demonstrate and self.kind == "test":
            raise ValueError("a test is not demonstrated; remove demonstrate")
        if self.demonstrate and any(entry.task in CARRYING for entry in self.trials):
            raise ValueError("sorting and collecting are not demonstrated; remove demonstrate")
        if "pass_mark" in self.model_fields_set and self.kind != "test":
            raise ValueError("only a test has a pass_mark; in training, write criterion")
        return self


class Place(Table):
    """A place of the protocol's own, in cards."""

    row: float
    column: float


class CardTable(Table):
    """One item of `[cards]`: a card that is more than its name in print, or a set of them."""

    shows: Annotated[OneOrMore[Text], Field(min_length=1, max_length=2)] | None = None
    color: Text | None = None
    size: OneOrMore[Annotated[float, Field(ge=0.25, le=1)]] = []
    number: OneOrMore[Annotated[int, Field(ge=1, le=MAX_NUMBER)]] = []
    brightness: OneOrMore[Annotated[float, Field(ge=0, le=0.7)]] = []

    @property
    def measured(self) -> int:
        """How many cards it gives amounts for: one, each of a set, or none."""
        return max(len(self.size), len(self.number), len(self.brightness))

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if self.measured and (self.color or len(self.shows or ()) > 1):
            raise ValueError(
                "a card with a size, number or brightness shows one picture on white; "
                "remove the color or the second picture"
            )
        if not (self.measured or self.shows or self.color):
            raise ValueError("is empty; give shows, color, size, number or brightness")
        return self


class Part(Table):
    """Phases with the words that they use: a pretraining, or the experiment itself."""

    classes: Count | None = None
    sets: dict[Word, Annotated[list[Text], Field(min_length=1)]] = {}
    cues: dict[Text, list[OneOrMore[Count]]] = {}
    colors: list[Text] = []
    figures: OneOrMore[Text] = []
    cards: dict[Text, CardTable] = {}
    places: dict[Word, Place] = {}
    gestures: dict[Words, Words] = {}
    distractions: list[Words] = []
    training: Training = Training()
    phase: Annotated[list[PhaseTable], Field(min_length=1)]

    @property
    def entries(self) -> list[Entry]:
        return [entry for phase in self.phase for entry in phase.trials]


class Included(Part):
    """A built-in scenario within another."""

    name: str


class Document(Part):
    """The whole file."""

    format: int
    title: str = ""
    concurrent: bool = False
    vary_foils: bool = True
    pretraining: list[Part] = []
    include: list[Included] = []
    retest: bool = False
    associates: dict[Text, Annotated[int, Field(ge=1, le=MAX_ASSOCIATES)]] = {}
    pictures: dict[Text, str] = {}
    figure_seed: Annotated[int, Field(ge=0, le=10**9)] = 0
    typeface: str | None = None
    scatter: Annotated[float, Field(ge=0, le=MAX_SCATTER)] = 0
    page: Page = Page()

    @property
    def parts(self) -> list[Part]:
        """In the order in which they are run."""
        return [*self.pretraining, *self.include, self]
