import pytest

from scenarios import plugins
from scenarios.episode import Episode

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
    with plugins.load("worlds", name).start(Episode(protocol, name)) as world:
        for trial in protocol.trials():
            world.show(trial.scene)
            assert world.perform(trial.answer) == trial.answer
