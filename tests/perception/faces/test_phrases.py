"""A long label of a closed deck is known as a whole, unless another is near it."""

import numpy as np
import pytest

from perception import Sensors
from perception.faces.text.phrases import Phrases
from scenarios.protocols.appearance.labels import is_plain
from scenarios.protocols.model import Stimulus
from sim import Card, Simulation

DECK = ["fear and threat learning", "Broca\u2019s area", "conditioned stimulus", "experiment 12"]


@pytest.mark.parametrize("read", ["fear and threat leaming", "tear and threat Jearning"])
def test_slips_are_excused_where_the_letters_run_together(read):
    assert Phrases(DECK).find(read, pieces=10) == DECK[0]


def test_they_are_not_where_the_letters_stand_apart():
    assert Phrases(["inferior frontal gyrus"]).find("interior frontal gyrus", pieces=19) is None


@pytest.mark.parametrize(
    "read", ["unconditioned stimulus", "conditioned stimuli", "experiment 13", "fear and threat"]
)
def test_another_phrase_is_not_forced_onto_a_label(read):
    assert Phrases(DECK).find(read, pieces=5) is None


@pytest.mark.parametrize(
    "near", ["the left hands", "the left band", "the left händ", "the loft hand"]
)
def test_a_label_with_another_near_it_needs_proof_of_each_glyph(near):
    assert Phrases(["the left hand"]).find("the left hand", pieces=11) == "the left hand"
    assert Phrases(["the left hand", near]).find("the left hand", pieces=11) is None


def test_phrases_on_the_simulated_table_need_no_templates(monkeypatch):
    monkeypatch.setattr("perception.faces.text.template_fit.templates", pytest.fail)
    with Simulation(np.random.default_rng(1)) as table, Sensors(DECK) as sensors:
        table.lay({"left": Card(DECK[1]), "right": Card(DECK[2])})
        assert [card.text for card in sensors.read(table.picture()).cards] == DECK[1:3]


def test_a_curly_apostrophe_calls_for_no_gallery_of_faces():
    assert is_plain(Stimulus("sample", "Broca\u2019s area"))
    assert not is_plain(Stimulus("sample", "Bröca"))
