"""The simulated table as a mirror of a real one, from made-up readings and synthetic pictures."""

import cmath
import io
import math
from itertools import combinations

import numpy as np
import pytest
from laid_cards import table
from PIL import Image

from perception import CardReading, Frame, Reading, Sensors
from perception.wiring import Layout
from scenarios.live.free_play import FREE_PLAY, touches
from scenarios.protocols import Response
from scenarios.session.scenes import sensed
from scenarios.worlds import mirror
from scenarios.worlds.body import embody
from sim import Card, grid

BLACK = np.zeros((720, 1280, 3), np.uint8)
METRES = 0.001  # to a pixel, for a card of the usual size


@pytest.fixture(scope="module")
def body():
    with embody(FREE_PLAY, seed=1) as opened:
        yield opened


def card(place, spot, degrees=0, size=(130, 80), text="A1", **more):
    """The spot is in pixels from the picture's middle, to the right and up."""
    turn = cmath.rect(1, math.radians(degrees))
    signs = (-1, 1), (1, 1), (1, -1), (-1, -1)
    corners = (spot + turn * complex(x * size[0], y * size[1]) / 2 for x, y in signs)
    return CardReading(place, text, tuple((640 + c.real, 360 - c.imag) for c in corners), **more)


def layout(*cards, pixels=BLACK, **more):
    return Layout(Reading(cards, **more), Frame(pixels, "made up", 0, still=True))


def lying(body):
    """Each card on the engine's table from left to right: its spot, its degrees and its face."""
    cards = []
    for name, prop in body.simulation.props().items():
        (x, y, z), (_, _, sine, cosine) = prop.pose
        if name.startswith("card") and z > 0:
            degrees = math.degrees(2 * math.atan2(sine, cosine))
            cards.append((complex(x, y), degrees, Image.open(io.BytesIO(prop.face))))
    return sorted(cards, key=lambda each: each[0].real)


def copy(body, seen):
    scene = sensed(seen.reading) if seen.reading.certain else ()
    body.copy(scene, seen)
    return scene


def test_cards_lie_and_are_turned_as_the_real_ones_and_the_arms_find_them(body):
    spots = {"left": -100 - 30j, "sample": 60 + 120j, "right": 170 - 60j}  # far off their places
    turns = {"left": 20, "sample": -12, "right": 0}
    copy(body, layout(*(card(place, spots[place], turns[place]) for place in spots)))
    for (spot, degrees, _), place in zip(lying(body), spots, strict=True):
        assert spot == pytest.approx(METRES * spots[place], abs=1e-4)
        assert degrees == pytest.approx(turns[place], abs=0.1)
    for place in ("left", "right"):
        response = Response("match", ("sample", place))
        assert body.perform(response) == response
    assert body.perform(Response("match", ("sample", "middle"))) is None


@pytest.mark.parametrize("seed", range(8))
def test_any_layout_keeps_its_shape_and_can_be_touched(body, seed):
    rng = np.random.default_rng(seed)
    zoom, shift = rng.uniform(0.4, 1.3), complex(*rng.uniform(-200, 200, 2))
    wide, deep = rng.uniform(0.9, 2.2), rng.uniform(0.9, 1.7)
    spots = {"rel": 110j, "sample": 0j, "left": -170 - 110j, "middle": -110j, "right": 170 - 110j}
    spots = {
        place: zoom * complex(wide * spot.real + rng.normal(0, 8), deep * spot.imag) + shift
        for place, spot in spots.items()
    }
    size = 130 * zoom, 80 * zoom
    seen = layout(*(card(place, spots[place], rng.uniform(-12, 12), size) for place in spots))
    scene, fumbles = copy(body, seen), body.fumbles
    real = sorted(spots.values(), key=lambda spot: spot.real)
    pairs = combinations(zip(real, (spot for spot, *_ in lying(body)), strict=True), 2)
    first, *scales = ((b - d) / (a - c) for (a, b), (c, d) in pairs)
    assert scales == pytest.approx([abs(first)] * 9, rel=1e-3)
    response = touches(scene)[seed % 3]
    assert (body.perform(response), body.fumbles) == (response, fumbles)


@pytest.mark.parametrize(("flipped", "quarters"), [(True, 0), (False, 1), (False, 2), (True, 3)])
def test_a_picture_that_was_put_right_is_mirrored_upright(flipped, quarters):
    upright = table("sample: SAME | left: B1 | right: B2")
    turned = np.rot90(upright, quarters)
    turned = np.ascontiguousarray(turned[:, ::-1] if flipped else turned)
    with Sensors() as sensors:
        usual, odd = (
            Layout(sensors.read(pixels), Frame(pixels, "", 0, True)) for pixels in (upright, turned)
        )
    assert (odd.reading.mirrored, odd.reading.rotation) == (flipped, 90 * quarters)
    for place, lie in mirror.lies(odd).items():
        assert lie.spot == pytest.approx(mirror.lies(usual)[place].spot, abs=0.004)
        assert lie.turn == pytest.approx(0, abs=0.03)


def test_a_mat_is_mirrored_as_its_reader_sees_it_wherever_the_camera_stands():
    from_behind = card("left", 200 + 100j, 180), card("right", -200 + 100j, 185)
    lies = mirror.lies(layout(*from_behind, on_mat=True))
    assert lies["left"].spot == pytest.approx((-0.2, -0.1))
    assert math.degrees(lies["right"].turn) == pytest.approx(5)


@pytest.mark.parametrize("size", [(130, 80), (80, 130), (100, 100)])
@pytest.mark.parametrize(
    "shown", [{"text": None, "picture": "my cat"}, {"text": None}, {"text": "猫"}]
)
def test_what_cannot_be_printed_shows_its_own_pixels_the_right_way_up(body, size, shown):
    pixels = BLACK.copy()
    pixels[:360], pixels[360:] = (0, 0, 255), (255, 0, 0)  # red is the further half
    copy(body, layout(card("sample", 0j, size=size, **shown), pixels=pixels))
    [(_, degrees, face)] = lying(body)
    from_above = face.rotate(degrees, expand=True)
    x, y = from_above.width // 2, from_above.height // 2
    red, _, blue = np.subtract(from_above.getpixel((x, y - 40)), from_above.getpixel((x, y + 40)))
    assert red > 200 > -200 > blue


def test_words_and_colours_are_printed():
    seen = layout(card("left", -200, color="red"), card("right", 200, text=None, color="blue"))
    assert mirror.faces(seen, FREE_PLAY) == {"left": Card("A1", "red"), "right": Card(None, "blue")}


def test_cards_that_make_no_trial_are_mirrored_too_and_are_not_reached_for(body):
    spots = [complex(x, y) for x in (-250, -80, 90, 260) for y in (-120, 0, 120)]
    copy(body, layout(*(card(None, spot) for spot in spots)))
    assert len(lying(body)) == 12
    assert body.perform(Response("select", ("left",))) is None
    copy(body, layout())
    assert lying(body) == []


def test_a_far_stray_is_left_out_sooner_than_the_trial_is_bent(body):
    row = card("left", -400), card("right", -260)
    copy(body, layout(card(None, 600, stray=True), *row))
    (left, *_), (right, *_) = lying(body)
    assert right - left == pytest.approx(140 * METRES)


def test_a_trial_that_no_scale_fits_goes_to_the_usual_places(body):
    cards = card("sample", 300j), card("left", -10), card("right", 10, text=None, picture="x")
    scene = copy(body, layout(*cards))
    assert lying(body)[0][0] == pytest.approx(complex(*grid(3, -1.5)), abs=0.006)
    assert body.perform(touches(scene)[1]) == touches(scene)[1]


def test_a_picture_of_no_protocol_can_be_touched(body):
    copy(body, layout(card("left", -150, text=None, picture="my cat"), card("right", 150)))
    assert body.perform(Response("select", ("left",))) == Response("select", ("left",))
