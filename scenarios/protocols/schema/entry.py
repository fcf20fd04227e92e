"""One item of a phase's `trials`."""

from collections.abc import Sequence
from typing import Annotated, Any, Self, get_args

from pydantic import AfterValidator, Field, field_validator, model_validator

from scenarios.protocols.model import JUDGING, Consequence, Task
from scenarios.protocols.places import COMPARISONS
from scenarios.protocols.schema.values import Count, OneOrMore, Text, Word, Words, one_word
from scenarios.protocols.validation import Table

MAX_DELAY = 60  # time steps; a longer pause would come near the one that ends a trial
NO_RESPONSE = "none"
SHAPES = ("relation", "series", "ranked", "correct", "response")
# The words for relations that follow from the training so far.
RELATION_WORDS = ("derived", "baseline", "symmetry", "transitivity", "equivalence", "reflexivity")
CONSEQUENCES = {"probe", "reward", "punish", "reinforcer"}
IDLE_FIELDS: dict[Task, set[str]] = {
    "respond": set(),
    "watch": {"ranked", "response", "operation", "comparisons", "deadline", *CONSEQUENCES},
    "yes-no": {"ranked", "response", "operation"},
    "go-no-go": {"ranked", "response", "operation"},
    "analogy": {"reinforcer"},
    "type": {"ranked", "response", "operation"},
}
ONLY_FIELDS: dict[Task, set[str]] = {
    "sort": {"relation", "repeat", "label", "task"},
    "collect": {"correct", "foils", "repeat", "label", "task", "reward", "punish"},
    "order": {"ranked", "correct", "cue", "repeat", "label", "task", "reward", "punish", "probe"},
}


class Then(Table):
    """What follows a right response, a wrong one, and none. A plain list follows all three."""

    right: OneOrMore[Text] | None = None
    wrong: OneOrMore[Text] | None = None
    none: OneOrMore[Text] | None = None

    @property
    def cards(self) -> list[str]:
        named = (name for names in (self.right, self.wrong, self.none) for name in names or ())
        return [name for name in named if name not in get_args(Consequence)]

    @model_validator(mode="before")
    @classmethod
    def _whatever_is_done(cls, fields: Any) -> Any:
        return fields if isinstance(fields, dict) else dict.fromkeys(cls.model_fields, fields)

    @field_validator("right", "wrong", "none")
    @classmethod
    def _one_of_each(cls, names: list[str]) -> list[str]:
        for word in get_args(Consequence):
            if any(name != word and name.lower() == word for name in names):
                raise ValueError(f'write "{word}" in small letters, or call the card otherwise')
        consequences = [name for name in names if name in get_args(Consequence)]
        if len(consequences) > 1 or len(names) > len(consequences) + 1:
            raise ValueError('give one card, and "reward" or "punishment", at the most')
        return names


class Manner(Table):
    """How trials are given. A phase may say this for all its entries that can have it."""

    comparisons: Annotated[int, Field(ge=min(COMPARISONS), le=max(COMPARISONS))] | None = None
    delay: Annotated[int, Field(ge=0, le=MAX_DELAY)] | None = None
    observe: bool = False
    deadline: Annotated[float, Field(ge=0.1, le=600)] | None = None
    then: Then | None = None


class Entry(Manner):
    """One item of a phase's `trials`: relations, series, ranks, one problem, or one trial."""

    relation: OneOrMore[Text] = []
    series: OneOrMore[Text] = []
    ranked: OneOrMore[Text] = []
    steps: OneOrMore[int] = []
    cue: OneOrMore[Text] = []
    sample: Text | None = None
    correct: OneOrMore[Text] = []
    foils: OneOrMore[Text] = []
    operation: Annotated[Words, AfterValidator(one_word)] | None = None
    cards: dict[Word, Text] = {}
    response: OneOrMore[Words] = []
    repeat: Count = 1
    probe: bool = False
    label: Text | None = None
    reward: bool = True
    punish: bool = True
    task: Task = "respond"
    reinforcer: Text | None = None
    new: OneOrMore[Text] = []

    @property
    def cues(self) -> Sequence[str | None]:
        return self.cue or [None]

    @property
    def pairs(self) -> list[str]:
        """The relations that name their two sets, and are no word such as "derived"."""
        return [relation for relation in self.relation if relation not in RELATION_WORDS]

    @property
    def words(self) -> list[str]:
        return [relation for relation in self.relation if relation in RELATION_WORDS]

    @property
    def sets(self) -> list[str]:
        """The names of the sets that it draws on."""
        related = [name.strip() for relation in self.pairs for name in relation.split("-")]
        reinforcers = [self.reinforcer] if self.relation and self.reinforcer else []
        return [*related, *reinforcers, *self.series, *self.ranked]

    @property
    def has_sets(self) -> bool:
        return bool(self.relation or self.series or self.ranked)

    def can_have(self, name: str) -> bool:
        """Whether that field of a phase's `Manner` means anything for it."""
        if self.task in ONLY_FIELDS or name in IDLE_FIELDS[self.task]:
            return False
        if name in ("delay", "observe"):
            has_sample = self.sample or self.relation or self.series
            return bool(has_sample and (self.has_sets or self.correct or self.foils))
        return bool(self.relation) if name == "comparisons" else True

    @field_validator("relation")
    @classmethod
    def _words_in_any_case(cls, relations: list[str]) -> list[str]:
        return [each.lower() if each.lower() in RELATION_WORDS else each for each in relations]

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        shapes = [name for name in SHAPES if getattr(self, name)]
        may_have_none = self.task in ("watch", "sort") or (
            self.task in (*JUDGING, "collect") and self.foils
        )
        if len(shapes) > 1 or not (shapes or may_have_none):
            raise ValueError(
                "say what is right with exactly one of relation, correct, response, series "
                "and ranked"
            )
        if self.sample and self.has_sets:
            mend = "ranked list has no" if self.ranked else f"{shapes[0]} brings its own"
            raise ValueError(f"a {mend} samples; remove sample")
        takes_steps = bool(self.series or self.ranked) and self.task != "order"
        if takes_steps != bool(self.steps) or 0 in self.steps:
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
        pairs_cards = self.task in ("watch", "type", *JUDGING) and (self.correct or self.foils)
        if pairs_cards and not (self.sample or self.has_sets):
            raise ValueError(f'the task "{self.task}" shows a card with a sample; add sample')
        if self.task == "watch" and self.foils and not self.series:
            raise ValueError("a trial that is watched shows no foils; remove them")
        if self.then and self.reinforcer:
            raise ValueError("then says what follows; name the reinforcer there, or remove then")
        if self.then and self.task == "watch" and self.then.none is None:
            raise ValueError('a trial that is watched has no response; write then = "CARD"')
        return self
