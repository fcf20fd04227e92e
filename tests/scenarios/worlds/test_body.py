"""A body that can fail: scatter, noise, fumbles, and a score from where the cards lie."""

import csv
import json
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest
from shared_sensors import shared_sensors  # noqa: F401

from perception import Reading
from scenarios import protocols, runner
from scenarios.episode import Episode
from scenarios.session.respondent import Respondent
from scenarios.session.summary import Summary
from scenarios.support.errors import ScenarioError
from scenarios.worlds import sim
from sim import grid

SELECT = '{ correct = "A1", foils = "A2" }'
SORT = '{ task = "sort", relation = "A-B" }'


class Faultless(Respondent):
    """It gives the right answer, after whatever is to happen `meanwhile`."""

    def __init__(self, meanwhile=lambda turn: None):
        self.meanwhile, self.asked = meanwhile, 0

    def respond(self, turn, seen, guessing):
        self.asked += 1
        self.meanwhile(turn)
        return turn.trial.answer

    def learn(self, record):
        pass


@contextmanager
def table(protocol, **options):
    episode = Episode(protocol, **options)
    with sim.start(episode) as world:

        def play(subject):
            summary, records = Summary(episode), list(runner.run(protocol, world, subject, 1))
            for record in records:
                summary.add(record)
            return summary, records

        yield world, play


def push(world, place, to):
    """Move the top card of a place behind the robot's back."""
    deck = world.simulation._deck
    *_, body = (body for body, at in deck.survey().items() if at == place)
    (x, y), turn, _ = deck.lie(body)
    world.simulation._physics.move(body, (*to(x, y), 0.0015), turn)


def test_after_a_miss_it_looks_again_and_the_fumble_is_counted(one_phase):
    with table(one_phase(SELECT, kind="test"), camera_noise=0.1) as (world, play):

        def nudge(turn):
            push(world, turn.trial.answer.arguments[0], lambda x, y: (x, y - 0.032))

        summary, records = play(Faultless(nudge))
    assert summary.passed and [record.fumbles for record in records] == [1, 1]
    assert "fumbled: 2" in summary.mishaps()


def test_arms_that_always_fail_are_neither_punished_nor_taken_to_withhold(one_phase):
    class Clapper(Faultless):
        def respond(self, turn, seen, guessing):
            return protocols.Response("clap")

    entries = '{ sample = "A1", response = "none" }, { sample = "A2", response = "clap" }'
    with table(one_phase(entries, "blocks = 1")) as (world, play):
        world.simulation._physics.add_box("wall", (0.04, 0.5, 0.4), (0, 0.45, 0.7), (1, 0, 0))
        world.simulation._physics.add_box("lid", (0.5, 0.6, 0.02), (0.6, 0.1, 0.75), (1, 0, 0))
        _, records = play(Clapper())
    outcomes = {(r.fumbles, r.outcome.correct, r.outcome.consequence) for r in records}
    assert outcomes == {(3, False, None)}


@pytest.mark.parametrize("options", [{"scatter": 2}, {"camera_noise": 0.2}])
def test_a_hard_scene_is_not_laid_anew_and_if_unread_is_not_asked(one_phase, options, monkeypatch):
    layings, subject = [], Faultless()
    protocol = one_phase('{ sample = "A1", response = "none" }', kind="test")
    with table(protocol, **options) as (world, play):
        monkeypatch.setattr(world._sensors, "read", lambda _: Reading(()))
        monkeypatch.setattr(world.simulation, "lay", lambda *scene: layings.append(scene))
        summary, (record,) = play(subject)
    assert (len(layings), record.view.looks, subject.asked) == (1, 12, 0)
    assert (summary.passed, summary.misreads, summary.as_json()["unread"]) == (False, 0, 1)


def test_on_a_tidy_table_each_new_laying_is_counted(one_phase, monkeypatch):
    with table(one_phase(SELECT, kind="test")) as (world, play):
        read, blind = world._sensors.read, [Reading(())] * 4
        monkeypatch.setattr(world._sensors, "read", lambda p: blind.pop() if blind else read(p))
        summary, records = play(Faultless())
    assert [(r.view.looks, r.view.relaid) for r in records] == [(5, 1), (1, 0)]
    assert summary.as_json()["relaid"] == 1


def test_a_sort_is_scored_by_where_the_cards_lie_and_not_by_the_choices(one_phase):
    with table(one_phase(SORT, kind="test")) as (world, play):
        summary, _ = play(Faultless())
        piles = [sorted(card.name for card in pile) for pile in world.piles().values()]
        assert summary.passed and sorted(piles) == [["A1", "B1"], ["A2", "B2"]]

        def tidy_away(turn):
            if turn.trial.step == 3:
                (other,) = {"left", "right"} - {turn.trial.answer.arguments[-1]}
                push(world, other, lambda *_: grid(1, 0))

        summary, records = play(Faultless(tidy_away))
    assert all(record.response == record.turn.trial.answer for record in records)
    assert [record.outcome.correct for record in records] == [True, True, True, False]


@pytest.mark.slow
def test_the_highest_piles_are_built_and_read(one_phase):
    sets = [f"{a}-{b}" for a, b in ("AB", "CD", "EF", "GH", "KL", "MN")]
    protocol = one_phase(f'{{ task = "sort", relation = {json.dumps(sets)} }}', kind="test")
    with table(protocol, scatter=4) as (world, play):
        summary, _ = play(Faultless())
        assert [len(pile) for pile in world.piles().values()] == [12, 12]
    assert (summary.passed, summary.misreads, summary.mishaps()) == (True, 0, "")


def test_foraging_leaves_the_good_cards_on_the_tray_and_the_others_where_they_lay(one_phase):
    protocol = one_phase('{ task = "collect", correct = ["A1", "B1"], foils = "A2" }', "blocks = 1")
    (phase,) = protocol.phases
    protocol = replace(protocol, phases=(replace(phase, trials=phase.trials[:3]),))
    with table(protocol, scatter=4) as (world, play):
        summary, records = play(Faultless())
        piles = {place: {card.name for card in pile} for place, pile in world.piles().items()}
    assert piles == {"sample": {"A1", "B1"}, "far_right": {"A2"}}
    assert summary.misreads == 0 and all(record.outcome.correct for record in records)
    assert "<(sample * A1) --> (loc * ocr)>. :|:" in records[0].sent


def test_a_scatter_that_could_take_a_card_to_another_place_is_refused(one_phase):
    entries = '{ cards = { p = "A1" }, response = "clap" }, { sample = "A2", response = "wave" }'
    protocol = one_phase(entries, top="places = { p = { row = 2, column = 0.5 } }")
    with (
        pytest.raises(ScenarioError, match=r"keep the scatter to 3\.3 cm"),
        table(protocol, scatter=4),
    ):
        pass


def test_the_motion_file_has_a_row_for_each_tick(inline, tiny, tmp_path):
    path = tmp_path / "new" / "arms.csv"
    arguments = "run", tiny, "--phases", "functions", "--motion", path, "--scatter", "4"
    assert json.loads(inline(*arguments, "--json").stdout)["scatter"] == 4
    with path.open(newline="") as file:
        header, *rows = csv.reader(file)
    joints = [f"{side}_{number}" for side in ("left", "right") for number in range(1, 8)]
    assert header == ["seconds", *joints, "force"]
    numbers = np.array(rows, float)
    assert np.diff(numbers[:, 0]) == pytest.approx(1 / 60)
    assert 1.5 < np.abs(np.diff(numbers[:, 1:15], axis=0)).max() * 60 < 2.61
    assert 1 < numbers[:, 15].max() < 20
    assert "add --overwrite" in inline(*arguments).stderr
    assert inline(*arguments, "--overwrite", "--phases", "nonesuch").returncode == 2
    assert len(path.read_text().splitlines()) == len(rows) + 1


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--scatter", "9"], "--scatter"),
        (["--camera-noise", "nan"], "--camera-noise"),
        (["--scatter", "4", "--world", "symbolic"], "only for the simulated table"),
        (["--camera-noise", "1", "--camera", "table.mp4"], "only for the simulated table"),
        (["--motion", "m.csv", "--world", "symbolic"], "has no arms"),
        (["--motion", "m.csv", "--save", "m.csv"], "both name"),
        (["--motion", "out/trials.csv", "--out", "out"], "belongs to the results"),
        (["--motion", "mine.csv", "--overwrite"], "mine.csv"),
        (["--motion", "."], "is a folder"),
    ],
)
def test_a_flag_that_cannot_work_is_refused(inline, tiny, tmp_path, flags, message):
    (tmp_path / "mine.csv").write_text("my,data\n")
    result = inline("run", tiny, *flags)
    assert (result.returncode, message in result.stderr) == (2, True)
    assert (tmp_path / "mine.csv").read_text() == "my,data\n"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["opposition", "foraging"])
def test_every_test_trial_is_right_on_a_careless_table_under_a_poor_camera(name):
    summary = Summary(Episode(protocols.load(name), seed=2, scatter=4, camera_noise=0.5))
    with runner.start(summary.episode) as records:
        for record in records:
            summary.add(record)
    assert (summary.passed, summary.misreads, summary.relaid) == (True, 0, 0)
