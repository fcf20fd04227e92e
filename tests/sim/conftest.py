import numpy as np
import pytest

from sim import Card, Simulation


@pytest.fixture
def scene():
    return {"rel": Card("SAME"), "sample": Card("X1"), "left": Card("A1"), "right": Card("B5")}


@pytest.fixture
def simulation(scene):
    """A simulation of the test's own, with four cards laid."""
    with Simulation(np.random.default_rng(1), buttons=["R1"]) as simulation:
        simulation.lay(scene)
        yield simulation


@pytest.fixture(scope="session")
def long_lived():
    rng = np.random.default_rng(2)
    with Simulation(rng, buttons=["R1"]) as simulation:
        yield simulation, rng, rng.bit_generator.state


@pytest.fixture
def shared(long_lived):
    """A simulation for tests that only lay cards, look and gesture."""
    simulation, rng, first_state = long_lived
    rng.bit_generator.state = first_state  # or how the cards lie would depend on earlier tests
    return simulation
