import json
from collections import Counter

import pytest

from scenarios import protocols
from scenarios.errors import ScenarioError
from scenarios.protocols import flaws, labels, loading, writing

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
    assert not [flaw for flaw in flaws.flaws(protocol) if flaw.code == "unbalanced-positions"]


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
