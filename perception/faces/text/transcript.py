"""Decide what a line says, or say why that cannot be told.

Tesseract proposes texts. The best must lead the others by a margin, and be confirmed: by a close
likeness to its templates, or else by the second reader.
"""

from difflib import SequenceMatcher
from itertools import chain
from math import inf
from typing import NamedTuple

from perception.faces.ink.line import MARKED
from perception.faces.text.candidates import Candidate, Scorer
from perception.faces.text.lattice import RULED_OUT
from perception.faces.text.rejection import (
    close_neighbours,
    is_confirmed,
    is_unlike_the_ink,
    leaves_a_mark_out,
    likelier_twins,
    needs_no_fit,
    with_rings_as_letters,
)
from perception.faces.text.spelling import is_latin, letters

PICTURE = "it shows a picture, or print that is no Latin text"
BLURRED = "its print is too blurred"


class Threshold(NamedTuple):
    """What the best text must reach to be reported."""

    cost: float  # Tesseract's is less than this
    margin: float  # all told, at least this far ahead of every other text


class Transcript(NamedTuple):
    """What a line says, or else the doubt that keeps it from being reported."""

    text: str | None
    doubt: str | None = None
    unlisted: str | None = None
    """What it plainly says, if that is no label of a closed deck."""
    loss: float = inf
    """Of likeness between the ink and the likeliest text, over all its glyphs."""

    @property
    def spelled(self) -> str | None:
        return self.text or self.unlisted

    @property
    def legible(self) -> bool:
        """Whether the print was read, be it a label or not."""
        return bool(self.spelled)


def transcribe(scorer: Scorer, threshold: Threshold) -> Transcript:
    if phrase := known_phrase(scorer):
        return Transcript(phrase, loss=0)
    if not (shortlist := scorer.shortlist()):
        return Transcript(None, _illegible(scorer))
    if needs_no_fit(shortlist[0], scorer):
        return Transcript(shortlist[0].text, loss=0)
    best, *rivals = with_rings_as_letters(scorer.rescored(shortlist), scorer)
    if is_unlike_the_ink(best, scorer):
        return Transcript(None, _illegible(scorer))
    fit, flaw = scorer.fit(best.printing), scorer.line.flaw
    loss = float(fit.losses.sum()) if fit else inf
    if doubt := _doubt(best, rivals, scorer, threshold):
        return Transcript(None, doubt, loss=loss)
    if leaves_a_mark_out(best, scorer):
        return Transcript(None, MARKED, loss=loss)
    if scorer.deck.closed and not best.is_label:
        return Transcript(None, flaw or f"{best.text!r} is not in the deck", best.text, loss)
    if flaw and not scorer.deck.is_whole(best.text):
        return Transcript(None, flaw, loss=loss)
    return Transcript(best.text, loss=loss)


def known_phrase(scorer: Scorer) -> str | None:
    """The long label that Tesseract saw in any one view of a flawless line."""
    line, phrases = scorer.line, scorer.deck.phrases
    seen = (phrases.find(lattice.text, len(line.spans)) for lattice in scorer.lattices)
    return None if line.flaw else next(filter(None, seen), None)


def _doubt(
    best: Candidate, rivals: list[Candidate], scorer: Scorer, threshold: Threshold
) -> str | None:
    if not is_confirmed(best, scorer) or scorer.tesseract_cost(best.printing) >= threshold.cost:
        return _illegible(scorer, best.text)
    close = [rival.text for rival in rivals if rival.cost - best.cost < threshold.margin]
    rivalling = chain(close, close_neighbours(best, scorer), likelier_twins(best, scorer))
    if rival := next(rivalling, None):
        return f"it could be {best.text!r} or {rival!r}"
    return None


def _illegible(scorer: Scorer, likeliest: str = "") -> str:
    """Why there is no text. `likeliest` is Tesseract's, unless the ink is unlike it."""
    guess = scorer.second_opinion.text if scorer.second_opinion else likeliest
    if is_latin(guess) and (likeliest or _is_shared(guess, scorer)):
        return f"its print is unclear, perhaps {guess!r}"
    # What a cover leaves of a glyph is no Latin text either.
    return BLURRED if scorer.line.is_smear else scorer.line.flaw or PICTURE


def _is_shared(guess: str, scorer: Scorer) -> bool:
    """Whether Tesseract saw much the same glyphs. One alone may be any figure."""
    own = letters(guess)
    texts = (letters(lattice.text).casefold() for lattice in scorer.lattices)
    is_alike = any(SequenceMatcher(None, own.casefold(), text).ratio() > 0.5 for text in texts)
    return len(own) > 1 and (is_alike or scorer.tesseract_cost(own) < RULED_OUT)
