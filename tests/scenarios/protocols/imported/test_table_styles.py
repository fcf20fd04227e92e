"""Tables as psychologists type them. In these, `|` ends a row."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios.protocols import loading, writing
from scenarios.protocols.imported.trial_table import lists
from scenarios.protocols.review import review
from scenarios.support.errors import ScenarioError

PLAIN = "Phase,Sample,Comparisons,Correct"
# What a phase holds: each trial's cards, with a star on the right one.
BALANCED = ["A1 *B1 B2", "A1 B2 *B1", "A2 *B2 B1", "A2 B1 *B2"]
PLACED = ["A1 *B1 B2", "A2 B1 *B2"]
THREE = ["A1 *B1 B2 B3", "A1 B3 *B1 B2", "A1 B2 B3 *B1"]


@pytest.fixture
def typed(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "mine.csv").write_bytes(text.replace("|", "\n").encode(encoding))
        return review(tmp_path / "mine.csv")

    return read


def trials(reviewed):
    protocol = reviewed.protocol
    return [
        " ".join("*" * (c.place == protocol.target(t.answer)) + c.name for c in t.scene)
        for t in protocol.trials()
    ]


def kinds(reviewed):
    return ["test" if t.probe else p.kind for p in reviewed.protocol.phases for t in p.trials]


@pytest.mark.parametrize(
    "text",
    [
        "Sample,Comp A,Comp B,Correct|A1,B1,B2,B1|A2,B1,B2,B2",
        "Sample,First comparison,Second comparison,Correct|A1,B1,B2,first|A2,B1,B2,second",
        "Sample,Comparison 1,Comparison 2,Correct Response|A1,B1,B2,B1|A2,B1,B2,b2",
        "Sample,Comparison 1,Comparison 2,Correct|A1,B1,B2,1|A2,B1,B2,2.0",
        "Sample,Comp 2,Comp 1,Correct|A1,B2,B1,1|A2,B2,B1,2",
        "Sample,Comp1,Comp2,Comp3,Correct|A1,B1,B2,NA,1|A2,B1,n/a,B2,3",
        "Sample,Option A,Option B,Answer|A1,B1,B2,A|A2,B1,B2,b",
        "Sample,Comp 1,Comp 2,Correct (1 or 2)|A1,B1,B2,Comp 1|A2,B1,B2,Comparison 2",
        "Sample,Correct Comparison,Incorrect Comparison|A1,B1,B2|A2,B2,B1",
        "Sample,S+,S\u2212|A1,B1,B2|A2,B2,B1",
        "Sample,S +,S \u2013|A1,B1,B2|A2,B2,B1",
        "Sample,CO+,CO-|A1,B1,B2|A2,B2,B1",
        "Sample,SD,SΔ|A1,B1,B2|A2,B2,B1",
        "Sample,Right,Wrong|A1,B1,B2|A2,B2,B1",
        "Sample,Comparison 1 (correct),Comparison 2|A1,B1,B2|A2,B2,B1",
        "Trial #,Sample Stimulus,Comparison Stimuli,Correct Comparison (S+)|1,A1,B1/B2,B1"
        "|2,A2,B1 & B2,B2|3,,,",
        "Sample,Comparisons,Correct|A1,B1 or B2,B1|A2,B1 and B2,B2",
        "Sample,Choices,Correct|A1,B1 vs. B2,Select B1|A2,\"['B1', 'B2']\",touch B2",
        'Sample,Comparisons,Correct|A1,"B1, B2, N/A",B1|A2,B1 - B2,B2',
        "Cue,Sample,Comparisons,Correct|N/A,A1,B1 B2,B1|none,A2,B1 B2,B2",
        'Sample,Comparisons,Correct|A1,B1 B2,B1|A2,"""",B2',
        "Sample,Comparisons,,Correct|,1,2,|A1,B1,B2,B1|A2,B1,B2,B2",
        "Fase;Modelo;Comparação 1;Comparação 2;Correta|Treino;A1;B1;B2;B1|;A2;B1;B2;B2",
    ],
)
def test_the_usual_ways_to_list_comparisons_give_one_experiment(typed, text):
    reviewed = typed(text)
    assert (trials(reviewed), reviewed.guesses) == (BALANCED, ())


@pytest.mark.parametrize(
    "text",
    [
        "Sample,Left,Right,Correct Response|A1,B1,B2,L|A2,B1,B2,R",
        "Sample,L,R,Correct side|A1,B1,B2,left key|A2,B1,B2,Right",
        "sampleStim,leftStim,rightStim,corrAns|A1,B1,B2,left|A2,B1,B2,right",
        "Sample,Left,Right,Correct|A1,B1,B2,1|A2,B1,B2,2",
        "Sample,Comp 1 (left),Comp 2 (right),Response|A1,B1,B2,choose left|A2,B1,B2,B2",
        "Sample,Comp 1,Comp 2,Correct|A1,B1,B2,Left|A2,B1,B2,Right",
        "Sample,S+,S-,Correct position|A1,B1,B2,Left|A2,B2,B1,2",
        "Sample,Left,Right,Correct comparison,Correct response|A1,B1,B2,B1,L|A2,B1,B2,B2,R",
        "Sample,Comparisons,,Correct|,Left,Right,|A1,B1,B2,B1|A2,B1,B2,B2",
    ],
)
def test_a_row_that_gives_places_is_exactly_one_trial(typed, text):
    reviewed = typed(text)
    assert (trials(reviewed), reviewed.guesses) == (PLACED, ())


@pytest.mark.parametrize(
    "text",
    [
        'Sample,Comparisons,Correct|A1,"B1, B2, and B3",B1',
        "Sample,Comparisons,Correct|A1,B1 B2 or B3,B1",
        "Sample,S+,S-1,S-2|A1,B1,B2,B3",
        "Sample,Correct,Comparison 2,Comparison 3|A1,B1,B2,B3",
        "Sample,Comparisons,,,Correct|A1,B1,B2,B3,B1",
        "Stimulus,Stimulus 1,Stimulus 2,Stimulus 3,Correct|A1,B1,B2,B3,B1",
        "Target,Choice 1,Choice 2,Choice 3,Correct|A1,B1,B2,B3,B1",
    ],
)
def test_no_comparison_is_lost(typed, text):
    assert trials(typed(text)) == THREE


def test_c_is_the_centre_among_places_and_the_third_among_letters(typed):
    places = typed("Sample,L,C,R,Correct|A1,B1,B2,B3,L|A2,B1,B2,B3,C")
    letters = typed("Sample,Left,Centre,Right,Correct|A1,B1,B2,B3,A|A3,B1,B2,B3,C")
    assert (trials(places)[1], trials(letters)[1]) == ("A2 B1 *B2 B3", "A3 B1 B2 *B3")


@pytest.mark.parametrize(
    ("text", "guessed"),
    [
        ("Condition,Sample,Response|Training,A1,clap|Test,B1,clap", False),
        ("Train/Test,Sample,Response|Train,A1,clap|Test,B1,clap", False),
        ("Phase,Trial Type,Sample,Response|Training,AB,A1,clap|Test,Baseline,B1,clap", False),
        ("Phase,Trial Type,Sample,Response|Training,AB,A1,clap|,BA probe,B1,clap", False),
        ("Phase,Sample,Response,Feedback (Y/N)|1,A1,clap,Y|2,B1,clap,N", False),
        ("Phase,Sample,Response,Reinforcement|1,A1,clap,CRF|2,B1,clap,EXT", False),
        ("Phase,Sample,Response|Training,A1,clap|Post-training test,B1,clap", False),
        ("Trial,Sample,Response|Training,,|1,A1,clap|Test,,|2,B1,clap", False),
        ("Training,|Sample,Response|A1,clap|,|Test,|Sample,Response|B1,clap", False),
        ("Phase,Sample,Response|Training,,|,A1,clap|Test,,|,B1,clap", False),
        ("Phase,Sample,Response|Baseline,A1,clap|Untrained relations,B1,clap", True),
        ("Whatever,Sample,Response|Training,A1,clap|Symmetry,B1,clap", True),
        ("Phase,Purpose,Sample,Response|1,train,A1,clap|2,test,B1,clap", True),
        ("Sample,Response,Test?|A1,clap,no|B1,clap,yes", True),
        ("Sample,Response,Notes|A1,clap,|B1,clap,transfer test", True),
    ],
)
def test_a_test_row_is_never_trained(typed, text, guessed):
    reviewed = typed(text)
    assert (kinds(reviewed), bool(reviewed.guesses)) == (["train", "test"], guessed)


@pytest.mark.parametrize(
    ("headings", "first", "second", "size", "criterion"),
    [
        ("Number of trials,Mastery criterion", "6,90%", "6,90%", 12, 0.9),
        ("No. of trials,Criterion (%)", "3,80", "3,80", 6, 0.8),
        ("Trials per block,Criterion", "12,9/12", ",", 12, 0.75),
        ("Reps,Pass mark", "2x,≥ 90% correct", "1,", 6, 0.9),
    ],
)
def test_counts_and_criteria_are_used(typed, headings, first, second, size, criterion):
    reviewed = typed(f"{PLAIN},{headings}|Training,A1,B1 B2,B1,{first}|,A2,B1 B2,B2,{second}")
    (phase,) = reviewed.protocol.phases
    assert (len(phase.trials), phase.criterion, reviewed.guesses) == (size, criterion, ())
    assert set(trials(reviewed)) == set(BALANCED)
    assert sum(trial.answer.arguments[1] == "left" for trial in phase.trials) == size / 2


def test_a_column_on_which_the_answer_depends_is_the_cue(typed):
    reviewed = typed(f"{PLAIN},Relation|Training,A1,B1 B2,B1,Same|,A1,B1 B2,B2,Opposite")
    assert trials(reviewed)[::2] == ["Same A1 *B1 B2", "Opposite A1 *B2 B1"]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Sample,Comparisons,Correct|ZU,NA KO,NA", "ZU *NA KO"),
        ("Sample,S+,S-|red car,big dog,small cat", "red car *big dog small cat"),
        ("Sample,Comparisons,Correct|x,AND OR NOT,OR", "x *OR AND NOT"),
        (
            "Sample,Comparisons,Correct|x,salt and pepper;tea,salt and pepper",
            "x *salt and pepper tea",
        ),
        ("Sample,Comp 1,Comp 2,Correct|B,B,A,B", "B *B A"),
        ("Sample,S+,S-|x,nothing,all|y,all,nothing", "x *nothing all"),
        ("Sample,Comp 1,Comp 2,Correct|five,5,2,5|two,2,5,2", "five *5 2"),
    ],
)
def test_a_card_may_look_like_something_else(typed, text, first):
    reviewed = typed(text)
    assert trials(reviewed)[0] == first
    assert {card.name for card in reviewed.protocol.stimuli()}.isdisjoint({"small", "salt"})


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (f"{PLAIN},Room|Training,A1,B1 B2,B1,12", "The column 'Room' is not used."),
        ("Sample,S+,S-,|A1,B1,B2,B3", "Column 4, which has no heading, is not used."),
        (f"{PLAIN},Criterion|Test,A1,B1 B2,B1,90%", "criterion of 'Test' is not used"),
        (f"Criterion: 90%|{PLAIN}|Training,A1,B1 B2,B1", "over the header, is not used"),
        (f"{PLAIN}|Training,A1,B1 B2,B1|All were shuffled,,,", "holds no trial"),
        (f"{PLAIN}|Training,A1,B1 B2,B1|,,B2 B1,B1", "without a sample"),
        (f"{PLAIN}|Training,A1,B1 B2,B1|,a1,B2 B1,B1", "'A1' and 'a1' are taken as different"),
        (f"{PLAIN}|Training,A1/A2,B1 B2,B1", "seems to list cards"),
        (f"{PLAIN}|Training,NA,B1 B2,B1", "'NA' is read as a blank"),
        (f"{PLAIN},Trials|Training,A1,B1 B2,B1,8|,A2,B1 B2,B2,8", "so a block has 16"),
        (f"{PLAIN},Kind|Test,A1,B1 B2,B1,baseline", "are given feedback"),
        ("Sample,Comp 1,Comp 2,Comp 3,Correct|A1,B1,B2,0,B1", "'0' is taken as a card"),
        ("Sample,S+,S-|car,dog,small cat", "is taken as a list"),
        ("Sample,Left,Right,Correct|one,2,1,1", "has two readings"),
        ("Sample,Left,Right,Response|A1,B1,B2,Press left", "is taken to press a button"),
        ("A1,B1 B2,B1|Sample,Comparisons,Correct|A2,B1 B2,B2", "over the header, is not used"),
        ("Sample,Response|A1,jump", "'jump' is taken for an action"),
        ("Sample,Response,Feedback|A1,clap,x|A2,wave,x|B1,clap,", "feedback is blank"),
    ],
)
def test_nothing_is_guessed_or_dropped_in_silence(typed, text, note):
    (guess,) = typed(text).guesses
    assert note in guess


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Sample,Comp 1,Comp 2,Correct|one,2,1,1", "the card '1', and as a number or letter it"),
        ("Sample,Left,Right,Correct|x,R,L,L", "the card 'L', and as a place it is the card 'R'"),
        ("Sample,Left,Middle,Right,Correct|A1,B1,B2,B3,C", "has two readings"),
        ("Sample,Left,Right,Correct|x,R,T,R|y,S,T,L", "has two readings"),
        ("Sample,Comparisons,Correct|A1,C1 C2 C3,C1|A2,C1 C2 C3,C", "'C' is not a comparison"),
        ("Sample,Comparisons,Response|A1,B1 B2,Select B3", "'B3' is not a comparison"),
        (f"Sample,Comparisons,Correct|A1,B1 B2,B1|{PLAIN}|Test,B1,A1 A2,A1", "a second header"),
        ("Sample,Correct|A1,B1", "'B1' could be a card to choose or an action"),
        ("Sample,Response|cat,dog|dog,clap", "'dog' could be a card to choose or an action"),
        (f"{PLAIN}|Baseline,A1,B1 B2,B1|Training,A1,B1 B2,B1", "could be training or a test"),
        (f"{PLAIN},Trials|Training,A1,B1 B2,B1,12|,A2,B1 B2,B2,", "this row's or the whole"),
        (f"{PLAIN},Colour|Training,A1,B1 B2,B1,red|,A1,B1 B2,B2,blue", "name 'Colour' by what"),
        ("Sample,Left,Right,Correct Response|A1,B1,B2,z", "'z' is not a comparison"),
        ("Sample,Comparisons,Response|cat,dog cow,dog|hen,dog cow,coww", "did you mean 'cow'"),
        ("Sample,Comp 1,Comp 2,Correct|A1,B1,B2,1|A2,B1,B2,0", "line 3: correct: '0' is not"),
        ("Sample,Comp 1,Comp 2,Correct|A1,B1,B2,1|A2,B1,B2,2|A3,B1,B2,B1", "use one way"),
        ("Sample,Left,Right,S+,Correct side|A1,B1,B2,B2,L", "make them agree"),
        ("Sample 1,Sample 2,Response|A1,X1,clap", "both give the sample"),
        ("Sample,Comparisons,Correct|#REF!,B1 B2,B1", "holds the error #REF!"),
        ("Sample,Response" + "," * 200_000 + "|A1,clap", "200,002 columns wide"),
    ],
    ids=lambda text: text[:40],
)
def test_what_is_unclear_is_refused(typed, text, message):
    with pytest.raises(ScenarioError) as raised:
        typed(text)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        ("рыба", "cp1251"),
        ("γάτα", "cp1253"),
        ("ねこ", "cp932"),
        ("ação", "cp1252"),
        ("Å", "cp1252"),
    ],
)
def test_a_code_page_is_detected_and_named(typed, word, encoding):
    reviewed = typed(f"Sample,Response|{word},clap", encoding)
    assert reviewed.protocol.labels() == [word]
    assert f"Windows-{encoding[2:]}, in which it says {word!r}" in reviewed.guesses[0]


HEADINGS = "Phase,Kind,Condition,Cue,Sample,Comparisons,Comp 1,Comp 2,Left,Right,S-,Correct,"
HEADINGS += "Response,Correct side,Trials,Trials per block,Feedback,Criterion (%),Notes,"
WORDS = ["", "", "A1", "B1", "B2", "B1 B2", "B1 or", "L", "1", "2", "NA", "none", "Test", "train"]


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(HEADINGS.split(",")), min_size=1, max_size=5), st.data())
def test_any_table_is_refused_in_one_line_or_survives_show(tmp_path_factory, header, data):
    header = list(dict.fromkeys(["Correct", *header]))
    row = st.lists(st.sampled_from(WORDS), min_size=len(header), max_size=len(header))
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text("\n".join(map(",".join, [header, *data.draw(st.lists(row, max_size=3))])))
    try:
        phases = review(path).protocol.phases
    except ScenarioError as error:
        assert str(error).startswith(str(path)) and "\n" not in str(error)
        return
    path.with_suffix(".toml").write_text(writing.to_toml(loading.read(path)), encoding="utf-8")
    assert loading.load(path.with_suffix(".toml")).phases == phases


CODES = st.from_regex(r"[A-M][0-9]{1,2}", fullmatch=True, alphabet=st.characters(codec="ascii"))


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    st.lists(CODES, min_size=2, max_size=4),
    st.sampled_from([" ", ",", ", ", " / ", ";", " or ", " and ", " vs ", " & "]),
)
def test_a_list_is_parted_at_any_usual_separator(cards, separator):
    assert lists.several(separator.join(cards)) == cards
