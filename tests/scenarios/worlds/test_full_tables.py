"""Cards that hold sentences, and up to eight comparisons: in the simulator, and in print."""

from itertools import islice

import cv2
import numpy as np
import pypdfium2
import pytest
from laid_cards import video
from shared_sensors import shared_sensors  # noqa: F401

from perception.places.mat import HEIGHT, WIDTH, Mat
from scenarios import runner
from scenarios.episode import Episode, Source
from scenarios.protocols.appearance.cards import face_of
from scenarios.protocols.checks.legibility import look_flaws
from scenarios.session.scenes import describe, sensed
from scenarios.showing import panel
from scenarios.support.errors import ScenarioError
from scenarios.worlds import printing, sim
from scenarios.worlds.places import TableSensors

EFFECT = "A consequence {} the rate of the response that it follows, when it is {}"
TEXTS = [
    *(EFFECT.format(a, b) for a in ("raises", "lowers") for b in ("given", "taken away")),
    "The chance of such data is below 0.05",
    "Behaviour is chosen by what follows it, much as a species is by where it lives. " * 5,
    "A1 A2",
    "dog",
]
CUED = '{ relation = "A-B", cue = "SAME" }'
EIGHT = "classes = 8\ncues.SAME = [1, 2, 3, 4, 5, 6, 7, 8]"


def worded(texts):
    return f"cards.B.text = {texts}"


@pytest.mark.parametrize("scatter", [0, 3])
def test_eight_sentences_are_read_and_reached(one_phase, scatter):
    protocol = one_phase(CUED, top=f"{EIGHT}\n{worded(TEXTS)}")
    assert not list(look_flaws(protocol))
    with sim.start(Episode(protocol, scatter=scatter)) as world:
        for trial in islice(protocol.trials(), 8):  # the right card takes each place
            assert world.show(trial.scene).scene == trial.scene
            assert world.perform(trial.answer) == trial.answer


def test_sentences_that_the_camera_cannot_tell_apart_are_warned_of(one_phase):
    twins = [f"{TEXTS[5][:300]} {digit}" for digit in (3, 8)]
    (flaw,) = look_flaws(one_phase('{ relation = "A-B" }', top=f"classes = 2\n{worded(twins)}"))
    assert "B1 and B2 look alike" in flaw.message


def test_ordered_cards_need_room_on_the_tray(one_phase):
    protocol = one_phase('{ correct = ["A1", "A2", "A3"], task = "order", cue = "UP" }')
    with (
        pytest.raises(ScenarioError, match="keep the scatter to"),
        sim.start(Episode(protocol, scatter=3)),
    ):
        pass


def test_the_printed_mat_places_ten_cards(one_phase):
    protocol = one_phase(CUED, top=f"{EIGHT}\n{worded([text[:160] for text in TEXTS])}")
    *_, page = pypdfium2.PdfDocument(printing.document(protocol, "a4", with_mat=True))
    dots, mat, scene = 4, Mat(protocol.places), next(protocol.trials()).scene
    table = page.render(dots * 25.4 / 72).to_numpy()[..., :3].copy()
    origin = (table.shape[1::-1] - dots * np.add((WIDTH, HEIGHT), mat.card)) / 2
    for card in scene:
        face = np.array(face_of(card, protocol, round(dots * mat.card[0])))[..., ::-1]
        x, y = (origin + np.multiply(mat.places[card.place], dots)).astype(int)
        table[y : y + face.shape[0], x : x + face.shape[1]] = face
    with TableSensors(protocol, protocol.labels(), "tesserocr") as sensors:
        assert sensed(sensors.read(cv2.GaussianBlur(table[::-1, ::-1], (0, 0), 1))) == scene


def test_printed_cards_grow_for_a_long_text_unless_they_must_fit_the_mat(one_phase):
    def sheets(texts, with_mat=False):
        protocol = one_phase('{ relation = "A-B" }', top=f"classes = 8\n{worded(texts)}")
        return len(pypdfium2.PdfDocument(printing.document(protocol, "a4", with_mat)))

    assert sheets([text[:100] for text in TEXTS]) < sheets(TEXTS)
    with pytest.raises(ScenarioError, match="the text of 'B6' would be too small"):
        sheets(TEXTS, with_mat=True)


def test_the_deck_has_what_follows_and_every_subjects_copies(one_phase):
    entries = (
        '{ relation = "A-B", then = { wrong = "OOPS", none = "SLOW" } },'
        '{ sample = "A1", correct = "A1", foils = "B2" }'
    )
    protocol = one_phase(entries, top="classes = 2\ncounterbalance = true")
    texts = [card.text for card in printing.deck(protocol)]
    assert texts == ["A1", "A1", "A2", "A2", "B1", "B2", "OOPS", "SLOW"]


def test_a_recording_shows_ten_cards_and_a_correction_is_captioned(one_phase, tmp_path):
    class Onlooker(list):
        show = list.append

        def attend(self, simulation):
            pass

    protocol = one_phase(CUED, "correction = true", top=EIGHT)
    with runner.start(Episode(protocol, "symbolic")) as records:
        scenes = [record.view.scene for record in islice(records, 3)]
    film, captions = video(tmp_path / "run.avi", list(map(describe, scenes))), Onlooker()
    with runner.start(Episode(protocol, "camera", camera=Source(str(film))), [captions]) as records:
        for record, scene in zip(islice(records, 3), scenes, strict=True):
            assert (record.view.scene, record.response) == (scene, record.choice.operation)
    correction = next(caption for caption in captions if caption.kind == "correction")
    assert panel.draw(correction, (400, 600)) != panel.draw(captions[0], (400, 600))
