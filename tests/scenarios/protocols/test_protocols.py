from collections import Counter
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from scenarios import protocols
from scenarios.protocols import Response
from scenarios.support.errors import ScenarioError

SAMPLE = Path(__file__).parents[1] / "samples" / "format-1.toml"
quick = settings(
    max_examples=60,
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)


def rows(phase):
    return [f"{' '.join(s.name for s in t.scene)} > {t.answer}" for t in phase.trials]


def test_a_relation_expands_to_counterbalanced_trials(one_phase):
    assert rows(one_phase('{ relation = "A-B" }').phases[0]) == [
        "A1 B1 B2 > match sample left",
        "A1 B2 B1 > match sample right",
        "A2 B2 B1 > match sample left",
        "A2 B1 B2 > match sample right",
    ]


@quick
@given(classes=st.integers(4, 30), comparisons=st.integers(2, 4))
def test_every_comparison_lies_equally_often_in_every_place(one_phase, classes, comparisons):
    entry = f'{{ relation = "A-B", comparisons = {comparisons} }}'
    trials = one_phase(entry, top=f"classes = {classes}").phases[0].trials
    laid = Counter(stimulus for trial in trials for stimulus in trial.scene[1:])
    assert list(laid.values()) == [comparisons] * (classes * comparisons)
    for trial in trials:
        cards = {stimulus.place: stimulus.name for stimulus in trial.scene}
        assert cards[trial.answer.arguments[1]] == cards["sample"].replace("A", "B")


def test_a_never_right_foil_joins_the_comparisons(one_phase):
    assert rows(one_phase('{ relation = "A-B", foils = "N" }').phases[0])[:3] == [
        "A1 B1 B2 N > match sample left",
        "A1 N B1 B2 > match sample middle",
        "A1 B2 N B1 > match sample right",
    ]


def test_format_1_means_what_it_always_meant():
    protocol = protocols.load(SAMPLE)
    history, classes, ranks, functions, undetermined = protocol.phases
    assert [(p.blocks, p.criterion, p.punish, p.pretraining) for p in protocol.phases] == [
        (4, 1.0, False, True),
        (9, 0.9, False, False),
        (2, None, False, False),
        (9, 1.0, False, False),
        (1, None, True, False),
    ]
    assert (classes.consecutive, classes.feedback, classes.noise) == (2, 0.5, 0.1)
    assert (history.feedback, undetermined.feedback) == (1.0, 0.0)
    assert rows(classes)[0] == "NEXT A1 B2 B3 B1 > pick sample left"
    assert Counter((t.label, t.probe) for t in classes.trials) == {
        ("A-B", False): 9,
        ("symmetry", True): 6,
    }
    assert rows(ranks)[::2] == [
        "MORE THAN low mid N > pick sample left",
        "MORE THAN low high N > pick sample left",
        "MORE THAN mid high N > pick sample left",
    ]
    assert rows(functions) == [
        "mid > action weak",
        "mid > action weak",
        "I A1 > press R1",
        "green blue > select left",
        "blue green > select right",
    ]
    assert functions.trials[-1].scene[0] == protocols.Stimulus("left", "blue", "color")
    assert rows(undetermined) == ["MORE THAN A1 B1 B2 > None", "MORE THAN A1 B2 B1 > None"]
    gestures = {str(r): str(protocol.gesture(r)) for r in protocol.repertoire()}
    assert gestures["action weak"] == "clap weak"
    assert gestures["pick sample middle"] == "match sample middle"
    assert gestures["press R2"] == "press R2"


def test_without_pretraining_its_operations_go_too():
    protocol = protocols.load("opposition").without_pretraining()
    assert protocol.phases[0].name == "train A-B"
    assert Response("action", ("op1",)) not in protocol.repertoire()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_file_is_read_however_it_was_saved(tmp_path, encoding, newline):
    saved = tmp_path / SAMPLE.name
    saved.write_text(SAMPLE.read_text(), encoding=encoding, newline=newline)
    assert protocols.load(saved) == protocols.load(SAMPLE)


def test_an_accent_is_one_name_however_it_was_typed(one_phase):
    protocol = one_phase('{ sample = "Caffe\u0301", response = "clap" }')
    assert rows(protocol.phases[0]) == ["Caff\u00e9 > clap"]


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ('{ relaton = "A-B" }', "no field 'relaton'; did you mean 'relation'?"),
        ('{ relation = "A-Bb" }', "no set 'Bb' in [sets]; did you mean 'B'?"),
        ('{ relation = "AB" }', 'name two sets, as in "A-B"'),
        ('{ relation = "A-B", cue = "same" }', "did you mean 'SAME'?"),
        ('{ relation = "A-B", cue = "FAR" }', "the set B has no class 3"),
        ('{ relation = "A-B", comparisons = 3 }', "A1 in A-B has 2 comparisons, not 3"),
        ('{ relation = "A-B", foils = "B1" }', "B1 is twice among the comparisons"),
        ('{ sample = "A1", correct = "B1" }', "2 to 8 comparisons; add foils"),
        ('{ sample = 1, response = "clap" }', "sample: should be text in quotes"),
        ('{ sample = "A1" }', "exactly one of relation, correct, response, series and ranked"),
        ('{ response = "clap" }', "the table is empty"),
        ('{ cards = { lft = "A1" }, response = "clap" }', "did you mean 'left'?"),
        ('{ sample = "A1", response = "clap>. <x" }', "is no response"),
        ('{ sample = "A1", response = "match sample left" }', "no card lies at left"),
        ('{ relation = "A-B", repeat = 1000000000 }', "limit of 100,000 expanded trials"),
    ],
)
def test_a_bad_entry_is_named_with_its_mend(one_phase, entry, message):
    top = 'sets = { A = ["A1", "A2"], B = ["B1", "B2"] }\ncues = { SAME = [1, 2], FAR = [3, 1] }'
    with pytest.raises(ScenarioError, match=r"mine\.toml: phase 'p', trials 1") as raised:
        one_phase(entry, top=top)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "", "lacks its first line: format = 1"),
        ("format = 1", "format = 2", "has format 2, and this aarr reads format 1"),
        ("classes = 2", "classes = ", "is not valid TOML: Invalid value (at line 3"),
        ("classes = 2", "x = " + "[" * 5000, "nested too deeply"),
        ("classes = 2", "classes = 1_000_000_000_000", "limit of 100,000 expanded trials"),
        ("classes = 2", 'pretraining = "oposition"', "did you mean 'opposition'?"),
        ("classes = 2", 'classes = 2\ngestures = { clap = "wave" }', "are both 'wave'"),
        ('"baseline"', '"train"', "two phases are named 'train'"),
        (
            'kind = "test"',
            'kind = "tset"',
            "phase 'baseline', kind: should be 'train', 'test' or 'watch'",
        ),
        ('kind = "test"', 'kind = "test"\ncriterion = 0.9', "has no criterion"),
        ("demonstrate = true", "noise = 10", "noise: should be less than or equal to 1"),
        ("format = 1", "#" * 4_000_000, "over the limit of 4,000,000 bytes"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_file_is_named_with_its_mend(tiny, load_text, old, new, message):
    with pytest.raises(ScenarioError, match=r"mine\.toml: ") as raised:
        load_text(tiny.read_text().replace(old, new))
    assert message in str(raised.value)


def test_a_legacy_code_page_is_refused_with_its_line(tiny):
    tiny.write_text('format = 1\ntitle = "Caffé"', encoding="cp1252")
    with pytest.raises(ScenarioError, match="line 2 is not Unicode text; save as UTF-8"):
        protocols.load(tiny)


VALUES = ["0", "-1", "1.5", "nan", "true", '""', '"x"', "[]", "[[]]", "[1]", '["x"]', "{}", "[{}]"]


def test_any_value_in_any_field_loads_or_is_explained(load_text):
    lines = SAMPLE.read_text().splitlines()
    loaded = 0
    for index, line in enumerate(lines):
        for value in VALUES if " = " in line and not line.startswith(" ") else ():
            changed = [*lines[:index], f"{line.split(' = ')[0]} = {value}", *lines[index + 1 :]]
            with suppress(ScenarioError):
                loaded += bool(load_text("\n".join(changed)))
    assert 0 < loaded < 100
