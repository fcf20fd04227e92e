"""Any procedure is passed after its history, and by nothing else."""

from itertools import pairwise
from random import Random

import procedures
import pytest
from procedures import PROCEDURES, WITH_A_CONTRARY, contest, drill, fresh, statement
from teaching import OPPOSED, Teacher, classes, matching, once

from agent import Reasoner

every_procedure = pytest.mark.parametrize("procedure", PROCEDURES)


@once
def after(procedure, seed):
    """The teacher who has given the procedure's history, and its probes."""
    teacher = Teacher(seed)
    return teacher, procedure(teacher)


def answered_by_derivation(teacher, probes):
    return all(teacher.score([p]) and teacher.agent.decision.basis == "derived" for p in probes)


@every_procedure
def test_its_history_gives_the_answer(procedure, seed):
    assert answered_by_derivation(*after(procedure, seed))


@every_procedure
def test_without_its_history_it_derives_nothing(procedure, seed):
    teacher = Teacher(seed)
    for probe in procedure(teacher, history=False):
        teacher.score([probe])
        decision = teacher.agent.decision
        # It may still take a card that has won before.
        assert decision is None or decision.steps <= 1
        assert decision is None or decision.why.premises[0].rule != "relational control"


@pytest.mark.parametrize("procedure", WITH_A_CONTRARY)
def test_a_contrary_history_gives_the_contrary(procedure, seed):
    teacher = Teacher(seed)
    assert answered_by_derivation(teacher, procedure(teacher, contrary=True))


@pytest.mark.slow
@every_procedure
def test_rewards_alone_are_enough(procedure, seed):
    teacher = Teacher(seed, punish=False)
    assert answered_by_derivation(teacher, procedure(teacher))


@pytest.mark.slow
def test_one_life_holds_them_all_and_so_does_its_memory_file(seed, tmp_path):
    teacher = Teacher(seed)
    # With two classes, the others teach laws of rejection that are contrary to this one's.
    agreeing = [each for each in PROCEDURES if each is not procedures.rejection]
    order = Random(seed).sample(agreeing, len(agreeing))
    probes = {procedure.__name__: procedure(teacher) for procedure in order}
    teacher.agent.save(tmp_path / "life.json")
    teacher.agent = Reasoner.load(tmp_path / "life.json")
    assert {name: teacher.score(each) for name, each in probes.items()} == dict.fromkeys(probes, 1)


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        (procedures.oddity, procedures.nonmatching),
        (procedures.transposition, procedures.physical_to_arbitrary),
    ],
)
def test_a_rule_that_only_fails_in_a_new_layout_is_set_aside_there(earlier, later, seed):
    teacher, probes = after(earlier, seed)
    assert teacher.score(later(teacher) + probes) == 1


def test_a_condition_that_every_card_meets_is_no_reason_to_choose(seed):
    teacher, _ = after(procedures.oddity, seed)
    assert not teacher.responds(contest(*fresh(3)))
    procedures.exclusion(teacher)
    assert not teacher.responds(matching(*fresh(3)))


@pytest.mark.parametrize("punish", [True, False], ids=["punished", "unrewarded"])
def test_a_new_cue_is_not_taken_for_the_one_that_was_always_there(punish, seed):
    def under(cue):
        light, heavy = weights = fresh(2)
        problems = contest(heavy, light) if cue == "DAY" else contest(light, heavy)
        problems = [procedures.weighed(problem, weights) for problem in problems]
        return [problem._replace(cards=(("sky", cue), *problem.cards)) for problem in problems]

    teacher = Teacher(seed, punish=punish)
    drill(teacher, lambda: under("DAY"), 30)
    drill(teacher, lambda: under("NIGHT"), 20)
    assert teacher.score(under("DAY") + under("NIGHT")) == 1


def test_a_law_of_rejection_needs_no_history_of_symmetry(seed):
    """Matches do not chain in this history, but rejections do."""
    teacher, crossed = Teacher(seed), {None: 1}
    teacher.train(classes("XY YZ XZ", cues=crossed)).train(classes("AB BC", cues=crossed))
    assert teacher.score(classes("AC", cues=crossed)) == 1
    assert teacher.believes("<(A1 * B1) --> rejects>?")
    assert teacher.agent.decision.why.premises[0].rule == "grounding"


def test_it_judges_and_likens_pairs_in_frames_where_it_never_did(seed):
    teacher, _ = after(procedures.yes_no, seed)
    procedures.analogy(teacher)
    drill(teacher, procedures.by_weight, 60)
    rungs = procedures.ladder(teacher)
    assert teacher.score(procedures.ranked_judgments(rungs)) == 1
    pairs = [(up, *pair[:: 1 if up else -1]) for pair in pairwise(rungs[::2]) for up in (0, 1)]
    assert teacher.score(procedures.analogies(teacher.rng, pairs)) == 1


def test_it_says_neither_yes_nor_no_of_a_pair_that_it_knows_nothing_of(seed):
    teacher, probes = after(procedures.yes_no, seed)
    known = dict(probes[0].cards)["this"]
    assert not teacher.responds([statement("SAME", known, "stranger"), statement("SAME", *"PQ")])


def test_among_three_cards_it_takes_the_one_that_is_over_both_others(seed):
    teacher, _ = after(procedures.transitive_inference, seed)
    ranks = fresh(7)
    teacher.train([problem for pair in pairwise(ranks) for problem in contest(*pair)])
    assert answered_by_derivation(teacher, contest(*ranks[1::2]))


def test_a_rule_gives_way_when_its_contrary_begins_to_pay(seed):
    teacher = Teacher(seed)
    exemplars, derived = procedures.framed(teacher, cues=OPPOSED)
    teacher.train(procedures.judgments(exemplars))
    teacher.train(procedures.judgments(exemplars, contrary=True), blocks=6)
    assert teacher.score(procedures.judgments(derived, contrary=True)) == 1


@pytest.mark.parametrize("mechanism", ["abstraction", "implications", "acquired-relations"])
@pytest.mark.parametrize("procedure", [procedures.oddity, procedures.yes_no, procedures.pairing])
def test_each_needs_all_three_mechanisms(procedure, mechanism):
    teacher = Teacher(without=(mechanism,))
    assert not teacher.responds(procedure(teacher))


YES = (
    "<<($c * ($a * $b)) --> ($k * ($l * $m))> ==> <((<(rel * $c) --> (loc * $k)>"
    " &/ <(this * $a) --> (loc * $l)> &/ <(that * $b) --> (loc * $m)>)"
    " &/ <({SELF} * YES) --> ^press>) =/> G>>"
)


def test_a_rule_can_be_asked_about_denied_and_told():
    teacher, probes = after(procedures.yes_no, 1)
    assert teacher.believes(YES)
    teacher.agent.tell(f"{YES}. {{0.0 0.99}}")
    assert [teacher.score([p]) for p in probes] == [p.arguments == ("NO",) for p in probes]

    naive = Teacher()
    probes = procedures.yes_no(naive, history=False)
    naive.agent.tell(f"{YES}.")
    assert [naive.score([p]) for p in probes] == [p.arguments == ("YES",) for p in probes]


@pytest.mark.parametrize(
    ("procedure", "grounds"),
    [
        (procedures.oddity, "is the only one of its kind; and in such a case 'take left' pays."),
        (procedures.exclusion, "is new; and in such a case 'match sample left' pays."),
        (procedures.transitive_inference, " is chosen over "),
        (procedures.pairing, " was seen with "),
        (procedures.own_reinforcers, " is followed by "),
        (procedures.analogy, " under "),
    ],
)
def test_an_answer_is_explained_down_to_its_trials(procedure, grounds):
    teacher, probes = after(procedure, 1)
    teacher.score(probes[:1])
    decision = teacher.agent.decision
    assert grounds in decision.reason
    steps = [step for _, step in decision.why.walk()]
    assert not any(sign in step.sentence for step in steps for sign in "<>$*")
    learned = [step for step in steps if step.rule == "learned"]
    assert learned and all(str(step.times[-1]) in step.sentence for step in learned)


def test_a_no_is_explained_by_what_rules_the_relation_out():
    teacher, probes = after(procedures.yes_no, 1)
    explanations = ""
    for probe in probes:
        if probe.arguments == ("NO",) and teacher.score([probe]):
            cue, one, other = (label for _, label in probe.cards)
            assert f"{one} does not go with {other} under {cue}" in teacher.agent.decision.reason
            explanations += str(teacher.agent.decision.why)
    assert "By exclusion" in explanations and "Its training went against the rule" in explanations


def test_a_punished_operator_that_never_paid_there_says_nothing_of_the_cards():
    teacher = Teacher().train(classes("XY"))
    teacher.lay(matching("X1", "Y1", "Y2")[0])
    before = teacher.agent.ask("<(X1 * Y1) --> (ocr * ocr)>?").truth
    teacher.agent.tell("<({SELF} * (sample * left)) --> ^hit>. :|:")
    teacher.agent.tell("G. :|: {0.0 0.9}")
    assert teacher.agent.ask("<(X1 * Y1) --> (ocr * ocr)>?").truth == before


def test_a_punished_choice_counts_against_its_cards_though_another_place_paid_before():
    teacher, paid, punished = Teacher(), matching(*"abc")[0], matching(*"def")[0]
    teacher.score([paid, *matching(*"abc")])
    teacher.witness(paid, paid=True)
    teacher.witness(punished._replace(arguments=("sample", "right")), paid=False)
    assert teacher.agent.ask("<(d * f) --> (ocr * ocr)>?").truth.frequency == 0


@pytest.mark.parametrize(("foils", "tells"), [(["b"], True), (["b", "c"], False)])
def test_a_failure_does_not_say_which_of_several_foils_was_better(foils, tells):
    teacher = Teacher().train(contest(*fresh(1 + len(foils))))
    teacher.witness(contest("a", *foils)[0], paid=False)
    denials = [belief.statement for belief in teacher.agent.beliefs() if not belief.truth.frequency]
    assert ("<(a * b) --> chosen_over>" in denials) == tells
