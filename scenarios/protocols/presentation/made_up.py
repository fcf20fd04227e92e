"""Made-up words: for new cards, and for people, to whom a code such as B2 betrays its class."""

import re
from collections import Counter, deque
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from random import Random

from scenarios.protocols.model import Protocol, Response, Stimulus

CODE = re.compile(r"([A-Za-z]+)[ _-]?\d{1,5}|\d{1,5}[ _-]?([A-Za-z])")
CONSONANTS, VOWELS = "BDFGKMNPRSTVZ", "AEU"  # without I, L and O, which a camera takes for digits
FEW_WORDS = 5000  # beyond which the words get longer
ENDINGS = "BFGKMPVZ"  # in which few real words end
RECENT = 9  # words, from which the next one differs in every feature


def made_up_labels(protocol: Protocol) -> dict[str, str]:
    """The word for each card or button that gets one. It is the same whenever it is asked for."""
    wanted = protocol.page.made_up
    if wanted is False:
        return {}
    labels = written_labels(protocol)
    listed = [] if wanted is True else wanted
    unseen = {*protocol.texts, *protocol.sounds}
    replaced = sorted((_codes(labels) | labels.intersection(listed)) - unseen)
    taken = {label.upper() for label in labels}
    words = made_up_words("made-up labels", taken, FEW_WORDS - len(taken), ENDINGS, RECENT)
    return dict(zip(replaced, words, strict=False))


def as_worded(protocol: Protocol, made_up: Mapping[str, str]) -> dict[str, str]:
    """What people read or hear in place of a name: a made-up word, a text, or spoken words."""
    spoken = {name: sound.says for name, sound in protocol.sounds.items() if sound.says}
    return {**made_up, **protocol.texts, **spoken}


def made_up_words(
    seed: str, taken: set[str], short: int = FEW_WORDS, endings: str = CONSONANTS, unlike: int = 0
) -> Iterator[str]:
    """Words without end, none of them `taken`. Only the first `short` ones have two syllables.

    Each shares no feature of its spelling with the `unlike` words before it.
    """
    rng = Random(seed)
    recent: deque[str] = deque(maxlen=unlike)
    while True:
        syllables = 2 if short > 0 else 4
        letters = [CONSONANTS, VOWELS] * syllables + [endings]
        word = "".join(map(rng.choice, letters))
        if word not in taken and not any(shared_spelling(word, other) for other in recent):
            taken.add(word)
            recent.append(word)
            short -= 1
            yield word


def written_labels(protocol: Protocol) -> set[str]:
    """The labels of its cards and of its buttons."""
    buttons = (button_name(response, protocol) for response in protocol.repertoire())
    return {*protocol.labels(), *filter(None, buttons)}


def button_name(response: Response, protocol: Protocol) -> str:
    """The name of the button that the response presses. It is empty if there is none."""
    gesture = protocol.gesture(response)
    return " ".join(gesture.arguments) if gesture.name == "press" else ""


def as_seen(card: Stimulus, made_up: Mapping[str, str]) -> Stimulus:
    if card.sensor != "ocr" or not made_up:
        return card
    return card.substituted(made_up)


def shared_spelling(one: str, other: str) -> int:
    """How many features two labels have in common."""
    return len(_features(one) & _features(other))


@lru_cache(maxsize=4096)
def _features(label: str) -> frozenset[str]:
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
