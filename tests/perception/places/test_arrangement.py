import cmath
from collections import Counter

import numpy as np
import pytest
from casual import SHAPES, TRIALS, casual
from hypothesis import given, settings
from hypothesis import strategies as st

from perception import CardReading, Reading
from perception.geometry import Quad
from perception.places.arrangement import arrange, find_strays
from perception.places.assigning import assign, claim
from perception.places.centred import place_around_centre
from perception.places.standard import ROWS as STANDARD_ROWS
from perception.places.standard import STANDARD

CORNERS = [-0.5 - 0.33j, 0.5 - 0.33j, 0.5 + 0.33j, -0.5 + 0.33j]
COLUMNS = [{}, {"sample": 0j}, {"rel": -1j, "sample": 0j}]
ROWS = [
    {},
    {"left": -1.2 + 1j, "right": 1.2 + 1j},
    {"left": -1.3 + 1j, "middle": 1j, "right": 1.3 + 1j},
    {"left": -1.8 + 1j, "inner": -0.6 + 1j, "outer": 0.6 + 1j, "right": 1.8 + 1j},
]


def card(centre, view=100):
    points = [(centre + corner) * view for corner in CORNERS]
    return Quad.through([(point.real, point.imag) for point in points])


@settings(derandomize=True, database=None, deadline=None)
@given(
    st.sampled_from(COLUMNS),
    st.sampled_from(ROWS),
    st.floats(-0.6, 0.6),
    st.floats(20, 900),
    st.randoms(use_true_random=True),
)
def test_places_hold_under_roll_scale_and_untidiness(column, row, roll, scale, random):
    places = {
        card(spot + cmath.rect(0.1, random.uniform(0, 7)), cmath.rect(scale, roll)): place
        for place, spot in (column | row).items()
    }
    shuffled = random.sample(list(places), len(places))
    assert list(arrange(shuffled).items()) == list(places.items())


@pytest.mark.parametrize(
    "spots",
    [
        pytest.param([0, -1.2 + 1j], id="a comparison is missing"),
        pytest.param([0, -1.3 + 1j, 1j], id="the last of three is missing"),
        pytest.param([0, -1.8 + 1j, -0.6 + 1j, 1.8 + 1j], id="one of four is missing"),
        pytest.param([0, 1j, 2j], id="a column of three"),
        pytest.param([0, 1.2, 2.4, 3.6, 4.8], id="a row of five"),
        pytest.param([0, 1.2, 1j, 1.2 + 1j], id="a square"),
        pytest.param([-1.2, 1.2, 1j], id="seen from the far side"),
    ],
)
def test_other_arrangements_have_an_order_but_no_places(spots):
    cards = [card(spot) for spot in spots]
    assert list(arrange(cards[::-1]).items()) == [(quad, None) for quad in cards]


def test_a_map_names_only_the_cards_that_clearly_lie_on_a_place():
    places = {"a": (0, 0), "b": (300, 0), "c": (330, 0), "d": (0, 200), "e": (600, 0)}
    on, between, astray, twins = card(0.05), card(3.15), card(1j), [card(2j), card(0.1 + 2j)]
    found = assign([astray, *twins, between, on], places)
    assert list(found.items()) == [(on, "a"), *((c, None) for c in (between, astray, *twins))]


@settings(derandomize=True, database=None, deadline=None)
@given(st.sampled_from(COLUMNS[1:]), st.sampled_from(ROWS[1:]), st.data())
def test_a_layout_that_lacks_a_card_has_no_strays(column, row, data):
    gone = data.draw(st.sampled_from(sorted(column | row)))
    cards = [card(spot) for place, spot in (column | row).items() if place != gone]
    assert find_strays(cards, middle=(0, 0)) == []


@settings(derandomize=True, database=None, deadline=None)
@given(st.sampled_from(list(STANDARD_ROWS.values())), st.data())
def test_scattered_cards_get_their_own_places_from_the_standard_map(row, data):
    places = {name: (15.2 * column, 11.5 * row) for name, (row, column) in STANDARD.items()}
    taken = ["rel", "sample", *row]
    offsets = [data.draw(st.complex_numbers(max_magnitude=5)) for _ in taken]
    spots = [complex(*places[name]) + offset for name, offset in zip(taken, offsets, strict=True)]
    assert claim([(spot.real, spot.imag) for spot in spots], [5.6] * len(taken), places) == taken


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("askew", [30, 180])
def test_casual_trials_are_placed_rightly_or_not_at_all(shape, askew):
    rng, outcomes = np.random.default_rng(0), Counter()
    for places in TRIALS * 15:
        meant = casual(places, rng, shape, scatter=0.15, askew=askew)
        strays = find_strays(list(meant), middle=(0, -80))
        found = arrange([quad for quad in meant if quad not in strays])
        outcomes["right" if found == meant else "wrong" if any(found.values()) else "none"] += 1
    assert outcomes["wrong"] == 0 and outcomes["right"] > 0.9 * outcomes.total()


def turned(centre, degrees):
    turn = cmath.rect(1, np.radians(degrees))
    return card(centre / turn, 100 * turn)


def test_one_odd_card_does_not_roll_the_table():
    cards = [turned(0, 0), turned(1.4 + 0.45j, -44)]
    assert list(arrange(cards).values()) == ["left", "right"]


def test_a_rough_triangle_is_a_trial():
    cards = [turned(0.3, 25), turned(-0.9 + 0.8j, -20), turned(0.8 + 1.7j, -5)]
    assert list(arrange(cards).values()) == ["sample", "left", "right"]


def test_a_card_between_the_row_and_the_samples_place_has_neither():
    assert not any(arrange([card(-1.3), card(-0.42j), card(1.3)]).values())


def test_the_end_of_an_untidy_row_is_no_stray():
    cards = [card(spot) for spot in (-1.3j, -1.7 - 0.6j, 0.3j, 1.7 - 0.3j)]
    assert find_strays(cards, middle=(0, 0)) == []


def test_a_card_that_lies_across_the_others_keeps_its_place_on_a_map():
    places = {"a": (2, -1), "b": (2, 0), "c": (2, 1), "d": (2, 2), "e": (2, 3)}
    quads = [turned(4 + 3j + 1.17 * column, turn) for column, turn in ((-1, 0), (0, 0), (2, 90))]
    reading = Reading(tuple(CardReading(None, "A1", quad.points) for quad in quads))
    placed = place_around_centre(reading, np.zeros((600, 800, 3)), places)
    assert [each.location for each in placed.cards] == ["a", "b", "d"]
