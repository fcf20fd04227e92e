"""No design that we ship gives its answers away, and `check` finds those that do."""

import re
from collections import Counter, defaultdict
from pathlib import Path

import pytest

from scenarios import protocols
from scenarios.protocols.checks.blind import spelling_flaws
from scenarios.protocols.presentation.made_up import made_up_labels
from scenarios.protocols.review import review
from scenarios.support.errors import ScenarioError

STUDIES = sorted((Path(__file__).parents[3] / "docs/studies").rglob("*.toml"))
TRAIN_AND_TEST = """
[[phase]]
name = "train"
kind = "train"
trials = [{ relation = ["A-B", "A-C"] ENTRY }]

[[phase]]
name = "test"
kind = "test"
trials = [{ relation = ["B-C", "C-B"] ENTRY }]
"""


@pytest.fixture
def warnings(tmp_path):
    """The code and phase of each, for a protocol's text."""

    def find(top, entry="", phases=TRAIN_AND_TEST):
        path = tmp_path / "design.toml"
        path.write_text(f"format = 1\n{top}\n{phases.replace('ENTRY', entry)}", encoding="utf-8")
        return [(flaw.code, flaw.phase) for flaw in review(path).for_people().warnings]

    return find


def phase(entries, *lines, kind="train"):
    return "\n".join([f'[[phase]]\nname = "p"\nkind = "{kind}"\ntrials = [{entries}]', *lines])


@pytest.mark.parametrize(
    "scenario", [*protocols.builtin_names(), *STUDIES], ids=lambda name: Path(name).stem
)
def test_no_blind_strategy_passes_what_we_ship_and_no_card_is_idle(scenario):
    codes = [flaw.code for flaw in review(scenario).for_people().warnings]
    assert not [code for code in codes if code.startswith(("solved", "unused"))]


@pytest.mark.parametrize("classes", [3, 4, 5, 9])
@pytest.mark.parametrize(
    ("comparisons", "foils"), [(2, []), (3, []), (4, []), (3, ["N"]), (4, ["N"]), (4, ["M", "N"])]
)
def test_every_layout_has_each_of_its_classes_right_equally_often(
    one_phase, classes, comparisons, foils
):
    shown = min(comparisons - len(foils), classes)
    entry = f'{{ relation = "A-B", comparisons = {shown + len(foils)}, foils = {foils} }}'
    trials = one_phase(entry, top=f"classes = {classes}").phases[0].trials
    rights, places = defaultdict(Counter), defaultdict(Counter)
    for trial in trials:
        sample, *row = trial.scene
        (right,) = (card for card in row if card.place == trial.answer.arguments[1])
        assert right.name == sample.name.replace("A", "B")
        by_layout = not foils or shown < classes
        rights[tuple(row) if by_layout else ()][right.name] += 1
        places[sample.name][right.place] += 1
    assert all(len(each) == shown and len(set(each.values())) == 1 for each in rights.values())
    width = shown + len(foils)
    assert all(len(each) == width and len(set(each.values())) == 1 for each in places.values())


def test_fixed_foils_give_the_answer_away_and_varied_ones_do_not(warnings):
    assert warnings("classes = 4", ", comparisons = 3") == []
    assert warnings("classes = 4\nvary_foils = false", ", comparisons = 3") == [
        ("solved-by-comparisons", "train"),
        ("solved-by-comparisons", "test"),
    ]


def test_under_a_cue_it_is_what_training_teaches_of_the_comparisons_that_counts(warnings):
    top = "classes = 4\ncues = { SAME = [1, 2, 3, 4] }"
    entry = ', comparisons = 2, cue = "SAME"'
    assert warnings(top, entry) == []
    assert warnings(f"{top}\nvary_foils = false", entry) == [("solved-by-comparisons", "test")]


def test_a_layout_that_always_has_one_answer_is_found(warnings):
    def trials(sample):
        return ", ".join(
            f'{{ cards = {{ sample = "{sample}{own}", left = "C{own}", right = "C{3 - own}" }}, '
            'response = "match sample left" }'
            for own in (1, 2)
        )

    link = '{ relation = "A-B" }, '
    test = phase(trials("B"), kind="test").replace('"p"', '"test"')
    found = warnings("classes = 2", phases=f"{phase(link + trials('A'))}\n{test}")
    assert ("solved-by-comparisons", "test") in found


def test_places_that_come_in_turn_are_found(warnings):
    entry = '{ relation = "A-B" }'
    assert warnings("classes = 3", phases=phase(entry)) == []
    assert warnings("classes = 3", phases=phase(entry, "shuffle = false")) == [
        ("solved-by-place", "p")
    ]


@pytest.mark.parametrize(
    "sets",
    [
        {"A": ["bat", "dim"], "B": ["bog", "dun"], "C": ["bus", "dye"]},
        {"A": ["sing", "cat"], "B": ["ring", "bat"], "C": ["king", "hat"]},
        {"A": ["cat a", "dog b"], "B": ["pen a", "hut b"], "C": ["fig a", "elm b"]},
        {"A": ["7 cats", "9 dogs"], "B": ["pen7", "hut9"], "C": ["f7g", "e9m"]},
    ],
)
def test_labels_that_are_spelled_like_their_class_are_found(warnings, sets):
    top = "[sets]\n" + "\n".join(f"{name} = {members}" for name, members in sets.items())
    assert warnings(top) == [("solved-by-spelling", "train"), ("solved-by-spelling", "test")]
    every_label = [label for members in sets.values() for label in members]
    assert warnings(f"{top}\n[page]\nmade_up = {every_label}") == []


@pytest.mark.parametrize("entry", ["", ', task = "yes-no"'])
def test_codes_give_their_class_away_only_where_people_see_them(warnings, entry):
    assert ("solved-by-spelling", "test") not in warnings("classes = 3", entry)
    assert ("solved-by-spelling", "test") in warnings("classes = 3\npage.made_up = false", entry)


def test_a_ranking_by_the_alphabet_is_found(warnings):
    ranked = phase('{ ranked = "list", steps = [1, 2] }')
    assert warnings('sets.list = ["ash", "bay", "elm", "fir"]', phases=ranked) == [
        ("solved-by-spelling", "p")
    ]
    assert warnings('sets.list = ["elm", "ash", "fir", "bay"]', phases=ranked) == []


def test_identity_matching_is_meant_to_go_by_spelling(warnings):
    assert warnings('sets.A = ["oak", "fir"]', phases=phase('{ relation = "A-A" }')) == []


@pytest.mark.parametrize("classes", range(2, 30))
def test_made_up_words_tell_nothing_of_class_or_rank(load_text, classes):
    ranks = phase('{ ranked = "D", steps = 1 }')
    phases = TRAIN_AND_TEST.replace("ENTRY", ", comparisons = 2") + ranks
    protocol = load_text(f"format = 1\nclasses = {classes}\n{phases}")
    made_up = made_up_labels(protocol)
    assert len(set(made_up.values())) == 4 * classes
    assert all(re.fullmatch("[A-Z]{5}", word) for word in made_up.values())
    assert not list(spelling_flaws(protocol, made_up))


def test_only_codes_are_replaced(one_phase):
    cards = ["A1", "b_2", "3C", "stim1", "stim2", "H2O", "CO2", "1/3", "10", "cat"]
    entries = ", ".join(f'{{ sample = "{card}", response = "press R1" }}' for card in cards)
    assert set(made_up_labels(one_phase(entries))) == {*cards[:5], "R1"}
    assert not made_up_labels(one_phase('{ sample = "O2", correct = "oxygen", foils = "H2" }'))


@pytest.mark.parametrize(
    ("value", "message"), [('"cat"', "or a list of labels"), ('["kat"]', "did you mean 'cat'")]
)
def test_a_slip_in_made_up_is_named(one_phase, value, message):
    with pytest.raises(ScenarioError, match=message):
        one_phase('{ correct = "cat", foils = "dog" }', top=f"page.made_up = {value}")


def test_a_word_in_two_classes_is_found_and_a_reversal_is_not(warnings):
    with pytest.raises(ScenarioError, match="gift is a sample, and in another class of B too"):
        warnings('classes = 2\nsets = { A = ["gift", "venom"], B = ["don", "gift"] }')
    sets = 'classes = 3\nsets = { A = ["gift", "venom", "fog"], B = ["don", "gift", "brume"] }'
    assert {("shared-member", None), ("contradiction", "test")} <= set(warnings(sets))
    reversal = phase('{ relation = "A-B" }') + "\n"
    reversal += phase('{ relation = "A-reversed" }').replace('"p"', '"q"')
    assert warnings('classes = 2\nsets.reversed = ["B2", "B1"]', phases=reversal) == []


def test_another_language_is_warned_of_until_all_that_people_meet_is_in_it(tmp_path):
    path = tmp_path / "german.toml"
    text = "format = 1\n" + phase('{ sample = "Hund", response = "clap" }')
    path.write_text(f'{text}\n[page]\nlanguage = "de"')
    (flaw,) = review(path).for_people().warnings
    fields = flaw.message.partition("give ")[2].split(", ")
    assert {"consent", "words.agree", "words.respond", "responses.'clap'"} <= set(fields)
    assert "words.judge" not in fields and not review(path).warnings
    path.write_text(path.read_text() + "".join(f'\n{field} = "Wort"' for field in fields))
    assert not review(path).for_people().warnings


def test_it_is_said_where_simulated_people_get_another_task(tmp_path):
    def notes(scenario):
        return " ".join(review(scenario).for_a_population().notes)

    assert "pretraining's responses (action op1, action op2)" in notes("opposition")
    assert not notes("sidman-tailby")
    assert "associates" in notes(next(path for path in STUDIES if path.stem == "meaningful"))
