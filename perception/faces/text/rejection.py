"""What the ink must show before a text is reported. The fewer its glyphs, the less luck they need.

A figure, a symbol or a letter of another script fails here, whatever the readers took it for.
"""

import re
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from perception.faces.ink.line import MARKED, Line
from perception.faces.text.candidates import Candidate, Scorer
from perception.faces.text.spelling import CODE, LONG_WORD, is_accented, letters
from perception.faces.text.template_fit import is_off_the_line

SURE, CERTAIN = 3.0, 0.5  # the second reader's costs, below which it is taken at its word
DOTTED = "ij:;=%"
LOOKALIKES = {"O": "0", "0": "O", "1": "I"}
RING_LEAD, STROKE_LEAD = 0.3, 0.06  # in misfit and in losses; less may be chance
PEN_LOSS, PEN_WEIGHT = 0.045, 0.11  # sharp print loses less likeness, and blurred print is heavier


class Limits(NamedTuple):
    """What one kind of text must keep to."""

    second_cost: float  # the second reader's cost is less than this
    loss: float  # of likeness, at most, in any glyph
    strangeness: float  # at most
    weight: float = 0.0  # of the strokes, at least; figures are drawn thinner than letters are


LONE_SHAPE = Limits(second_cost=1.5, loss=0.11, strangeness=1.2, weight=0.06)
SHORT_TEXT = Limits(second_cost=7, loss=0.35, strangeness=1.6)
WORD = Limits(second_cost=7, loss=0.7, strangeness=2.5)
SHORT_LABEL = Limits(second_cost=14, loss=0.45, strangeness=2.0)
EXPECTED_WORD = Limits(second_cost=14, loss=1.0, strangeness=4.0)


def needs_no_fit(candidate: Candidate, scorer: Scorer) -> bool:
    """Nothing but a long label spells that label to the letter, so it needs no fit."""
    printing, line = candidate.printing, scorer.line
    if not (candidate.is_label and LONG_WORD.fullmatch(printing)) or candidate.cost > 0:
        return False
    if line.flaw or scorer.deck.has_twin(printing) or len(line.spans) > len(printing):
        return False
    if scorer.deck.neighbours(printing):  # in a blur, Tesseract is sure of the commoner word
        return False
    return _has_its_signs(printing, line) and _has_its_accents(printing, line)


def is_unlike_the_ink(candidate: Candidate, scorer: Scorer) -> bool:
    """Whether the ink looks like something else."""
    if not (fit := scorer.fit(candidate.printing)):
        return False
    limits = _limits(candidate, scorer)
    if limits.weight and scorer.line.weight < limits.weight:
        return True
    return bool(fit.losses.max() > limits.loss or fit.strangeness > limits.strangeness)


def is_confirmed(candidate: Candidate, scorer: Scorer) -> bool:
    """By the second reader if it was asked, and otherwise by a close likeness."""
    if not _has_its_accents(candidate.printing, scorer.line):
        return False
    if not candidate.is_label and _is_handwritten(candidate, scorer):
        return _counts_agree(candidate, scorer) and _is_seconded(candidate, scorer)
    if scorer.second_opinion:
        return _is_seconded(candidate, scorer)
    return _is_plain_to_see(candidate, scorer)


def leaves_a_mark_out(candidate: Candidate, scorer: Scorer) -> bool:
    """Whether it omits a sign at either end, or spells an exponent or an index as a plain glyph."""
    printing, fit = candidate.printing, scorer.fit(candidate.printing)
    ends = zip(scorer.line.signed_ends, (printing[0], printing[-1]), strict=True)
    omits_a_sign = any(is_sign and character.isalnum() for is_sign, character in ends)
    if omits_a_sign or scorer.line.flaw == MARKED:
        return True
    if not (fit and is_off_the_line(printing, fit.glyphs)):
        return False
    return not (printing.isalpha() and _is_handwritten(candidate, scorer))  # such letters wander


def close_neighbours(best: Candidate, scorer: Scorer) -> Iterator[str]:
    """The labels one glyph away that fit the ink about as well. Blur fools both readers alike."""
    fit = scorer.fit(best.printing)
    if not (best.is_label and fit) or fit.confirms():
        return
    for label in scorer.deck.neighbours(best.printing):
        if (rival := scorer.fit(label)) and rival.losses.sum() < fit.losses.sum() + STROKE_LEAD:
            yield label


def likelier_twins(best: Candidate, scorer: Scorer) -> Iterator[str]:
    """Texts that differ in an O, a 0 or a 1 and cannot be ruled out, as B0B beside BOB."""
    if best.is_label or not (fit := scorer.fit(best.printing)):
        return
    lettered = best.printing.replace("0", "O")
    if lettered != best.printing and LONG_WORD.fullmatch(lettered) and set(lettered) != {"O"}:
        yield lettered  # a narrow O in a word is far commoner than a 0
    if best.text.count("O") > 1:  # several rings together need no lead to tell
        zeros = best.text.replace("O", "0")
        if (rival := scorer.fit(letters(zeros))) and rival.misfit < fit.misfit:
            yield zeros
    if _is_handwritten(best, scorer) and not re.search("[0-9]", best.text):
        return  # a pen gives its rings any width
    for found in re.finditer("[O01]", best.text):
        twin = best.text[: found.start()] + LOOKALIKES[found[0]] + best.text[found.end() :]
        rival = scorer.fit(letters(twin))
        assert rival
        # A ring shows what it is by its width. Blur takes the width of a 1 with its serifs.
        if found[0] == "1":
            likelier = rival.losses.sum() < fit.losses.sum() - STROKE_LEAD
        else:
            lead = RING_LEAD * (2 if LONG_WORD.fullmatch(best.printing) else 1)
            likelier = rival.misfit < fit.misfit - lead
        if likelier:
            yield twin


def with_rings_as_letters(ranked: list[Candidate], scorer: Scorer) -> list[Candidate]:
    """Less D0G beside DOG, if it is in pen: the width of a ring then tells nothing."""
    if not _is_handwritten(ranked[0], scorer):
        return ranked
    words = {each.text.upper() for each in ranked if each.printing.isalpha()}
    return [
        each
        for each in ranked
        if each.is_label or "0" not in each.text or each.text.upper().replace("0", "O") not in words
    ]


def _is_handwritten(candidate: Candidate, scorer: Scorer) -> bool:
    """Whether it is a word in thin strokes, most of whose glyphs are of no typeface."""
    fit = scorer.fit(candidate.printing)
    is_word = len(candidate.printing.replace("O", "").replace("0", "")) > 1
    return bool(
        is_word and fit and median(fit.losses) > PEN_LOSS and scorer.line.weight < PEN_WEIGHT
    )


def _limits(candidate: Candidate, scorer: Scorer) -> Limits:
    printing, line = candidate.printing, scorer.line
    if candidate.is_label:
        return SHORT_LABEL if len(printing) < 4 else EXPECTED_WORD
    rows, columns = line.ink.shape
    if len(set(printing)) == 1 or (len(line.spans) == 1 and columns < 1.3 * rows):
        return LONE_SHAPE
    if len(printing) < 4:
        return SHORT_TEXT
    # Glyphs that touch are cut apart by guesswork, so two readers who agree count for more.
    agreed = scorer.second_opinion and scorer.second_cost(printing) < CERTAIN
    return EXPECTED_WORD if agreed and len(line.spans) < len(printing) else WORD


def _counts_agree(candidate: Candidate, scorer: Scorer) -> bool:
    """Whether neither reader saw more glyphs. An I in pen that leans on the next is easily lost."""
    if not scorer.second_opinion:
        return False
    first = median(len(letters(lattice.text)) for lattice in scorer.lattices)
    return max(first, len(letters(scorer.second_opinion.text))) <= len(candidate.printing)


def _is_seconded(candidate: Candidate, scorer: Scorer) -> bool:
    printing = candidate.printing
    second_cost = scorer.second_cost(printing)
    if second_cost >= _limits(candidate, scorer).second_cost:
        return False
    if candidate.is_label:
        return True
    if not printing.isascii() and (second_cost >= SURE or len(printing) == 1):
        return False  # Å is too like À
    # Blur breaks serifs off a long word, and the second reader knows them from points.
    is_sure_of_a_word = len(printing) > 4 and second_cost < SURE
    return is_sure_of_a_word or _has_its_signs(printing, scorer.line)


def _is_plain_to_see(candidate: Candidate, scorer: Scorer) -> bool:
    printing, line = candidate.printing, scorer.line
    if candidate.is_label:
        sound = len(line.spans) <= len(printing)
    else:
        # Where glyphs touch, an ñ may be cut into an f and an i. One glyph may be of any script.
        parted = len(printing) > 1 and len(line.spans) == len(printing)
        one_word = all(len(lattice.words) == 1 for lattice in scorer.lattices)
        # Tesseract is known to read a code as a word, A1 as Al. Any other slip is a warning.
        as_read = not scorer.tesseract_cost(printing) or bool(CODE.fullmatch(printing))
        sound = parted and one_word and as_read
    fit = scorer.fit(printing)
    return bool(sound and _has_its_signs(printing, line) and fit and fit.confirms())


def _has_its_accents(printing: str, line: Line) -> bool:
    return line.accents <= sum(c in DOTTED or is_accented(c) for c in printing)


def _has_its_signs(printing: str, line: Line) -> bool:
    return line.signs <= sum(not character.isalnum() for character in printing)
