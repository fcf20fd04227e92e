"""Tables with a row for each class: by themselves, and as the sets of a protocol."""

import openpyxl
import pytest
from PIL import Image

from scenarios import protocols
from scenarios.protocols import loading, writing
from scenarios.protocols.review import review
from scenarios.support.errors import ScenarioError

SETS = {"term": ["mean", "mode"], "in_words": ["sum, shared out", "most often"]}
TABLE = 'term,in words\nmean,"sum, shared out"\nmode,most often\n'
PHASE = '[[phase]]\nname = "p"\nkind = "train"\ntrials = [{ relation = "term-in_words" }]\n'


@pytest.fixture
def table(tmp_path):
    def write(text, name="classes.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        "\ufeffAverages, week 1\n\nterm;in-words\nmean;sum, shared out\n;\nmode;most often\n",
        "Class\tterm\t\tin words\tnotes\n1\tmean\t\tsum, shared out\n2\tmode\t\tmost often\teasy\n",
    ],
)
def test_a_table_by_itself_is_a_whole_protocol(table, text):
    path = table(text)
    assert loading.read(path).fields["sets"] == SETS
    reviewed = review(path)
    training, test = reviewed.protocol.phases
    assert reviewed.protocol.adult and "trained on term-in_words" in reviewed.guesses[0]
    assert {trial.above[0].name for trial in training.trials} == set(SETS["term"])
    assert {trial.above[0].name for trial in test.trials} == set(SETS["in_words"])


@pytest.mark.parametrize("heading", ["fraction", "phrase", "location", "example"])
def test_a_heading_may_be_near_a_word_of_trials(table, heading):
    assert heading in loading.read(table(TABLE.replace("term", heading))).fields["sets"]


def test_a_workbook_is_read_too(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Averages"], ["term", "in words"], *zip(*SETS.values(), strict=True)):
        book.active.append(row)
    book.save(tmp_path / "classes.xlsx")
    assert loading.read(tmp_path / "classes.xlsx").fields["sets"] == SETS


def test_many_classes_are_shown_a_few_at_a_time(table):
    protocol = protocols.load(table("A,B\n" + "".join(f"A{n},B{n}\n" for n in range(12))))
    assert {len(trial.row) for trial in protocol.trials()} == {4}


def test_a_protocol_takes_its_sets_with_their_texts_and_pictures(tmp_path, table):
    long = "the value that half of all the values lie under " * 3 + "too"
    (tmp_path / "week").mkdir()
    Image.new("RGB", (9, 9)).save(tmp_path / "week" / "m.png")
    table(f"{TABLE}m.png,{long}\n", "week/classes.csv")
    path = table(f'format = 1\nsets = "week/classes.csv"\n{PHASE}', "mine.toml")
    protocol = protocols.load(path)
    assert protocol.texts == {"in_words3": long} and list(protocol.pictures) == ["m.png"]

    copy = tmp_path / "elsewhere" / "mine.toml"
    copy.parent.mkdir()
    writing.write(loading.read(path), copy)
    assert protocols.load(copy) == protocol


@pytest.mark.parametrize(
    ("typed", "message"), [("gone.csv", "is missing"), ("../classes.csv", "lies outside")]
)
def test_the_table_must_be_within_reach(table, typed, message):
    with pytest.raises(ScenarioError, match=f"sets: '{typed}' {message}"):
        protocols.load(table(f'format = 1\nsets = "{typed}"\n{PHASE}', "mine.toml"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{TABLE}median\n", "line 4: in_words is blank"),
        (f"{TABLE}median,middle,one\n", "line 4: has more cells than the header"),
        (f"{TABLE}median,most often\n", "line 4: 'most often' is also in line 3"),
        (f"{TABLE}median,{'x' * 401}\n", "line 4: in_words fits no card"),
        ("term,term\nmean,sum\nmode,top\n", "two columns are named 'term'"),
        ("term,sign\nmean,mu\n", "two classes or more"),
        ("set,Class 1,Class 2\nA,cat,dog\nB,gato,perro\n", "seems to name a class"),
        ("A1,B1,C1\nA2,B2,C2\nA3,B3,C3\n", "column 1 has no heading"),
    ],
)
def test_a_slip_is_named(table, text, message):
    with pytest.raises(ScenarioError, match=message):
        protocols.load(table(text))


@pytest.mark.parametrize(
    "text",
    [
        "smaple,corect,foyl\nA1,B1,B3\nA2,B2,B4\n",
        "sample,good,bad\nA1,B1,B3\nA2,B2,B4\n",
        "Muster,richtig,falsch\nA1,B1,B2\nA2,B2,B1\n",
        "stimulus,acton\nA1,jump\nA2,run\n",
        "Reiz,Reaktion\nA1,clap\nA2,wave\n",
        "cat,gato,perro\ndog,perro,gato\nfox,zorro,gato\n",
        "B1,clap\nB2,wave\nB3,point\n",
    ],
)
def test_a_table_of_trials_is_never_taken_for_classes(table, text):
    with pytest.raises(ScenarioError, match=r"headings that aarr knows|no column"):
        protocols.load(table(text))
