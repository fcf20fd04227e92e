"""Cards as bodies: how they are laid, seen, touched and carried."""

from itertools import combinations
from math import dist

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sim import Card, Gesture, Simulation, SimulationError, grid
from sim.cards import CARD_HEIGHT, CARD_WIDTH
from sim.layout import CARD_TOP, PLACES
from sim.table.laying import strew

A1, B1, C1 = Card("A1"), Card("B1"), Card("C1")
CORNERS = np.array([-1 + 1j, 1 + 1j, 1 - 1j, -1 - 1j])


def corners(lie):
    offsets = CORNERS.real * CARD_WIDTH / 2 + 1j * CORNERS.imag * CARD_HEIGHT / 2
    return complex(*lie.spot) + offsets * np.exp(1j * lie.turn)


def outline(table, body):
    return [table._camera.project((z.real, z.imag)) for z in corners(table._deck.lie(body))]


def are_apart(one, other):
    """By the theorem of the separating axis, and not by the boxes that the laying uses."""
    for turn in (one.turn, other.turn):
        ones, others = (corners(lie) * np.exp(-1j * turn) for lie in (one, other))
        for a, b in ((ones.real, others.real), (ones.imag, others.imag)):
            if a.max() < b.min() or b.max() < a.min():
                return True
    return False


@settings(derandomize=True, database=None, deadline=None, max_examples=40)
@given(st.integers(0, 10**6), st.sampled_from([0.01, 0.04, 0.05]))
def test_a_full_table_is_scattered_with_no_card_on_another(seed, scatter):
    spots = {(row, column): grid(row, column - 1.5) for row in (1, 2, 3) for column in range(4)}
    lies = strew(spots, (), scatter, np.random.default_rng(seed))
    assert scatter / 2 < max(dist(lies[place].spot, spots[place]) for place in spots) <= scatter
    assert all(are_apart(*pair) for pair in combinations(lies.values(), 2))


def test_a_card_falls_and_slides_to_a_stop(simulation):
    simulation.lay({"sample": A1})
    physics, (body,) = simulation._physics, simulation._deck.cards
    physics.wake(body)
    physics.move(body, (0, 0, 0.01))
    physics.call("resetBaseVelocity", physics._bodies[body], (0.7, 0, 0))
    for _ in range(60):
        physics.step()
    (x, _, z), _ = simulation.props()[body].pose
    assert 0.04 < x < 0.12
    assert z == pytest.approx(CARD_TOP / 2, abs=0.0002)


def test_a_hand_goes_where_the_card_was_seen_and_not_to_its_place(shared):
    select = Gesture("select", ("left",))
    x, y = PLACES["left"]
    shared.lay({"left": A1}, at={"left": (x + 0.09, y + 0.02)})
    (body,) = shared._deck.cards
    assert shared.perform(select) is None
    assert shared.perform(select, {"left": outline(shared, body)}) == select


def test_cards_that_are_put_on_a_place_form_a_straight_pile():
    with Simulation(np.random.default_rng(3), scatter=0.05) as table:
        for card in (A1, B1, C1):
            table.deal({"sample": card})
            body = next(body for body, place in table._deck.cards.items() if place == "sample")
            put = Gesture("put", ("sample", "right"))
            assert table.perform(put, {"sample": outline(table, body)}) == put
        assert table.piles() == {"right": [A1, B1, C1]}
        for height, lie in enumerate(map(table._deck.lie, table._deck.cards), 1):
            assert lie.spot == pytest.approx(PLACES["right"], abs=0.002)
            assert (lie.turn, lie.top / CARD_TOP) == pytest.approx((0, height), abs=0.05)
        table.perform(Gesture("put", ("right", "left")))
        assert table.piles() == {"right": [A1, B1], "left": [C1]}


@pytest.mark.slow
def test_the_highest_pile_neither_sinks_nor_creeps(simulation):
    simulation.lay({})
    for _ in range(24):
        simulation.deal({"sample": A1})
        simulation.perform(Gesture("put", ("sample", "left")))
    assert simulation.perform(Gesture("select", ("left",))) == Gesture("select", ("left",))
    lies = list(map(simulation._deck.lie, simulation._deck.cards))
    assert max(lie.top for lie in lies) == pytest.approx(24 * CARD_TOP, abs=0.001)
    assert max(dist(lie.spot, PLACES["left"]) for lie in lies) < 0.008


def test_no_card_is_pressed_onto_the_edge_of_another(shared):
    shared.lay({"sample": A1, "inner": B1})
    with pytest.raises(SimulationError, match="would overlap"):
        shared.perform(Gesture("put", ("sample", "middle")))


def test_suction_lifts_nothing_that_it_has_not_touched(shared):
    shared.lay({"sample": A1}, at={"sample": (0.09, 0)})
    assert shared.perform(Gesture("put", ("sample", "left"))) is None
    assert shared.piles() == {"sample": [A1]}


def test_a_card_that_is_too_heavy_for_the_suction_is_not_put(simulation):
    simulation.lay({"sample": A1})
    physics, (body,) = simulation._physics, simulation._deck.cards
    physics.call("changeDynamics", physics._bodies[body], -1, mass=5)
    put = Gesture("put", ("sample", "left"))
    assert simulation.perform(put) != put
    assert "left" not in simulation.piles()


def test_the_camera_shows_the_whole_of_the_furthest_card():
    with Simulation(np.random.default_rng(1), scatter=0.05) as table:
        x, y = PLACES["left"]
        table.lay({"left": A1}, at={"left": (x - 0.05, y - 0.05)})
        rows, columns = np.nonzero(table.picture()[..., 1] > 200)
        assert columns.min() > 10 and rows.max() < table.picture().shape[0] - 10


def test_cards_that_are_laid_on_each_other_and_a_wild_scatter_are_refused(shared):
    with pytest.raises(SimulationError, match="would overlap"):
        shared.lay({"rel": A1, "sample": B1}, at={"rel": (0, 0.06), "sample": (0, 0.02)})
    for options in ({"scatter": 4}, {"noise": -1}, {"noise": float("nan")}):
        with pytest.raises(SimulationError, match="Keep the scatter between"):
            Simulation(np.random.default_rng(1), **options)
