from itertools import pairwise, product
from math import dist

import numpy as np
import pytest

from sim import GESTURES, Card, Gesture, Simulation, SimulationError
from sim.arms import gestures
from sim.arms.arm import FINGERS, HAND
from sim.layout import CARD_TOP, PLACES

MATCH = Gesture("match", ("sample", "left"))
ARGUMENTS = {"match": MATCH.arguments, "select": ("left",), "press": ("R1",)}
ARGUMENTS["put"] = ("rel", "middle")
EVERY_KIND = [Gesture(name, ARGUMENTS.get(name, ())) for name in GESTURES]
GRADED = [Gesture("wave", (strength,)) for strength in ("weak", "middle", "strong")]
EVERY_KIND += GRADED
ROWS = [("left", "middle", "right"), ("left", "inner", "outer", "right")]


def name(gesture):
    return " ".join((gesture.name, *gesture.arguments))


@pytest.mark.parametrize("gesture", EVERY_KIND, ids=name)
def test_a_gesture_is_read_back_and_leaves_the_view_clear(shared, scene, gesture):
    shared.lay(scene)
    assert shared.perform(gesture) == gesture
    shared.lay({})
    picture = shared.picture()
    assert (picture == picture[0, 0]).all()


@pytest.mark.slow
@pytest.mark.parametrize("row", ROWS)
def test_any_two_places_can_be_matched(shared, row):
    places = ("rel", "sample", *row)
    for pair in product(places, repeat=2):
        shared.lay(dict.fromkeys(places, Card("A1")))
        assert shared.perform(Gesture("match", pair)) == Gesture("match", pair)


def test_the_card_reported_is_the_one_touched_not_the_one_meant(simulation):
    bodies = {place: body for body, place in simulation._deck.cards.items()}
    simulation._physics.move(bodies["left"], (*PLACES["right"], CARD_TOP / 2))
    simulation._physics.move(bodies["right"], (*PLACES["left"], CARD_TOP / 2))
    assert simulation.perform(MATCH) == Gesture("match", ("sample", "right"))


def test_each_strength_swings_far_wider_than_the_last(simulation):
    tips, swings = [], []
    simulation.watch(lambda _: tips.append(simulation._arms["left"].fingertip))
    for gesture in GRADED:
        tips.clear()
        simulation.perform(gesture)
        swings.append(np.ptp([x for x, _, z in tips if z > 1.07]))
    assert all(wider > 1.7 * swing for swing, wider in pairwise(swings))


def test_the_strength_reported_is_the_one_swung_not_the_one_meant(shared, monkeypatch):
    monkeypatch.setitem(gestures._SWINGS, "strong", 0.15)
    assert shared.perform(Gesture("wave", ("strong",))) == Gesture("wave", ("weak",))


def test_reaching_for_an_empty_place_is_no_response(shared):
    shared.lay({"sample": Card("A1")})
    assert shared.perform(MATCH) is None


@pytest.mark.slow
def test_arms_keep_their_distance_from_all_they_do_not_mean_to_touch(simulation):
    """Judged by the engine's distances, apart from the contacts that the read-back uses."""
    physics = simulation._physics
    near = set()

    def measure(_):
        for side, (other, body) in product(("left", "right"), physics._bodies.items()):
            if other != side:
                points = physics.call("getClosestPoints", physics._bodies[side], body, 0.001)
                near.update((point[3], other.split()[0]) for point in points)

    simulation.watch(measure)
    matches = [Gesture("match", pair) for pair in (("sample", "right"), ("left", "middle"))]
    for gesture in EVERY_KIND + matches:
        near.clear()
        simulation.perform(gesture)
        near.discard((-1, "table"))  # the bases stand on it
        allowed = {
            "match": set(product(FINGERS, ["card"])),
            "select": set(product(FINGERS, ["card"])),
            "put": set(product(FINGERS, ["card"])),
            "press": set(product(FINGERS, ["cap"])),
            "clap": set(product(HAND, ["left", "right"])),
        }.get(gesture.name, set())
        assert near <= allowed, gesture
        assert bool(near) == bool(allowed), gesture


@pytest.fixture(scope="module")
def obstructed():
    """A simulation for tests that add obstacles, and take them away again."""
    with Simulation(np.random.default_rng(1), buttons=["R1"]) as simulation:
        yield simulation


@pytest.mark.parametrize(
    ("gesture", "size", "position"),
    [
        (MATCH, (0.1, 0.1, 0.04), (*PLACES["left"], 0.03)),
        (Gesture("select", ("left",)), (0.1, 0.1, 0.04), (*PLACES["left"], 0.03)),
        (Gesture("press", ("R1",)), (0.1, 0.1, 0.02), (0, -0.295, 0.035)),
        (Gesture("clap"), (0.04, 0.5, 0.4), (0, 0, 0.7)),
        (Gesture("wave"), (0.5, 0.6, 0.02), (0.45, 0.1, 0.95)),
        (Gesture("point"), (0.04, 0.5, 0.5), (0.1, -0.2, 0.5)),
        (Gesture("raise"), (0.5, 0.6, 0.02), (-0.45, 0.1, 0.95)),
        (Gesture("put", ("rel", "middle")), (0.1, 0.1, 0.04), (*PLACES["rel"], 0.03)),
    ],
    ids=GESTURES,
)
def test_a_blocked_arm_gives_no_response_and_recovers(obstructed, scene, gesture, size, position):
    obstructed.lay(scene)
    rest = {side: arm.fingertip for side, arm in obstructed._arms.items()}
    obstructed._physics.add_box("obstacle", size, position, (1, 0, 0))
    assert obstructed.perform(gesture) is None
    assert max(dist(arm.fingertip, rest[side]) for side, arm in obstructed._arms.items()) < 0.01
    obstructed._physics.move("obstacle", (0, 0, -1))
    assert obstructed.perform(gesture) == gesture


def test_nothing_moves_unless_physics_is_stepped(shared, scene, monkeypatch):
    shared.lay(scene)
    monkeypatch.setattr(shared._physics, "step", lambda: None)
    assert [shared.perform(gesture) for gesture in EVERY_KIND] == [None] * len(EVERY_KIND)


@pytest.mark.slow
def test_hands_never_jump(simulation):
    path = []
    simulation.watch(lambda _: path.append([arm.fingertip for arm in simulation._arms.values()]))
    for gesture in EVERY_KIND:
        simulation.perform(gesture)
    assert 0 < max(np.linalg.norm(np.subtract(a, b), axis=1).max() for a, b in pairwise(path)) < 0.1


@pytest.mark.parametrize(
    ("gesture", "message"),
    [
        (Gesture("dance"), "no gesture 'dance'. Choose from match, select"),
        (Gesture("match", ("sample",)), "takes 2 places, but was given 1"),
        (Gesture("wave", ("wild",)), "no strength 'wild'. Choose from weak, middle, strong"),
        (Gesture("clap", ("left",)), "takes 0 places"),
        (Gesture("match", ("sample", "floor")), "no place 'floor'. Choose from rel, sample"),
    ],
)
def test_an_impossible_gesture_is_refused(shared, gesture, message):
    with pytest.raises(SimulationError, match=message):
        shared.perform(gesture)
