"""The kinds of value that a field may take."""

import re
import unicodedata
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field

MAX_BLOCKS = 10_000
MAX_TEXT = 100
MAX_SENTENCE = 400  # characters on one card


def _text(text: str, most: int = MAX_TEXT) -> str:
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    if not (0 < len(text) <= most and text.isprintable()):
        raise ValueError(f"write 1 to {most} printable characters")
    return text


def _words(text: str) -> str:
    if not re.fullmatch(r"\^?\w+( \w+)*", text):
        raise ValueError(f'{text!r} is no response; write plain words, as in "match sample left"')
    return text.removeprefix("^")


def one_word(text: str) -> str:
    if not re.fullmatch(r"\w+", text):
        raise ValueError(f"{text!r} must be one word of letters, digits and _")
    return text


def listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


T = TypeVar("T")
OneOrMore = Annotated[list[T], BeforeValidator(listed)]
Text = Annotated[str, AfterValidator(_text)]
Sentence = Annotated[str, AfterValidator(lambda text: _text(text, MAX_SENTENCE))]
Word = Annotated[Text, AfterValidator(one_word)]
Words = Annotated[Text, AfterValidator(_words)]
Count = Annotated[int, Field(ge=1)]
Blocks = Annotated[int, Field(ge=1, le=MAX_BLOCKS)]
Share = Annotated[float, Field(ge=0, le=1)]
