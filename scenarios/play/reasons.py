"""A derivation as a few sentences for someone who has never met NARS, from the facts upwards."""

import re
from collections.abc import Iterator

from agent import Derivation
from scenarios.play.board import Json
from scenarios.protocols import Protocol, Response
from scenarios.session.captions import deed
from scenarios.session.dialogue import REWARD

GUESS = "It knew of nothing that pays here, so it guessed to find out."
MATCHING = "It has learned that choosing the card that goes with the sample earns a reward."
_ABOUT_PLACES = re.compile(r"--> [(* )loc]+>$")
_PAYS = re.compile(rf"'([\w ]+)' brings {REWARD}\b")
_PLAINER = {
    r" and (\w) goes with \1\b": "",  # which says only that a place is itself
    r"(\w) at (\w) means the same as (\w) at \2": r"\1 calls for the same response as \3",
    r" at (sample|rel)\b": "",
    r" at (left|right)\b": r" on the \1",
}
_TERMS = {"grounding": "", "instantiation": "", "negation": "", "relational control": ""}


def reasons(why: Derivation, protocol: Protocol) -> list[Json]:
    """Each step has a `kind` and a `text`. One that a law gave has a `note` that names it."""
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
    elif why.premises:
        term = _TERMS.get(why.rule, why.rule)
        by = "; and ".join(_claim(law, protocol) for law in laws)
        note = [f"This is {term}." if term else "", f"It has learned that {by}." if by else ""]
        text = f"So {claim}."
        yield {
            "kind": "derived",
            "text": text,
            "note": " ".join(note).strip(),
            "link": why.statement,
        }
    elif why.rule == "perceived":
        yield {"kind": "seen", "text": f"It sees that {claim}."}
    else:
        verb = "was told" if why.rule == "told" else "learned from its trials"
        yield {"kind": "trained", "text": f"It {verb} that {claim}.", "link": why.statement}


def _claim(why: Derivation, protocol: Protocol) -> str:
    def pays(found: re.Match[str]) -> str:
        name, *arguments = found[1].split()
        gesture = protocol.gesture(Response(name, tuple(arguments)))
        return f"\u201c{deed(gesture, ())}\u201d earns a reward"

    words = _PAYS.sub(pays, why.words)
    for pattern, plainer in _PLAINER.items():
        words = re.sub(pattern, plainer, words)
    return f"it is not so that {words}" if why.truth.frequency < 0.5 else words
