"""Answers that are typed: which comparison a text names, and which ones nobody could name."""

import unicodedata
from collections.abc import Iterator, Mapping

from scenarios.protocols.entries import choosing, response
from scenarios.protocols.model import Option, Protocol, Response, Stimulus, Trial
from scenarios.protocols.presentation.made_up import CODE, as_seen, as_worded
from scenarios.protocols.schema.values import MAX_SENTENCE

LONGEST = MAX_SENTENCE + 100  # characters of an answer
FULL_STOPS = ".\u3002\u0964\u06d4"  # also of Chinese, Hindi and Urdu
QUOTES = str.maketrans("\u2018\u2019\u201c\u201d", "''\"\"")  # which phones curl unasked


def plain(text: str) -> str:
    """The same whatever its case, its spacing, its Unicode form, and any full stop at its end."""
    folded = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold())
    printed = (each for each in folded if each.isprintable() and not each.isspace())
    return "".join(printed).translate(QUOTES).rstrip(FULL_STOPS)


def spelling(card: Stimulus, worded: Mapping[str, str]) -> str:
    """What names a card, in its plain form."""
    return plain(" ".join(as_seen(card, worded).names))


def answer(trial: Trial) -> Stimulus:
    """The card whose name or text is to be typed."""
    return next(card for card in trial.row if _choice(card) == trial.answer)


def named(text: str, trial: Trial, worded: Mapping[str, str]) -> Option:
    """The choice of the comparison that the text names, if it names one."""
    choices = [_choice(card) for card in trial.row if spelling(card, worded) == plain(text)]
    return max(choices, key=lambda choice: choice in trial.answers, default=None)


def _choice(card: Stimulus) -> Response:
    return response(choosing(card.place, matching=True))


def obstacles(protocol: Protocol, made_up: Mapping[str, str]) -> Iterator[str]:
    """What keeps people from typing an answer, and how to mend it."""
    worded = as_worded(protocol, made_up)
    met = {name for card in _cards_in_view(protocol) for name in card.names}
    for trial in protocol.trials():
        if trial.task != "type":
            continue
        spelled: dict[str, Stimulus] = {}
        for card in trial.row:
            if card.sensor != "ocr":
                yield f"{card.name} is a picture or a colour, which cannot be typed; use a word"
            twin = spelled.setdefault(spelling(card, worded), card)
            if twin.caption != card.caption:
                yield f"{twin.caption} and {card.caption} are typed alike; change one"
        for name in answer(trial).names:
            if name in protocol.sounds and name not in worded and CODE.fullmatch(name):
                yield f"the recording {name} is to be typed; name it by the word that is heard"
            if name in made_up and name not in met:
                yield (
                    f"people must type the made-up word for {name}, but never see it; "
                    "show it first, or add demonstrate = true"
                )


def _cards_in_view(protocol: Protocol) -> Iterator[Stimulus]:
    """A demonstration or a correction shows what is to be typed."""
    for phase in protocol.phases:
        for block in (phase.trials, *phase.later):
            for trial in block:
                is_hidden = trial.task == "type" and not (phase.demonstrate or phase.correction)
                yield from (*trial.above, *trial.following) if is_hidden else trial.cards
