"""Whenever no trial starts, the person is told why. All films here are synthetic."""

from contextlib import suppress
from itertools import cycle, islice
from threading import Thread

import cv2
import numpy as np
import pytest
from films import SKIN, Live, film, save, stream
from laid_cards import table
from mjpeg import MjpegServer
from shared_sensors import shared_sensors  # noqa: F401

from agent import Reasoner
from perception import Camera, Sensors
from scenarios.live import loop
from scenarios.live.free_play import FREE_PLAY, FreePlay
from scenarios.live.real_table import RealTable
from scenarios.session.scenes import describe, sensed
from scenarios.worlds.body import embody
from scenarios.worlds.feed import Feed, RecordingEnded

PAIR = "sample: A1 | left: B1 | right: B2"
LAID = {"sample": "A1", "left": "B1", "right": "B2"}
SMALL = 640, 480


@pytest.fixture(scope="module")
def sensors():
    with Sensors() as sensors:
        yield sensors


def filmed(picture, seconds):
    """With a sensor's noise."""
    rng = np.random.default_rng(0)
    noisy = [cv2.add(picture, rng.integers(0, 3, picture.shape, np.uint8)) for _ in range(3)]
    return list(islice(cycle(noisy), round(10 * seconds)))


def fidgeting(seconds):
    for index in range(10 * seconds):
        yield cv2.circle(table(PAIR).copy(), (600 + 10 * (index % 3), 400), 35, SKIN, -1)


def swinging(seconds):
    rng = np.random.default_rng(0)
    for index in range(10 * seconds):
        yield np.roll(table(PAIR), (120 * (index % 3 - 1), rng.integers(-40, 40)), (0, 1))


def events(camera, sensors, patient=True):
    """The trials and the hindrances, as they come."""
    feed = Feed(camera, sensors, None, patient)
    with suppress(RecordingEnded):
        while True:
            if (layout := feed.look()) and layout.reading.certain:
                yield describe(sensed(layout.reading))
            if hindrance := feed.new_hindrance():
                assert feed.hindrance == hindrance
                yield hindrance


@pytest.mark.parametrize(
    ("frames", "told"),
    [
        (lambda: fidgeting(9), ["moving near the cards, at the bottom right"]),
        (lambda: swinging(11), ["steady the camera"]),
        (lambda: [table(PAIR) * 0] * 70, ["too dark"]),
        (lambda: filmed(table(), 7), ["no cards are seen"]),
        (lambda: filmed(table(), 3), []),
        (lambda: filmed(table(PAIR), 7), [PAIR, "or press a"]),
        (lambda: filmed(table("sample: A1"), 4), ["waiting for further cards", "sample: A1"]),
        (
            lambda: [table(PAIR)] * 70 + filmed(table("left: A1 | right: A2"), 1),
            [PAIR, "frozen", "A2"],
        ),
        (lambda: [each for each in filmed(table(), 1) for _ in range(8)], ["no cards are seen"]),
    ],
    ids=["fidget", "swing", "dark", "empty", "brief", "same", "unfinished", "frozen", "repeating"],
)
def test_a_lasting_hindrance_is_said_once(sensors, frames, told):
    said = list(events(Live(frames()), sensors))
    assert len(said) == len(told), said
    assert all(part in line for part, line in zip(told, said, strict=True)), said


def test_a_hindrance_ends_with_its_cause(sensors):
    feed = Feed(Live([table() * 0] * 60 + filmed(table(PAIR), 1)), sensors, None, True)
    hindrances = []
    for _ in range(70):
        feed.look()
        hindrances.append(feed.hindrance)
    assert hindrances[59] and not any(hindrances[:45] + hindrances[61:])


def test_cards_without_places_stay_the_reason(sensors):
    feed = Feed(Live(filmed(table("sample: A1 | left: B1"), 7)), sensors, None, False)
    for _ in range(70):
        feed.look()
        assert not feed.new_hindrance()  # it was said with the layout
    assert "lay two cards side by side" in feed.hindrance


def test_a_further_card_that_is_unread_keeps_the_others_from_being_a_trial(sensors):
    alone = table("sample: A1")
    joined = cv2.rectangle(alone.copy(), (260, 320), (380, 395), (255, 255, 255), -1)
    assert "sample: A1" not in events(Live(filmed(alone, 1) + filmed(joined, 1)), sensors)
    taken_back = filmed(alone, 1) + filmed(joined, 1) + filmed(alone, 1)
    assert list(events(Live(taken_back), sensors)).count("sample: A1") == 1


def test_cards_that_a_hand_has_uncovered_again_can_be_asked_about(sensors):
    covered = cv2.rectangle(table(PAIR).copy(), (480, 330), (580, 370), (255, 255, 255), -1)
    frames = filmed(table(PAIR), 2) + filmed(covered, 4) + filmed(table(PAIR), 7)
    said = []

    class Keys:
        interactive = True

        def peek(self, wait):
            return "a" if "press a" in said[-1] else None

        def take(self):
            said.append("")
            return "a"

    with embody(FREE_PLAY, 1) as body:
        play = FreePlay(body, Reasoner(), None, said.append)
        feed = Feed(Live(frames), sensors, None, patient=True)
        loop.run(RealTable(play, feed, namer=None), Keys())
    assert ["".join(said).count(part) for part in ("cannot be read", "Robot:")] == [1, 2]


def test_a_person_who_gets_on_with_it_hears_only_trials(sensors):
    frames = film([LAID, LAID], size=SMALL, tremble=4, fidget=(0.05, 0.08), blurred=0.2)
    assert list(events(Live(frames), sensors)) == [PAIR, PAIR]


@pytest.mark.slow
def test_hands_lay_a_trial_before_a_streaming_camera(sensors):
    frames = list(film([LAID], size=SMALL, tremble=4, fidget=(0.05, 0.08)))
    with MjpegServer(frames[0]) as server, Camera(server.url) as camera:
        Thread(target=stream, args=(frames, server), daemon=True).start()
        said = events(camera, sensors)
        assert next(said) == PAIR
        assert any("frozen" in line for line in islice(said, 2))


def test_a_video_of_hands_beside_a_moving_corner_gives_its_trial(inline, tmp_path):
    save(film([LAID], size=SMALL, tremble=3, fidget=(0.95, 0.08)), tmp_path / "laid.mp4")
    said = inline("live", "--camera", "laid.mp4", typed="y").stdout
    assert (said.count("Read  "), said.count(PAIR), said.count("rewarded")) == (1, 1, 1)
    assert said.endswith("laid.mp4 has ended.\n")


@pytest.mark.parametrize("seconds", [2, pytest.param(8, marks=pytest.mark.slow)])
@pytest.mark.parametrize("command", ["live", "read", "run"])
def test_a_recording_without_a_trial_says_why(inline, tiny, tmp_path, command, seconds):
    save(fidgeting(seconds), tmp_path / "film.avi")
    source = {"live": ["--camera"], "read": [], "run": [tiny, "--camera"]}[command]
    done = inline(command, *source, "film.avi")
    assert (done.stdout + done.stderr).count("keeps moving near the cards") in (1, 2)


def test_a_still_video_is_not_frozen(inline, tmp_path):
    save([table(PAIR)] * 70, tmp_path / "film.avi")
    done = inline("read", "film.avi")
    assert "A1" in done.stdout and not done.stderr
