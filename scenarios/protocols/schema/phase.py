"""One `[[phase]]`, and the `[training]` from which it takes what it leaves unsaid."""

import re
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from scenarios.protocols.model import CARRYING, Kind, Schedule
from scenarios.protocols.schema.entry import Entry, Manner
from scenarios.protocols.schema.values import MAX_BLOCKS, Blocks, Count, OneOrMore, Share, Text
from scenarios.protocols.validation import Table

MAX_ATTEMPTS = 100
USUAL_ATTEMPTS = 2  # with on_fail
SCHEDULE = re.compile(r"\s*(\d{1,9})\s*(?:of|/)\s*(\d{1,9})\s*")


class MaxRun(Table):
    """The most trials in a row with one sample, and with one right place. A number is both."""

    sample: Count | None = None
    place: Count | None = None

    @model_validator(mode="before")
    @classmethod
    def _both(cls, fields: Any) -> Any:
        return fields if isinstance(fields, dict) else dict.fromkeys(cls.model_fields, fields)


class Training(Table):
    """How a phase is trained. `[training]` sets these for all of a file's training phases."""

    criterion: Share = 1.0
    consecutive: Blocks = 1
    max_blocks: Blocks = 15
    feedback: Share | Schedule = 1.0
    noise: Share = 0.0
    reward: bool = True
    punish: bool = True
    correction: bool = False
    max_run: MaxRun = MaxRun()

    @field_validator("feedback", mode="plain")
    @classmethod
    def _chance_or_schedule(cls, value: Any) -> float | Schedule:
        if isinstance(value, str) and (numbers := SCHEDULE.fullmatch(value)):
            given, trials = map(int, numbers.groups())
            if given <= trials and 0 < trials <= MAX_BLOCKS:
                return Schedule(given, trials)
        elif type(value) in (int, float) and 0 <= value <= 1:
            return float(value)
        raise ValueError('write a chance from 0 to 1, or an exact schedule such as "14 of 18"')


ASKING = {"demonstrate", "on_fail", "attempts", *Training.model_fields} - {"max_run"}


class PhaseTable(Training, Manner):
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
    on_fail: Text | None = None
    attempts: Annotated[int, Field(ge=1, le=MAX_ATTEMPTS)] | None = None
    pretest: bool | None = None

    @property
    def entries(self) -> list[Entry]:
        """Its `trials`, each in the phase's manner unless it has its own."""
        given = self.model_fields_set & Manner.model_fields.keys()
        entries = []
        for entry in self.trials:
            unsaid = filter(entry.can_have, given - entry.model_fields_set)
            manner = {name: getattr(self, name) for name in unsaid}
            entries.append(entry.model_copy(update=manner) if manner else entry)
        return entries

    @property
    def most_attempts(self) -> int:
        return self.attempts or (USUAL_ATTEMPTS if self.on_fail else 1)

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
            if idle := sorted(self.model_fields_set & ASKING):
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
        if "pass_mark" in self.model_fields_set and self.kind != "test":
            raise ValueError("only a test has a pass_mark; in training, write criterion")
        return self

    @model_validator(mode="after")
    def _every_field_has_an_effect(self) -> Self:
        if any(entry.task in CARRYING for entry in self.trials):
            tasks = "sorting, collecting and ordering"
            if self.demonstrate:
                raise ValueError(f"{tasks} are not demonstrated; remove demonstrate")
            if self.correction:
                raise ValueError(f"{tasks} are not corrected; remove correction")
        for name in sorted(self.model_fields_set & Manner.model_fields.keys()):
            if not any(entry.can_have(name) for entry in self.trials):
                raise ValueError(f"none of its trials can have {name}; remove it")
        if self.correction and self.kind == "test":
            raise ValueError("a correction would tell the answer of a test; remove correction")
        if self.pretest and self.kind != "test":
            raise ValueError('a pretest has kind = "test"; change the kind, or remove pretest')
        can_fail = self.to_criterion or (self.kind == "test" and not self.pretest)
        if self.most_attempts > 1 and not can_fail:
            raise ValueError(
                "only a test or a criterion can be failed; remove on_fail and attempts"
            )
        if "max_run" in self.model_fields_set and not self.shuffle:
            raise ValueError("max_run changes the order of trials; remove it, or shuffle = false")
        return self
