"""The behaviour rests on rules in Narsese: typed in, they give it; denied, they take it away."""

import pytest
from teaching import (
    OPPOSED,
    TRANSFER,
    TRANSFORMATION,
    Teacher,
    classes,
    event,
    graduate,
    pretrained,
    related,
    train_network,
)

SYMMETRY = f"<{related('$1', '$2')} ==> {related('$2', '$1')}>"
TRANSITIVITY = f"<({related('$1', '$2')} && {related('$2', '$3')}) ==> {related('$1', '$3')}>"
GROUNDING = (
    f"<({related('$1', '$2')} && <($3 * $4) --> (loc * loc)>) ==> "
    f"<(({event('$3', '$1')} &/ {event('$4', '$2')})"
    f" &/ <({{SELF}} * ($3 * $4)) --> ^match>) =/> G>>"
)
CARRYING = (
    f"<({related('$1', '$2')} && <($3 * $3) --> (loc * loc)>) ==> "
    f"<{event('$3', '$1')} <=> {event('$3', '$2')}>>"
)


def abilities(teacher, cues=None):
    tests = {
        "baseline": classes("AB AC", cues=cues),
        "mutual": classes("BA CA", cues=cues),
        "combinatorial": classes("BC CB", cues=cues),
        "function": TRANSFORMATION if cues else TRANSFER,
    }
    scores = {name: teacher.score(problems) for name, problems in tests.items()}
    assert set(scores.values()) <= {0, 1}, scores
    return {name for name, score in scores.items() if score}


ALL = {"baseline", "mutual", "combinatorial", "function"}


@pytest.mark.parametrize("cues", [None, OPPOSED], ids=["equivalence", "opposition"])
def test_the_learned_rules_typed_into_a_naive_agent_make_it_pass(cues):
    rules = pretrained(1, cues).agent.rules()
    assert not any(name in rule.statement for rule in rules for name in ("X1", "Y1", "Z1"))
    naive = train_network(Teacher(seed=2), cues)
    assert abilities(naive, cues) == {"baseline"}
    for rule in rules:
        naive.agent.tell(f"{rule.statement}. {{{rule.truth.frequency} {rule.truth.confidence}}}")
    assert abilities(naive, cues) == ALL


def test_the_supplements_own_rules_make_a_naive_agent_pass():
    naive = train_network(Teacher())
    for rule in (SYMMETRY.replace("==>", "<=>"), TRANSITIVITY, CARRYING):
        naive.agent.tell(f"{rule}.")
    assert abilities(naive) == ALL


@pytest.mark.parametrize(
    ("rule", "lost"),
    [
        (SYMMETRY, {"mutual", "combinatorial", "function"}),
        (SYMMETRY.replace("==>", "<=>"), {"mutual", "combinatorial", "function"}),
        (TRANSITIVITY, {"combinatorial", "function"}),
        (GROUNDING, {"mutual", "combinatorial"}),
        (CARRYING, {"function"}),
    ],
    ids=["symmetry", "symmetry as an equivalence", "transitivity", "grounding", "transfer"],
)
def test_denying_a_rule_removes_what_rests_on_it_and_nothing_else(rule, lost):
    teacher = graduate(1, None)
    assert abilities(teacher) == ALL
    teacher.agent.tell(f"{rule}. {{0.0 0.99}}")
    assert abilities(teacher) == ALL - lost


def test_denying_that_opposite_of_opposite_is_same_spares_the_other_combinations():
    teacher = pretrained(1, OPPOSED)
    problems = classes("AB AC", cues=OPPOSED)
    teacher.train([problem for problem in problems if ("sample", "A1") in problem.cards])
    assert teacher.believes(related("B2", "C2", "SAME"))
    premises = f"({related('$1', '$2', 'OPPOSITE')} && {related('$2', '$3', 'OPPOSITE')})"
    teacher.agent.tell(f"<{premises} ==> {related('$1', '$3', 'SAME')}>. {{0.0 0.99}}")
    assert not teacher.believes(related("B2", "C2", "SAME"))
    assert teacher.believes(related("B1", "C1", "SAME"))
    assert teacher.believes(related("B1", "C2", "OPPOSITE"))


def test_denying_a_rule_about_any_cue_removes_it_for_every_cue():
    teacher = graduate(1, OPPOSED)
    teacher.agent.tell(
        f"<{related('$2', '$3', '$1')} <=> {related('$3', '$2', '$1')}>. {{0.0 0.99}}"
    )
    assert not teacher.responds(classes("BA CA", cues=OPPOSED))
