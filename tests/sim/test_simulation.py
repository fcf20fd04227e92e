import subprocess
import sys

import numpy as np
import pytest

from sim import Card, Gesture, Simulation, SimulationError

MATCH = Gesture("match", ("sample", "right"))


def trial(simulation, scene):
    simulation.lay(scene)
    picture = simulation.picture().tobytes()
    response = simulation.perform(MATCH)
    return picture, response, [arm.joints.tolist() for arm in simulation._arms.values()]


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)


def test_one_seed_gives_one_run_whoever_watches_and_whatever_runs_beside_it(scene):
    with Simulation(np.random.default_rng(5)) as alone:
        expected = [trial(alone, scene) for _ in range(3)]
    assert len({picture for picture, _, _ in expected}) == 3

    with (
        Simulation(np.random.default_rng(6)) as neighbour,
        Simulation(np.random.default_rng(5)) as watched,
    ):
        watched.watch(lambda seconds: round(seconds * 60) % 90 or watched.spectate((80, 60)))
        for outcome in expected:
            assert trial(neighbour, scene)[0] != outcome[0]
            assert trial(watched, scene) == outcome


def test_an_observer_sees_every_tick_of_the_motion(simulation):
    times, frames = [], []
    simulation.watch(times.append)
    simulation.watch(lambda _: len(times) % 60 or frames.append(simulation.spectate((80, 60))))
    simulation.perform(Gesture("clap"))
    assert times == pytest.approx(np.arange(1, len(times) + 1) / 60)
    assert frames[0].shape == (60, 80, 3)
    assert (frames[0] != frames[1]).any()


@pytest.mark.slow
def test_faces_held_stay_bounded_and_the_right_ones_show(simulation, scene, monkeypatch):
    with Simulation(np.random.default_rng(1)) as unbounded:
        unbounded.lay(scene)
        monkeypatch.setattr("sim.simulation._MOST_FACES", 6)
        for number in range(8):
            cards = {"sample": Card("X1"), "right": Card(f"N{number}")}
            simulation.lay(cards)
            assert simulation._deck.faces <= 6
            with monkeypatch.context() as patch:
                patch.setattr("sim.simulation._MOST_FACES", 100)
                unbounded.lay(cards)
            assert (simulation.picture() == unbounded.picture()).all()
    assert simulation.perform(MATCH) == MATCH


@pytest.mark.parametrize(
    ("cards", "message"),
    [
        ({"floor": Card("A1")}, "no place 'floor'"),
        ({"middle": Card("A1"), "inner": Card("B1")}, "'middle' and 'inner' would overlap"),
        ({"left": Card("猫")}, "cannot be printed"),
    ],
)
def test_a_bad_scene_is_refused_and_the_last_one_stays(shared, scene, cards, message):
    shared.lay(scene)
    with pytest.raises(SimulationError, match=message):
        shared.lay(cards)
    assert shared.perform(MATCH) == MATCH


def test_a_closed_simulation_cannot_reach_its_successor(simulation):
    simulation.close()
    with Simulation(np.random.default_rng(0)) as successor:
        simulation.close()
        with pytest.raises(SimulationError, match="closed"):
            simulation.picture()
        assert successor.perform(Gesture("wave")) == Gesture("wave")


def test_pybullet_loads_late_and_prints_nothing():
    result = python("""
import sys, numpy, sim
print("pybullet" in sys.modules)
with sim.Simulation(numpy.random.default_rng(0)) as simulation:
    simulation.lay({"sample": sim.Card("A1")})
    simulation.picture()
    print(simulation.perform(sim.Gesture("clap")).name)
""")
    assert (result.stdout, result.stderr) == ("False\nclap\n", "")


def test_a_missing_pybullet_is_explained():
    result = python("""
import sys, numpy, sim
sys.modules["pybullet"] = None
try:
    sim.Simulation(numpy.random.default_rng(0))
except sim.SimulationError as error:
    print(error)
""")
    assert "pip install pybullet" in result.stdout
