"""Cards, toys and drawings that are known from one photograph. All pictures are synthetic."""

import cv2
import numpy as np
import pytest
from belongings import SKINS, drawing, game_card, held, in_other_light, postcard, toy
from pictures import Photographer
from sweeps import sweep

from perception import PerceptionError, Sensors
from perception.wiring import PICTURE, find_shown

SPOTS = (0, -0.75), (-1.8, 0.85), (1.8, 0.85)
WOOD, FELT, SLATE, WHITE = (40, 60, 100), (70, 110, 40), (25, 25, 30), (240, 240, 240)
GAME = {
    "two": game_card(),
    "three": game_card(count=3),
    "pentagons": game_card(shape="pentagon"),
    "orange": game_card(ink="orange"),
    "shaded": game_card(shade=0.3),
    "solid": game_card(shade=1),
}


def lengthwise(card):
    return np.ascontiguousarray(np.rot90(card)) if len(card) > card.shape[1] else card


def laid(faces, seed, table=FELT, hardship=0.5):
    """At any angle."""
    photographer = Photographer(np.random.default_rng(seed), hardship=hardship, askew=180)
    cards = list(zip(map(lengthwise, faces), SPOTS, strict=False))
    return photographer.shoot(cards, (1280, 720), table, depth=3.6, clutter=False)


def snapshot(face, table=WOOD):
    photographer = Photographer(np.random.default_rng(0), hardship=0.3, askew=30)
    return photographer.shoot([(lengthwise(face), (0, 0))], (1280, 720), table, 2, clutter=False)


def knowing(photographs):
    sensors = Sensors(closed=True)
    for name, photograph in photographs.items():
        sensors.enrol(name, photograph)
    return sensors


def names(reading):
    return sorted((card.caption for card in reading.cards if not card.stray), key=str)


@pytest.mark.parametrize("seed", sweep(0, slow=[1, 2, 3]))
def test_cards_that_differ_in_one_way_are_told_apart_in_other_light_at_any_angle(seed):
    photographs = {name: in_other_light(card, vividness=0.5) for name, card in GAME.items()}
    with knowing(photographs) as sensors:
        for hand in np.random.default_rng(seed).permutation(list(GAME)).reshape(2, 3).tolist():
            reading = sensors.read(
                laid([GAME[name] for name in hand], seed, [WOOD, SLATE][seed % 2])
            )
            assert [card.sensed for card in reading.cards] == [
                (place, name, "picture")
                for place, name in zip(("sample", "left", "right"), hand, strict=True)
            ]


@pytest.mark.parametrize("seed", sweep(0, slow=[1, 2]))
def test_a_card_that_differs_in_one_way_from_the_only_known_one_is_refused(seed):
    with knowing({"two": in_other_light(GAME["two"])}) as sensors:
        others = [*list(GAME.values())[1:], game_card(count=1)]
        for hand in (others[:3], others[3:]):
            reading = sensors.read(laid(hand, seed))
            assert names(reading) == [None] * 3
            assert all(card.doubt for card in reading.cards)


def test_a_photograph_may_show_its_card_on_a_table():
    faces = {"post": postcard(1), "card": GAME["three"], "line": drawing(1)}
    with knowing({name: snapshot(face) for name, face in faces.items()}) as sensors:
        assert names(sensors.read(laid(faces.values(), 1, SLATE))) == sorted(faces)
        strangers = [postcard(2), postcard(1)[:, ::-1], drawing(2)]
        assert not any(names(sensors.read(laid(strangers, 1, SLATE))))


def test_a_drawing_is_found_on_a_table_as_white_as_its_sheet():
    table = np.full((720, 1280, 3), 240, np.uint8)
    for seed, (x, y), turn in ((1, (470, 30), 0), (2, (100, 400), 2), (3, (850, 370), 1)):
        sheet = np.rot90(drawing(seed), turn)
        table[y : y + len(sheet), x : x + sheet.shape[1]] = sheet
    with knowing({"one": drawing(1), "two": drawing(2), "three": drawing(3)}) as sensors:
        cards = sensors.read(table).cards
    assert [card.sensed[:2] for card in cards] == [
        ("sample", "one"),
        ("left", "two"),
        ("right", "three"),
    ]


@pytest.mark.parametrize("seed", sweep(0, slow=[1, 2, 3]))
def test_toys_are_known_on_another_table_and_an_unknown_one_keeps_its_place(seed):
    toys = {"duck": toy(1), "goose": toy(2), "whale": toy(1, colour=(220, 130, 60))}
    with knowing({name: snapshot(each) for name, each in toys.items()}) as sensors:
        assert names(sensors.read(laid(toys.values(), seed, SLATE))) == sorted(toys)
        reading = sensors.read(laid([toy(3), toys["duck"], toys["whale"]], seed, SLATE))
    assert [(card.location, card.picture) for card in reading.cards] == [
        ("sample", None),
        ("left", "duck"),
        ("right", "whale"),
    ]


def test_a_photograph_with_a_sliver_of_table_is_not_every_white_card():
    photograph = np.pad(drawing(1), ((4, 4), (4, 4), (0, 0)), constant_values=40)
    with knowing({"line": photograph}) as sensors:
        reading = sensors.read(laid([drawing(1), drawing(2), GAME["two"]], 1, SLATE))
    assert [card.picture for card in reading.cards] == ["line", None, None]


@pytest.mark.parametrize("seed", sweep(0, slow=[1, 2]))
def test_round_cards_are_told_apart_by_what_is_drawn_on_them(seed):
    disc = cv2.circle(np.zeros((240, 240), np.uint8), (120, 120), 118, 255, -1)
    coasters = [np.dstack([drawing(number)[:, 45:285], disc]) for number in (1, 2, 3)]
    with knowing({"one": snapshot(coasters[0]), "two": snapshot(coasters[1])}) as sensors:
        reading = sensors.read(laid(coasters, seed, SLATE))
    assert [card.picture for card in reading.cards] == ["one", "two", None]


def test_a_word_on_its_side_is_no_picture(open_sensors):
    photographer = Photographer(np.random.default_rng(1), hardship=0.3)
    across = np.pad(
        np.rot90(cv2.cvtColor(photographer.face("HOUSE"), cv2.COLOR_BGR2BGRA)),
        ((0, 0), (60, 60), (0, 0)),
    )
    cards = zip([photographer.face("TREE"), across, photographer.face("LAMP")], SPOTS, strict=True)
    reading = open_sensors.read(photographer.shoot(cards, (1280, 720), SLATE, 3.6, clutter=False))
    assert len(reading.cards) == 3 and PICTURE not in [card.doubt for card in reading.cards]


def test_a_word_beside_a_toy_is_read_and_a_forgotten_toy_is_not():
    word = Photographer(np.random.default_rng(1)).face("SAME")
    photographer = Photographer(np.random.default_rng(1), hardship=0.3)
    frame = photographer.shoot([(word, (0, -0.7)), (toy(1), (0, 0.7))], (1280, 720), FELT, 3.6)
    with Sensors() as sensors:
        sensors.enrol("duck", toy(1))
        assert [card.sensed for card in sensors.read(frame).cards if not card.stray] == [
            ("rel", "SAME", "ocr"),
            ("sample", "duck", "picture"),
        ]
        sensors.forget("duck")
        assert not any(card.picture for card in sensors.read(frame).cards)


def test_a_known_picture_is_not_the_card_that_bears_it_twice():
    card = np.full((300, 480, 3), 240, np.uint8)
    picture = cv2.resize(postcard(1), (170, 200))
    card[50:250, 45:215] = card[50:250, 265:435] = picture
    with knowing({"post": picture}) as sensors:
        assert not any(names(sensors.read(snapshot(card))))


def test_a_mirror_image_is_said_to_be_one():
    with knowing({"line": drawing(1)}) as sensors:
        (card,) = sensors.read(snapshot(drawing(1)[:, ::-1])).cards
    assert card.picture is None and "mirror image of line" in card.doubt


def test_one_card_under_two_names_is_given_neither():
    with knowing({"one": GAME["two"], "other": in_other_light(GAME["two"])}) as sensors:
        (card,) = sensors.read(snapshot(GAME["two"])).cards
    assert card.picture is None and "could be" in card.doubt


def test_an_unknown_picture_is_called_one(open_sensors):
    reading = open_sensors.read(laid([GAME["three"], postcard(1), drawing(1)], 2, SLATE))
    assert [card.doubt for card in reading.cards] == [PICTURE] * 3


@pytest.mark.parametrize("skin", SKINS)
@pytest.mark.parametrize("face", [GAME["two"], toy(1, (220, 130, 60))], ids=["card", "toy"])
def test_what_was_held_up_is_known_without_the_hand(open_sensors, face, skin):
    photographer = Photographer(np.random.default_rng(0), hardship=0.2, askew=0)
    table = photographer.shoot([(lengthwise(face), (0, 0))], (1280, 720), FELT, 2, 0, clutter=False)
    frame = held(table, (715, 420) if face.shape[2] == 3 else (660, 415), skin)
    (shown,) = find_shown(open_sensors.read(frame).cards, [], frame)
    with knowing({"it": shown.picture}) as sensors:
        assert names(sensors.read(laid([face], 3, SLATE))) == ["it"]


@pytest.mark.parametrize("seed", range(3))
def test_a_bare_table_offers_nothing_to_enrol(open_sensors, seed):
    frame = laid([], seed, hardship=1)
    assert find_shown(open_sensors.read(frame).cards, [], frame) == []


def test_a_plain_block_is_a_thing(open_sensors):
    block, other = (np.full((150, 300, 3), c, np.uint8) for c in ((40, 190, 230), (230, 120, 40)))
    frame = snapshot(block)
    (shown,) = find_shown(open_sensors.read(frame).cards, [], frame)
    with knowing({"block": shown.picture}) as sensors:
        assert names(sensors.read(laid([block, other, other], 1, SLATE))) == [None, None, "block"]


@pytest.mark.parametrize("shape", [(1, 1, 3), (2, 900, 3), (900, 3, 4), (40, 40, 4)])
@pytest.mark.parametrize("level", [0, 255])
def test_an_empty_photograph_matches_nothing(shape, level):
    with knowing({"void": np.full(shape, level, np.uint8)}) as sensors:
        blank = np.full((200, 300, 3), 240, np.uint8)
        assert not any(names(sensors.read(laid([blank, GAME["two"], toy(1)], 1))))


def test_a_photograph_must_be_an_array_of_colours():
    with Sensors() as sensors, pytest.raises(PerceptionError, match="BGR"):
        sensors.enrol("it", "it.png")
