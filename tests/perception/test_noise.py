"""The sensors behind a cheap webcam, and on an untidy table. They may abstain, but not misread."""

import cv2
import numpy as np
import pytest
from sweeps import sweep

from perception import Sensors
from perception.faces.noise import QUIET, calmed, measure_noise
from perception.faces.pictures.face import Face
from perception.finding.outlines import search_outlines
from sim import Card, Simulation
from sim.cards import draw_face
from sim.table.webcam import Webcam

PLACES = "rel", "sample", "left", "middle", "right"
FIGURES = [
    Face(np.asarray(draw_face(Card(picture=n), 390))[..., ::-1], (str(n),)) for n in range(4)
]


@pytest.fixture(scope="module")
def table():
    with Simulation(np.random.default_rng(1), scatter=0.04) as simulation:
        yield simulation


@pytest.fixture
def quick_only(monkeypatch):
    """Fails a test whose frame needs the thorough search, which costs twenty quick ones."""
    monkeypatch.setattr(
        "perception.recognising.survey.find_lines", lambda _: pytest.fail("it was needed")
    )


def through(level, picture, seed):
    return Webcam(level, picture.shape[1::-1], np.random.default_rng(seed)).capture(picture)


def shot(scene, at=None, seed=1):
    with Simulation(np.random.default_rng(seed)) as simulation:
        simulation.lay(scene, at)
        return simulation.picture()


def captions(reading):
    return {card.location: card.caption for card in reading.cards}


@pytest.mark.parametrize("deviation", [0, 5, 20])
def test_noise_is_measured_beside_edges_and_then_calmed(deviation):
    squares = np.kron(np.indices((6, 8)).sum(axis=0) % 2 * 80 + 90, np.ones((80, 80)))[..., None]
    grain = np.random.default_rng(1).normal(0, deviation, (480, 640, 3))
    frame = (squares + grain).round().astype(np.uint8)
    noise = measure_noise(frame)
    assert noise == pytest.approx(deviation, rel=0.15)
    assert calmed(frame, noise)[15:65, 15:65].std() < 1.2 * QUIET
    assert (calmed(frame, noise) is frame) == (deviation == 0)


@pytest.mark.usefixtures("quick_only")
def test_scattered_cards_of_each_kind_are_read_at_a_glance_through_noise(table):
    cards = [Card("OPPOSITE"), Card("B2"), Card(color="orange"), Card(picture=2), Card("THERE")]
    due = dict(zip(PLACES, ["OPPOSITE", "B2", "orange", "2", "THERE"], strict=True))
    pixels = {place: table.pixel(place) for place in PLACES}
    with Sensors(
        ["OPPOSITE", "B1", "B2", "HERE", "THERE"], places=pixels, faces=FIGURES
    ) as sensors:
        for seed in range(8):
            table.lay(dict(zip(PLACES, cards, strict=True)))
            assert captions(sensors.read(through(0.5, table.picture(), seed))) == due


@pytest.mark.usefixtures("quick_only")
def test_the_table_between_two_close_cards_is_no_print():
    picture = shot(
        {"rel": Card("SAME"), "sample": Card("A1")}, {"rel": (0.09, 0.087), "sample": (0, 0)}
    )
    with Sensors(["SAME", "A1"]) as sensors:
        assert [card.text for card in sensors.read(picture).cards] == ["SAME", "A1"]


@pytest.mark.parametrize("level", [0, 1])
def test_no_picture_is_looked_for_on_the_bare_table(monkeypatch, level):
    scene = {"rel": Card(picture=0), "sample": Card(picture=1)}
    picture = through(level, shot(scene, {"rel": (0.08, 0.14), "sample": (0, 0)}), 1)
    monkeypatch.setattr(
        "perception.faces.pictures.figure.Figure.of", lambda *_: pytest.fail("it was")
    )
    with Sensors(faces=FIGURES) as sensors:
        assert {card.picture for card in sensors.read(picture).cards} == {"0", "1"}


@pytest.mark.usefixtures("quick_only")
def test_a_word_that_fills_its_card_is_not_taken_to_be_covered():
    picture = shot(dict.fromkeys(PLACES, Card("THERE")))
    with Sensors(["THERE", "THEREBY"]) as sensors:
        assert captions(sensors.read(picture)) == dict.fromkeys(PLACES, "THERE")


@pytest.mark.parametrize("hidden", [31, 33, 36, 54])
def test_a_cover_that_leaves_the_rest_of_a_word_centred_is_noticed(hidden):
    picture = shot({"sample": Card("START")})
    edge = np.flatnonzero(picture[..., 1].max(axis=0) > 200)[0]
    picture[:, : edge + hidden] = picture[0, 0]
    with Sensors(["START", "TART", "CART", "ART"]) as sensors:
        assert [card.text for card in sensors.read(picture).cards] == [None]


@pytest.mark.parametrize(
    "dim", sweep(Card(color="blue"), slow=[Card("B2"), Card(), Card(picture=1)])
)
def test_a_card_whose_edges_are_lost_in_blur_and_shade_is_not_left_out(open_sensors, dim):
    picture = shot({"rel": Card("SAME"), "sample": Card("A1"), "right": dim})
    shaded = np.s_[280:, 520:]
    picture[shaded] = 0.14 * cv2.GaussianBlur(picture[shaded], (0, 0), 6)
    reading = open_sensors.read(picture)
    assert [card.caption for card in reading.cards][:2] == ["SAME", "A1"]
    assert (len(reading.cards), reading.certain) == (3, False)


def test_a_glare_on_a_dark_table_is_no_card(open_sensors):
    picture = shot({"sample": Card("A1"), "left": Card("B1"), "right": Card("B2")})
    y, x = np.indices(picture.shape[:2])
    glare = 120 * np.exp(-(((x - 384) / 90) ** 2) - ((y - 90) / 35) ** 2)
    reading = open_sensors.read(cv2.add(picture, cv2.merge([glare.astype(np.uint8)] * 3)))
    assert captions(reading) == {"sample": "A1", "left": "B1", "right": "B2"}


def test_noise_does_not_join_patches_of_the_table_to_a_card():
    picture = through(1, shot({place: Card("A1") for place in PLACES}), 1)
    noise = measure_noise(picture)
    calm = calmed(picture, noise)
    searches = search_outlines(calm, cv2.cvtColor(calm, cv2.COLOR_BGR2GRAY), noise)
    largest = max(outline.area for outlines in searches for outline in outlines)
    assert largest == pytest.approx(156 * 96, rel=0.1)


@pytest.mark.parametrize("seed", sweep(1, slow=[2]))
def test_a_blurred_label_is_not_taken_for_one_that_differs_in_a_glyph(seed):
    picture = shot(dict.fromkeys(PLACES, Card("OPPOSITF")), seed=seed)
    with Sensors(["OPPOSITE", "OPPOSITF"]) as sensors:
        assert set(captions(sensors.read(picture)).values()) == {"OPPOSITF"}
        blurred = sensors.read(cv2.GaussianBlur(picture, (0, 0), 2.4))
    assert len(blurred.cards) == len(PLACES)
    assert {card.text for card in blurred.cards} <= {"OPPOSITF", None}
