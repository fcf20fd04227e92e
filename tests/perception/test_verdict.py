import numpy as np
import pytest

from perception.lattice import Lattice
from perception.line import Line
from perception.verdict import Deck, Standard

A, B = {"A": 1}, {"B": 1}


def judge(labels, *glyphs, shapes=None):
    bars = np.tile(np.float32([1, 1, 0, 0, 0]), (9, shapes or len(glyphs)))
    standard = Standard(cost=18, margin=4, strain=6)
    return tuple(Deck(labels).judge(Line(bars, 1.0), [Lattice([list(glyphs)])], standard))


@pytest.mark.parametrize("labels", [[], ["A1", "B5", "W3"]])
def test_tesseracts_habits_are_undone(labels):
    assert judge(labels, A, {"l": 1}) == ("A1", None)
    assert judge(labels, B, {"S": 3, "5": 3}, {".": 2}, shapes=2) == ("B5", None)
    assert judge(labels, {"W": 2}, {"w": 2}, {"3": 1}, shapes=2) == ("W3", None)


def test_a_tie_is_an_abstention():
    assert judge(["B1", "B7"], B, {"1": 3, "7": 4}) == (None, "it could be 'B1' or 'B7'")


def test_a_clear_reading_beats_the_nearest_label():
    assert judge(["B5"], B, {"S": 1, "5": 25}) == (None, "'BS' is not in the deck")


def test_a_dropped_glyph_does_not_make_a_shorter_word():
    assert judge([], A, {"1": 1}, shapes=3)[0] is None


def test_labels_that_differ_in_case_are_told_apart():
    assert judge(["AB", "ab"], {"a": 1}, {"b": 1}) == ("ab", None)


def test_labels_that_differ_in_an_accent_are_not():
    assert judge(["BÄR", "BAR"], B, A, {"R": 1}) == (None, "it could be 'BAR' or 'BÄR'")


def test_a_large_deck_weighs_only_the_labels_that_the_glyphs_allow():
    labels = [f"B{number}" for number in range(1000, 10_000)]
    glyphs = [B, {"1": 1, "7": 9}, {"2": 1}, {"3": 1, "8": 40}, {"4": 1}]
    prefixes = {label[:end] for label in labels for end in range(6)}
    assert set(Lattice([glyphs]).readings(prefixes)) == {"B1234", "B7234"}
    assert judge(labels, *glyphs) == ("B1234", None)
