"""Made-up words for people to see, since a code such as B2 tells them the card's class."""

import re
from collections import Counter, deque
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from random import Random

from scenarios.protocols.model import Protocol, Response, Stimulus
from scenarios.protocols.tasks.novelty import CONSONANTS, FEW_WORDS, VOWELS

CODE = re.compile(r"([A-Za-z]+)[ _-]?\d{1,5}|\d{1,5}[ _-]?([A-Za-z])")
ENDINGS = "BFGKMPVZ"  # in which few real words end
RECENT = 9  # words, from which the next one differs in every feature


def made_up_labels(protocol: Protocol) -> dict[str, str]:
    """The word for each card or button that gets one. It is the same whenever it is asked for."""
    wanted = protocol.page.made_up
    if wanted is False:
        return {}
    labels = written_labels(protocol)
    listed = [] if wanted is True else wanted
    replaced = sorted(_codes(labels) | labels.intersection(listed))
    return dict(zip(replaced, _words({label.upper() for label in labels}), strict=False))


def written_labels(protocol: Protocol) -> set[str]:
    """Those of its cards and of its buttons."""
    buttons = (button_name(response, protocol) for response in protocol.repertoire())
    return {*protocol.labels(), *filter(None, buttons)}


def button_name(response: Response, protocol: Protocol) -> str:
    """Of the button that the response presses. It is empty if there is none."""
    gesture = protocol.gesture(response)
    return " ".join(gesture.arguments) if gesture.name == "press" else ""


def as_seen(card: Stimulus, made_up: Mapping[str, str]) -> Stimulus:
    if card.sensor != "ocr" or not made_up:
        return card
    names = tuple(made_up.get(name, name) for name in card.names)
    return card.renamed(names)


@lru_cache(maxsize=4096)
def spelling_features(label: str) -> frozenset[str]:
    """What a reader may find again in another label: its start, ending, numbers and trigrams."""
    text = label.casefold()
    trigrams = (text[start : start + 3] for start in range(len(text) - 2))
    numbers = re.findall(r"\d+", text)
    last_word = re.split(r"[\W_]", text)[-1]
    return frozenset([f"^{text[0]}", f"{text[-2:]}$", f"{last_word}$", *numbers, *trigrams])


def _codes(labels: Collection[str]) -> set[str]:
    """Labels that differ only in their numbers are codes. Beside them, so is any such as N1."""
    stems = {label: found[1] or found[2] for label in labels if (found := CODE.fullmatch(label))}
    uses = Counter(stems.values())
    if all(count == 1 for count in uses.values()):  # as with H2, O2 and CO2
        return set()
    return {label for label, stem in stems.items() if len(stem) == 1 or uses[stem] > 1}


def _words(taken: set[str]) -> Iterator[str]:
    rng = Random("made-up labels")
    recent: deque[frozenset[str]] = deque(maxlen=RECENT)
    while True:
        syllables = 2 if len(taken) < FEW_WORDS else 4
        letters = [CONSONANTS, VOWELS] * syllables + [ENDINGS]
        word = "".join(map(rng.choice, letters))
        features = spelling_features(word)
        if word not in taken and all(map(features.isdisjoint, recent)):
            taken.add(word)
            recent.append(features)
            yield word
