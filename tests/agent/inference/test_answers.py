"""The value of each kind of answer, what is left unanswered, and what is said of limits."""

import pytest

from agent import Reasoner, Settings
from agent.inference.questions import answer
from agent.language.narsese import parse_sentence
from agent.memory.store import Memory


def ask(premises, question):
    """The premises are parted by semicolons."""
    reasoner = Reasoner()
    for premise in premises.split(";"):
        reasoner.tell(premise.strip())
    return reasoner.ask(question)


WHOLES_AND_PARTS = [
    ("(<p --> a> && <p --> b>). {0 0.9}; <p --> a>.", "<p --> b>", 0, 0.81),
    ("(a && b && c). {0 0.9}; a.; c.", "b", 0, 0.729),
    ("(! (a && b)).; a.", "b", 0, 0.81),
    ("(p || q).; p. {0 0.9}", "q", 1, 0.81),
    ("(p || (! q)).; (! p).", "q", 0, 0.81),
    ("(p || q). {0 0.9}", "q", 0, 0.81),
    ("((a && b) || c).; (! c).", "b", 1, 0.729),
    ("<a ==> (p || q)>.; a.; (! p).", "q", 1, 0.729),
    ("<a ==> (p && q)>.; a.", "q", 1, 0.729),
    ("<(p || q) ==> c>.; q.", "c", 1, 0.729),
    ("(<$x --> odd> || <$x --> even>).; (! <two --> odd>).", "<two --> even>", 1, 0.81),
    ("(p || q). :|:; (! p).", "q? :|:", 1, 0.7695),
    ("p.", "(p || q)", 1, 0.81),
    ("(! p).", "(p && q)", 0, 0.81),
    ("<k --> (a | b)>.; (! <k --> a>).", "<k --> b>", 1, 0.81),
    ("<k --> (a & b)>. {0 0.9}; <k --> a>.", "<k --> b>", 0, 0.81),
    ("<k --> (a - b)>.", "<k --> b>", 0, 0.81),
    ("<{j k} --> a>. {0 0.9}; <{j} --> a>.", "<{k} --> a>", 0, 0.81),
    ("<k --> {a b}>.; (! <k --> {a}>).", "<k --> {b}>", 1, 0.81),
    ("<a ==> b>.; <a ==> c>. {0.8 0.9}", "<a ==> (b && c)>", 0.8, 0.81),
    ("<a ==> c>.; <b ==> c>.", "<(a || b) ==> c>", 1, 0.81),
]
STRUCTURE = [
    ("<p --> q>.; <p <-> q>. {0.1 0.9}", "<q --> p>", 0.1, 0.729),
    ("<p ==> q>.; <p <=> q>. {0 0.9}", "<q ==> p>", 0, 0.81),
    ("<p --> m>.; <m --> q>.; (! <p <-> q>).", "<q --> p>", 0, 0.729),
    ("(! <p --> q>).", "<p <-> q>", 0, 0.81),
    ("<p --> q>.", "<p <-> q>", 1, 0.426),
    ("<p <-> q>. {0.8 0.9}", "<[q] --> [p]>", 0.8, 0.9),
    ("<{p} --> {q}>.", "<p <-> q>", 1, 0.9),
    ("<k --> {a b}>.; <k --> {b c}>. {0.8 0.9}", "<k --> {b}>", 0.8, 0.81),
    ("<k --> {a b c}>.; (! <k --> {c d}>).", "<k --> {a b}>", 1, 0.81),
    ("<a --> b>.", "<(a | c) --> (c | b)>", 1, 0.81),
    ("<a --> b>.", "<(c * a) --> (c * b)>", 1, 0.81),
    ("<a --> b>.", "<(c - b) --> (c - a)>", 1, 0.81),
    ("<a --> b>.", "<(r /1 b) --> (r /1 a)>", 1, 0.81),
]
CONDITIONS = [
    ("<(a && b && c) ==> d>.; b.", "<(c && a) ==> d>", 1, 0.81),
    ("<(a && b) ==> d>.; <e ==> a>.", "<(e && b) ==> d>", 1, 0.81),
    (
        "<<$x --> a> ==> <$x --> b>>.; <<$x --> b> ==> <$x --> c>>.",
        "<<$y --> a> ==> <$y --> c>>",
        1,
        0.81,
    ),
    ("<(a && b) ==> d>.; <b ==> d>.", "a", 1, 0.448),
    ("<(a && b) ==> d>.; <(a && e) ==> d>. {0.8 0.9}", "<e ==> b>", 0.8, 0.448),
    ("<(a && b) ==> d>.; <b ==> e>.", "<(a && e) ==> d>", 1, 0.448),
    ("<a ==> b>. {0 0.9}", "<(! b) ==> (! a)>", 0, 0.474),
]
KEYS = "<<$x --> lock> ==> <(#k * $x) --> opens>>.; <l --> lock>.; <m --> lock>."
SOME = [
    ("<#x --> bird>.", "<#y --> bird>", 1, 0.9),
    ("<tit --> bird>.; (! <cat --> bird>).", "<#x --> bird>", 1, 0.9),
    ("<tit --> bird>.", "(! <#x --> bird>)", 0, 0.9),
    ("<#x --> a>.; <<$y --> a> ==> <$y --> b>>.", "<#x --> b>", 1, 0.81),
    ("<k --> a>.; <k --> b>.", "(<#x --> a> && <#x --> b>)", 1, 0.81),
    ("<#x --> bird>.; <<#x --> bird> ==> song>.", "song", 1, 0.81),
    ("<tit --> bird>.; <<#x --> bird> ==> song>.", "song", 1, 0.81),
    ("<(<#1 --> a> &/ ^op) =/> G>.", "<(<k --> a> &/ ^op) =/> G>", 1, 0.9),
    ("<#x --> bird>.; <$x --> bird>. {0 0.9}", "<#x --> bird>", 1, 0.9),
    (KEYS, "<(#k * l) --> opens>", 1, 0.81),
]


@pytest.mark.parametrize(
    ("premises", "question", "frequency", "confidence"),
    WHOLES_AND_PARTS + STRUCTURE + CONDITIONS + SOME,
)
def test_the_value_of_an_answer(premises, question, frequency, confidence):
    assert ask(premises, question).truth == pytest.approx((frequency, confidence), abs=1e-3)


@pytest.mark.parametrize(
    ("premises", "question"),
    [
        ("<#x --> bird>.", "<cat --> bird>"),
        ("<#x --> bird>.", "<$x --> bird>"),
        ("<#x --> bird>. :|:", "<cat --> bird>? :|:"),
        ("<#x --> bird>. :|:", "<cat --> bird>? :\\:"),
        ("<#x --> bird>. :|:", "<cat --> bird>"),
        ("<(#x * fish) --> eats>.", "<(cow * fish) --> eats>"),
        ("(<#x --> a> && <#x --> b>).", "<k --> a>"),
        ("(<#x --> a> || <#x --> b>).; (! <k --> a>).", "<k --> b>"),
        ("<#x --> a>.; <#x --> b>.", "(<#x --> a> && <#x --> b>)"),
        ("<song ==> <#x --> bird>>.; song.", "<cat --> bird>"),
        ("<song <=> <#x --> bird>>.; song.", "<cat --> bird>"),
        ("<song <=> <#x --> bird>>.; (! <cat --> bird>).", "song"),
        ("<(a &/ ^op) =/> <#x --> got>>.", "<(a &/ ^op) =/> <cat --> got>>"),
        ("<<($a * $b) --> r> ==> <($a * #c) --> s>>.; <(j * k) --> r>.", "<(j * k) --> s>"),
        ("<<($a * $b) --> r> ==> <($b * $a) --> #s>>.; <(j * k) --> r>.", "<(k * j) --> r>"),
        ("(! <cat --> bird>).", "<#x --> bird>"),
        (KEYS, "<(spoon * l) --> opens>"),
        (KEYS, "(<(#k * l) --> opens> && <(#k * m) --> opens>)"),
        ("(a && b). {0 0.9}", "b"),
        ("(a || b).; a.", "b"),
        ("<(a && b) ==> c>.; (! <a ==> c>).", "<b ==> c>"),
        ("(! <a ==> b>).", "<(a && c) ==> (b && c)>"),
        ("<a --> b>.", "<(c - a) --> (c - b)>"),
    ],
)
def test_what_the_premises_do_not_bear_gets_no_more_than_a_guess(premises, question):
    found = ask(premises, question)
    assert found is None or 0 < found.truth.confidence < 0.5, str(found)


def test_one_fact_cannot_be_both_premises_of_a_step():
    once, twice = Reasoner(), Reasoner()
    once.tell("<swan --> (bird & swimmer)>.")
    twice.tell("<swan --> bird>.")
    twice.tell("<swan --> swimmer>.")
    assert once.ask("<bird --> swimmer>?") is None
    assert twice.ask("<bird --> swimmer>?").rule == "induction"


def test_that_not_every_animal_is_a_dog_does_not_make_every_animal_a_cat():
    found = ask("<dog --> pet>.; (! <dog <-> pet>).; <pet --> (dog | cat)>.", "<pet --> cat>")
    assert found is None or found.truth.confidence < 0.5, str(found)


def test_the_grounds_of_some_are_put_in_words():
    found = ask("<#x --> bird>.; <<$y --> bird> ==> <$y --> animal>>.", "<?what --> animal>")
    assert "It was told that some x is a kind of bird." in str(found)
    assert "something is a kind of bird" in str(found)


def chain(links, link="<a{} --> a{}>."):
    return [link.format(n, n + 1) for n in range(links)]


TRANSITIVE = "<(<($a * $b) --> r> && <($b * $c) --> r>) ==> <($a * $c) --> r>>."
LONG = [TRANSITIVE, *chain(72, "<(a{} * a{}) --> r>.")]


def test_the_end_of_a_long_chain_is_not_printed_as_no_evidence():
    printed = str(ask(";".join(LONG), "<(a0 * a72) --> r>").truth)
    assert printed == "frequency=1.000000, confidence=0.00000029"


def remarks(premises, question, **settings):
    memory = Memory(Settings(**settings))
    for time, premise in enumerate(map(parse_sentence, premises)):
        memory.present.now = time
        memory.tell(premise.term, premise.truth)
    return answer(memory, parse_sentence(question)), list(memory.remarks)


@pytest.mark.parametrize(
    ("premises", "question", "limit", "enough"),
    [
        (chain(8), "<a0 --> a8>?", {"depth": 6}, 7),
        (["a0.", *chain(30, "<a{} ==> a{}>.")], "a30?", {"depth": 6}, 30),
        (chain(4), "<a0 --> a4>?", {"budget": 5}, 4000),
        (LONG, "<(a0 * a72) --> r>?", {"budget": 20}, 4000),
    ],
)
def test_a_search_that_ends_at_a_limit_names_the_setting(premises, question, limit, enough):
    (setting,) = limit
    found, said = remarks(premises, question, **limit)
    assert found is None
    assert len(said) == 1 and f"raise the setting '{setting}'" in said[0]
    found, said = remarks(premises, question, **{setting: enough})
    assert found.truth.frequency == 1 and not said


@pytest.mark.parametrize("depth", [1, 6])
@pytest.mark.parametrize(
    "premises", [[], chain(2), ["<a0 <-> b>.", "<b <-> a0>."], ["<a0 --> b>.", "<b --> a0>."]]
)
def test_an_exhausted_search_makes_no_remark(premises, depth):
    assert remarks(premises, "<a0 --> z>?", depth=depth) == (None, [])


def test_what_it_was_told_outright_prevails_over_a_surer_derivation():
    reasoner = Reasoner()
    for line in ["<a --> b>.", "<b --> c>.", "<a --> c>. {0 0.5}", "<<a --> c> ==> d>."]:
        reasoner.tell(line)
    assert reasoner.ask("<a --> c>?").truth.frequency == 0
    assert reasoner.ask("d?") is None
