import json
from collections import Counter

import pytest

from scenarios import protocols
from scenarios.protocols import Response, checks, loading, writing
from scenarios.protocols.appearance import labels
from scenarios.protocols.review import review
from scenarios.session.procedure import Procedure
from scenarios.support.errors import ScenarioError

HEADER = "sample;sample_sound;comp;correct_comp;img_right;img_wrong;sound_right;sound_wrong\n"
BLOCKS = {
    "hear": 2 * "ear.png;A1.wav;B1.png:B2.png;B1.png;yes.png;no.png;n;n\n"
    + 2 * "ear.png;A2.wav;B1.png:B2.png;B2.png;yes.png;no.png;n;n\n",
    "cued": "B1.png:SAME.png;n;C1.png:C2.png:C3.png;C1.png;n;n;yes.wav;n\n"
    "B2.png;n;C1.png:C2.png;C2.png;n;n;n;n\n",
    "probe": "C1.png;n;B1.png:B2.png;B1.png;n;n;n;n\nC2.png;n;B1.png:B2.png;B2.png;n;n;n;n\n",
}


@pytest.fixture
def folder(tmp_path):
    def write(old="", new="", **changes):
        root = tmp_path / "study.v2"
        (root / "config").mkdir(parents=True, exist_ok=True)
        for name, rows in BLOCKS.items():
            text = (HEADER + rows).replace(old, new)
            (root / "config" / f"{name}.csv").write_text(text, encoding="utf-8-sig")
        config = {"blocks": list(BLOCKS), "criteria": [3, 1, 2], "repetitions": [4, 0, 1]}
        (root / "configData.json").write_text(json.dumps(config | changes))
        return root

    return write


def test_blocks_become_phases(folder):
    protocol = protocols.load(folder())
    hear, cued, probe = protocol.phases
    assert protocol.name == "study.v2"
    assert (hear.kind, hear.criterion, hear.blocks, hear.punish) == ("train", 0.75, 5, True)
    assert Counter((t.scene[0].name, t.answer.arguments[1]) for t in hear.trials) == {
        (sample, side): 1 for sample in ("A1", "A2") for side in ("left", "right")
    }
    assert [card[:2] for card in cued.trials[0].scene[:2]] == [("rel", "SAME"), ("sample", "B1")]
    assert ([t.probe for t in cued.trials], cued.punish) == ([False] * 3 + [True] * 2, False)
    assert (probe.kind, len(probe.trials), probe.feedback) == ("test", 2, 0)
    assert not [flaw for flaw in checks.flaws(protocol) if flaw.code == "unbalanced-positions"]


def test_the_same_experiment_by_other_ways(folder, load_text):
    phases = protocols.load(folder()).phases
    assert protocols.load(folder(";", ",") / "configData.json").phases == phases
    assert protocols.load(folder() / "config" / "probe.csv").phases == phases[2:]
    assert protocols.load(folder(start_block=1)).phases == phases[1:]
    assert load_text(writing.to_toml(loading.read(folder()))).phases == phases


def test_a_pretraining_and_a_block_given_twice(folder):
    protocol = protocols.load(folder(blocks=["hear", "probe", "hear"], pretraining="equivalence"))
    assert [p.name for p in protocol.phases[4:]] == [
        "pretrain functions",
        "hear",
        "probe",
        "hear (2)",
    ]


def test_every_file_gets_a_short_label_of_its_own():
    files = ["A1.png", "A1.wav", "pics\\maçã_verde.jpg", "猫.png", "x" * 40 + ".png", "P1.png"]
    assert list(labels.for_files(files).values()) == [
        "A1",
        "A1 wav",
        "maca verde",
        "P2",
        "P3",
        "P1",
    ]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"blocks": ["haer"]}, "did you mean 'hear'?"),
        ({"blocks": ["../config/hear"]}, "has no .csv file in"),
        ({"criteria": [3]}, "configData.json: criteria: is shorter than blocks"),
        ({"criteria": [5, 1, 1]}, "criteria of hear: is 5; write a whole number from 0 to 4"),
        ({"start_block": 3}, "start_block: is 3; write a whole number from 0 to 2"),
        ({"old": ";B2.png;y", "new": ";B2.pgn;y"}, "hear.csv: line 4: correct_comp: 'B2.pgn'"),
        ({"old": "img_right", "new": "img_rihgt"}, "line 1: has no column 'img_right'"),
    ],
)
def test_a_fault_is_named_with_its_file(folder, changes, message):
    with pytest.raises(ScenarioError) as raised:
        protocols.load(folder(**changes))
    assert message in str(raised.value)


@pytest.fixture
def block(tmp_path):
    def write(*rows, encoding="utf-8"):
        text = "\n".join([f"{HEADER.strip()};time_right;time_wrong", *rows])
        (tmp_path / "block.csv").write_bytes(text.encode(encoding))
        return tmp_path / "block.csv"

    return write


def consequences(protocol):
    """For each sample, what follows a right choice and what follows a wrong one."""
    found = {}
    for right in (True, False):
        procedure = Procedure(protocol, seed=1)
        while turn := procedure.turn:
            outcome = procedure.score(turn.trial.answer if right else Response("wave"))
            found.setdefault(turn.trial.scene[0].name, {})[right] = outcome.consequence
    return {sample: (after[True], after[False]) for sample, after in found.items()}


@pytest.mark.parametrize(
    ("feedback", "kind", "given"),
    [
        ("r.png;w.png;n;n;1;1", "train", ("reward", "punishment")),
        ("r.png;w.png;r.wav;w.wav;0;0", "test", (None, None)),
        ("blank.png;Blank.png;click.wav;click.wav;1;1", "test", (None, None)),
        ("n;w.png;n;n;1;1", "train", (None, "punishment")),
        ("r.png;w.png;n;n;0.0;0.5", "train", (None, "punishment")),
        ("r.png;w.png;n;n;1;0", "train", ("reward", None)),
        ("blank.png;blank.png;r.wav;n;1;1", "train", ("reward", None)),
    ],
)
def test_only_what_tells_right_from_wrong_is_feedback(block, feedback, kind, given):
    protocol = protocols.load(block(f"A1.png;n;B1.png:B2.png;B1.png;{feedback}"))
    assert (protocol.phases[0].kind, consequences(protocol)) == (kind, {"A1": given})


def test_each_row_keeps_its_own_feedback(block, load_text):
    path = block(
        "A1.png;n;B1.png:B2.png;B1.png;r.png;n;n;n;1;1",
        "A2.png;n;B1.png:B2.png;B2.png;n;w.png;n;n;1;1",
    )
    protocol = protocols.load(path)
    assert consequences(protocol) == {"A1": ("reward", None), "A2": (None, "punishment")}
    assert load_text(writing.to_toml(loading.read(path))).phases == protocol.phases


@pytest.mark.parametrize("rows", [1, 3])
def test_either_of_two_correct_comparisons_is_right(block, load_text, rows):
    path = block(*["A1.png;n;B1.png:B2.png:B3.png;B3.png:B1.png;r.png;w.png;n;n;1;1"] * rows)
    protocol = protocols.load(path)
    for card, right in [("B1", True), ("B2", False), ("B3", True)]:
        procedure = Procedure(protocol, seed=1)
        for _ in range(3):
            (place,) = (shown.place for shown in procedure.turn.trial.scene if shown.name == card)
            assert procedure.score(Response("match", ("sample", place))).correct == right
    assert not checks.flaws(protocol)
    assert load_text(writing.to_toml(loading.read(path))).phases == protocol.phases


@pytest.mark.parametrize("world", ["symbolic", pytest.param("sim", marks=pytest.mark.slow)])
def test_a_single_comparison_is_matched(block, aarr, world):
    path = block(
        "A1.png;n;B1.png;B1.png;r.png;w.png;n;n;1;1",
        "A2.png;n;B1.png:B2.png;B2.png;r.png;w.png;n;n;1;1",
    )
    assert [card.place for card in next(protocols.load(path).trials()).scene] == ["sample", "left"]
    result = json.loads(aarr("run", path, "--world", world, "--json").stdout)
    assert (result["passed"], result["misreads"]) == (True, 0)


@pytest.mark.parametrize(
    ("row", "note"),
    [
        ("кошка.png;n;B1.png:B2.png;B1.png;n;n;n;n;1;1", "assumed to be Windows-1251"),
        ("A1.png;n;B1.png:B2.png;B1.png;n;n;n;n;1;5", "how long the pause"),
        ("A1.png;n;B1.png:B2.png;B1.png:B9.png;n;n;n;n;1;1", "not in comp is left out"),
    ],
)
def test_what_is_assumed_is_said(block, row, note):
    (guess,) = review(block(row, encoding="cp1251")).guesses
    assert note in guess
