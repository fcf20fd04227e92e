"""A derivation as a few sentences for someone who has never met NARS, from the facts upwards."""

import re
from collections.abc import Iterator
from functools import partial

from agent import Derivation
from scenarios.play.board import Json
from scenarios.protocols import Protocol, Response, Stimulus
from scenarios.session.captions import deed
from scenarios.session.dialogue import REWARD

GUESS = "It knew of nothing that pays here, so it guessed to find out."
MATCHING = "It has learned that picking the card that goes with the sample earns a reward."
# The rules of inference that have a name in psychology, or that need a word of explanation.
_RULES = {
    "mutual entailment": "This is mutual entailment.",
    "combinatorial entailment": "This is combinatorial entailment.",
    "transfer of function": "This is a transfer of function.",
    "transformation of function": "This is a transformation of function.",
    "functional equivalence": "This is functional equivalence: the two shared a response.",
    "exclusion": "Another relation rules this one out.",
    "contradiction": "Otherwise its laws would lead to something that it has found false.",
}
_ABOUT_PLACES = re.compile(r"--> \(loc \* [(* )loc]+>$")
# A label of several words is quoted, and stays as the user wrote it.
_LABEL = r"""(?P<label>"(?:[^"\\]|\\.)*")"""
_OPERATION = re.compile(r"'([\w ]+)'(?= brings )")
_PLACED = re.compile(r'("[^"]*"|\S+) at (\w+)')
_PLAINER = {  # a single letter is a variable
    rf" brings {REWARD}\b": " earns a reward",
    rf" is followed by {REWARD}\b": " is followed by a reward",
    r" and ([a-z]) goes with \1\b": "",  # which says only that a place is itself
    r" at (sample|rel|[a-z])\b": "",
    r" at (left|right)\b": r" on the \1",
    r" at middle\b": " in the middle",
    r" means the same as ": " calls for the same response as ",
}


def reasons(why: Derivation, protocol: Protocol) -> list[Json]:
    """Each step has a `kind`, a `text`, a `note` on its law, and the `link` that it is about."""
    if why.rule == "motor babbling":
        return [{"kind": "guess", "text": GUESS}]
    grounds = why.premises[0] if why.rule == "decision" else why
    steps = {step["text"]: step for step in _steps(grounds, protocol)}
    return list(steps.values())


def _steps(why: Derivation, protocol: Protocol) -> Iterator[Json]:
    laws = [each for each in why.premises if each.belief and each.belief.is_rule]
    for premise in why.premises:
        if premise not in laws and not _ABOUT_PLACES.search(premise.statement):
            yield from _steps(premise, protocol)
    claim = _claim(why, protocol)
    if why.rule == "grounding":
        yield {"kind": "trained", "text": MATCHING}
    elif why.rule == "perceived":
        yield {"kind": "seen", "text": f"It sees that {claim}."}
    elif not why.premises:
        verb = "was told" if why.rule == "told" else "learned from its trials"
        yield {"kind": "trained", "text": f"It {verb} that {claim}.", "link": why.statement}
    elif why.rule != "negation":  # which only says its premise again
        learned = [f"It has learned that {_claim(law, protocol)}." for law in laws]
        note = " ".join([_RULES.get(why.rule, ""), *learned]).strip()
        text = f"It can tell that {claim}." if len(laws) == len(why.premises) else f"So {claim}."
        yield {"kind": "derived", "text": text, "note": note, "link": why.statement}


def _claim(why: Derivation, protocol: Protocol) -> str:
    """The step's words, with gestures for operations and cards for places."""

    def named(found: re.Match[str]) -> str:
        name, *arguments = found[1].split()
        gesture = protocol.gesture(Response(name, tuple(arguments)))
        scene = tuple(Stimulus(place, card) for card, place in _PLACED.findall(why.words))
        return f"\u201c{deed(gesture, scene)}\u201d"

    words = _OPERATION.sub(named, why.words)
    for pattern, plainer in _PLAINER.items():
        words = re.sub(f"{pattern}|{_LABEL}", partial(_reworded, plainer), words)
    return f"it is not so that {words}" if why.truth.frequency < 0.5 else words


def _reworded(plainer: str, found: re.Match[str]) -> str:
    return found["label"] or found.expand(plainer)
