"""Learning when the teacher is silent, wrong, changeable or untidy."""

from random import Random
from typing import NamedTuple

import pytest
from teaching import (
    CUED_FUNCTIONS,
    FUNCTIONS,
    OPPOSED,
    SHARED_FUNCTIONS,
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
    related,
    train_network,
)

from agent import Reasoner

both_tasks = pytest.mark.parametrize("cues", [None, OPPOSED], ids=["equivalence", "opposition"])


def probes(cues):
    return classes("AB BA CA BC CB", cues=cues) + (TRANSFORMATION if cues else TRANSFER)


def educated(teacher, cues, blocks=None):
    return train_network(pretrain(teacher, cues, blocks), cues, blocks)


@both_tasks
def test_phases_in_any_order(cues, seed):
    teacher, phases = Teacher(seed), ["XY", "YX", "YZ", "XZ", "AB", "AC", "shared", "functions"]
    shown = {"shared": CUED_FUNCTIONS if cues else SHARED_FUNCTIONS, "functions": FUNCTIONS}
    for phase in Random(seed).sample(phases, len(phases)):
        teacher.show(shown[phase]) if phase in shown else teacher.train(classes(phase, cues=cues))
    assert teacher.score(probes(cues)) == 1


@both_tasks
def test_reward_without_punishment(cues, seed):
    assert educated(Teacher(seed, punish=False), cues).score(probes(cues)) == 1


@both_tasks
def test_a_tenth_of_the_feedback_wrong(cues, seed):
    assert educated(Teacher(seed, noise=0.1), cues, blocks=8).score(probes(cues)) == 1


@both_tasks
def test_concurrent_events(cues, seed):
    assert educated(Teacher(seed, concurrent=True), cues).score(probes(cues)) == 1


@both_tasks
def test_events_in_any_order(cues, seed):
    teacher = Teacher(seed)
    lay = teacher.lay
    teacher.lay = lambda p: lay(p._replace(cards=teacher.rng.sample(p.cards, len(p.cards))))
    assert educated(teacher, cues).score(probes(cues)) == 1


DISTRACTIONS = {
    "constant": lambda rng: [("side", "lamp")],
    "one of a few": lambda rng: [("side", rng.choice("pqr"))],
    "ever new": lambda rng: [("side", f"n{rng.getrandbits(40)}")],
    "now and then": lambda rng: [("side", rng.choice("pqrst"))] * (rng.random() < 0.5),
    "nowhere": lambda rng: ["tick", f"<n{rng.randrange(9)} --> [heard]>"],
    "two": lambda rng: [("side", rng.choice("pqr")), ("far", rng.choice("stu"), "sound")],
}


class Distraction(NamedTuple):
    """Unlike a lambda, it can be copied with its teacher."""

    kind: str

    def __call__(self, rng):
        return DISTRACTIONS[self.kind](rng)


@once
def distracted(kind, cues, seed):
    return educated(Teacher(seed, extra=Distraction(kind)), cues)


@both_tasks
@pytest.mark.parametrize("kind", DISTRACTIONS)
def test_stimuli_that_do_not_matter(kind, cues, seed):
    assert distracted(kind, cues, seed).score(probes(cues)) == 1


@both_tasks
@pytest.mark.parametrize("kind", ["one of a few", "ever new"])
def test_stimuli_that_first_appear_in_the_test(kind, cues, seed):
    teacher = graduate(seed, cues)
    teacher.extra = DISTRACTIONS[kind]
    assert teacher.score(probes(cues)) == 1


@both_tasks
def test_a_stimulus_that_marks_the_tests_does_not_become_a_cue(cues, seed):
    teacher = distracted("one of a few", cues, seed)
    idle, teacher.extra = teacher.extra, lambda _: [("side", "test")]
    assert teacher.score(probes(cues) * 4) == 1
    teacher.extra = idle
    teacher.train(classes("DE EF FG GH HI", cues=cues))
    teacher.extra = lambda _: [("side", "new")]
    assert teacher.score(probes(cues)) == 1


@both_tasks
def test_a_stimulus_that_was_always_there_may_be_taken_away(cues, seed):
    teacher = distracted("constant", cues, seed)
    teacher.extra = None
    assert teacher.score(probes(cues)) == 1


def test_one_punishment_shows_that_what_was_always_there_matters(seed):
    teacher = distracted("constant", None, seed)
    teacher.extra = lambda _: [("side", "siren")]
    first, *_, last = classes("AB AC")
    assert teacher.score([first]) == 1
    teacher.present(first._replace(operator=None), feedback=True)
    assert not teacher.responds([last])


@both_tasks
def test_unrewarded_probes_neither_undo_nor_confirm(cues, seed):
    teacher = graduate(seed, cues)
    derived = related("B1", "C1", cues and "SAME")
    before = teacher.agent.ask(derived).truth
    assert teacher.score(probes(cues) * 12) == 1
    assert teacher.agent.ask(derived).truth.expectation <= before.expectation


@both_tasks
@pytest.mark.parametrize("punish", [True, False], ids=["punished", "unrewarded"])
def test_what_was_derived_follows_a_reversal(punish, cues, seed):
    teacher = educated(Teacher(seed, punish=punish), cues, blocks=4)
    assert teacher.score(probes(cues)) == 1
    turned = {cue: 1 - shift for cue, shift in (cues or {None: 0}).items()}
    teacher.train(classes("AC", cues=turned))
    assert teacher.score(classes("BA", cues=cues) + classes("AC CA BC CB", cues=turned)) == 1
    assert teacher.score(function("C1", "wave", cues and "SAME")) == 1


@pytest.mark.parametrize("subject", range(6))
def test_a_reversal_mastered_by_lucky_guesses_is_followed_too(subject):
    teacher, turned = graduate(subject, None), {None: 1}
    assert teacher.train(classes("AC", cues=turned)).score(classes("CA BC", cues=turned)) == 1


def test_the_transformed_function_beats_the_cards_own(seed):
    teacher = graduate(seed, OPPOSED).train(FUNCTIONS, blocks=20)
    assert teacher.score(function("B1", "wave", "OPPOSITE") + function("B1", "clap")) == 1


def test_a_well_worn_habit_does_not_beat_a_faint_derivation(seed):
    teacher = graduate(seed, None)
    teacher.train([matching(f"H{i}", f"J{i}", f"K{i}")[0] for i in range(30)], blocks=3)
    assert teacher.score(probes(None)) == 1


def test_specific_evidence_overrides_a_rule_and_leaves_it_standing(seed):
    teacher = graduate(seed, None).train(classes("DE ED FG GF HI IH JK KJ"))
    contrary = classes("BA", cues={None: 1})
    assert teacher.train(contrary).score(contrary + classes("AB CA")) == 1


def test_it_stops_matching_related_cards_once_that_has_stopped_paying(seed):
    teacher = Teacher(seed).train(classes("XY"))
    followed = []
    for n in range(30):
        teacher.agent.tell(f"{related(f'P{n}', f'Q{n}')}.")
        problem = matching(f"P{n}", f"Q{n}", f"R{n}")[0]
        followed.append(teacher.score([problem]))
        teacher.lay(problem)
        teacher.agent.tell("<({SELF} * (sample * left)) --> ^match>. :|:")
        teacher.agent.tell("G. :|: {0.0 0.9}")
        teacher.agent.wait(100)
    assert followed[0] and not any(followed[-10:])


def test_guessing_changes_nothing_that_is_learned():
    beliefs = []
    for babbling in (0, 1):
        teacher = educated(Teacher(), None)
        teacher.agent.configure(motor_babbling=babbling)
        assert all(teacher.present(problem) for problem in probes(None))
        beliefs.append([(belief.statement, belief.truth) for belief in teacher.agent.beliefs()])
    assert beliefs[0] == beliefs[1]


def test_functional_equivalence_holds_at_other_places(seed):
    def presses(place, **buttons):
        return [Problem(((place, card),), "^press", (b,)) for card, b in buttons.items()] * 2

    teacher = Teacher(seed).train(presses("s1", A1="R1", B1="R1", A2="R2", B2="R2"))
    teacher.train(presses("s2", A1="R3", A2="R4"))
    assert teacher.score(presses("s2", B1="R3", B2="R4")) == 1


def test_the_foil_is_heeded_where_it_decides(seed):
    def choice(right, wrong):
        orders = {"left": (right, wrong), "right": (wrong, right)}
        return [
            Problem(tuple(zip(orders, cards, strict=True)), "^select", (place,))
            for place, cards in orders.items()
        ]

    patterning = choice("rock", "scissors") + choice("scissors", "paper") + choice("paper", "rock")
    assert Teacher(seed).train(patterning * 2).score(patterning) == 1


def test_an_event_with_no_place_is_heeded_where_it_decides(seed):
    problems = [
        problem._replace(cards=(light, *problem.cards))
        for light, shift in (("day", 0), ("night", 1))
        for problem in classes("AB", cues={None: shift})
    ]
    assert Teacher(seed).train(problems * 2).score(problems) == 1


def test_a_scene_of_six_events_that_all_matter(seed):
    def problem(bits):
        cards = tuple((f"p{i}", f"s{i}_{bit}", f"sense{i % 2}") for i, bit in enumerate(bits))
        return Problem(cards, "^say", (f"r{sum(bits) % 2}",))

    odd_one_out = [problem([int(i == n) for i in range(6)]) for n in range(7)]
    assert Teacher(seed).train(odd_one_out * 2).score(odd_one_out) == 1


def test_an_operation_is_reinforced_with_nothing_in_view():
    agent = Reasoner()
    agent.tell("^peck. :|:")
    agent.tell("food. :|:")
    agent.wait(100)
    assert agent.pursue("food").operator == "^peck"


def test_a_habit_of_one_lucky_reward_is_soon_given_up(seed):
    teacher, (problem, _) = Teacher(seed, punish=False), matching("A1", "B1", "B2")
    teacher.score(matching("A1", "B1", "B2"))
    teacher.witness(problem._replace(arguments=("sample", "right")), paid=True)
    teacher.agent.configure(motor_babbling=1)
    assert any(teacher.present(problem, feedback=True) for _ in range(4))


def test_it_goes_on_trying_when_each_choice_has_failed_once(seed):
    teacher, problems = Teacher(seed), matching("A1", "B1", "B2")
    teacher.score(problems)
    for place in ("left", "right"):
        teacher.witness(problems[0]._replace(arguments=("sample", place)), paid=False)
    teacher.agent.configure(motor_babbling=1)
    teacher.present(problems[0])
    assert None not in teacher.agent.decision.probabilities


def test_a_silent_baseline_does_not_make_it_slow_to_try(seed):
    teacher, problems = Teacher(seed), matching("A1", "B1", "B2")
    teacher.score(problems)
    teacher.agent.configure(motor_babbling=1)
    for _ in range(10):
        teacher.present(problems[0])
    teacher.score(problems[:1] * 5)  # unanswered goals make the next guess likelier
    teacher.agent.configure(motor_babbling=0.2)
    while not teacher.agent.decision:
        teacher.present(problems[0])
    assert teacher.agent.decision.probabilities[None] < 0.2
