"""Exponents, synthetic handwriting, pictures and blur: read rightly, or left with a true doubt."""

import cv2
import numpy as np
import pytest
from pen import written
from pictures import Photographer
from sweeps import sweep
from tabletop import Tabletop

from perception import Sensors
from perception.faces.ink.line import CUT, MARKED, SHADED
from perception.faces.text.transcript import PICTURE
from sim.cards import TYPEFACE, Card, draw_face

SPOTS = np.array([(480, 170), (290, 410), (670, 410)])


@pytest.fixture
def top():
    return Tabletop(Photographer(np.random.default_rng(1), str(TYPEFACE), hardship=0.2))


def read(sensors, top, faces, blur=0):
    for face, spot in zip(faces, SPOTS, strict=True):
        top.lay(face, spot, top.rng.uniform(-4, 4))
    if blur:
        top.pixels = cv2.GaussianBlur(top.pixels, (0, 0), blur)
    cards = sensors.read(top.picture()).cards
    assert len(cards) == len(SPOTS)
    return cards


def ours(card):
    return np.array(draw_face(card, 400))


@pytest.mark.parametrize("labels", [None, ["X", "X2", "23", "H2O", "M", "A", "90", "HOUSE", "CO"]])
@pytest.mark.parametrize("texts", sweep("x² 2³ H₂O", slow=["m² 90° CO₂", "HOUSE² A\u2032 x³"]))
def test_no_mark_beside_a_label_is_dropped_or_flattened(top, texts, labels):
    with Sensors(labels) as sensors:
        cards = read(sensors, top, [ours(Card(text)) for text in texts.split()])
    for card, text in zip(cards, texts.split(), strict=True):
        assert card.text in (None, text, text.replace("\u2032", "'"))
        assert card.doubt != PICTURE


def test_an_exponent_is_named_as_the_reason(open_sensors, top):
    cards = read(open_sensors, top, [ours(Card(text)) for text in ("X2", "x²", "x³")])
    assert [card.text or card.doubt for card in cards] == ["X2", MARKED, MARKED]


@pytest.mark.parametrize("seed", sweep(0, slow=range(1, 6)))
def test_block_capitals_in_pen_are_read_or_truly_doubted(open_sensors, top, seed):
    rng, words = np.random.default_rng(seed), ["DOG", "HOUSE", "CAT"]
    cards = read(open_sensors, top, [written(word, rng, top.paper) for word in words])
    assert all(card.text in (word, None) for card, word in zip(cards, words, strict=True))
    assert sum(card.text is None for card in cards) <= 1
    assert {card.doubt for card in cards}.isdisjoint({CUT, SHADED, PICTURE})


@pytest.mark.parametrize("first", sweep(0, slow=[3, 6, 9]))
def test_a_picture_is_called_a_picture(open_sensors, top, first):
    cards = read(open_sensors, top, [ours(Card(picture=first + more)) for more in range(3)])
    assert [card.doubt for card in cards] == [PICTURE] * 3


@pytest.mark.parametrize("blur", sweep(5, slow=[4, 6]))
def test_a_blurred_word_is_no_picture(open_sensors, top, blur):
    words = ["OPPOSITE", "catfish", "PLANET"]
    cards = read(open_sensors, top, [top.face(word) for word in words], blur)
    assert PICTURE not in [card.doubt for card in cards]
