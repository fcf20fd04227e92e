"""A person at a real table, stood in for by pictures and a video file."""

import csv
import json
from itertools import pairwise

import cv2
import pytest
from click.testing import CliRunner
from laid_cards import folder, video
from shared_sensors import shared_sensors  # noqa: F401

from agent import Reasoner
from perception import CardReading, Reading
from scenarios import protocols, runner
from scenarios.cli import aarr as cli
from scenarios.episode import Episode
from scenarios.protocols import Stimulus
from scenarios.session.scenes import describe, differences
from scenarios.support.errors import Cutoff, ScenarioError


def run(*arguments):
    return CliRunner().invoke(cli, ["run", *map(str, arguments)])


def trials(results):
    with (results / "trials.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def script(tmp_path, *arguments):
    assert run(*arguments, "--world", "symbolic", "--out", tmp_path / "script").exit_code == 0
    return trials(tmp_path / "script")


def layouts_of(scenario, phases="1.."):
    """The cards that a run asks for, without the cost of a report."""
    protocol = protocols.select(protocols.load(scenario), [phases])
    with runner.start(Episode(protocol, "symbolic")) as records:
        return [describe(record.view.scene) for record in records]


@pytest.mark.slow
def test_a_video_drives_a_whole_scenario_and_its_record_replays(tiny, tmp_path):
    planned = script(tmp_path, tiny)
    layouts = [row["cards"] for row in planned]
    assert any(a == b for a, b in pairwise(layouts))
    film = video(tmp_path / "run.avi", ["sample: B1 | left: A1 | right: A2", *layouts])
    filmed, kept, replayed = (tmp_path / name for name in ("filmed", "kept", "replayed"))

    result = run(tiny, "--camera", film, "--json", "--out", filmed, "--record", kept)
    summary = json.loads(result.stdout)
    assert (summary["world"], summary["passed"], summary["misreads"]) == ("camera", True, 0)
    assert f"Lay  {layouts[0]}\n  Not yet: B1 lies at sample, where A" in result.stderr
    assert "The same cards again" in result.stderr
    for row, plan in zip(trials(filmed), planned, strict=True):
        assert row == plan | {"world": "camera", "looks": "2" if row["trial"] == "1" else "1"}

    assert run(tiny, "--camera", kept, "--out", replayed).exit_code == 0
    assert trials(replayed) == trials(filmed)


@pytest.mark.slow
def test_the_guide_leads_to_a_derived_response(tmp_path):
    memory = tmp_path / "subject.json"
    run("equivalence", "--world", "symbolic", "--phases", "pretraining", "--save", memory)
    lesson = ("equivalence", "--load", memory, "--phases", "6,7,mutual entailment")
    layouts = [row["cards"] for row in script(tmp_path, *lesson)]
    result = run(*lesson, "--camera", folder(tmp_path / "laid", layouts), "--out", tmp_path / "out")
    tested = [row for row in trials(tmp_path / "out") if row["kind"] == "test"]
    assert [(row["correct"], row["basis"]) for row in tested] == [("1", "derived")] * 8
    assert "[derived]. It was never taught this" in result.stderr


def test_a_recording_that_ends_early_keeps_results_and_memory(inline, tiny, tmp_path):
    folder(tmp_path / "laid", layouts_of(tiny)[:3])
    done = inline("run", tiny, "--camera", "laid", "--json", "--out", "out", "--save", "m.json")
    assert (done.returncode, json.loads(done.stdout)["finished"]) == (2, False)
    assert "has ended before showing sample: A" in done.stderr.splitlines()[-1]
    assert done.stderr.endswith("The memory is saved in m.json.\n")
    assert len(trials(tmp_path / "out")) == 3
    assert Reasoner.load(tmp_path / "m.json").beliefs("A1")


def test_a_protocols_own_places_are_told_apart_without_a_mat(tmp_path):
    lesson = ("functional-equivalence", "--phases", "baseline")
    layouts = layouts_of("functional-equivalence", "baseline")
    misplaced = layouts[0].translate(str.maketrans("12", "21")).split(":")[0] + layouts[0][2:]
    result = run(*lesson, "--camera", video(tmp_path / "run.avi", [misplaced, *layouts]), "--json")
    assert json.loads(result.stdout)["finished"]
    assert result.stderr.count("which should be empty") == 1


def test_every_difference_is_named():
    wanted = (Stimulus("sample", "A1"), Stimulus("left", "B1"), Stimulus("right", "red", "color"))

    def said(*cards):
        return differences(wanted, Reading(tuple(CardReading(*c, (), "glare") for c in cards)))

    assert said(("sample", None), ("right", "red"), ("rel", "SAME")) == [
        "the card at sample cannot be read (glare)",
        "red lies at right, where the colour red belongs",
        "SAME lies at rel, which should be empty",
        "B1 is missing at left",
    ]
    assert said((None, "A1"), (None, "B1")) == [
        "the place of A1, B1 is unclear "
        "(lay two cards side by side, or one straight above the other)",
        "red is missing at right",
    ]


@pytest.mark.parametrize(
    ("choices", "names"),
    [
        (["BASELINE, train"], ["train", "baseline"]),
        (["2.."], ["functions", "baseline"]),
        (["..functions", "1"], ["train", "functions"]),
        (["test"], ["baseline"]),
    ],
)
def test_phases_are_chosen_and_the_deck_stays_whole(tiny, choices, names):
    whole = protocols.load(tiny)
    part = protocols.select(whole, choices)
    assert [phase.name for phase in part.phases] == names
    assert (part.stimuli(), part.repertoire()) == (whole.stimuli(), whole.repertoire())


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--phases", "4"], "out of: 1 train, 2 functions, 3 baseline"),
        (["--phases", "3..1"], "runs backwards"),
        (["--record", "kept"], "add --camera"),
        (["--world", "camera"], "add --camera"),
        (["--world", "symbolic", "--camera", "x.avi"], "has no camera"),
        (["--camera", "x.avi", "--save", "m.json"], "x.avi"),
        (["--camera", "x.avi", "--record", "."], "is not empty"),
    ],
)
def test_bad_flags_are_refused_before_anything_is_written(tiny, monkeypatch, flags, message):
    monkeypatch.chdir(tiny.parent)
    error = run(tiny, *flags).exception
    assert isinstance(error, ScenarioError) and not isinstance(error, Cutoff)
    assert message in str(error)
    assert list(tiny.parent.iterdir()) == [tiny]


def test_a_mirrored_camera_keeps_a_protocols_own_places(tmp_path):
    lesson = ("functional-equivalence", "--phases", "baseline")
    laid = folder(tmp_path / "laid", layouts_of("functional-equivalence", "baseline")[:2])
    for path in laid.iterdir():
        cv2.imwrite(str(path), cv2.flip(cv2.imread(str(path)), 1))
    told = run(*lesson, "--camera", laid).stderr
    assert (told.count("is mirrored"), told.count("Robot:"), told.count("Not yet")) == (1, 2, 0)
