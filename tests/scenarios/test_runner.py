import csv
from importlib import import_module
from pathlib import Path

import pytest
from PIL import Image
from shared_sensors import shared_sensors  # noqa: F401

from scenarios import protocols, runner
from scenarios.episode import Episode
from scenarios.protocols import Response, Stimulus
from scenarios.report import results
from scenarios.session.summary import Summary
from scenarios.session.world import View
from scenarios.support.errors import ScenarioError
from scenarios.worlds.symbolic import SymbolicWorld

SAMPLES = Path(__file__).with_name("samples")


def records(protocol, subject, world="symbolic", **options):
    episode = Episode(protocol, world=world, **options)
    with import_module(f"scenarios.worlds.{world}").start(episode) as table:
        return list(runner.run(protocol, table, subject, episode.seed))


def summarise(protocol, stream):
    summary = Summary(Episode(protocol))
    for record in stream:
        summary.add(record)
    return summary


def test_the_subject_hears_the_shell_protocol_and_nothing_of_the_phase(one_phase, scripted):
    entry = '{ cue = "SAME AS", sample = "X1", response = "action op1" }'
    test = f'[[phase]]\nname = "t"\nkind = "test"\ntrials = [{entry}]'
    protocol = one_phase(entry, "demonstrate = true", test, top="concurrent = true")
    subject = scripted(protocol)
    sent = [line for record in records(protocol, subject) for line in record.sent]
    scene = [
        '<(rel * "SAME AS") --> (loc * ocr)>. :|:',
        "*concurrent",
        "<(sample * X1) --> (loc * ocr)>. :|:",
    ]
    assert sent == subject.heard
    assert sent == [
        *["*volume=0", "*babblingops=1", "*anticipationconfidence=0.02"],
        *["*setopname 1 ^action", "*setoparg 1 1 op1"],
        *[*scene, "<({SELF} * op1) --> ^action>. :|:", "G. :|:", "100"],
        *["*motorbabbling=0.9", *scene, "G! :|:", "G. :|:", "100"],
        *["*motorbabbling=false", *scene, "G! :|:", "100"],
    ]


def test_an_episode_is_passed_only_once_it_is_finished(tiny, scripted):
    protocol = protocols.load(tiny)
    stream = records(protocol, scripted(protocol))
    assert summarise(protocol, stream).passed
    assert not summarise(protocol, stream[:-1]).passed


def test_the_body_is_scored_and_not_the_choice(tiny, scripted):
    class Blocked(SymbolicWorld):
        def perform(self, response):
            return None

    protocol = protocols.load(tiny)
    stream = list(runner.run(protocol, Blocked(protocol), scripted(protocol), seed=1))
    assert stream[0].choice.operation == stream[0].turn.trial.answer
    assert not any(record.outcome.correct for record in stream)


def test_the_subject_gets_what_was_read_and_each_misread_is_counted(tiny, scripted):
    class Blurred(SymbolicWorld):
        def show(self, scene):
            return View((Stimulus("sample", "Al"), *scene[1:-1]))

    protocol = protocols.load(tiny)
    record = next(runner.run(protocol, Blurred(protocol), scripted(protocol), seed=1))
    assert "<(sample * Al) --> (loc * ocr)>. :|:" in record.sent
    assert record.misreads == 2


def test_both_worlds_give_the_same_trials(tiny, scripted):
    protocol = protocols.load(tiny)
    simulated, symbolic = (records(protocol, scripted(protocol), w) for w in ("sim", "symbolic"))
    assert [(r.sent, r.response) for r in simulated] == [(r.sent, r.response) for r in symbolic]
    assert all(record.view.picture.ndim == 3 for record in simulated)


@pytest.mark.parametrize("world", ["sim", "symbolic"])
def test_reaching_for_an_empty_place_is_no_response(tiny, world):
    protocol = protocols.load(tiny)
    with import_module(f"scenarios.worlds.{world}").start(Episode(protocol)) as table:
        table.show(protocol.phases[0].trials[0].scene)
        assert table.perform(Response("match", ("sample", "middle"))) is None


def test_renamed_operations_keep_their_gestures(one_phase, scripted):
    entries = '{ relation = "A-B", operation = "zug" }, { sample = "A1", response = "do blick" }'
    protocol = one_phase(
        entries, top='classes = 2\ngestures = { zug = "match", "do blick" = "raise" }'
    )
    assert summarise(protocol, records(protocol, scripted(protocol), "sim")).passed


def test_a_response_that_the_arms_lack_is_refused_before_any_trial(one_phase):
    with pytest.raises(ScenarioError, match=r"no gesture for 'clapp'.*did you mean 'clap'"):
        records(one_phase('{ sample = "A1", response = "clapp" }'), subject=None, world="sim")


@pytest.mark.slow
def test_cards_that_cannot_be_read_never_reach_the_subject(one_phase, scripted, tmp_path):
    Image.radial_gradient("L").save(tmp_path / "twin.png")
    protocol = one_phase(
        '{ sample = "one", response = "clap" }, { sample = "other", response = "wave" }',
        '[pictures]\none = "twin.png"\nother = "twin.png"',
    )
    subject = scripted(protocol)
    with pytest.raises(ScenarioError, match="could not be read in 12 looks"):
        records(protocol, subject, "sim")
    assert "G! :|:" not in subject.heard


def test_rows_are_on_disk_as_they_come_and_formulas_stay_text(one_phase, scripted, tmp_path):
    protocol = one_phase('{ sample = "=1+1", response = "clap", label = "=2+2" }')
    with results.Transcript(Episode(protocol)).writing(tmp_path) as write:
        write(*records(protocol, scripted(protocol)))
        (row,) = csv.DictReader((tmp_path / "trials.csv").read_text().splitlines())
        assert '<(sample * "=1+1") --> (loc * ocr)>' in (tmp_path / "events.nal").read_text()
    assert (row["label"], row["cards"]) == ("'=2+2", "sample: =1+1")


def test_trials_keep_the_columns_and_values_of_format_1(tiny, scripted, tmp_path):
    protocol = protocols.load(tiny)
    with results.Transcript(Episode(protocol, world="symbolic")).writing(tmp_path) as write:
        for record in records(protocol, scripted(protocol)):
            write(record)
    written = csv.DictReader((tmp_path / "trials.csv").read_text().splitlines())
    kept = csv.DictReader((SAMPLES / "trials-1.csv").read_text().splitlines())
    assert all(old.items() <= new.items() for old, new in zip(kept, written, strict=True))
