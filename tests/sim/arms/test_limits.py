"""The arms against the Panda's data sheet, judged by what the engine reports."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sim import Card, Gesture, Simulation
from sim.arms import motion
from sim.arms.arm import TOP_ACCELERATIONS, TOP_SPEEDS
from sim.arms.gestures import Move
from sim.arms.kinematics import held_at

SPEEDS = [2.175] * 4 + [2.61] * 3
ACCELERATIONS = [15, 7.5, 10, 12.5, 15, 20, 20]
LOWEST = [-2.8973, -1.7628, -2.8973, -3.0718, -2.8973, -0.0175, -2.8973]
HIGHEST = [2.8973, 1.7628, 2.8973, -0.0698, 2.8973, 3.7525, 2.8973]

TOUCHING = ["match left right", "select rel", "press R1", "clap", "put sample left", "put rel left"]
SIGNS = ["wave", "wave weak", "wave strong", "point", "raise", "hurry"]
HURRY = [Move({"left": held_at((x, 0, 0.6), "left")}, seconds=0.1) for x in (-0.7, -0.05, -0.7)]


def trace(scene, gestures, places=None):
    """The joint angles at each tick, and each gesture's hardest touch and deepest card."""
    angles, forces, depths = [], {}, {}
    with Simulation(np.random.default_rng(1), places, ["R1"], {"hurry": HURRY}) as table:
        physics, step = table._physics, table._physics.step

        def step_and_sound():
            step()
            bodies = (physics._bodies[card] for card in table._deck.cards)
            points = (point for body in bodies for point in physics.call("getContactPoints", body))
            depths[words] = max([depths.get(words, 0), *(-point[8] for point in points)])

        def note(_):
            angles.append([table.angles("left"), table.angles("right")])
            forces[words] = max(forces.get(words, 0), table.force)

        physics.step = step_and_sound
        table.watch(note)
        table.lay(scene)
        for words in gestures:
            name, *arguments = words.split()
            gesture = Gesture(name, tuple(arguments))
            assert table.perform(gesture) == gesture
    return np.array(angles), forces, depths


def test_every_gesture_keeps_to_the_limits_and_touches_gently(scene):
    angles, forces, depths = trace(scene, TOUCHING + SIGNS)
    assert ((angles > LOWEST) & (angles < HIGHEST)).all()
    assert 0.8 < (np.abs(np.diff(angles, axis=0)) * 60 / SPEEDS).max() < 1
    assert 0.8 < (np.abs(np.diff(angles, 2, axis=0)) * 60**2 / ACCELERATIONS).max() < 1
    assert all(1 < forces[words] < 20 for words in TOUCHING)
    assert all(forces[words] == 0 for words in SIGNS)
    assert 0.0003 < max(depths.values()) < 0.001


def test_an_upright_arm_keeps_to_its_accelerations():
    places = {"near": (0.2, 0.12), "inner": (-0.1, 0.135)}
    scene = dict.fromkeys(["near", "inner", "outer"], Card("A1"))
    angles, _, _ = trace(scene, ["select near", "match inner outer", "match inner near"], places)
    assert (np.abs(np.diff(angles, 2, axis=0)) * 60**2 / ACCELERATIONS).max() < 0.95


@pytest.mark.slow
def test_the_forces_are_those_of_much_finer_steps(scene, monkeypatch):
    _, forces, _ = trace(scene, TOUCHING)
    monkeypatch.setattr(motion, "FINE_STEPS", 40)
    monkeypatch.setattr(motion, "_LANDING", 10_000)
    _, finer_forces, depths = trace(scene, TOUCHING)
    assert forces == pytest.approx(finer_forces, rel=0.2)
    assert max(depths.values()) < 0.001


@settings(derandomize=True, database=None, deadline=None)
@given(st.lists(st.floats(-5, 5), min_size=9, max_size=9), st.floats(0, 10))
def test_a_plan_arrives_no_sooner_than_asked_and_within_the_limits(distances, seconds):
    shares = motion.progress(np.array(distances), seconds)
    rate = 60 * motion.FINE_STEPS
    path = np.outer([0, *shares, 1], distances)
    assert (shares[0], shares[-1]) == (0, 1)
    assert (len(shares) - 1) % motion.FINE_STEPS == 0
    assert (len(shares) - 1) / rate >= seconds - 1e-9
    assert (np.abs(np.diff(path, axis=0)) * rate <= TOP_SPEEDS).all()
    assert (np.abs(np.diff(path, 2, axis=0)) * rate**2 <= TOP_ACCELERATIONS).all()


def test_a_miss_does_not_press_on_the_table(shared):
    forces = []
    shared.lay({"left": Card("A1")})
    shared.watch(observer := lambda _: forces.append(shared.force))
    assert shared.perform(Gesture("select", ("right",))) is None
    shared._observers.remove(observer)
    assert forces and not any(forces)
