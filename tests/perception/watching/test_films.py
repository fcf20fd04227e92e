"""The watcher on synthetic films of a hand that lays cards."""

from itertools import islice

import cv2
import numpy as np
import pytest
from films import SKIN, Live, film
from sweeps import sweep

from perception import Watcher

PAIR = {"sample": "A1", "left": "B1", "right": "B2"}
CUED = {"rel": "SAME", "sample": "C1", "left": "B2", "right": "A3"}
SMALL = 640, 480


class Counted:
    def __init__(self, sensors):
        self.sensors, self.reads = sensors, 0

    def read(self, pixels):
        self.reads += 1
        return self.sensors.read(pixels)


def watched(frames, sensors):
    """The layouts in which all was read."""
    readings = filter(None, map(Watcher(sensors).see, Live(frames)))
    return [
        {card.location: card.text for card in reading.cards if not card.stray}
        for reading in readings
        if reading.certain
    ]


def last(layout, **options):
    """The table once the hand has gone."""
    *_, frame = film([layout], **({"hold": 0.1, "reach": 0.1, "askew": 0, "noise": 0} | options))
    return frame


def with_screen(frames):
    """A white page in the corner, whose heading jumps about."""
    for index, frame in enumerate(frames):
        frame = frame.copy()
        frame[10:110, 10:160] = 235
        cv2.putText(frame, f"NEWS {index // 3}", (15, 45 + index * 7 % 50), 0, 0.9, (0, 0, 0), 2)
        yield frame


@pytest.mark.parametrize(
    "options",
    sweep(
        {"size": SMALL, "tremble": 8, "drift": 15, "blurred": 0.3, "fidget": (0.05, 0.08)},
        slow=[
            {"size": SMALL, "tremble": 3, "grain": 0.1},
            {"tremble": 20, "drift": 30, "blurred": 0.4},
            {"size": SMALL, "tremble": 20, "blurred": 0.3},
            {"tremble": 6, "table": (200, 205, 210), "noise": 5},
            {"fidget": (0.95, 0.9), "grain": 0.1},
            {"size": (1920, 1080), "tremble": 20, "drift": 50, "blurred": 0.3, "grain": 0.1},
        ],
    ),
    ids=str,
)
def test_each_layout_is_read_once_and_none_half_laid(open_sensors, options):
    assert watched(film([PAIR, CUED], reach=0.4, **options), open_sensors) == [PAIR, CUED]


def test_a_corner_that_keeps_moving_costs_no_readings(open_sensors):
    sensors = Counted(open_sensors)
    frames = film([PAIR], size=SMALL, reach=0.1, hold=8, fidget=(0.05, 0.08), tremble=3)
    assert watched(frames, sensors) == [PAIR] and sensors.reads <= 4


@pytest.mark.slow
def test_changed_and_added_cards_are_noticed_beside_a_screen(open_sensors):
    layouts = [{"sample": "A8"}, {"sample": "A6"}, PAIR, {}, PAIR]
    frames = (frame for layout in layouts for frame in [last(layout)] * 10)
    assert watched(with_screen(frames), open_sensors) == list(filter(None, layouts))


def test_a_hand_that_hovers_beside_the_cards_holds_them_back(open_sensors):
    table = last({"sample": "A1"})
    hovering = [
        cv2.circle(table.copy(), (330 + round(12 * np.sin(index)), 380), 50, SKIN, -1)
        for index in range(45)
    ]
    assert watched(hovering, open_sensors) == []
    assert watched(hovering + [table] * 8, open_sensors) == [{"sample": "A1"}]


def test_a_card_that_creeps_is_not_still(open_sensors):
    creeping = (last({"sample": "A1", 1.2 + (0.5 + 0.02 * n) * 1j: "B1"}) for n in range(15))
    assert not any(map(Watcher(open_sensors).see, Live(with_screen(creeping))))


def test_a_card_that_the_camera_loses_sight_of_makes_no_new_trial(open_sensors):
    table = cv2.copyMakeBorder(last(CUED), 0, 200, 0, 0, cv2.BORDER_REPLICATE)
    tops = [0] * 8 + [*range(0, 170, 10)] + [170] * 12 + [*range(170, 0, -10)] + [0] * 12
    assert watched((table[top : top + 540] for top in tops), open_sensors) == [CUED]


@pytest.mark.parametrize("shape", [(1, 1), (3, 900), (900, 40)])
def test_frames_of_any_shape_may_follow_each_other(open_sensors, shape):
    rng = np.random.default_rng(0)
    odd = [rng.integers(0, 255, (*shape, 3), np.uint8) for _ in range(7)]
    frames = [*islice(film([PAIR]), 2), *odd, *[last(PAIR)] * 8]
    assert watched(frames, open_sensors) == [PAIR]
