"""The contract of every built-in scenario, with the real reasoner as the subject."""

from dataclasses import replace
from functools import cache
from itertools import product
from random import Random

import pytest

from scenarios import protocols, runner
from scenarios.episode import Episode
from scenarios.protocols import Response, loading
from scenarios.protocols.model import JUDGING
from scenarios.protocols.places import CUE
from scenarios.session.summary import Summary

LIFE = "all-frames"
FRAMES = ["comparison", "coffee", "distinction", "hierarchy", "temporal", "spatial", "deictic"]
SHORTEST = ["comparison", "coffee", "temporal"]
# These are no plain matching-to-sample, so a new card may be a foil, or be seen and never trained.
PROCEDURES = [
    *("steele-hayes", "coins", "oddity", "exclusion", "yes-no", "analogy", "pairing"),
    *("transitive-inference", "syllogisms", "own-reinforcers", "cue-equivalence"),
    *("sorting", "foraging", "naming", "sequence-classes"),
]
# In these, what a test asks may have been learned from derived consequences, or be no response.
WORTH = ["derived-reinforcers", "ranked-reinforcers", "derived-avoidance", "go-no-go", "resurgence"]
NEW_FOILS = "known names"  # a phase of `exclusion`, whose answers were trained

# The paper's Table 1: each rung needs its own mechanism, and none of those above it.
LADDER = {
    None: ["discrimination", "reversal", "conditional"],
    "abstraction": ["identity"],
    "implications": ["functional-equivalence"],
    "acquired-relations": ["equivalence", "opposition"],
}
MECHANISMS = list(LADDER)[1:]

load = cache(protocols.load)
PRETRAINED = [n for n in protocols.builtin_names() if any(p.pretraining for p in load(n).phases)]


def run(protocol, seed, world="symbolic", without=()):
    summary = Summary(Episode(protocol, world=world, seed=seed, without=tuple(without)))
    with runner.start(summary.episode) as records:
        for record in records:
            summary.add(record)
    return summary


def failures(summary):
    return {n: f"{t.correct}/{t.trials}" for n, t in summary.tallies.items() if not t.passed}


def is_novel(phase, protocol):
    """Whether a phase asks only about scenes that were never trained."""
    trained = {trial.scene for p in protocol.phases if p.kind == "train" for trial in p.trials}
    return trained.isdisjoint(trial.scene for trial in phase.trials)


def is_silent(phase):
    return not any(trial.answer for trial in phase.trials)


def seeds(name):
    return [1] if name in (*FRAMES, *PROCEDURES, *WORTH, LIFE) else range(1, 6)


def marks(name):
    return [pytest.mark.slow] if name == LIFE else []


def cases(names):
    return [pytest.param(name, marks=marks(name)) for name in names]


def episodes():
    """One run of each has nonsense for its words, and so also shows that no word matters."""
    for name in protocols.builtin_names():
        nonsense_seed = 1 if name == LIFE else 2
        yield pytest.param(name, "symbolic", nonsense_seed, "nonsense", marks=marks(name))
        yield from ((name, "symbolic", s, "own") for s in seeds(name) if s != nonsense_seed)
    for name in (*SHORTEST, "oddity", "coins", "pairing", "sorting", "derived-avoidance"):
        yield pytest.param(name, "sim", 1, "own", marks=pytest.mark.slow)
    for mechanism, names in LADDER.items():
        for name, seed in product(names, (1, 2) if mechanism == "acquired-relations" else (1,)):
            yield pytest.param(name, "sim", seed, "own", marks=pytest.mark.slow)


@pytest.mark.parametrize(("name", "world", "seed", "words"), list(episodes()))
def test_a_builtin_is_passed_by_training_and_derivation_alone(name, world, seed, words):
    protocol = renamed(load(name)) if words == "nonsense" else load(name)
    summary = run(protocol, seed, world)
    assert (failures(summary), summary.misreads) == ({}, 0)
    tests = [phase for phase in protocol.phases if phase.kind == "test"]
    assert tests
    for phase in tests:
        rehearsed = phase.name.endswith("baseline") or name in LADDER[None]
        if phase.name == "retention":  # it was trained, but never with the reward itself
            assert set(summary.tallies[phase.name].bases) == {"derived"}
            continue
        if phase.name == "sorting":  # a card may meet a pile that it was trained with
            assert set(summary.tallies[phase.name].bases) == {"trained", "derived"}
            continue
        # The same cards are asked under each set of classes, and then met with punishment.
        assert name == "resurgence" or is_novel(phase, protocol) != rehearsed, phase.name
        if phase.name == "resurgence":  # an answer that kept a punishment away has paid
            assert summary.tallies[phase.name].bases.most_common(1)[0][0] == "derived"
        elif not is_silent(phase):
            basis = "trained" if rehearsed or phase.name == NEW_FOILS else "derived"
            assert set(summary.tallies[phase.name].bases) == {basis}, phase.name


@pytest.mark.parametrize(("mechanism", "name"), [(m, n) for m in MECHANISMS for n in LADDER[m]])
def test_without_its_mechanism_a_rung_is_trained_but_nothing_new_is_passed(mechanism, name):
    protocol = load(name)
    failed = failures(run(protocol, 1, without=[mechanism]))
    assert set(failed) == {phase.name for phase in protocol.phases if is_novel(phase, protocol)}
    assert failed


@pytest.mark.parametrize("rung", range(len(MECHANISMS)))
def test_a_rung_needs_none_of_the_mechanisms_above_it(rung):
    above = MECHANISMS[rung:]
    choices = dict.fromkeys([tuple(above), *((m,) for m in above)])
    for name, without in product(list(LADDER.values())[rung], choices):
        assert failures(run(load(name), 1, without=without)) == {}, (name, without)


@pytest.mark.parametrize("name", PROCEDURES)
def test_without_pretraining_a_procedure_is_trained_and_its_tests_are_failed(name):
    protocol = load(name).without_pretraining()
    tests = {phase.name for phase in protocol.phases if phase.kind == "test"}
    assert set(failures(run(protocol, 1))) == tests - {NEW_FOILS}


@pytest.mark.parametrize(
    "name", cases(name for name in PRETRAINED if name not in PROCEDURES + WORTH)
)
def test_without_pretraining_the_baseline_is_mastered_and_nothing_is_derived(name):
    protocol = load(name).without_pretraining()
    for seed in seeds(name):
        summary = Summary(Episode(protocol, world="symbolic", seed=seed))
        with runner.start(summary.episode) as records:
            for record in records:
                summary.add(record)
                if record.turn.kind == "test" and record.response:
                    assert record.choice.decision.basis == "trained", record.turn
        assert not summary.passed
        for phase in protocol.phases:
            tally = summary.tallies[phase.name]
            if phase.kind == "train" or phase.name.endswith("baseline"):
                assert tally.passed, phase.name
            elif phase.name.endswith("doubly reversed"):
                # Two reversals cancel, so in the one frame of three that was trained it is right.
                assert 3 * tally.correct == tally.trials, phase.name
            elif not is_silent(phase):
                assert tally.correct == 0, phase.name


@pytest.mark.parametrize(
    ("name", "history", "failed"),
    [
        ("derived-reinforcers", "pretrain worth", {"sort by derived consequences", "retention"}),
        ("ranked-reinforcers", "pretrain ranked worth", {"work for ranks", "retention"}),
        ("derived-avoidance", "pretrain bare functions", {"derived avoidance"}),
        ("derived-avoidance", "train network", {"combinatorial entailment", "derived avoidance"}),
        ("go-no-go", "pretrain go and no-go", {"symmetry", "transitivity and equivalence"}),
        ("sequence-classes", "pretrain sequences", {"derived orders", "mixed orders"}),
        ("naming", "pretrain listening", {"listening"}),
        ("resurgence", "late classes called wrong", {"resurgence", "early baseline"}),
    ],
)
def test_a_result_on_worth_rests_on_its_own_part_of_the_history(name, history, failed):
    protocol = load(name)
    phases = tuple(phase for phase in protocol.phases if phase.name != history)
    assert set(failures(run(replace(protocol, phases=phases), 1))) == failed


@pytest.mark.parametrize("name", WORTH)
def test_without_pretraining_no_result_on_worth_appears(name):
    protocol = load(name).without_pretraining()
    tests = {phase.name for phase in protocol.phases if phase.kind == "test"}
    assert set(failures(run(protocol, 1))) >= tests


def test_only_what_was_learned_before_resurges():
    """Without early classes, calling the late ones wrong leaves two cards, and no reason."""
    protocol = load("resurgence")
    phases = tuple(phase for phase in protocol.phases if phase.name != "train early classes")
    tallies = run(replace(protocol, phases=phases), 1).tallies
    assert tallies["late classes"].passed
    assert 2 * tallies["resurgence"].correct < tallies["resurgence"].trials
    assert tallies["early baseline"].correct == 0


def renamed(protocol):
    """The protocol with nonsense for every stimulus, cue and response. Only the places stay."""
    places = {stimulus.place for stimulus in protocol.stimuli()}

    def word(old):
        return old if old in places else "".join(Random(old).choices("bdfgklmnprstvz", k=7))

    def response(old):
        return old and Response(word(old.name), tuple(map(word, old.arguments)))

    def card(old):
        return old._replace(name=word(old.name), parts=tuple(map(word, old.parts)))

    def trial(old):
        # A judgment would add its own buttons to the repertoire.
        task = "respond" if old.task in JUDGING else old.task
        answer, *also = map(response, old.answers)
        return replace(old.with_cards(card), answer=answer, also=tuple(also), task=task)

    def phase(old):
        first, *later = (tuple(map(trial, block)) for block in (old.trials, *old.later))
        return replace(old, trials=first, later=tuple(later))

    return replace(
        protocol,
        phases=tuple(map(phase, protocol.phases)),
        pictures={word(name): picture for name, picture in protocol.pictures.items()},
        gestures={response(old): protocol.gesture(old) for old in protocol.repertoire()},
        distractions=tuple(map(response, protocol.distractions)),
    )


@pytest.mark.parametrize("name", [name for name in protocols.builtin_names() if name != LIFE])
def test_nonsense_replaces_every_word_one_for_one(name):
    original, protocol = load(name), renamed(load(name))
    assert original.stimuli().isdisjoint(protocol.stimuli())
    assert set(original.repertoire()).isdisjoint(protocol.repertoire())
    assert len(protocol.stimuli()) == len(original.stimuli())


def test_without_counter_examples_a_function_climbs_the_hierarchy():
    protocol = load("hierarchy")
    phases = tuple(phase for phase in protocol.phases if phase.name != "pretrain its limits")
    assert set(failures(run(replace(protocol, phases=phases), 1))) == {"neither up nor sideways"}


def stimuli(protocol, pretraining):
    phases = [phase for phase in protocol.phases if phase.pretraining == pretraining]
    cards = {card for phase in phases for trial in phase.trials for card in trial.scene}
    cues = {card.name for card in cards if card.place == CUE or card.place in protocol.places}
    return {card.name for card in cards} - cues


@pytest.mark.parametrize("name", PRETRAINED)
def test_pretraining_uses_other_stimuli(name):
    assert stimuli(load(name), True).isdisjoint(stimuli(load(name), False))


def test_the_frames_of_one_life_share_no_stimulus_and_each_is_retested():
    names = loading.read(LIFE).fields["include"]
    sets = {frozenset(stimuli(load(name), early)) for name in names for early in (True, False)}
    assert sum(map(len, sets)) == len(frozenset().union(*sets))
    tests = [p.trials for name in names for p in load(name).phases if p.kind == "test"]
    assert [phase.trials for phase in load(LIFE).phases[-len(tests) :]] == tests
