"""Tables as people keep them: in hard light, with spare cards, and seen the wrong way round."""

import cv2
import numpy as np
import pytest
from sweeps import sweep

from perception import Sensors
from perception.faces.text.transcript import Transcript
from perception.finding.orientation import with_turned_cards
from perception.finding.quick import clear_outlines, find_plain_cards

TRIAL = {"rel": "OPPOSITE", "sample": "A1", "left": "B1", "right": "C2"}
SPOTS = {"rel": (0, -1.05), "sample": (0, -0.05), "left": (-0.8, 1), "right": (0.8, 1)}
WOOD = (60, 100, 150)


def lay(photographer, scene, *others):
    cards = [(photographer.face(text), SPOTS[place]) for place, text in scene.items()]
    cards += [(photographer.face(text), spot) for text, spot in others]
    return photographer.shoot(cards, (960, 540), WOOD, untidiness=0.3, clutter=False)


def placed(reading):
    return {card.location: card.text for card in reading.cards if not card.stray}


@pytest.mark.parametrize("degrees", sweep(35, slow=[0, 90, 110, 180, 300]))
def test_no_card_is_lost_under_a_hard_shadow(photographer, degrees):
    picture = lay(photographer, TRIAL)
    y, x = np.mgrid[:540, :960]
    way = np.radians(degrees)
    shaded = (x - 485) * np.cos(way) + (y - 135) * np.sin(way) > 0  # its edge crosses the cue
    picture[shaded] = 0.45 * picture[shaded]
    with Sensors(list(TRIAL.values())) as sensors:
        assert placed(sensors.read(picture)) == TRIAL


@pytest.mark.parametrize("quarters", sweep(1, slow=[0, 2, 3]))
@pytest.mark.parametrize("mirrored", [False, True])
def test_a_picture_is_put_right_and_that_is_said(photographer, open_sensors, mirrored, quarters):
    picture = np.rot90(lay(photographer, TRIAL), quarters)
    reading = open_sensors.read(np.ascontiguousarray(picture[:, ::-1] if mirrored else picture))
    assert placed(reading) == TRIAL
    assert (reading.mirrored, reading.rotation) == (mirrored, 90 * quarters)
    assert len(reading.notes) == bool(mirrored or quarters)


@pytest.mark.parametrize("places", [TRIAL.keys(), ["sample"], ["left", "right"]])
def test_a_stray_is_named_and_spoils_nothing(photographer, open_sensors, places):
    scene = {place: TRIAL[place] for place in places}
    reading = open_sensors.read(lay(photographer, scene, ("D3", (2.7, -1.4))))
    assert (placed(reading), reading.certain, len(reading.events)) == (scene, True, len(scene))
    assert reading.notes == ["D3 is a stray, and is left out"]


def test_half_a_row_is_no_stray(photographer, open_sensors):
    reading = open_sensors.read(lay(photographer, {"sample": "A1"}, ("B1", (-1.5, 1))))
    assert (reading.certain, reading.events, reading.notes) == (False, [], [])


@pytest.mark.parametrize("cue", sweep("", slow=["figure"]))
def test_a_cue_that_is_not_read_stops_the_trial(photographer, open_sensors, cue):
    face = photographer.face("").copy()
    if cue:
        cv2.drawMarker(face, (180, 120), (20, 20, 20), cv2.MARKER_STAR, 110, 9)
    cards = [(photographer.face(TRIAL[place]), SPOTS[place]) for place in list(TRIAL)[1:]]
    picture = photographer.shoot([(face, SPOTS["rel"]), *cards], (960, 540), WOOD, clutter=False)
    reading = open_sensors.read(picture)
    assert (placed(reading), reading.certain) == (TRIAL | {"rel": None}, False)


def test_white_print_on_black_cards(photographer, open_sensors):
    cards = [(255 - photographer.face(text), SPOTS[place]) for place, text in TRIAL.items()]
    picture = photographer.shoot(cards, (640, 480), (235, 235, 235), clutter=False)
    assert placed(open_sensors.read(picture)) == TRIAL


@pytest.mark.slow
@pytest.mark.parametrize("quarters", [0, 2])
def test_the_label_is_lifted_from_among_a_panel_a_border_and_a_faint_line(
    photographer, open_sensors, quarters
):
    words, cards = ["MEADOW", "TAP", "LANTERN", "RIVER", "PIT", "MARBLE"], []
    for number, word in enumerate(words):
        face = np.full((240, 360, 3), (165, 200, 220), np.uint8)
        cv2.rectangle(face, (14, 14), (346, 226), (120, 150, 170), 3)
        cv2.putText(face, word, (110, 165), cv2.FONT_HERSHEY_SIMPLEX, 1.1, (100, 120, 140), 2)
        cv2.polylines(face, [np.array([(40, 120), (40, 210), (95, 210)])], False, (90,) * 3, 7)
        face = np.rot90(face, 2).copy()
        face[135:205, 30:330] = cv2.resize(photographer.face(word)[55:185], (300, 70))
        cards.append((face, ((number % 3 - 1) * 1.1, (number // 3 - 0.5) * 0.8)))
    picture = photographer.shoot(cards, (1280, 960), WOOD, untidiness=0.2, clutter=False)
    reading = open_sensors.read(np.rot90(picture, quarters).copy())
    assert [card.text for card in reading.cards] == words


def test_a_word_in_doubt_is_not_read_on_its_head(photographer):
    upright = Transcript(None, "it could be 'JOM' or 'J0M'", loss=0.2)
    picture = lay(photographer, {"sample": "JOM"})
    grey = cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY)
    (card,) = find_plain_cards(picture, grey, clear_outlines(picture), known=[])
    for loss, text in ((0.4, None), (0.1, "wof")):
        turned = Transcript("wof", loss=loss)
        assert with_turned_cards({card: upright}, lambda lines, v=turned: [v])[card].text == text
