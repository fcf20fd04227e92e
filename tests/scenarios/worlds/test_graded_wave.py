from importlib import import_module

import pytest

from scenarios.episode import Episode
from scenarios.protocols import Response
from scenarios.protocols.checks import flaws
from scenarios.protocols.presentation.options import Repertoire
from scenarios.report.curriculum import Curriculum
from scenarios.session.dialogue import Choice
from scenarios.showing.trial_text import account

PROTOCOL = """
format = 1
gestures = { sip = "wave weak", drink = "wave middle", gulp = "wave strong" }

[[phase]]
name = "functions"
kind = "train"
trials = [
    { sample = "A1", response = "sip" },
    { sample = "A2", response = "drink" },
    { sample = "A3", response = "gulp" },
    { sample = "A4", response = "wave" },
]
"""


@pytest.mark.parametrize("name", ["sim", "symbolic"])
def test_both_worlds_tell_four_waves_apart(load_text, name):
    protocol = load_text(PROTOCOL)
    with import_module(f"scenarios.worlds.{name}").start(Episode(protocol, name)) as world:
        for trial in protocol.trials():
            world.show(trial.scene)
            assert world.perform(trial.answer) == trial.answer


@pytest.fixture(params=["wave", "greet"])
def waves(request, one_phase):
    """Trials whose right answers are two strengths of a wave, with these cards beside a sample."""

    def load(cards=""):
        entries = [
            f'{{ sample = "A{n}", {cards} response = "{request.param} {strength}" }}'
            for n, strength in enumerate(["middle", "weak"], 1)
        ]
        return one_phase(", ".join(entries), top='gestures = { greet = "wave" }')

    return load


def test_a_middle_wave_needs_no_card_in_the_middle(waves):
    protocol = waves()
    assert Repertoire(protocol).fitting(()) == protocol.repertoire()


def test_a_middle_wave_chooses_no_card(waves):
    protocol = waves('cards = { left = "B1", middle = "B2", right = "B3" },')
    curriculum, (phase,) = Curriculum(protocol), protocol.phases
    trial = phase.trials[0]
    assert curriculum.link(trial).is_function
    assert curriculum.in_words(trial, trial.answer) == str(trial.answer)
    assert curriculum.chance([trial]) == 1 / len(protocol.repertoire())
    assert flaws(protocol) == []
    wave = Response("wave", ("middle",))
    assert account(trial.scene, Choice(wave), wave) == "Robot: wave middle."
