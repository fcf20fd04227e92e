import pickle
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios import protocols
from scenarios.protocols import loading
from scenarios.protocols.imported.sheets import sheet
from scenarios.support.errors import ScenarioError

SAMPLES = Path(__file__).parents[2] / "samples"
CLEAN = (SAMPLES / "table-1.csv").read_text(encoding="utf-8")


@pytest.fixture
def table(tmp_path):
    def load(text, encoding="utf-8", name="mine.csv"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return protocols.load(tmp_path / name)

    return load


def trials(protocol):
    return [" ".join([*(s.name for s in t.scene), ">", str(t.answer)]) for t in protocol.trials()]


def test_the_sample_is_read_as_documented(table):
    protocol = table(CLEAN)
    assert [(p.name, p.kind, len(p.trials), p.criterion) for p in protocol.phases] == [
        ("train A-B", "train", 8, 0.75),
        ("functions", "train", 1, 1.0),
        ("symmetry", "test", 4, None),
    ]
    assert trials(protocol)[8:11] == [
        "Café > clap",
        "B1 A1 A2 > match sample left",
        "B1 A2 A1 > match sample right",
    ]
    assert pickle.loads(pickle.dumps(protocol)) == protocol


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_table_is_read_however_it_was_saved(table, encoding, separator):
    header, *rows = CLEAN.splitlines()
    lines = ["Sample study, 2026", ",,", header.upper(), "", *rows, ",,,"]
    text = "\r\n".join(lines).replace(",", f" {separator} ")
    assert table(text, encoding, "MINE.TXT").phases == table(CLEAN).phases


@pytest.mark.parametrize(
    "text",
    [
        'sample,comparisons,correct\nA1,"B1, B2",b1',
        "Trial;Sample stimulus;Comp 1;Comp 2;Answer;Room\n1;A1;B2;B1;B1;12",
        "sample,S+,S-\nA1,B1,B2",
        "sample,left,right,correct\nA1,B1,B2,B1\nA1,B2,B1,Right",
        "sample,left,middle,right,response\nA1,B1,,B2,left\nA1,B2,-,B1,match sample right",
    ],
)
def test_the_ways_to_write_a_choice_agree(table, text):
    assert trials(table(text)) == ["A1 B1 B2 > match sample left", "A1 B2 B1 > match sample right"]


def test_merged_cells_probes_and_a_pretraining(table):
    protocol = table(
        "My title\nPretraining:,Equivalence\nblock,type,sample,response,feedback\n"
        "mixed,Training,A1,Clap,50%\n,,A2,none,\n,probe,B1,clap,no\nlast,probe,B2,wave,"
    )
    mixed, last = protocol.without_pretraining().phases
    assert (protocol.title, protocol.phases[0].name) == ("My title", "pretrain X-Y")
    assert (mixed.feedback, [t.probe for t in mixed.trials]) == (0.5, [False, False, True])
    assert (mixed.trials[1].answer, last.kind) == (None, "test")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("sample", "smaple", "line 1: no column 'smaple'; did you mean 'sample'?"),
        ("response", "answer", "line 1: 'correct' and 'answer' both give the correct"),
        ("test,B2", "tset,B2", "line 6: kind: 'tset' is no kind; did you mean 'test'?"),
        ("A2,A2", "A2,A22", "line 6: correct: 'A22' is not a comparison; did you mean 'A2'?"),
        ("A1 A2,A2", "A2,A2", "line 6: a trial takes 2 to 8 comparisons"),
        ("B1 B2,B2", "B1,B2,B2", "line 3: has more cells than the header"),
        ("clap", "clap!", "line 4: response: 'clap!' is no response"),
        ("clap", "", "line 4: does not say what is right"),
        ("Café", '"Café', "line 4: a quote is never closed"),
        ("B2,,2,0.75", "B2,,2,0.5", "line 3: criterion differs within the phase"),
        ("B2,,2,0.75", "B2,,2,75", "line 3: criterion: '75' should be a share"),
        ("clap,1", "clap,999999999999", "line 4: the protocol passes the limit of 100,000"),
        ("functions,train", "functions,", "line 4: the phase 'functions' could be training"),
        (CLEAN, "1,2,3", "has no row of headings"),
        (CLEAN, "sample,correct", "has no trials"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_named_with_its_line(table, old, new, message):
    with pytest.raises(ScenarioError, match=r"mine\.csv: ") as raised:
        table(CLEAN.replace(old, new))
    assert message in str(raised.value)


def test_too_many_rows_are_refused_before_any_is_understood(table, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_TRIALS", 3)
    with pytest.raises(ScenarioError, match="passes the limit"):
        table("sample,response\n" + "A1,?\n" * 4)


def test_other_files_are_told_what_they_are(table):
    with pytest.raises(ScenarioError, match="holds the results of a run"):
        protocols.load(SAMPLES / "trials-1.csv")
    with pytest.raises(ScenarioError, match=r"save it as \.xlsx or CSV"):
        table("PK", name="mine.xls")


@settings(max_examples=80, derandomize=True, deadline=None, database=None)
@given(st.integers(0, len(CLEAN)), st.text(',;"\n\t -0xé', max_size=3), st.integers(0, 6))
def test_any_slip_loads_or_is_explained(tmp_path_factory, at, typed, erased):
    path = tmp_path_factory.getbasetemp() / "slip.csv"
    path.write_text(CLEAN[:at] + typed + CLEAN[at + erased :], encoding="utf-8")
    try:
        told = loading.load(path).origin[0]
    except ScenarioError as error:
        told = str(error)
    assert told.startswith(str(path))


def test_the_manuals_table_runs(table):
    manual = (Path(__file__).parents[4] / "docs/how-to/import-trials.md").read_text(
        encoding="utf-8"
    )
    protocol = table(manual.split("```csv\n")[1].split("```")[0])
    assert [phase.name for phase in protocol.phases[4:]] == [
        "pretrain functions",
        "learn",
        "symmetry",
    ]


def test_one_stray_byte_does_not_turn_utf8_into_a_code_page(tmp_path):
    (tmp_path / "mine.csv").write_bytes(CLEAN.encode().replace(b"clap", b"clap\xff"))
    with pytest.raises(ScenarioError, match="line 4 is not Unicode text"):
        protocols.load(tmp_path / "mine.csv")


@pytest.mark.parametrize("share", ['"0,75"', "75 %", ".75", "7.5E-01"])
def test_a_share_is_read_however_it_is_formatted(table, share):
    assert table(CLEAN.replace("0.75", share)).phases[0].criterion == 0.75
