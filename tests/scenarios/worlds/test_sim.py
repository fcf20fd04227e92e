"""Declared places, colours and buttons, through camera and arms."""

from importlib import import_module

import pytest
from shared_sensors import shared_sensors  # noqa: F401

from scenarios.episode import Episode
from scenarios.support.errors import ScenarioError


def table(protocol):
    return import_module("scenarios.worlds.sim").start(Episode(protocol))


def places(**positions):
    lines = (f"{name} = {{ row = {r}, column = {c} }}" for name, (r, c) in positions.items())
    return "\n".join(['colors = ["red", "blue", "mauve"]', "[places]", *lines])


def test_rows_of_cues_and_distractors_are_sensed_and_reached(one_phase):
    top = places(
        **{f"c{i}": (1, i - 2.5) for i in range(1, 5)}, a=(1, -1), b=(1, 1), d=(2, -1.5), e=(2, 1)
    )
    four = 'c1 = "K1", c2 = "red", c3 = "K3", c4 = "K4", d = "blue", e = "N1"'
    entries = [
        f'{{ cards = {{ {four} }}, sample = "A1", correct = "B1", foils = ["B2", "B3", "B4"] }}',
        f'{{ cards = {{ {four} }}, response = "match c1 c4" }}',
        '{ cue = "K2", cards = { a = "K1", b = "K3" }, response = "select b" }',
        '{ cards = { e = "A1" }, response = "press e" }',
    ]
    protocol = one_phase(", ".join(entries), top=top)
    with table(protocol) as world:
        for trial in protocol.trials():
            assert world.show(trial.scene).scene == trial.scene
            assert world.perform(trial.answer) == trial.answer


@pytest.mark.parametrize(
    ("position", "cards", "message"),
    [
        ((0, 0), 'p = "A1"', "cannot see a card at 'p'"),
        ((2, 0.5), 'p = "A1", sample = "A2"', "would overlap"),
        ((2, 0.1), 'p = "A1"', "cannot tell p from sample"),
        ((2, 1), 'p = "mauve"', "No card has the colour 'mauve'"),
    ],
)
def test_what_the_table_cannot_hold_is_refused_before_any_trial(
    one_phase, position, cards, message
):
    entries = (
        f'{{ sample = "B1", response = "wave" }}, {{ cards = {{ {cards} }}, response = "clap" }}'
    )
    with (
        pytest.raises(ScenarioError, match=message),
        table(one_phase(entries, top=places(p=position))),
    ):
        pass
