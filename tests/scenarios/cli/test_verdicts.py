"""A verdict claims no more than happened, and repeats what is known against the protocol."""

import csv
import json
from dataclasses import replace

import pytest

from scenarios import protocols, runner
from scenarios.cli.commands import run as run_command
from scenarios.cli.commands import study as study_command
from scenarios.episode import Episode
from scenarios.report import results
from scenarios.session.summary import Summary
from scenarios.study import report as study_report
from scenarios.study.design import Study, groups
from scenarios.study.one_subject import conduct
from scenarios.study.statistics import GroupStatistics
from scenarios.subjects import reasoner
from scenarios.worlds.symbolic import SymbolicWorld

FLAWED = """
format = 1

[[phase]]
name = "train \u2192"
kind = "train"
trials = [{ sample = "A1", response = "clap" }, { sample = "A1", response = "wave" }]
"""


class Misreading(SymbolicWorld):
    """It takes B2 for B7 every time, which a subject can learn just as well."""

    def show(self, scene):
        view = super().show(scene)
        cards = tuple(card._replace(name=card.name.replace("B2", "B7")) for card in scene)
        return replace(view, scene=cards)


class Audience(list):
    show = list.append


@pytest.fixture
def verdicts(tmp_path, capsys):
    def give(protocol, world):
        """The JSON, then the words of the terminal, the report and the last caption."""
        episode, captions = Episode(protocol, world="symbolic"), Audience()
        summary = Summary(episode)
        with (
            reasoner.start(episode) as subject,
            results.Transcript(episode).writing(tmp_path) as write,
        ):
            for record in runner.run(protocol, world(protocol), subject, 1, [captions]):
                summary.add(record)
                write(record)
        run_command.print_summary(summary)
        page = (tmp_path / "report.html").read_text("utf-8")
        return summary.as_json(), capsys.readouterr().out, page, captions[-1].result().reason

    return give


def test_a_run_without_a_test_says_so(verdicts, tiny):
    data, *texts = verdicts(protocols.select(protocols.load(tiny), ["train"]), SymbolicWorld)
    assert (data["passed"], data["test_trials"]) == (True, 0)
    for text in map(str.lower, texts):
        assert "no test" in text and "every test" not in text


def test_a_run_with_a_misread_is_not_clean(verdicts, tiny):
    data, *texts = verdicts(protocols.load(tiny), Misreading)
    assert (data["passed"], data["passed_cleanly"]) == (True, False)
    for text in map(str.lower, texts):
        assert "not a clean result" in text and "misread" in text
    data, *texts = verdicts(protocols.load(tiny), SymbolicWorld)
    assert data["passed_cleanly"] and "clean" not in "".join(texts)


def test_a_study_tells_of_misreads_and_of_having_no_test(tiny, capsys):
    protocol = protocols.select(protocols.load(tiny), ["train"])
    study = Study(groups([Episode(protocol, world="symbolic")]), range(1, 3))
    figures = GroupStatistics(study.groups[0])
    for misreads, seat in enumerate(study.seats()):
        figures.add(conduct(seat.episode).model_copy(update={"misreads": misreads}))
    study_command.print_json([figures])
    data = json.loads(capsys.readouterr().out)
    expected = {"passed": 2, "passed_cleanly": 1, "misread_subjects": 1, "test_trials": 0}
    assert expected.items() <= data.items() and expected.items() <= data["groups"][0].items()
    study_command.print_groups([figures])
    for text in (capsys.readouterr().out, study_report.files(study, [figures])["report.html"]):
        assert "not a clean result" in text and "no test trial" in text.lower()
        assert "every test" not in text


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    ["run --world symbolic", "study --world symbolic --subjects 1 --jobs 1", "print"],
)
def test_the_warnings_of_check_are_given_in_any_encoding(aarr, tmp_path, monkeypatch, line):
    (tmp_path / "flawed.toml").write_text(FLAWED, encoding="utf-8")
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    arguments = *line.split(), "flawed.toml", "--out", "out"
    if line != "print":
        refused = aarr(*arguments, "--strict")
        assert (refused.returncode, refused.stdout) == (2, "") and not (tmp_path / "out").exists()
    done = aarr(*arguments)
    assert done.returncode == 0 and done.stderr.startswith("warning: ")
    if line != "print":
        assert "<li>Warning: " in (tmp_path / "out" / "report.html").read_text("utf-8")


def test_several_right_answers_are_all_shown_and_raise_chance(verdicts, one_phase, tmp_path):
    entry = '{ sample = "A1", correct = ["B1", "B2"], foils = ["B3"] }'
    _, _, page, _ = verdicts(one_phase(entry, kind="test"), SymbolicWorld)
    rows = list(csv.DictReader((tmp_path / "trials.csv").read_text().splitlines()))
    assert {row["expected"].count(" or ") for row in rows} == {1}
    assert "match B1 or match B2" in page and "67%" in page
