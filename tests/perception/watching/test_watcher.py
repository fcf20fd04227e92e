import cv2
import numpy as np
import pytest
from pictures import Photographer
from sweeps import sweep

from perception import CardReading, Frame, Reading, Watcher, annotate
from perception.watching.stillness import Glimpse

TRIAL = {"sample": "A1", "left": "B1", "right": "C2"}
NOISE = np.random.default_rng(0).normal(0, 6, (800, 1360, 3)).astype(np.float32)


def table(scene, size=(640, 480)):
    """The same table and light for every scene."""
    photographer = Photographer(np.random.default_rng(3), hardship=0)
    faces = {p: Photographer(np.random.default_rng(1)).face(text) for p, text in scene.items()}
    spots = {"sample": (0, -0.3), "left": (-1, 0.9), "right": (1, 0.9)}
    cards = [(face, spots[place]) for place, face in faces.items()]
    return photographer.shoot(cards, size, (40, 60, 100), untidiness=0, clutter=False)


def webcam(picture, rng):
    """With noise, exposure that hunts, bands of flicker and a shake."""
    height, width = picture.shape[:2]
    pose = cv2.getRotationMatrix2D((width / 2, height / 2), rng.uniform(-0.15, 0.15), 1)
    pose[:, 2] += rng.uniform(-3, 3, 2)
    shaken = cv2.warpAffine(picture, pose, (width, height), borderMode=cv2.BORDER_REFLECT)
    bands = 1 + 0.05 * np.sin(np.arange(height) / 30 + rng.uniform(0, 7))
    light = (rng.uniform(0.75, 1.05) * bands).astype(np.float32)[:, None, None]
    x, y = rng.integers(80, size=2)
    return (shaken * light + NOISE[y : y + height, x : x + width]).clip(0, 255).astype(np.uint8)


def with_hand(picture, x):
    return cv2.ellipse(picture.copy(), (x, 440), (70, 170), 0, 0, 360, (120, 150, 200), -1)


class Film:
    """Shows a watcher ten frames a second, and counts what its sensors are asked to read."""

    def __init__(self, sensors):
        self.sensors, self.watcher = sensors, Watcher(self)
        self.rng, self.frames, self.reads = np.random.default_rng(0), 0, 0

    def read(self, pixels):
        self.reads += 1
        return self.sensors.read(pixels)

    def show(self, pictures):
        layouts = []
        for picture in pictures:
            self.frames += 1
            frame = Frame(webcam(picture, self.rng), "film", self.frames / 10, still=False)
            if reading := self.watcher.see(frame):
                layouts.append({card.location: card.text for card in reading.cards})
        return layouts


@pytest.fixture
def film(open_sensors):
    return Film(open_sensors)


def test_a_layout_is_read_once_when_it_has_been_still(film):
    laid = table(TRIAL)
    assert film.show([laid] * 5) == [] and film.watcher.latest is None
    assert film.show([laid] * 30) == [TRIAL]
    assert film.reads == 1 and film.watcher.latest.certain


def test_a_hand_makes_no_reading_whether_it_moves_or_rests(film):
    laid = table(TRIAL)
    passing = [with_hand(laid, x) for x in range(100, 540, 30)]
    assert film.show(passing) == [] and film.reads == 0
    assert film.show([laid] * 8) == [TRIAL]
    assert film.show(passing + [laid] * 8 + [with_hand(laid, 420)] * 9 + [laid] * 8) == []


def test_the_same_layout_counts_again_after_an_empty_table(film):
    scenes = [{}, TRIAL, {}, TRIAL]
    assert film.show(picture for scene in scenes for picture in [table(scene)] * 8) == scenes[1:]


@pytest.mark.parametrize("size", sweep((640, 480), slow=[(1280, 720)]))
def test_one_changed_character_is_a_change_and_a_webcam_s_unrest_is_none(size):
    rng = np.random.default_rng(1)
    for texts in (("A1", "A2"), ("B2", "B3"), ("C1", "G1"), ("E1", "F1"), ("A8", "A6")):
        before, after = (table({"sample": text}, size) for text in texts)
        glimpse = Glimpse(webcam(before, rng))
        everywhere = np.ones(glimpse.shape, bool)
        assert not glimpse.moved(Glimpse(webcam(before, rng)), everywhere).any(), texts
        assert glimpse.altered(Glimpse(webcam(after, rng)), everywhere).any(), texts


def test_a_cut_to_a_card_that_looks_much_the_same_is_noticed(film):
    before, after = (table({"sample": text}, (960, 540)) for text in ("A8", "A6"))
    assert film.show([before] * 8 + [after] * 8) == [{"sample": "A8"}, {"sample": "A6"}]


def test_each_picture_is_a_layout_of_its_own(open_sensors):
    watcher, frame = Watcher(open_sensors), Frame(table(TRIAL), "a.jpg", 0, still=True)
    assert watcher.see(frame).certain and watcher.see(frame).certain


def test_an_annotation_shows_text_and_doubt_on_a_copy():
    blank = np.zeros((240, 320, 3), np.uint8)
    outline = ((0, 0), (200, 0), (200, 120), (0, 120))
    captions = [("Ö", None), ("Ä", None), ("Ж", None), (None, "glare"), (None, "blur")]
    drawn = {
        annotate(blank, Reading((CardReading("sample", text, outline, doubt),))).tobytes()
        for text, doubt in captions
    }
    assert len(drawn) == len(captions) and not blank.any()
