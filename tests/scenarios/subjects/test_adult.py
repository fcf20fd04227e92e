"""The verbal adult: what it can do with cards that are new to it, and the cache that keeps it."""

import csv
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

from agent import Reasoner
from scenarios import protocols, runner
from scenarios.episode import Episode
from scenarios.session.dialogue import executed
from scenarios.session.summary import Summary
from scenarios.subjects import adult, history

EXAMPLES = Path(__file__).parents[3] / "docs/examples/procedures"
ADULT = "--world", "symbolic", "--pretraining", "adult"
QUICK = ["equivalence", "opposition", "comparison", "analogy", "naming", "coins"]
CONTEXTS = "classes = 2\ncues = { HIGH = [1, 2], LOW = [2, 1] }"
UNDER_BOTH = 'cue = ["HIGH", "LOW"]'

# Procedures that the history has never had: the top of the file, its training, and its test.
PROCEDURES = {
    "reflexivity": (
        "classes = 3",
        '{ relation = ["A-B", "B-C"] }',
        '{ relation = ["A-A", "B-B", "C-C"] }',
    ),
    "contextual control": (
        CONTEXTS,
        """{ cue = ["HIGH", "LOW"], sample = "A1", correct = "B1", foils = "B2" },
        { cue = ["HIGH", "LOW"], sample = "A2", correct = "B2", foils = "B1" },
        { relation = "A-C", cue = ["HIGH", "LOW"] }""",
        f'{{ relation = ["B-C", "C-B"], {UNDER_BOTH} }}',
    ),
    "one relation under a context": (
        CONTEXTS,
        f'{{ relation = "A-B" }}, {{ relation = "A-C", {UNDER_BOTH} }}',
        f'{{ relation = ["B-C", "C-B"], {UNDER_BOTH} }}',
    ),
    "a function of a bare card": (
        "classes = 2\ncues = { SAME = [1, 2], OPPOSITE = [2, 1] }",
        """{ relation = ["A-B", "A-C"], cue = ["SAME", "OPPOSITE"] },
        { sample = "B1", response = "press Q" }, { sample = "B2", response = "press P" }""",
        '{ sample = "C1", response = "press Q" }, { sample = "C2", response = "press P" }',
    ),
    "yes and no without a cue": (
        "classes = 3",
        '{ relation = ["A-B", "B-C"] }',
        '{ relation = ["A-B", "C-A"], task = "yes-no" }',
    ),
    "delayed, with pictures and colours": (
        'classes = 2\nfigures = "B"\ncolors = ["red", "blue"]\nsets = { C = ["red", "blue"] }',
        '{ relation = ["B-A", "C-A"], delay = 3 }',
        '{ relation = ["B-C", "C-B"], delay = 6 }',
    ),
    "the history's names, related otherwise": (
        'classes = 2\nsets = { Y = ["Y2", "Y1"], P = ["TUV__adult", "Park (adult)"] }',
        """{ relation = ["X-Y", "X-P"] },
        { sample = "X1", response = "press R2" }, { sample = "X2", response = "press BIB" }""",
        '{ relation = "P-Y" }, { sample = "Y2", response = "press R2" }',
    ),
    "eight comparisons under a cue": (
        "classes = 8\ncues = { SAME = [1, 2, 3, 4, 5, 6, 7, 8] }",
        '{ relation = ["A-B", "A-C"], cue = "SAME" }',
        '{ relation = "B-C", cue = "SAME" }',
    ),
}


def slow_unless(name, is_quick):
    return pytest.param(name, marks=[] if is_quick else [pytest.mark.slow])


def records(protocol, **fields):
    with runner.start(Episode(protocol, world="symbolic", **fields)) as given:
        return list(given)


def failures(protocol, seed=1):
    summary = Summary(Episode(protocol, world="symbolic", seed=seed))
    for record in records(protocol, seed=seed):
        summary.add(record)
    return {n: f"{t.correct}/{t.trials}" for n, t in summary.tallies.items() if not t.passed}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "failed"),
    [
        ("augustson-1997", set()),
        ("sidman-1971", {"reading before"}),  # its pretest
        ("sidman-1985", set()),
        ("markham-1993", {"AC-B"}),
        ("sigurdardottir-1990", {"ordinal classes"}),
    ],
)
def test_a_published_procedure_goes_as_its_file_says(name, failed):
    assert set(failures(protocols.load(EXAMPLES / f"{name}.toml"))) == failed


@pytest.fixture
def procedure(load_text):
    def load(name):
        top, training, test = PROCEDURES[name]
        phases = (
            f'[[phase]]\nname = "{kind}"\nkind = "{kind}"\ntrials = [{trials}]'
            for kind, trials in {"train": training, "test": test}.items()
        )
        return load_text("\n".join(['format = 1\npretraining = "adult"', top, *phases]))

    return load


@pytest.mark.parametrize("name", [slow_unless(n, n in QUICK) for n in protocols.builtin_names()])
def test_it_passes_every_scenario_in_place_of_its_own_pretraining(name):
    assert not failures(protocols.load(name, ["adult"]))


@pytest.mark.parametrize("name", [slow_unless(n, "eight" not in n) for n in PROCEDURES])
def test_it_passes_a_procedure_that_a_blank_subject_fails(name, procedure):
    protocol = procedure(name)
    assert not failures(protocol)
    assert list(failures(protocol.without_pretraining())) == ["test"]


@pytest.mark.parametrize("name", ["equivalence", "opposition", "hierarchy", "deictic", "naming"])
def test_it_keeps_still_in_tests_that_come_before_any_training(name):
    protocol = protocols.load(name, ["adult"])
    untrained = replace(protocol, phases=tuple(p for p in protocol.phases if p.kind == "test"))
    assert {record.choice.operation for record in records(untrained)} == {None}


def test_it_tries_only_the_experiments_responses_and_each_seed_guesses_otherwise(one_phase):
    entries = ", ".join(f'{{ sample = "A{n}", response = "press K{n}" }}' for n in range(4))
    protocol = one_phase(entries, top='pretraining = "adult"')
    lives = [[each.choice.operation for each in records(protocol, seed=n)] for n in (1, 2, 1)]
    assert {*lives[0], *lives[1]} - {None} == set(protocol.repertoire())
    assert lives[0] == lives[2] != lives[1]


def test_its_events_replay_from_the_memory_that_it_began_with(inline, tmp_path):
    inline("run", "equivalence", *ADULT, "--seed", 5, "--out", ".")
    heading = (tmp_path / "events.nal").read_text().splitlines()[0]
    replies = inline(*heading.partition("aarr ")[2].split()).stdout.splitlines()
    with (tmp_path / "trials.csv").open() as file:
        made = [row["response"] for row in csv.DictReader(file) if row["kind"] != "demonstration"]
    replayed = (executed([reply]) for reply in replies)
    assert [str(each) for each in replayed if each] == list(filter(None, made)) != []


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["run", "equivalence", "--subject", "mine.py"], "--no-pretraining"),
        (["study", "equivalence", "--sweep", "pretraining_phases=0"], "history is fixed"),
    ],
)
def test_what_could_not_have_the_history_is_refused(arguments, said, inline, tmp_path):
    (tmp_path / "mine.py").write_text("def subject(trial):\n    return None\n")
    result = inline(*arguments, *ADULT)
    assert result.returncode == 2 and said in result.stderr


def test_the_history_is_shown_as_a_protocol_that_can_be_run(inline, load_text):
    shown = load_text(inline("show", "adult").stdout)
    assert [each.name for each in shown.phases] == [each.name for each in history.protocol().phases]


@pytest.fixture
def lives(tmp_path, monkeypatch):
    """The subjects that have lived a short history, which takes the place of the whole one."""
    lived, live = [], history.live

    def counted(subject, settings):
        lived.append(subject)
        return live(subject, settings)

    short = protocols.loading.PRETRAINING / "equivalence.toml"
    text = short.read_text() + '[[phase]]\nname = "last"\nkind = "train"\n'
    (tmp_path / "short.toml").write_text(f'{text}trials = [{{ correct = "P", foils = "Q" }}]')
    monkeypatch.setattr(history, "FILE", tmp_path / "short.toml")
    monkeypatch.setattr(history, "protocol", history.protocol.__wrapped__)
    monkeypatch.setattr(history, "live", counted)
    monkeypatch.setattr(adult, "_image", adult._image.__wrapped__)  # as in a new process each time
    monkeypatch.setenv(adult.CACHE, str(tmp_path / "cache"))
    return lived


def trials(**fields):
    given = records(protocols.load("equivalence", ["adult"]), **fields)
    return [(each.turn.trial, each.choice.operation, each.outcome.correct) for each in given]


def test_it_is_lived_once_for_each_set_of_mechanisms_and_settings(lives):
    assert trials() == trials() != trials(seed=2)
    trials(settings={"reach": 0.5})  # a limit begins only with the experiment
    assert len(lives) == 1
    assert trials(without=("abstraction",)) != trials()
    trials(settings={"retention": 0.9})
    assert len(lives) == 3


@pytest.mark.parametrize(
    "damage", [lambda data: data[:500], lambda data: data.replace(b"X1", b"X2"), lambda _: b""]
)
def test_a_damaged_cache_is_made_anew(damage, lives, tmp_path):
    first = trials()
    (kept,) = (tmp_path / "cache").glob("*.image")
    kept.write_bytes(damage(kept.read_bytes()))
    assert trials() == trials() == first
    assert len(lives) == 2


def test_it_does_without_a_cache_that_cannot_be_written(lives, tmp_path, monkeypatch):
    first = trials()
    monkeypatch.setenv(adult.CACHE, str(tmp_path / "short.toml" / "cache"))
    assert trials() == first


def test_workers_wait_for_the_one_that_lives_it(lives):
    with ThreadPoolExecutor(4) as workers:
        images = set(workers.map(lambda _: adult.image(), range(4)))
    assert len(images) == len(lives) == 1


def test_a_loaded_subject_lives_it_unless_it_has_already(lives, tmp_path):
    blank, grown = tmp_path / "blank.json", tmp_path / "grown.json"
    Reasoner().save(blank)
    *_, (_, _, transferred) = trials(load=blank, save=grown)
    trials(load=grown)
    assert transferred and len(lives) == 1


def test_a_program_is_given_the_history_and_then_only_the_experiments_responses(lives):
    protocol = protocols.load("opposition", ["adult"])  # which shares the operator `action`
    command = f'"{sys.executable}" -m scenarios shell'
    episode = Episode(protocol, world="symbolic", subject="program", command=command)
    with runner.start(episode) as given:
        made = {record.choice.operation for record in given}
    assert made - {None} == set(protocol.repertoire())

    earlier = episode.insight.earlier
    first_trial = earlier.index("G! :|:")
    assert any("X1__adult" in line for line in earlier)
    assert not any(line.startswith("*setopname") for line in earlier[first_trial:])  # ONA would end
