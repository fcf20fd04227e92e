"""What can be told, asked and wanted, with no table in sight."""

import pytest
from teaching import Teacher, classes, matching, pretrain, related

from agent import NarseseError, Reasoner, Settings, Shell


def told(*lines):
    reasoner = Reasoner(Settings(motor_babbling=0))
    shell = Shell(reasoner)
    done = [r.split()[0] for line in lines for r in shell.feed(line) if r.startswith("^")]
    return reasoner, done


@pytest.mark.parametrize(
    ("premises", "question", "frequency", "confidence"),
    [
        (["<a --> b>.", "<a --> b>. {0 0.9}"], "<a --> b>", 0.5, 0.947),
        (["<a --> b>.", "<b --> c>."], "<a --> c>", 1, 0.81),
        (["<m --> p>.", "<m --> s>."], "<s --> p>", 1, 0.448),
        (["<p --> m>.", "<s --> m>."], "<s --> p>", 1, 0.448),
        (["<p --> m>.", "<m --> s>."], "<s --> p>", 1, 0.474),
        (["<a <-> b>.", "<b --> c>."], "<a --> c>", 1, 0.81),
        (["<a <-> b>.", "<c <-> b>."], "<a <-> c>", 1, 0.81),
        (["<a ==> b>.", "<b ==> c>."], "<a ==> c>", 1, 0.81),
        (["<a ==> b>.", "a."], "b", 1, 0.81),
        (["<a <=> b>.", "b."], "a", 1, 0.81),
        (["<a =/> b>.", "<b =/> c>."], "<a =/> c>", 1, 0.81),
        (["(! <a --> b>)."], "<a --> b>", 0, 0.9),
        (["<a --> b>. {0.8 0.9}"], "(! <a --> b>)", 0.2, 0.9),
        (["a.", "b. {0.5 0.9}"], "(a && b)", 0.5, 0.81),
        (["(a && b)."], "b", 1, 0.81),
        (["<(a * b) --> r>."], "<b --> (r /2 a)>", 1, 0.9),
        (["<a --> (r /1 b)>."], "<(a * b) --> r>", 1, 0.9),
        (["<{a b} --> c>."], "<{a} --> c>", 1, 0.81),
        (["<a --> [b]>.", "<a --> [c]>."], "<a --> [b c]>", 1, 0.81),
        (["<<$x --> a> ==> <$x --> b>>.", "<k --> a>."], "<k --> b>", 1, 0.81),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_inference(premises, question, frequency, confidence):
    answer = told(*premises)[0].ask(question)
    assert answer.truth.frequency == pytest.approx(frequency, abs=1e-3)
    # A weak conclusion may be reached by its converse too, which is a little surer.
    assert answer.truth.confidence == pytest.approx(confidence, abs=0.03)


def test_a_query_variable_takes_the_answer_of_highest_expectation():
    reasoner, _ = told("<cod --> fish>. {0.6 0.9}", "<eel --> fish>.", "<fish --> animal>.")
    assert reasoner.ask("<?what --> fish>?").statement == "<eel --> fish>"
    assert reasoner.ask("<(?a * ?b) --> eats>?") is None


def test_a_detour_through_the_same_beliefs_adds_no_evidence():
    reasoner, _ = told("<a --> b>.", "<b --> c>.", "<b <-> d>.", "<d <-> e>.")
    assert reasoner.ask("<a --> b>").truth == pytest.approx((1, 0.9))
    assert reasoner.ask("<a --> c>").truth.confidence == pytest.approx(0.81)


def test_an_event_fades_and_stays_in_the_past():
    reasoner, _ = told("<door --> [open]>. :|:")
    assert reasoner.ask("<door --> [open]>? :|:").truth.confidence == 0.9
    reasoner.wait(50)
    assert reasoner.ask("<door --> [open]>? :|:").truth.confidence < 0.1
    assert reasoner.ask("<door --> [?how]>? :\\:").truth.confidence == 0.9


def test_one_event_after_another_is_a_prediction_that_can_fail():
    reasoner, _ = told("bell. :|:", "food. :|:", "100")
    assert reasoner.ask("<bell =/> ?what>").statement == "<bell =/> food>"
    reasoner.tell("bell. :|:")
    reasoner.wait(100)
    assert 0.9 < reasoner.ask("<bell =/> food>").truth.frequency < 1


STEPS = ["<(a &/ ^unlock) =/> b>.", "<(b &/ ^open) =/> c>.", "<(c &/ ^enter) =/> home>."]


def test_a_plan_of_several_steps_goes_on_as_its_subgoals_come():
    _, done = told(*STEPS, "a. :|:", "home! :|:", "b. :|:", "c. :|:", "home. :|:", "a. :|:")
    assert done == ["^unlock", "^open", "^enter"]


def test_a_plan_is_learned_from_a_demonstration():
    shown = ["a. :|:", "^unlock. :|:", "b. :|:", "^open. :|:", "c. :|:", "100"]
    assert told(*shown, "a. :|:", "c! :|:", "b. :|:", "c! :|:")[1][:2] == ["^unlock", "^open"]


def test_two_places_with_a_way_to_one_hall_do_not_lend_each_other_the_steps_of_a_plan():
    reasoner = Reasoner(Settings(motor_babbling=0))
    for place in ("porch", "cellar"):
        reasoner.tell(f"<({place} &/ ^enter) =/> hall>.")
    for step in ("(hall &/ ^descend) =/> cellar", "(cellar &/ ^switch) =/> light", "light =/> joy"):
        reasoner.tell(f"<{step}>.")
    reasoner.tell("porch. :|:")
    assert reasoner.pursue("joy").operator == "^enter"


def test_an_eternal_goal_stands():
    assert told("<(a &/ ^go) =/> G>.", "G!", "100", "a. :|:", "1", "1")[1] == ["^go"]


@pytest.mark.parametrize("aversion", ["pain! :|: {0 0.9}", "(! pain)!"])
def test_an_operation_that_leads_to_something_unwanted_is_avoided(aversion):
    beliefs = ["<(a &/ ^grab) =/> G>.", "<(a &/ ^ask) =/> G>. {0.7 0.9}"]
    harm = ["<(a &/ ^grab) =/> cut>.", "<cut =/> pain>.", "a. :|:"]
    assert told(*beliefs, *harm, "G! :|:")[1] == ["^grab"]
    assert told(*beliefs, *harm, aversion, "G! :|:")[1] == ["^ask"]


def test_an_operation_that_keeps_something_unwanted_away_is_done():
    assert told("<(a &/ ^duck) =/> hit>. {0 0.9}", "a. :|:", "(! hit)! :|:")[1] == ["^duck"]


def test_the_higher_expectation_wins_and_specific_evidence_overrides():
    rules = ["<(<$x --> pot> &/ ^lift) =/> G>.", "<(<p --> pot> &/ ^tilt) =/> G>. {1 0.6}"]
    scene = ["<p --> pot>. :|:", "G! :|:"]
    assert told(*rules, *scene)[1] == ["^lift"]
    assert told(*rules, "<(<p --> pot> &/ ^lift) =/> G>. {0 0.6}", *scene)[1] == ["^tilt"]


def test_a_precondition_may_be_inferred():
    assert told("<(<x --> pet> &/ ^feed) =/> G>.", "<cat --> pet>.", "<x --> cat>. :|:", "G! :|:")[
        1
    ] == ["^feed"]


@pytest.mark.parametrize("shown", [True, False], ids=["demonstrated", "executed"])
def test_any_contingency_gives_an_acquired_relation(shown):
    acting = ["^left. :|:"] if shown else ["*setopname 1 ^left", "*motorbabbling=1", "G! :|:"]
    reasoner, _ = told("<A1 --> p1>. :|:", "<B1 --> q1>. :|:", *acting, "G. :|:")
    assert reasoner.ask("<(A1 * B1) --> (p1 * q1)>").truth.frequency == 1


def test_a_typed_relation_guides_matching():
    teacher = pretrain(Teacher())
    teacher.agent.tell(f"{related('cat', 'gato')}.")
    assert teacher.score(matching("gato", "cat", "dog")) == 1


def test_a_decision_is_explained_down_to_the_reinforced_trials():
    teacher = pretrain(Teacher()).train(classes("AB AC"))
    teacher.score(matching("B1", "C1", "C2"))
    decision = teacher.agent.decision
    steps = [step for _, step in decision.why.walk()]
    assert (decision.basis, decision.arguments) == ("derived", ("sample", "right"))
    assert {"grounding", "mutual entailment", "combinatorial entailment"} < {s.rule for s in steps}
    trained = next(step for step in steps if step.statement == related("A1", "B1"))
    assert trained.times and "reinforced trials" in trained.sentence
    assert decision.reason == (
        "It was never taught this, but knows that A1 goes with B1; and A1 goes with C1."
    )


def test_a_taught_pair_at_another_place_is_not_called_derived():
    teacher = Teacher().train(classes("XY")).show(matching("A", "B", "N")[:1])
    assert teacher.score(matching("A", "B", "N")[1:]) == 1
    decision = teacher.agent.decision
    assert (decision.basis, decision.reason) == ("trained", "It has learned that A goes with B.")


def test_callbacks_get_the_arguments_and_reasoners_share_nothing():
    calls, one, other = [], Reasoner(Settings(motor_babbling=1)), Reasoner()
    one.register("^put", lambda *arguments: calls.append(arguments), arguments=["(cup * shelf)"])
    one.pursue("tidy")
    one.tell("tidy. :|:")
    assert calls == [("cup", "shelf")]
    assert one.beliefs("tidy") and not other.beliefs() and other.pursue("tidy") is None


def test_a_sentence_of_another_kind_is_sent_to_its_method():
    with pytest.raises(NarseseError, match=r"goes to ask\(\)"):
        Reasoner().tell("<a --> b>?")


def test_at_capacity_the_frames_outlive_the_stimuli():
    teacher = pretrain(Teacher(capacity=300))
    for n in range(80):
        teacher.train(classes(f"a{n}_-b{n}_"))
        assert len(teacher.agent.beliefs()) <= 300
    assert teacher.score(classes("b79_-a79_")) == 1
    assert sum(teacher.score(classes(f"b{n}_-a{n}_")) for n in range(80)) < 70


def test_a_new_operation_costs_nothing_that_was_learned():
    teacher = Teacher().train(classes("AB")).train(classes("AB", cues={None: 1}), blocks=6)
    before = {belief.statement: belief.truth for belief in teacher.agent.beliefs("A1")}
    Shell(teacher.agent).feed("*setopname 1 ^other")
    teacher.agent.pursue("H")
    assert {belief.statement: belief.truth for belief in teacher.agent.beliefs("A1")} == before
