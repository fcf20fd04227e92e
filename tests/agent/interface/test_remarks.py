"""What the reasoner cannot do, it says."""

import pytest

from agent import NarseseError, Reasoner, Settings, Shell


@pytest.mark.parametrize(
    ("script", "remark"),
    [
        ("<(a &/ ^go) =/> G>.;a. :/:;G! :|:", "future event"),
        ("<((a &/ ^left) &/ ^right) =/> G>.;a. :|:;G! :|:;10", "compound operation"),
        ("<(a &/ (^left || ^right)) =/> G>.;a. :|:;G! :|:", "compound operation"),
        ("<b ==> <(^go &/ a) =/> G>>.;b.;a. :|:;G! :|:", "compound operation"),
        ("(^left &/ ^right)! :|:", "compound operation"),
        ("<(a &/ ^go) =/> G>. :|:;a. :|:;G! :|:", "rule with a tense"),
        ("<(a &/ ^go) =/> G>. {1 0};a. :|:;G! :|:", "confidence 0"),
        ("<(a && ^go) ==> G>.;a. :|:;G! :|:", "condition of '==>'"),
        ("<a =/> ^go>.;a. :|:;1", "after '=/>'"),
        ("<(a &/ (^go,{SELF},$x)) =/> G>.;a. :|:;G! :|:", "gives its variable"),
        ("(^go,{SELF},$x)! :|:", "operation with a variable"),
        ("(^go,John,home)! :|:", "first argument"),
        ("^go! :|: {1 0}", "not pursued"),
        ("<(a &/ ^go) =/> G>.;G! {1 0};a. :|:;1", "not pursued"),
        ("<(a &/ ^go) =/> G>.;a. :|: {1 0};G! :|:", "too slight"),
        ("(^go,{SELF},$x). :|:;G! :|:", "demonstration with a variable"),
        ("(! ^go). :|:;G! :|:", "not done"),
        ("^go.;G! :|:", "no demonstration"),
        ("<a |-> b>.;<b |-> c>.;<a |-> c>?", "'|->'"),
        ("(a &/ b).;a?", "sequence without a tense"),
        ("<$x --> a>. :|:;b. :|:;100;<<$x --> a> =/> b>?", "nothing is learned"),
    ],
)
def test_a_sentence_that_comes_to_nothing_is_remarked_on(script, remark):
    shell, replies, remarks = Shell(Reasoner(Settings(motor_babbling=1.0))), [], set()
    for line in script.split(";"):
        replies += shell.feed(line)
        remarks.update(shell.remarks)
    assert [remark in each for each in remarks] == [True]
    assert not [line for line in replies if line.startswith("^") or "Truth" in line]


@pytest.mark.parametrize(
    "line",
    [
        "<(a &/ ^go) =/> G>.",
        "<((<$x --> ripe> &| b) &/ (^pick,{SELF},$x)) =/> G>.",
        "<(a &/ (^go,{SELF},$x)) =/> <$x --> near>>.",
        "<<$x --> ripe> ==> <(a &/ (^pick,{SELF},$x)) =/> G>>.",
        "(a &/ ^go). :|:",
        "<a |-> b>. :|:",
        "G. :|: {0 0.9}",
        "(! G)! :|:",
        "(a &/ b)! :|:",
        "(^go,{SELF},home)! :|:",
    ],
)
def test_a_sentence_of_use_is_not(line):
    shell = Shell(Reasoner())
    shell.feed(line)
    assert shell.remarks == ()


@pytest.mark.parametrize("script", ["a. :\\:;G! :|:", "a. :|:;G! :/:"])
def test_a_tense_that_is_taken_as_the_present_is_remarked_on(script):
    shell, remarks = Shell(Reasoner()), []
    for line in ["<(a &/ ^go) =/> G>.", *script.split(";")]:
        reply = shell.feed(line)
        remarks += shell.remarks
    assert reply == ["^go executed with args"]
    assert ["is taken as" in remark for remark in remarks] == [True]


@pytest.mark.parametrize(
    ("mechanism", "belief"), [("implications", "<a ==> b>."), ("abstraction", "<$x --> b>.")]
)
def test_a_belief_that_needs_a_missing_mechanism_is_remarked_on(mechanism, belief):
    reasoner = Reasoner(Settings(without=(mechanism,)))
    reasoner.tell(belief)
    assert [mechanism in remark for remark in reasoner.remarks] == [True]


@pytest.mark.parametrize("line", ["a.", "G! :|:", "a?", "*query 0 a?", "5"])
@pytest.mark.parametrize("ona", [False, True])
def test_what_any_part_notes_is_passed_on_once(line, ona):
    reasoner = Reasoner()
    shell = Shell(reasoner, ona=ona)
    shell.feed("<(b &/ ^go) =/> G>.")
    shell.feed("b. :|:")
    reasoner._cycle.memory.remarks["a search ended"] = None
    shell.feed(line)
    assert shell.remarks == ("a search ended",)
    shell.feed(line)
    assert shell.remarks == reasoner.remarks == ()


def test_a_remark_does_not_outlast_its_line():
    shell = Shell(Reasoner())
    shell.feed("rain. :/:")
    with pytest.raises(NarseseError):
        shell.feed("no sentence")
    assert shell.remarks == ()
