import json
import re
from pathlib import Path

import pytest

from scenarios import protocols
from scenarios.protocols import checks, loading, writing
from scenarios.protocols.appearance import labels
from sim.cards import LONGEST_LABEL

SAMPLES = Path(__file__).parents[1] / "samples"
TRAIN = '[[phase]]\nname = "learn"\nkind = "train"\ntrials = [{ relation = ["A-B", "A-C"] }]'


def shown(tmp_path, scenario, pretraining=()):
    text = writing.to_toml(loading.read(scenario, pretraining))
    path = tmp_path / "shown" / f"{Path(scenario).stem}.toml"
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-16", newline="\r\n")  # as PowerShell saves it
    assert not re.search(r'(?m)^pretraining =(?!.*"adult")', text)
    assert protocols.load(path) == protocols.load(scenario, pretraining)
    assert writing.to_toml(loading.read(path)) == text
    return text


@pytest.mark.parametrize("name", protocols.builtin_names())
def test_a_builtin_is_shown_whole_and_has_no_flaw(tmp_path, name):
    comments = re.findall(r"(?m)^#.*", loading.read(name).text)
    assert comments and set(comments) <= set(shown(tmp_path, name).splitlines())
    assert checks.flaws(protocols.load(name)) == []


@pytest.mark.parametrize(
    ("sample", "pretraining"),
    [("format-1.toml", ()), ("table-1.csv", ()), ("table-1.csv", ("opposition",))],
)
def test_any_file_is_shown_as_toml(tmp_path, sample, pretraining):
    assert "[[phase]]" in shown(tmp_path, SAMPLES / sample, pretraining)


@pytest.mark.parametrize("own", ["", 'pretraining = "adult"', 'pretraining = ["coins", "adult"]'])
@pytest.mark.parametrize("given", [("adult",), ("adult", "pairing"), ("pairing",), ()])
def test_the_adult_keeps_its_name(tmp_path, tiny, own, given):
    tiny.write_text(f"# mine\n{own}\n{tiny.read_text()}")
    text = shown(tmp_path, tiny, given)
    assert "# mine" in text and ('"adult"' in text) == ("adult" in (given or own))


def test_the_adult_takes_the_place_of_a_pretraining_that_is_written_out(tmp_path, tiny):
    tiny.write_text(shown(tmp_path, tiny, ("pairing",)))
    assert "[[pretraining" not in shown(tmp_path, tiny, ("adult",))
    assert '"adult"' in shown(tmp_path, SAMPLES / "table-1.csv", ("adult",))


def test_a_pretraining_that_an_include_brings_is_not_shown_twice(tmp_path, tiny):
    top = '# mine\ninclude = "coins"\npretraining = ["pairing", "coins"]\n'
    tiny.write_text(top + tiny.read_text())
    text = shown(tmp_path, tiny)
    assert "# mine" in text and text.count("[[pretraining]]") == 1


def test_a_shown_table_has_a_line_for_each_row(tmp_path):
    lines = shown(tmp_path, SAMPLES / "table-1.csv").splitlines()
    assert '    { sample = "A1", repeat = 2, correct = "B1", foils = ["B2"] },' in lines
    assert '    { sample = "Café", repeat = 1, response = "clap" },' in lines


@pytest.mark.parametrize(
    "second",
    [
        '"opposition"',
        '{ classes = 2, phase = [{ name = "pretrain X-Y", kind = "train", '
        'trials = [{ relation = "P-Q" }] }] }',
    ],
    ids=["built in", "inline"],
)
def test_pretrainings_in_a_list_keep_their_order(tmp_path, tiny, second):
    tiny.write_text(f'pretraining = [\n  "equivalence",\n  {second},\n]' + tiny.read_text())
    assert shown(tmp_path, tiny).count("[[pretraining]]") == 2
    assert protocols.load(tiny).phases[5].name == "pretrain X-Y (2)"


@pytest.mark.parametrize(
    ("entries", "line", "codes"),
    [
        ('{ relation = ["B-A", "B-C"] }', "", []),
        ('{ relation = "A-B" }', "", ["trained-probe"]),
        ('{ relation = "A-B", label = "baseline" }', "", []),
        ('{ relation = "A-B" }, { relation = "B-A", probe = true }', "feedback = 0.5", []),
        ('{ relation = "A-B", probe = true }', "feedback = 0.5", ["trained-probe"]),
        ('{ relation = "B-C" }', "feedback = 1", ["test-with-feedback"]),
        ('{ sample = "D1", correct = "E1", foils = "B2" }', "", ["exclusion", "unconnected"]),
        ('{ sample = "B1", correct = "C2", foils = "C1" }', "", ["unconnected"]),
        ('{ sample = "B1", correct = "C1", foils = "N1" }', "", ["exclusion"]),
        ('{ sample = "B1", correct = "C1", foils = ["C2", "N1"] }', "", []),
        (
            '{ cards = { left = "P", right = "Q" }, response = "select left", repeat = 2 }',
            "",
            ["unbalanced-positions"],
        ),
        (
            '{ sample = "P", response = "clap" }, { sample = "P", response = "wave" }',
            "",
            ["contradiction"],
        ),
        ('{ correct = "O1", foils = "0l" }', "", ["confusable-labels"]),
        (f'{{ sample = "{"x" * (LONGEST_LABEL + 1)}", response = "clap" }}', "", []),
    ],
)
def test_each_flaw_is_found_and_no_other(one_phase, entries, line, codes):
    protocol = one_phase(entries, line, kind="test", top=f"classes = 2\n{TRAIN}")
    assert [flaw.code for flaw in checks.flaws(protocol)] == codes


def test_the_longest_label_is_the_simulators():
    assert labels.LONGEST == LONGEST_LABEL


def test_from_show_to_check(inline, tmp_path):
    mine = tmp_path / "mine.toml"
    text = inline("show", "equivalence").stdout
    mine.write_text(text.replace('["B-A", "C-A"]', '["A-B", "C-A"]'))
    report = json.loads(inline("check", mine, "--json").stdout)
    assert [(w["code"], w["phase"]) for w in report["warnings"]] == [
        ("trained-probe", "mutual entailment")
    ]
    assert report["phases"][0]["block"][0]["cards"] == {"sample": "X1", "left": "Y1", "right": "Y2"}
    strict = inline("check", mine, "--strict")
    assert strict.returncode == 2
    assert "sample: A1 | left: B1 | right: B2  ->  match sample left" in strict.stdout
    assert "warning: phase 'mutual entailment': a probe was trained" in strict.stdout


def test_show_overwrites_nothing(inline, tiny):
    before = tiny.read_text()
    assert inline("show", "reversal", "--out", tiny).returncode == 2
    assert tiny.read_text() == before


def test_check_says_what_people_could_not_type(tmp_path, inline):
    lines = ["format = 1", "classes = 2", 'figures = "B"', 'stand_in.typing = "choice"']
    phase = [
        "[[phase]]",
        'name = "p"',
        'kind = "train"',
        'trials = [{ relation = "A-B", task = "type" }]',
    ]
    (tmp_path / "mine.toml").write_text("\n".join(lines + phase))
    assert (
        "B1 is a picture or a colour, which cannot be typed" in inline("check", "mine.toml").stdout
    )
