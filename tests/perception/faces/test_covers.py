"""A half-covered word is left unread, and a whole one is read wherever it stands on its card."""

import numpy as np
import pytest
from pictures import Photographer
from sweeps import sweep
from tabletop import COVERS, Tabletop

from perception import Sensors
from perception.faces.ink.line import AT_EDGE, OFF_CENTRE
from perception.wiring import PICTURE, picture_of
from sim.cards import TYPEFACE

SAMPLE, LEFT, RIGHT = np.array([(480, 170), (290, 410), (670, 410)])
PARTS = ["START", "STAR", "TART", "DOG", "PLUM"]


def table(seed=0):
    return Tabletop(Photographer(np.random.default_rng(seed), str(TYPEFACE), hardship=0.2))


def with_neighbours(top, **style):
    top.lay(top.face("DOG", **style), LEFT, 3)
    top.lay(top.face("PLUM", **style), RIGHT, -2)


def gap_before_the_end(face, side):
    """Between the last two glyphs on the right (1) or the left (-1), from the card's middle."""
    inked = face.min(axis=(0, 2)) < 128
    gaps = np.flatnonzero(np.diff(inked))[1:-1].reshape(-1, 2).mean(axis=1)
    return (gaps[0 if side < 0 else -1] - face.shape[1] / 2) / 2


def texts(sensors, top):
    return [card.text for card in sensors.read(top.picture()).cards]


@pytest.fixture(scope="module")
def deck_sensors():
    with Sensors(PARTS) as sensors:
        yield sensors


@pytest.mark.parametrize("seed", sweep(0, slow=[1, 2, 3]))
@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize("kind", COVERS)
def test_what_a_cover_leaves_of_a_word_is_not_read(open_sensors, deck_sensors, kind, side, seed):
    top = table(seed)
    face = top.face("START")
    top.lay(face, SAMPLE)
    top.cover(kind, SAMPLE + np.array([gap_before_the_end(face, side), 0]), side)
    for sensors in (open_sensors, deck_sensors):
        cards = sensors.read(top.picture()).cards
        assert cards and all(card.doubt and not card.text for card in cards)


@pytest.mark.parametrize("seed", sweep(0, slow=[1, 2, 3, 4, 5]))
@pytest.mark.parametrize("kind", COVERS)
def test_a_cover_across_a_glyph_makes_no_word_and_no_new_picture(open_sensors, kind, seed):
    top = table(seed)
    top.lay(top.face("START"), SAMPLE)
    top.cover(kind, SAMPLE + np.array([top.rng.uniform(-25, 25), 0]), (-1) ** seed)
    picture = top.picture()
    for card in open_sensors.read(picture).cards:
        assert card.text is None
        assert card.doubt != PICTURE or picture_of(card, picture) is None


def test_a_glyph_that_runs_into_a_dark_cover_is_not_overlooked(open_sensors):
    top = table()
    face = top.face("OPPOSITE")
    top.lay(face[:, :250], SAMPLE)
    assert texts(open_sensors, top) == [None]


@pytest.mark.parametrize("cover", [(255, 255, 255), None])
def test_a_slip_that_lies_within_the_card_is_noticed(open_sensors, cover):
    top = table()
    face = top.face("START")
    face[30:-30, round(200 + 2 * gap_before_the_end(face, 1)) : -10] = cover or face[0, 0]
    top.lay(face, SAMPLE)
    with_neighbours(top)
    sample, *others = open_sensors.read(top.picture()).cards
    assert [card.text for card in (sample, *others)] == [None, "DOG", "PLUM"]
    assert cover or sample.doubt == OFF_CENTRE


@pytest.mark.parametrize("shift", [(-35, 0), (30, 20), (-20, -25)])
def test_print_that_is_off_centre_is_read(open_sensors, shift):
    top = table()
    top.lay(top.face("STAR", shift=shift), SAMPLE)
    assert texts(open_sensors, top) == ["STAR"]
    with_neighbours(top, shift=shift)
    assert texts(open_sensors, top) == ["STAR", "DOG", "PLUM"]


@pytest.mark.parametrize("size", [(150, 124), (130, 130), (270, 124), (150, 95)])
def test_a_card_of_another_size_is_read(open_sensors, size):
    top = table()
    top.lay(top.face("STAR", size), SAMPLE)
    with_neighbours(top)
    assert texts(open_sensors, top) == ["STAR", "DOG", "PLUM"]


def test_the_neighbours_show_that_an_edge_close_to_the_print_is_the_cards_own(open_sensors):
    top = table()
    top.lay(top.face("STAR", shift=(-42, 10)), SAMPLE)
    assert [card.doubt for card in open_sensors.read(top.picture()).cards] == [AT_EDGE]
    with_neighbours(top)
    assert texts(open_sensors, top) == ["STAR", "DOG", "PLUM"]


def test_a_shadow_that_begins_where_a_centred_word_ends_is_no_cover(open_sensors):
    top = table()
    top.lay(top.face("STAR"), SAMPLE)
    top.pixels[:, SAMPLE[0] + 58 :] *= 0.7
    assert texts(open_sensors, top) == ["STAR"]
