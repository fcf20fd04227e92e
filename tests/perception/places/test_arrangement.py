import cmath

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from perception.geometry import Quad
from perception.places.arrangement import arrange, find_strays
from perception.places.assigning import assign, claim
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
