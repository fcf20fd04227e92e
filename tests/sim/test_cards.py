import unicodedata

import numpy as np
import pytest

from sim import Card, SimulationError
from sim.cards import COLORS, LONGEST_LABEL, LONGEST_TEXT, PAPER, draw_face


@pytest.mark.parametrize(
    "text",
    [
        "A1",
        "Caffé au Lait",
        "W" * LONGEST_LABEL,
        "W" * LONGEST_TEXT,
        "a few words " * 9,
        "Ωμέγα Жук",
        "a\nb",
    ],
)
def test_a_label_is_printed_clear_of_the_edge(text):
    face = np.array(draw_face(Card(text), 390))
    assert (face != PAPER).any()
    face[24:-24, 24:-24] = PAPER
    assert (face == PAPER).all()


def test_an_accent_prints_the_same_however_it_is_encoded():
    decomposed = Card(unicodedata.normalize("NFD", "Caffé"))
    assert draw_face(decomposed, 200) == draw_face(Card("Caffé"), 200)


@pytest.mark.parametrize("color", COLORS)
def test_a_colour_fills_the_card_within_a_border(color):
    face = draw_face(Card(color=color), 130)
    assert (face.getpixel((65, 40)), face.getpixel((2, 2))) == (COLORS[color], PAPER)


def test_an_unknown_colour_is_refused():
    with pytest.raises(SimulationError, match="Choose from red"):
        Card(color="octarine")


@pytest.mark.parametrize(
    ("text", "message"), [("W" * (LONGEST_TEXT + 1), "Shorten it to 400"), ("A猫", "lacks '猫'")]
)
def test_an_unprintable_label_is_refused(text, message):
    with pytest.raises(SimulationError, match=message):
        draw_face(Card(text), 390)
