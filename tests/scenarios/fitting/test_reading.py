"""Tables as labs save them. All the data here are made up."""

import csv
import json
import re
from random import Random
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios.fitting import fitter, folder
from scenarios.fitting.reading import cells, our_table
from scenarios.fitting.reading.columns import Options
from scenarios.protocols import Stimulus
from scenarios.protocols.imported.sheets.sheet import clean
from scenarios.session.scenes import describe
from scenarios.study import pools
from scenarios.support.errors import ScenarioError


class Made(NamedTuple):
    sample: str
    cards: list[str]
    right: str
    chosen: str
    feedback: int

    @property
    def correct(self):
        return int(self.right == self.chosen)

    def place(self, card, words):
        return words[self.cards.index(card)]


def session(width=2):
    """Of its 24 choices, 18 are right. The last 8 are tests of symmetry."""
    rng, made = Random(width), []
    for number in range(24):
        above, below = "AB" if number < 16 else "BA"
        cards = [f"{below}{n}" for n in rng.sample(range(1, width + 1), width)]
        right = f"{below}{number // 2 % width + 1}"
        chosen = right if number % 4 else rng.choice([card for card in cards if card != right])
        made.append(Made(above + right[1], cards, right, chosen, int(number < 16)))
    return made


def rows(width=2, **changes):
    """A clean table, with other columns. None takes one away."""
    columns = {
        "participant": lambda t: "p1",
        "sample": lambda t: t.sample,
        "comparisons": lambda t: "|".join(t.cards),
        "answer": lambda t: t.right,
        "chosen": lambda t: t.chosen,
        "feedback": lambda t: t.feedback,
    }
    columns = {name: cell for name, cell in (columns | changes).items() if cell}
    return [{name: cell(each) for name, cell in columns.items()} for each in session(width)]


def save(path, table):
    path.parent.mkdir(exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in table for name in row)))
        writer.writeheader()
        writer.writerows(table)
    return path


def read(path, keys=(), only=(), no_feedback=(), scenarios=(), keep=(), **flags):
    columns = {role: names.split() for role, names in flags.items()}
    table = fitter.open_data(path, " ".join(flags.values()).split())
    fitting = fitter.Fitting(table, (), (), 1, pools.local(1), None, None)
    return fitting.read_trials(columns, scenarios, (), Options(keys, only, no_feedback), keep)


def trials(data):
    return {
        each.name: [row._replace(line="") for row in each.observations]
        for each in data.participants
    }


@pytest.fixture
def typed(tmp_path):
    return lambda table, **flags: read(save(tmp_path / "data.csv", table), **flags)


SIDES = {"comparisons": None, "one": lambda t: t.cards[0], "two": lambda t: t.cards[-1]}
BY_SIDES = {"comparisons": "one two"}


def chosen_as(*words):
    return {"chosen": lambda t: t.place(t.chosen, words)}


def right_as(*words):
    return {"answer": lambda t: t.place(t.right, words)}


def scored(name, wrong, right):
    return {name: lambda t: right if t.correct else wrong}


@pytest.mark.parametrize(
    ("changes", "flags"),
    [
        (SIDES | chosen_as("LEFT", "Right"), BY_SIDES),
        (SIDES | chosen_as("ArrowLeft", "ArrowRight") | right_as("L", "R"), BY_SIDES),
        (SIDES | chosen_as("F", "j") | right_as("left", "right"), BY_SIDES | {"keys": "fj"}),
        (chosen_as(".", "-"), {"keys": ".-"}),
        (chosen_as("0.0", "1.0"), {"keys": "01"}),
        ({"comparisons": None, "left": SIDES["one"], "right": SIDES["two"]}, {}),
        ({"answer": None} | scored("correct", 0, 1), {"right": "correct"}),
        ({"answer": None} | scored("Accuracy", "0,0", "1,0"), {}),
        ({"answer": None} | scored("hit", "FALSE", "TRUE"), {"correct": "hit"}),
        (scored("answer", 0, 1), {"right": "answer", "correct": "answer"}),
        (scored("chosen", "wrong", "right"), {}),
        ({"answer": None} | chosen_as("f", "j") | scored("correct", 0, 1), {"keys": "fj"}),
        ({"feedback": lambda t: float(t.feedback)}, {}),
        ({"feedback": lambda t: "yes" if t.feedback else ""}, {}),
        ({"feedback": lambda t: "AB" if t.feedback else "BA 1"}, {"no_feedback": ["feedback=b*"]}),
        ({"comparisons": lambda t: " ".join(t.cards)}, {}),
        ({"comparisons": lambda t: ", ".join(t.cards)}, {}),
        ({"comparisons": lambda t: repr(t.cards)}, {}),
        ({"comparisons": lambda t: min(set(t.cards) - {t.right})}, {}),
        ({"chosen": lambda t: t.chosen.lower()}, {}),
        ({"sample": lambda t: t.sample + "." * (1 - t.feedback)}, {}),
        ({"chosen": lambda t: t.chosen.replace("1", "\uff11")}, {}),
        ({"feedback": lambda t: f"{t.feedback:e}"}, {}),
        ({"participant": lambda t: "p1" if t.feedback else "P 1"}, {}),
        ({"sample": lambda t: t.sample if t.feedback else t.sample.lower()}, {}),
    ],
)
def test_another_way_to_write_a_table_gives_the_same_trials(typed, changes, flags):
    assert trials(typed(rows(**changes), **flags)) == trials(typed(rows()))


@pytest.mark.parametrize(
    ("changes", "flags", "message"),
    [
        (chosen_as("f", "j"), {}, "--keys f,j"),
        (chosen_as("f", "j") | right_as("f", "j"), {}, "--keys f,j"),
        (chosen_as(0, 1), {}, "--keys 0,1.*--correct chosen"),
        (scored("answer", 0, 1), {}, "'answer' has values that are no card"),
        ({"answer": lambda t: t.right + ".png"}, {}, "'answer' has values that are no card"),
        ({"answer": lambda t: t.sample}, {}, "'answer' has values that are no card"),
        (chosen_as("f", "j") | scored("correct", 0, 1), {"keys": "jf"}, "order of --keys"),
        (
            {"answer": None} | chosen_as(0, 1) | scored("correct", 0, 1),
            {"keys": "01"},
            "--correct correct",
        ),
        (
            {"chosen": None, "answer": lambda t: t.chosen} | scored("correct", 0, 1),
            {},
            "give --chosen answer",
        ),
        ({"width": 3, "chosen": None} | scored("correct", 0, 1), {}, "which of the foils"),
        ({"width": 3} | chosen_as(*"fgj"), {"keys": "fj"}, "a key for each"),
        (
            {"comparisons": None, "choices": lambda t: "f|j"}
            | {"trial_type": lambda t: "html-keyboard-response"},
            {},
            "and not the keys",
        ),
        ({}, {"only": ["sample=A3"]}, "no row has sample=A3"),
    ],
)
def test_a_doubtful_column_is_refused_with_the_remedy(typed, changes, flags, message):
    with pytest.raises(ScenarioError, match=message):
        typed(rows(**changes), **flags)


@pytest.mark.parametrize(
    "slip",
    [
        {"answer": "B11"},
        {"answer": "B11", "chosen": "B11"},
        {"chosen": "left"},
        {"comparisons": "B1 B2"},
        {"comparisons": ""},
        {"sample": ""},
        {"sample": "NA"},
        {"feedback": ""},
    ],
)
def test_a_slip_in_one_row_is_refused_by_its_line(typed, slip):
    table = rows()
    table[5] |= slip
    with pytest.raises(ScenarioError) as refusal:
        typed(table)
    assert re.findall(r"line \d+", str(refusal.value)) == ["line 7"]


@pytest.mark.parametrize("names", [("left", "right"), ("0", "1"), ("P(A | B)", "P(B)")])
def test_a_card_may_have_any_name(typed, names):
    table = [
        {"one": names[n % 2], "two": names[1 - n % 2], "answer": names[1], "chosen": names[n > 1]}
        for n in range(8)
    ]
    (person,) = typed(table, **BY_SIDES).participants
    assert [each.correct for each in person.scored()] == [False] * 2 + [True] * 6
    assert {card.name for card in person.observations[0].trial.scene} == set(names)


def test_a_mistyped_card_and_a_filler_are_named(typed):
    assert "never right" not in " ".join(typed(rows()).notes)
    table = rows(comparisons=lambda t: "|".join([*t.cards, "x"]))
    table[3]["sample"] = "A22"
    assert "'x' (line 2), 'A22' (line 5)" in " ".join(typed(table).notes)


def test_screens_that_repeat_the_cards_of_their_trial_are_pointed_out(typed):
    table = [screen for row in rows() for screen in (row | {"chosen": "null"}, row)]
    assert "--only" in " ".join(typed(table).notes)
    assert trials(typed(table, only=["chosen=A*", "chosen=B*"])) == trials(typed(rows()))


def test_capitals_that_meet_in_one_trial_are_different_cards(typed):
    table = [{"sample": x, "choices": "q|r", "answer": x.lower(), "chosen": "q"} for x in "QR" * 3]
    (person,) = typed(table).participants
    assert {card.name for card in person.observations[0].trial.scene} == {"Q", "q", "r"}


def test_scores_give_the_right_card_among_three(typed):
    table = rows(3, answer=None, **scored("correct", 0, 1))
    assert trials(typed(table)) == trials(typed(rows(3)))
    table[0]["sample"] = "A9"  # an error, at a sample that never comes again
    assert any("drawn by lot: line 2." in note for note in typed(table).notes)


def test_a_folder_has_a_file_for_each_person_among_other_things(tmp_path, typed):
    table = rows(participant=None, task=lambda t: "choice")
    table.insert(0, {"task": "instructions", "chosen": "space"})
    table.append(table[1] | {"task": "practice"})
    for name in ("p10", "p2"):
        save(tmp_path / "lab" / f"{name}.csv", table)
    save(tmp_path / "lab/ages.csv", [{"subject": "p2", "age": 20}])
    for name in ("._p2.csv", "p3.sav", "p4.csv"):
        (tmp_path / "lab" / name).write_text("")
    data = read(tmp_path / "lab", only=["task=choice", "task=instructions"])
    assert list(trials(data)) == ["p2", "p10"]
    assert trials(data)["p2"] == trials(typed(rows(participant=lambda t: "p2")))["p2"]
    assert data.participants[0].observations[0].line == "p2.csv line 3"
    notes = " ".join(data.notes)
    assert all(name in notes for name in ("ages.csv", "p3.sav", "p4.csv", "p2.csv line 2"))


def test_one_person_in_two_files_is_read_in_order_and_named(tmp_path, typed):
    save(tmp_path / "lab/day10.csv", rows()[12:])
    save(tmp_path / "lab/day9.csv", rows()[:12])
    data = read(tmp_path / "lab")
    assert trials(data) == trials(typed(rows()))
    assert "in the order day9, day10" in " ".join(data.notes)
    assert list(trials(read(tmp_path / "lab", participant="data_file"))) == ["day9", "day10"]


@pytest.mark.parametrize("suffix", ["csv", "json"])
def test_the_buttons_of_jspsych_are_read_as_cards(tmp_path, typed, suffix):
    screens = []
    for each in session(3):
        cross = {"trial_type": "html-keyboard-response", "stimulus": "<b>+</b>", "response": None}
        choices = [f"<img width=90 src='{card}'>" for card in each.cards]
        trial = {
            "trial_type": "html-button-response",
            "time_elapsed": 1,
            "stimulus": f'<p class="top">{each.sample}</p>',
            "choices": choices if suffix == "json" else json.dumps(choices),
            "response": each.cards.index(each.chosen),
            "correct": bool(each.correct),
            "phase": "train" if each.feedback else "test",
        }
        screens += [cross, trial]
    path = save(tmp_path / "lab" / f"p1.{suffix}", screens)
    if suffix == "json":
        path.write_text(json.dumps(screens))
    assert trials(read(path.parent, no_feedback=["phase=test"])) == trials(typed(rows(3)))


@pytest.mark.parametrize("text", ['[{"a": 1}', "[1, 2]", '{"a": 1}', "[" * 5_000], ids=range(4))
def test_other_json_is_refused(inline, tmp_path, text):
    (tmp_path / "data.json").write_text(text)
    assert inline("fit", "data.json").returncode == 2


@pytest.mark.parametrize("test", ["symTest", "BA"])
def test_pymts_needs_no_flags(tmp_path, typed, test):
    lines = ["sep=;", "Participant;p1", "Experimenter;", ""]
    lines.append("Total_Trial;Block;Accuracy;Sample;Sample_Sound;Comps;Selcted_Comp")
    for number, t in enumerate(session(3)):
        above = f"AB;{t.correct};['ear'];{t.sample}"  # heard in training, and seen in the test
        above = above if t.feedback else f"{test};{t.correct};{[t.sample]};n"
        lines.append(f"{number};{above};{t.cards};{t.chosen}")
    (tmp_path / "data").mkdir()
    (tmp_path / "data/x.csv").write_text("\n".join(lines))
    if test == "BA":  # only its block's file says that it is a test
        block = [f"B{n};n;A1:A2:A3;A{n};n;n" for n in (1, 2, 3)]
        header = "sample;sample_sound;comp;correct_comp;img_right;img_wrong"
        (tmp_path / "config").mkdir()
        (tmp_path / "config/BA.csv").write_text("\n".join([header, *block]))
    assert trials(read(tmp_path / "data/x.csv")) == trials(typed(rows(3)))


def test_the_reading_is_printed_before_the_fit(inline, tmp_path, no_workers):
    save(tmp_path / "data.csv", rows(**chosen_as(",", ".")))
    printed = inline("fit", "data.csv", "--keys", ",,.", "--jobs", 1, "--out", "fit").stdout
    assert printed.index("18 are right (75%), where chance gives 50%") < printed.index("reasoner")
    assert "--right answer" in printed and "not clearly better" not in printed
    assert "18 are right" in (tmp_path / "fit/report.html").read_text("utf-8")
    swapped = inline("fit", "data.csv", "--keys", ".,,", "--jobs", 1, "--json")
    assert json.loads(swapped.stdout)["share_right"] == 0.25
    assert "not clearly better than chance" in swapped.stderr


labels = st.text("aB1 |:,'\"=[]\\é", min_size=1, max_size=8).map(clean).filter(bool)


@settings(derandomize=True, deadline=None)
@given(st.lists(labels, min_size=1, max_size=4), st.sampled_from([repr, json.dumps]))
def test_a_list_of_cards_is_read_back(cards, write):
    assert cells.listed(write(cards), "|") == cards


@settings(derandomize=True, deadline=None)
@given(st.lists(labels | st.just("a | b: c"), min_size=2, max_size=2, unique=True))
def test_our_scenes_are_read_back_whatever_their_labels(cards):
    laid = [
        (Stimulus("sample", "S"), Stimulus("left", one), Stimulus("right", other))
        for one, other in (cards, cards[::-1])
    ]
    texts = {describe(scene): scene for scene in laid}
    assert our_table.scenes_by_names(texts) == texts


ODD_LABELS = """format = 1
classes = 3
[sets]
A = ["'=1", "=A1", "this or that"]
B = ["P(A | B)", "H0: given", "x | y: z"]
[[phase]]
name = "=train"
kind = "train"
blocks = 2
trials = [{ relation = "A-B", comparisons = 2 }]
"""


@pytest.mark.parametrize("scenarios", [[], ["odd.toml"]])
def test_our_own_table_is_read_with_any_labels_and_other_foils(inline, tmp_path, scenarios):
    (tmp_path / "odd.toml").write_text(ODD_LABELS.replace(", comparisons = 2", ""))
    inline("run", "odd.toml", "--world", "symbolic", "--out", "r")
    (tmp_path / "odd.toml").write_text(ODD_LABELS)  # which has none of the scenes that were run
    data = read(tmp_path / "r", scenarios=[tmp_path / name for name in scenarios])
    with (tmp_path / "r/trials.csv").open(encoding="utf-8") as file:
        written = [row["cards"] for row in csv.DictReader(file)]
    found = [each.trial.scene for each in data.participants[0].observations]
    assert list(map(describe, found)) == written and {len(scene) for scene in found} == {4}


OUR_ROW = {"scenario": "mine", "phase": "p", "kind": "train", "cards": "left: a | right: b"}
OUR_ROW |= {"expected": "select left", "response": "select left", "consequence": "reward"}


def test_our_own_table_may_have_been_through_pandas(tmp_path):
    found = []
    for number in (int, float):
        table = [OUR_ROW | {"seed": number(1), "pretraining": number(n < 3)} for n in range(9)]
        found.append(trials(read(save(tmp_path / "trials.csv", table))))
    assert found[0] == found[1]


def test_a_fit_that_was_begun_before_foils_varied_keeps_its_pretraining(tmp_path):
    def history(out):
        table = fitter.open_data(save(tmp_path / "data.csv", rows()), [])
        fitting = fitter.Fitting(table, ["distinction"], (), 1, pools.local(1), None, out)
        return fitting.read_trials({}, (), ()).participants[0].history

    with folder.opened(tmp_path / "new", {}, ()):
        assert history(tmp_path / "new") == history(None)
    (tmp_path / "fit.json").write_text('{"version": "0.2.0", "format": 1}')
    assert history(tmp_path) != history(None)


def collection(path, *sittings):
    """Each is a world, and why its sitting was lost, if it was."""
    subjects = [
        {"group": "g", "subject": number, "world": world, "lost": lost}
        for number, (world, lost) in enumerate(sittings, 1)
    ]
    save(path / "subjects.csv", subjects)
    save(path / "trials.csv", [each | OUR_ROW for each in subjects for _ in range(7)])
    return path


DONE, LEFT, SCRIPT = ("browser", ""), ("browser", "has not finished"), ("script", "")


@pytest.mark.parametrize(
    ("sittings", "keep", "fitted"),
    [
        ([DONE, LEFT, SCRIPT], [], "1"),
        ([DONE, LEFT, SCRIPT], ["unfinished"], "12"),
        ([DONE, LEFT, SCRIPT], ["scripts"], "13"),
        ([SCRIPT, SCRIPT, ("script", "has not finished")], [], "12"),
        ([LEFT, SCRIPT], [], "1"),
        ([("symbolic", ""), ("symbolic", "it hung")], [], "12"),
    ],
)
def test_who_is_fitted_in_a_collection(tmp_path, sittings, keep, fitted):
    data = read(collection(tmp_path / "people", *sittings), keep=keep)
    assert list(trials(data)) == [f"g {number}" for number in fitted]
    assert len(data.left_out) == len(sittings) - len(fitted)


def test_a_fit_says_everywhere_whom_it_left_out(inline, tmp_path, no_workers):
    collection(tmp_path / "people", DONE, LEFT, SCRIPT)
    done = inline("fit", "people", "--jobs", 1, "--json", "--out", "fit")
    left_out = {row["participant"]: row["reason"] for row in json.loads(done.stdout)["left_out"]}
    assert "left before the end" in left_out["g 2"] and "script" in left_out["g 3"]
    page = (tmp_path / "fit/report.html").read_text("utf-8")
    for name, reason in left_out.items():
        assert f"<td>{name}<td>{reason}" in page and f"{reason}: {name}." in done.stderr
    assert "g 2, g 3" in inline("fit", "people", "--out", "fit").stdout
