"""The agent derives by the laws that it was taught, whatever they are, and by no others."""

from itertools import combinations, permutations
from random import Random

import pytest
from teaching import (
    FUNCTIONS,
    OPPOSED,
    TRANSFER,
    TRANSFORMATION,
    Problem,
    Teacher,
    classes,
    function,
    graduate,
    matching,
    once,
    pretrain,
    pretrained,
    related,
    train_network,
)

from agent import Reasoner


def permuted(pairs, cues):
    """Each cue is a permutation of the classes."""
    return [
        problem
        for one, other in pairs.split()
        for cue, image in cues.items()
        for i, j in enumerate(image)
        for problem in matching(
            f"{one}{i}", f"{other}{j}", *(f"{other}{k}" for k in image if k != j), cue=cue
        )
    ]


def invented_frame(rng, size):
    """A group of permutations with the given number of cues, which get nonsense names."""
    while True:
        degree = rng.choice([3, 4])
        group = {tuple(rng.sample(range(degree), degree)) for _ in range(2)}
        while more := {tuple(g[i] for i in h) for g in group for h in group} - group:
            group |= more
        if len(group) == size and len({g[0] for g in group}) == degree:
            return {"".join(rng.choices("bdfgkmpz", k=6)): image for image in sorted(group)}


@pytest.mark.parametrize(
    "size",
    [3, pytest.param(6, marks=pytest.mark.slow)],
    ids=["not its own inverse", "order matters"],
)
def test_an_invented_frame_is_derived_by_its_own_laws(size, seed):
    cues, teacher = invented_frame(Random(seed), size), Teacher(seed)
    for pair in ("XY", "YX", "YZ", "XZ", "AB", "AC"):
        teacher.train(permuted(pair, cues))
    assert teacher.score(permuted("BA BC CB", cues)) == 1


@pytest.mark.parametrize("cues", [None, OPPOSED], ids=["equivalence", "opposition"])
@pytest.mark.parametrize(
    ("history", "derived", "underived"),
    [("XY YX", "BA CB", "AC CA"), ("XY YZ XZ", "AC", "BA CB CA"), ("XY YZ", "AB", "BA AC CA")],
)
def test_only_the_entailment_that_was_pretrained_appears(history, derived, underived, cues, seed):
    teacher = Teacher(seed)
    for pair in [*history.split(), "AB", "BC"]:
        teacher.train(classes(pair, cues=cues))
    assert teacher.score(classes(derived, cues=cues)) == 1
    assert not teacher.responds(classes(underived, cues=cues))


def test_functions_transfer_only_after_a_history_of_shared_functions(seed):
    teacher = train_network(Teacher(seed).train(classes("XY YX YZ XZ")))
    assert teacher.score(classes("BC CB")) == 1
    assert not teacher.responds(TRANSFER)


@pytest.mark.parametrize("trained", ["AB AC", "BA CA", "AB BC"])
def test_any_training_structure_with_more_classes_than_were_pretrained(trained, seed):
    teacher = pretrained(seed, None).train(classes(trained, 4))
    assert teacher.score(classes("AB BA AC CA BC CB", 4)) == 1


@pytest.mark.parametrize("cues", [None, OPPOSED], ids=["equivalence", "opposition"])
def test_a_long_chain_is_faint_and_still_acted_on(cues, seed):
    teacher, sets = pretrained(seed, cues), "ABCDEFGHIJKLMN"
    for link in range(len(sets) - 1):
        teacher.train(classes(sets[link : link + 2], cues=cues))
    confidences = []
    for pair in ("CA", "GA", "NA"):
        assert teacher.score(classes(pair, cues=cues)) == 1
        confidences.append(teacher.agent.decision.truth.confidence)
    assert 0 < confidences[2] < confidences[1] < confidences[0]
    cue = "SAME" if cues else None
    teacher.show(FUNCTIONS)
    assert teacher.score(function("N1", "clap", cue) + function("N2", "wave", cue)) == 1


@pytest.mark.slow
def test_hundreds_of_classes(seed):
    teacher = pretrained(seed, None).train(classes("AB AC", 200, comparisons=2))
    assert teacher.score(classes("CB", 200, comparisons=2)) == 1


@pytest.mark.parametrize("cues", [None, OPPOSED], ids=["equivalence", "opposition"])
def test_a_frame_learned_late_applies_to_what_was_learned_early(cues, seed):
    teacher = pretrain(train_network(Teacher(seed), cues), cues)
    assert teacher.score(classes("BA BC", cues=cues) + (TRANSFORMATION if cues else TRANSFER)) == 1


def ranking(series, pairs):
    """The foil lies on the sample's other side, or is a stranger."""
    problems = []
    for i, j in pairs:
        cue, k = ("MORE", i - 1) if j > i else ("LESS", i + 1)
        problems += matching(
            series[i], series[j], series[k] if 0 <= k < len(series) else "N", cue=cue
        )
    return problems


@once
def ranked(seed):
    return Teacher(seed).train(ranking("PQRST", permutations(range(5), 2)))


def test_more_then_less_determines_nothing(seed):
    teacher = ranked(seed)
    teacher.train(matching("A", "B", "N", cue="MORE") + matching("B", "C", "N", cue="LESS"))
    premises = f"({related('$1', '$2', 'MORE')} && {related('$2', '$3', 'LESS')})"
    rule = teacher.agent.ask(f"<{premises} ==> {related('$1', '$3', 'MORE')}>")
    assert 0.3 < rule.truth.frequency < 0.7
    assert teacher.score(matching("B", "A", "D", cue="LESS")) == 1
    assert not teacher.responds(
        matching("A", "C", "D", cue="MORE") + matching("A", "C", "D", cue="LESS")
    )
    assert not teacher.believes(related("B", "A", "MORE"))


def test_which_relations_exclude_each_other_is_learned(seed):
    teacher = ranked(seed)
    teacher.train([p for a, b in permutations("PQRST", 2) for p in matching(a, b, a, cue="UNLIKE")])
    teacher.train(matching("A", "B", "N", cue="MORE"))
    assert teacher.believes(related("A", "B", "UNLIKE"))
    assert not teacher.believes(related("A", "B", "LESS"))


def test_a_relation_can_change_a_response(seed):
    teacher = ranked(seed)
    strengths = ("weak", "middle", "strong")
    teacher.show([p for s, how in zip("QRS", strengths, strict=True) for p in function(s, how)])
    teacher.train(ranking("ABC", [(0, 1), (1, 2)])).show(function("B", "middle"))
    assert teacher.score(function("A", "weak") + function("C", "strong")) == 1


def test_a_function_can_pass_one_way(seed):
    teacher = Teacher(seed)
    for top, low in ("PQ", "RS", "TU", "AB", "CD"):
        teacher.train(matching(top, low, "N", cue="HAS"))
    teacher.show(
        function("P", "op1") + function("Q", "op1") + function("R", "op2") + function("S", "op2")
    )
    teacher.show(function("U", "op3")).train([Problem((("sample", "T"),), None)] * 4, blocks=6)
    teacher.show(function("A", "clap") + function("D", "wave"))
    assert teacher.score(function("B", "clap")) == 1
    assert not teacher.responds(function("C", "wave"))


def test_two_cues_make_a_frame_together(seed):
    def problems(pairs):
        return [
            problem._replace(cards=(("above", top), *problem.cards))
            for top, turn in (("KEEP", 0), ("FLIP", 1))
            for problem in classes(pairs, cues={"SAME": turn, "OPPOSITE": 1 - turn})
        ]

    teacher = Teacher(seed)
    for pair in ("XY", "YX", "YZ", "XZ", "AB", "AC"):
        teacher.train(problems(pair))
    assert teacher.score(problems("BA BC")) == 1


def test_no_pair_of_a_network_is_stored_unless_it_was_trained():
    teacher = graduate(1, None)
    teacher.score(classes("BC CB"))
    stored = {belief.statement for belief in teacher.agent.beliefs()}
    assert related("A1", "B1") in stored
    assert not any(related(a, b) in stored for a, b in combinations(("B1", "B2", "C1", "C2"), 2))


@pytest.mark.parametrize("count", [2, 3])
def test_of_two_functions_in_a_class_the_nearer_passes_on(count, seed):
    def taught(**responses):
        numbers = range(1, count + 1)
        return [
            p for s, r in responses.items() for n in numbers for p in function(f"{s}{n}", f"{r}{n}")
        ]

    teacher = pretrained(seed, None).train(classes("AB BC CD", count)).show(taught(B="p", C="q"))
    assert teacher.score(taught(A="p", D="q")) == 1


def test_new_cues_are_not_given_the_meaning_of_old_ones(seed):
    teacher = pretrain(pretrained(seed, None), OPPOSED)
    teacher.train(classes("AB", cues={"HIGH": 0, "LOW": 0}))
    teacher.train(classes("AC", cues={"HIGH": 0, "LOW": 1}))
    assert teacher.score(classes("CA", cues={"HIGH": 0, "LOW": 1})) == 1
    assert not teacher.responds(classes("BC CB", cues={"HIGH": 0, "LOW": 1}))


def test_a_borrowed_law_that_the_cases_at_hand_contradict_gives_silence():
    teacher = ranked(1)
    for one, other in ("AB", "BC", "CD"):
        teacher.agent.tell(f"{related(one, other, 'NEXT')}.")
    assert teacher.believes(related("A", "C", "NEXT"))
    teacher.agent.tell(f"{related('A', 'D', 'NEXT')}. {{0.0 0.9}}")
    assert not any(teacher.agent.ask(related(*pair, "NEXT")) for pair in ("AC", "BD"))


def test_cues_beyond_those_with_laws_of_their_own_share_the_others(seed, tmp_path, monkeypatch):
    monkeypatch.setattr("agent.memory.network.MOST_FRAMES", 4)
    cues, teacher = {f"K{n}": n % 2 for n in range(7)}, Teacher(seed)
    for pair in ("XY", "YX", "YZ", "XZ", "AB", "AC"):
        teacher.train(classes(pair, cues=cues))
    chains = [rule.statement for rule in teacher.agent.rules() if rule.words.count("goes") == 3]
    assert sum(any(cue in chain for chain in chains) for cue in cues) == 4
    teacher.agent.save(tmp_path / "memory.json")
    teacher.agent = Reasoner.load(tmp_path / "memory.json")
    assert chains == [r.statement for r in teacher.agent.rules() if r.words.count("goes") == 3]
    assert teacher.score(classes("BC", cues=cues)) == 1


@pytest.mark.parametrize("exclusive", [True, False])
def test_a_relation_counts_against_a_law_that_entails_one_which_it_excludes(exclusive):
    reasoner = Reasoner()
    reasoner.tell("<(lamp * desk) --> above>.")
    reasoner.tell(f"<(lamp * desk) --> below>. {{{0.0 if exclusive else 1.0} 0.9}}")
    for fact in ["<(ann * bo) --> above>.", "<(bo * ann) --> above>."]:
        reasoner.tell(fact)
    for top, low in [("roof", "wall"), ("hat", "head"), ("sky", "sea")]:
        reasoner.tell(f"<({top} * {low}) --> above>.")
        reasoner.tell(f"<({low} * {top}) --> below>.")
    reasoner.tell("<(cup * saucer) --> above>.")
    (symmetry,) = [law for law in reasoner.laws("above") if "below" not in law.statement]
    assert (symmetry.positive, symmetry.negative) == (2, 3 if exclusive else 0)
    assert not symmetry.holds


@pytest.mark.parametrize(("history", "derives"), [("XY XZ YZ ZY", True), ("XY XZ YZ", False)])
def test_trials_teach_a_fork_if_they_have_offered_all_that_it_entails(history, derives, seed):
    teacher = Teacher(seed).train(classes(history, 4)).train(classes("AB AC", 4))
    assert (teacher.score(classes("BC CB", 4)) == 1) == derives
    assert teacher.responds(classes("BC CB", 4)) == derives
