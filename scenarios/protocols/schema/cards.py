"""`[cards]`: the cards that are more than their names in print."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from scenarios.protocols.schema.values import OneOrMore, Sentence, Text
from scenarios.protocols.validation import Table

MAX_NUMBER = 12  # of dots on a card


class CardTable(Table):
    """One item of `[cards]`: a card that is more than its name in print, or a set of them."""

    shows: Annotated[OneOrMore[Text], Field(min_length=1, max_length=2)] | None = None
    color: Text | None = None
    size: OneOrMore[Annotated[float, Field(ge=0.25, le=1)]] = []
    number: OneOrMore[Annotated[int, Field(ge=1, le=MAX_NUMBER)]] = []
    brightness: OneOrMore[Annotated[float, Field(ge=0, le=0.7)]] = []
    text: OneOrMore[Sentence] = []
    says: OneOrMore[Sentence] = []
    sound: OneOrMore[str] = []  # paths

    @property
    def measured(self) -> int:
        """How many cards it gives amounts for: one, each of a set, or none."""
        return max(len(self.size), len(self.number), len(self.brightness))

    @property
    def worded(self) -> int:
        """How many cards it gives a text or a sound: one, each of a set, or none."""
        return max(len(self.text), len(self.says), len(self.sound))

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if self.worded and len(self.model_fields_set) > 1:
            raise ValueError("a card with text, says or sound has no other field; remove one")
        if self.measured and (self.color or len(self.shows or ()) > 1):
            raise ValueError(
                "a card with a size, number or brightness shows one picture on white; "
                "remove the color or the second picture"
            )
        if not (self.measured or self.worded or self.shows or self.color):
            raise ValueError(f"is empty; give one of {', '.join(CardTable.model_fields)}")
        return self
