"""The picture sensor, on generated photographs of cards that it was shown once."""

import cv2
import numpy as np
import pytest
from pictures import Photographer

from perception import Sensors
from perception.faces.pictures.face import Face

SPOTS = {"sample": (0, -0.05), "left": (-1.5, 1.05), "middle": (0, 1.05), "right": (1.5, 1.05)}
TABLE = (70, 110, 40)


def on_a_card(picture):
    card = np.full((240, 390, 3), 255, np.uint8)
    card[35:205, 110:280] = picture
    return card


def scribble(seed, thickness=8):
    picture = np.full((170, 170, 3), 255, np.uint8)
    points = np.random.default_rng(seed).integers(8, 162, (7, 2), np.int32)
    return cv2.polylines(picture, [points], False, (0, 0, 0), thickness, cv2.LINE_AA)


def painting(seed):
    """Soft colours from edge to edge, as in a photo."""
    patches = np.random.default_rng(seed).integers(0, 256, (5, 5, 3), np.uint8)
    return cv2.resize(patches, (170, 170), interpolation=cv2.INTER_CUBIC)


PICTURES = {
    "bold": scribble(1),
    "mirrored": scribble(1)[:, ::-1],
    "headstand": scribble(1)[::-1, ::-1],
    "turned": np.rot90(scribble(1)),
    "thin": scribble(2, thickness=2),
    "pale": 255 - (255 - scribble(3, thickness=14)) // 3,
    "dawn": painting(1),
    "dusk": painting(2),
}


@pytest.fixture(scope="module")
def sensors():
    faces = [Face(on_a_card(picture), (name,)) for name, picture in PICTURES.items()]
    with Sensors(["A1", "B1"], faces=faces) as opened:
        yield opened


def photograph(pictures, seed=1, hardship=0.7):
    cards = list(zip(map(on_a_card, pictures), SPOTS.values(), strict=True))
    photographer = Photographer(np.random.default_rng(seed), hardship=hardship)
    return photographer.shoot(cards, size=(1280, 720), table=TABLE)


def seen(reading):
    return [(card.location, card.caption) for card in reading.cards]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("names", [list(PICTURES)[:4], list(PICTURES)[4:]])
def test_pictures_are_told_apart_under_slant_shadow_and_blur(sensors, names, seed):
    reading = sensors.read(photograph([PICTURES[name] for name in names], seed))
    assert seen(reading) == list(zip(SPOTS, names, strict=True))
    assert reading.events[0] == f"<(sample * {names[0]}) --> (loc * picture)>. :|:"


def test_any_other_picture_is_a_card_that_is_not_read(sensors):
    altered = cv2.circle(scribble(1), (30, 140), 22, (0, 0, 0), -1)
    reading = sensors.read(photograph([altered, scribble(9), painting(9), painting(1)[:, ::-1]]))
    assert seen(reading) == [(place, None) for place in SPOTS]
    assert all(card.doubt for card in reading.cards)


def test_print_is_read_among_pictures(sensors):
    photographer = Photographer(np.random.default_rng(1), hardship=0.5)
    faces = [photographer.face("A1"), on_a_card(PICTURES["dawn"]), photographer.face("B1")]
    cards = list(zip(faces, [SPOTS["sample"], SPOTS["left"], SPOTS["right"]], strict=True))
    reading = sensors.read(photographer.shoot(cards, table=TABLE))
    assert [card.sensed for card in reading.cards] == [
        ("sample", "A1", "ocr"),
        ("left", "dawn", "picture"),
        ("right", "B1", "ocr"),
    ]


def test_a_camera_on_its_side_is_put_right_by_the_pictures(sensors):
    names = list(PICTURES)[4:]
    reading = sensors.read(np.rot90(photograph([PICTURES[name] for name in names])).copy())
    assert (seen(reading), reading.rotation) == (list(zip(SPOTS, names, strict=True)), 90)


def test_a_stranger_does_not_mirror_a_table_of_mirror_images(sensors):
    names = ["bold", "mirrored", "bold"]
    reading = sensors.read(photograph([*(PICTURES[name] for name in names), painting(1)[:, ::-1]]))
    assert seen(reading) == list(zip(SPOTS, [*names, None], strict=True))


def test_a_card_whose_edge_is_lost_keeps_its_neighbours_in_their_places(sensors):
    table = np.empty((480, 900, 3), np.uint8)
    table[:] = np.interp(np.arange(900), (350, 660), (90, 255))[:, None]  # white under the last
    row = {"left": "dawn", "middle": "dusk", "right": "bold"}
    for left, name in zip((40, 300, 660), row.values(), strict=True):
        card = cv2.resize(on_a_card(PICTURES[name]), (195, 120), interpolation=cv2.INTER_AREA)
        table[180:300, left : left + 195] = card
    assert seen(sensors.read(table)) == list(row.items())


def test_a_card_that_lies_across_the_others_is_recognised(sensors):
    faces = [on_a_card(PICTURES[name]) for name in ("dawn", "thin", "dusk", "pale")]
    across = np.rot90(cv2.cvtColor(faces[2], cv2.COLOR_BGR2BGRA))
    faces[1], faces[2] = np.rot90(faces[1], 2), np.pad(across, ((0, 0), (75, 75), (0, 0)))
    photographer = Photographer(np.random.default_rng(1), hardship=0.4)
    cards = list(zip(map(np.ascontiguousarray, faces), SPOTS.values(), strict=True))
    reading = sensors.read(photographer.shoot(cards, size=(1280, 960), table=TABLE, depth=5))
    assert {card.caption for card in reading.cards} == {"dawn", "thin", "dusk", "pale"}
