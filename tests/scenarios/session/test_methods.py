"""The language of method sections: what each field does to the trials that a subject meets."""

from collections import Counter
from itertools import groupby
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aarr
from scenarios import protocols
from scenarios.episode import Episode
from scenarios.protocols.digest import digest
from scenarios.protocols.draft import Draft
from scenarios.protocols.model import Response, captions
from scenarios.session.procedure import MOST_CORRECTIONS, Procedure
from scenarios.support.errors import ScenarioError


def train(*trials, name="training", **fields):
    return {"name": name, "kind": "train", "trials": list(trials), **fields}


def probe(*trials, name="test", **fields):
    return train(*trials, name=name, **fields) | {"kind": "test"}


def fields_of(*phases, **fields):
    return {"format": 1, "classes": 3, "phase": list(phases), **fields}


def load(*phases, **fields):
    return protocols.load(Draft(Path("mine.toml"), fields_of(*phases, **fields), ""))


def run(*phases, seed=1, subject=None, **fields):
    protocol = aarr.Protocol.from_dict(fields_of(*phases, **fields))
    return aarr.run(protocol, world="symbolic", seed=seed, subject=subject)


def right(turn):
    return turn.trial.answer


def wrong(turn):
    return Response("clap")


def session(protocol, answer=right, seed=1):
    procedure, turns = Procedure(protocol, seed), []
    while turn := procedure.turn:
        turns.append((turn, procedure.score(answer(turn))))
    return turns


def asked(phase):
    """Each problem as its cue, sample and right card, with its label."""
    found = {}
    for trial in phase.trials:
        cards = captions(trial.scene)
        found[cards.get("rel"), cards["sample"], cards[trial.answer.arguments[-1]]] = trial.label
    return found


AB, LINE = {"relation": "A-B"}, {"relation": ["A-B", "B-C", "C-D"]}


@pytest.mark.parametrize(
    ("word", "labels"),
    [
        ("baseline", {"A-B (baseline)", "B-C (baseline)", "C-D (baseline)"}),
        ("symmetry", {"B-A (symmetry)", "C-B (symmetry)", "D-C (symmetry)"}),
        (
            "transitivity",
            {"A-C (transitivity, 1 node)", "B-D (transitivity, 1 node)"}
            | {"A-D (transitivity, 2 nodes)"},
        ),
        (
            "Equivalence",
            {"C-A (equivalence, 1 node)", "D-B (equivalence, 1 node)"}
            | {"D-A (equivalence, 2 nodes)"},
        ),
        ("reflexivity", {f"{name}-{name} (reflexivity)" for name in "ABCD"}),
    ],
)
def test_a_word_gives_its_kind_of_relation_with_the_nodes(word, labels):
    test = load(train(LINE), probe({"relation": word})).phases[1]
    assert Counter(trial.label for trial in test.trials) == dict.fromkeys(labels, 9)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 9), st.booleans()), min_size=1, max_size=4))
def test_derived_is_every_untrained_pair_of_any_structure(tree):
    names, trained = "ABCDE"[: len(tree) + 1], []
    for new, (old, forwards) in enumerate(tree, 1):
        trained.append("-".join([names[old % new], names[new]][:: 1 if forwards else -1]))
    others = [f"{a}-{b}" for a in names for b in names if a != b and f"{a}-{b}" not in trained]
    phases = train({"relation": trained}), probe({"relation": "derived"})
    _, derived, listed = load(*phases, probe({"relation": others}, name="listed")).phases
    assert Counter(t.scene for t in derived.trials) == Counter(t.scene for t in listed.trials)
    assert asked(derived).keys() == asked(listed).keys()


def test_derived_knows_only_the_training_so_far_and_no_probes():
    mixed = train(AB, {"relation": "derived", "probe": True}, {"relation": "B-C", "probe": True})
    phases = load(
        mixed,
        probe({"relation": "derived"}, name="early"),
        train({"relation": "symmetry"}, {"relation": "A-C"}, name="more"),
        probe({"relation": "derived"}, name="late"),
    ).phases
    assert {label[:3] for label in asked(phases[1]).values()} == {"B-A"}
    assert {label[:3] for label in asked(phases[3]).values()} == {"B-C", "C-B"}


def test_practice_with_other_cards_is_no_part_of_what_is_derived():
    practice = train({"sample": "sock", "correct": "shoe", "foils": "spoon"}, name="practice")
    derived = {"relation": "derived"}
    _, before, _, after = load(
        practice, probe(derived, name="pre"), train(AB), probe(derived)
    ).phases
    assert set(asked(before).values()) == set(asked(after).values()) == {"B-A (symmetry)"}
    assert before.pretest


def test_derived_follows_single_problems_and_a_reversal():
    def single(sample, correct, foil):
        return {"sample": sample, "correct": correct, "foils": foil}

    reversal = train(single("A1", "C2", "C1"), single("A2", "C1", "C2"), name="reversal")
    phases = train({"relation": ["A-B", "A-C"]}), reversal, probe({"relation": "equivalence"})
    found = asked(load(*phases, classes=2).phases[2])
    pairs = {("B1", "C2"), ("B2", "C1"), ("C2", "B1"), ("C1", "B2")}
    assert {problem[1:] for problem in found} == pairs


@pytest.mark.parametrize(("cue", "answer"), [("OPPOSITE", "C2"), ("HIGH", "C1")])
def test_a_frame_combines_and_a_context_keeps_classes_of_its_own(cue, answer):
    training = train({"relation": ["A-B", "A-C"], "cue": ["SAME", cue]})
    cues = {"SAME": [1, 2], cue: [2, 1]}
    found = asked(load(training, probe({"relation": "derived"}), classes=2, cues=cues).phases[1])
    assert [right for (*above, right) in found if above == [cue, "B1"]] == ["A2", answer]


def test_a_pretest_asks_for_what_will_be_derived_and_is_in_no_verdict():
    derived = {"relation": "derived"}
    phases = probe(derived, name="before"), train(LINE), probe(derived, name="after")
    result = run(*phases, pretraining="equivalence")
    own = result.phases.tail(3)
    assert result.passed
    assert own.pretest.tolist() == [True, False, False]
    assert (own.trials.iloc[0], own.correct.iloc[0], own.correct.iloc[2]) == (81, 0, 81)
    assert not run(phases[0] | {"pretest": False}, *phases[1:], pretraining="equivalence").passed


def test_a_test_before_training_that_never_comes_again_counts():
    assert not load(probe({"relation": "C-D"}), train(AB)).phases[0].pretest
    built_in = (protocols.load(name) for name in ("steele-hayes", "syllogisms", "oddity"))
    assert not any(phase.pretest for protocol in built_in for phase in protocol.phases)


RETRAINED = (
    train(AB, name="first"),
    train({"relation": "A-C"}),
    probe({"relation": "B-C"}, on_fail="training", attempts=3),
    probe(AB, name="baseline"),
)


@pytest.mark.parametrize(("failures", "rounds"), [(0, 1), (1, 2), (2, 3), (9, 3)])
def test_a_failed_test_leads_back_until_the_attempts_are_spent(failures, rounds):
    def answer(turn):
        return (
            wrong(turn) if turn.phase.name == "test" and turn.attempt <= failures else right(turn)
        )

    turns = session(load(*RETRAINED), answer)
    order = [name for name, _ in groupby(turn.phase.name for turn, _ in turns)]
    assert order == ["first", *["training", "test"] * rounds, "baseline"]


@pytest.mark.parametrize(("failures", "passed"), [(1, True), (2, True), (3, False)])
def test_the_last_attempt_decides(failures, passed):
    calls = Counter()

    def subject(trial):
        cards = trial.cards
        is_probe = cards["sample"].startswith("B")
        calls[is_probe] += 1
        errs = is_probe and calls[True] <= 9 * failures
        return next(card for card in trial.options if (card[1] == cards["sample"][1]) != errs)

    result = run(*RETRAINED, subject=subject, page={"made_up": False})
    tests = result.phases[result.phases.name == "test"]
    assert result.passed == passed
    assert tests.attempt.tolist() == [1, 2, 3][: failures + 1]
    assert result.phases.trials.sum() == len(result.trials)


def test_a_wrong_trial_is_repeated_until_right_and_only_its_first_try_is_scored():
    result = run(train(AB, correction=True), subject="associative")
    trials = result.trials
    repeats = trials[trials.kind == "correction"]
    before = trials.loc[repeats.index - 1]
    assert len(repeats) == (trials.correct == 0).sum() > 0
    assert repeats.cards.tolist() == before.cards.tolist()
    first = trials[trials.kind == "train"]
    assert result.phases[["trials", "correct"]].iloc[0].tolist() == [
        len(first),
        first.correct.sum(),
    ]


def test_a_subject_who_never_gets_it_right_still_finishes():
    turns = session(load(train(AB, correction=True, max_blocks=1)), wrong)
    assert len(turns) == 9 * (1 + MOST_CORRECTIONS)
    assert turns[-1][1].mastered is False


def test_each_card_has_each_role_once_among_as_many_subjects_as_classes():
    protocol = load(train(AB), probe({"relation": "B-A"}), counterbalance=True)
    subjects = [Episode(protocol, seed=seed).protocol for seed in range(1, 31)]
    for card in ("A1", "B3"):
        assert sorted(each.roles[card] for each in subjects[:3]) == [card[0] + n for n in "123"]
    assert len({frozenset(asked(each.phases[0])) for each in subjects}) == 6
    assert {digest(each) for each in subjects} == {digest(protocol)}
    assert Episode(subjects[4], seed=2).protocol == subjects[1]


def test_a_counterbalanced_subject_derives_among_its_own_cards():
    phases = train(LINE), probe({"relation": "derived"})
    results = [run(*phases, seed=n, counterbalance=True, pretraining="equivalence") for n in (1, 2)]
    assert all(result.passed for result in results)
    one, other = (set(result.trials.cards + result.trials.expected) for result in results)
    assert one != other


@pytest.mark.parametrize("seed", range(5))
def test_an_exact_schedule_gives_feedback_on_just_so_many_trials(seed):
    protocol = load(train({"relation": ["A-B", "A-C"]}, feedback="14 of 18", blocks=3))
    told = Counter(turn.block for turn, end in session(protocol, seed=seed) if end.consequence)
    assert told == {1: 14, 2: 14, 3: 14}


@pytest.mark.parametrize(
    ("classes", "limits"),
    [(2, {"sample": 1}), (2, 2), (3, 1), (3, {"place": 1}), (8, {"sample": 1, "place": 2})],
)
def test_runs_keep_to_their_limits_from_block_to_block_too(classes, limits):
    protocol = load(train(AB | {"repeat": 2}, max_run=limits, blocks=4), classes=classes)
    most, orders = protocol.phases[0].max_run, set()
    for seed in range(8):
        trials = [turn.trial for turn, _ in session(protocol, seed=seed)]
        assert Counter(trials) == Counter(protocol.phases[0].trials * 4)
        samples, places = [t.above for t in trials], [t.answer for t in trials]
        for values, limit in zip((samples, places), most, strict=True):
            assert limit is None or max(len(list(run)) for _, run in groupby(values)) <= limit
        orders.add(tuple(trials))
    assert len(orders) == 8


@pytest.mark.parametrize("width", [5, 6, 7, 8])
def test_up_to_eight_comparisons_each_lie_once_in_each_place(width):
    (phase,) = load(train(AB), classes=width).phases
    assert all(trial.scene[0].place == "sample" for trial in phase.trials)
    laid = Counter(card for trial in phase.trials for card in trial.row)
    assert (len(laid), set(laid.values())) == (width * width, {width})
    assert len({trial.answer for trial in phase.trials}) == width


def test_a_phase_gives_its_manner_to_the_entries_that_can_have_it():
    function = {"sample": "A1", "response": "clap"}
    phase = train(AB, {"relation": "A-C", "delay": 1}, function, delay=5, comparisons=2)
    trials = load(phase).phases[0].trials
    found = {(trial.label, trial.delay, len(trial.row)) for trial in trials}
    assert found == {("A-B", 5, 2), ("A-C", 1, 2), ("", None, 0)}


@pytest.mark.parametrize("delay", [{}, {"delay": 2}])
def test_the_sample_is_touched_before_the_comparisons_come(delay, monkeypatch):
    from scenarios.worlds.symbolic import SymbolicWorld

    deeds, perform = [], SymbolicWorld.perform

    def noted(world, response):
        deeds.append((str(response), len(world.scene)))
        return perform(world, response)

    monkeypatch.setattr(SymbolicWorld, "perform", noted)
    result = run(train(AB, observe=True, **delay))
    assert result.passed
    assert deeds.count(("select sample", 1)) == len(result.trials)
    assert deeds[0] == ("select sample", 1)


def test_a_deadline_cuts_off_the_answers_that_take_most_effort():
    phases = train(LINE), probe({"relation": ["baseline", "derived"]}, deadline=0.75)
    trials = run(*phases, pretraining="equivalence", stand_in={"effort_ms": 100}).trials
    test = trials[trials.phase == "test"]
    in_time = test[test.response.notna()]
    assert set(in_time.relation) == {"baseline", "symmetry"}
    assert test.correct.sum() == len(in_time) == 54


AVOID = {"sample": "B1", "response": "clap", "then": {"right": [], "none": ["SHOCK", "punishment"]}}


@pytest.mark.parametrize(
    ("entry", "answer", "card", "consequence"),
    [
        (AVOID, right, None, None),
        (AVOID, lambda turn: None, "SHOCK", "punishment"),
        (AVOID | {"response": "wave"}, wrong, None, "punishment"),
        (AVOID | {"response": "none", "then": {"wrong": []}}, right, None, "reward"),
        (AVOID | {"response": "none", "then": {"wrong": []}}, wrong, None, None),
        (AB | {"then": {"right": "GOOD", "wrong": "BAD"}}, right, "GOOD", None),
        (AB | {"then": {"right": "GOOD", "wrong": "BAD"}}, wrong, "BAD", None),
        (AB | {"then": {"right": "GOOD", "wrong": "BAD"}}, lambda turn: None, None, None),
        (AB | {"task": "watch", "then": ["reward", "FOOD"]}, right, "FOOD", "reward"),
    ],
)
def test_then_says_what_follows_each_kind_of_response(entry, answer, card, consequence):
    phase = train(entry) | {"kind": "watch"} if "task" in entry else train(entry, blocks=1)
    _, outcome = session(load(phase), answer)[0]
    assert (outcome.reinforcer and outcome.reinforcer.name) == card
    assert outcome.consequence == consequence


def test_tokens_are_counted_and_traded_for_a_reward():
    phase = train(AB, blocks=1, then={"right": "STAR", "wrong": "CROSS"})
    protocol = load(phase, tokens={"STAR": 2, "CROSS": -1}, exchange=5).without_pretraining()
    answers = iter([right, right, wrong, right, right, right, right, wrong, right])
    outcomes = [outcome for _, outcome in session(protocol, lambda turn: next(answers)(turn))]
    assert [outcome.tokens for outcome in outcomes] == [2, 4, 3, 5, 7, 9, 11, 10, 12]
    assert [n for n, outcome in enumerate(outcomes) if outcome.consequence] == [3, 6]


def test_tokens_alone_teach_relations_from_which_others_follow():
    phases = train(LINE, then={"right": "STAR", "wrong": "CROSS"}), probe({"relation": "derived"})
    result = run(*phases, tokens={"STAR": 1, "CROSS": -1}, pretraining="equivalence")
    assert result.passed
    assert result.trials[result.trials.phase == "training"].consequence.isna().all()
    assert not run(*phases, pretraining="equivalence").passed  # as mere cards, they are worthless


def test_of_two_tokens_it_works_for_the_greater():
    choice = {"correct": "rich", "foils": "poor", "repeat": 3}
    phases = train(choice, then={"right": "GOLD", "wrong": "TIN"}), probe(choice, name="retention")
    assert run(*phases, tokens={"GOLD": 5, "TIN": 2}).passed
    assert not run(*phases, tokens={"GOLD": 2, "TIN": 5}).passed


def test_cards_are_ordered_among_those_that_are_left():
    protocol = load(train({"ranked": "A", "task": "order"}, blocks=2), classes=4)
    turns = session(protocol)
    chosen = [captions(turn.trial.scene)[turn.trial.answer.arguments[0]] for turn, _ in turns]
    assert chosen == ["A1", "A2", "A3"] * 8
    assert [len(turn.trial.scene) for turn, _ in turns] == [4, 3, 2] * 8
    assert all(outcome.consequence == "reward" for _, outcome in turns)
    assert len({turn.trial.scene for turn, _ in turns[::3]}) > 4


def test_the_sensors_are_told_where_a_cue_without_a_sample_lies():
    """By its arrangement alone, it would be the sample."""
    choice = {"correct": "big", "foils": "small"}
    assert not load(train(choice)).place_map()
    assert set(load(train(choice | {"cue": "MORE"})).place_map()) == {"rel", "left", "right"}


def test_a_sort_that_names_no_sets_takes_them_all():
    result = run(train(LINE), probe({"task": "sort"}), classes=5, pretraining="equivalence")
    assert result.passed
    assert result.phases.trials.iloc[-1] == 20


@pytest.mark.parametrize(
    ("phases", "fields", "message"),
    [
        ([probe({"relation": "derived"})], {}, "no derived relation to ask for"),
        ([train(AB), probe({"relation": "transitivity"})], {}, "no transitivity relation"),
        ([train(AB), probe({"relation": "symetry"})], {}, "or use derived, baseline, symmetry"),
        (
            [
                train({"sample": "x", "correct": "B1", "foils": "B2"}),
                probe({"relation": "derived"}),
            ],
            {},
            "x was trained, and is in no set",
        ),
        ([train(AB), probe(AB, on_fail="trainig")], {}, "did you mean 'training'"),
        ([probe(AB, on_fail="training"), train(AB)], {}, "no earlier phase"),
        ([train(AB, blocks=2, attempts=2)], {}, "only a test or a criterion can be failed"),
        ([probe(AB, correction=True)], {}, "would tell the answer"),
        ([train(AB, feedback="19 of 18")], {}, 'such as "14 of 18"'),
        ([train(AB, feedback=14)], {}, 'such as "14 of 18"'),
        ([train(AB, max_run=1)], {"classes": 2}, "no order of its trials keeps to max_run"),
        ([train(AB, max_run=1, shuffle=False)], {}, "max_run changes the order"),
        ([train(AB)], {"classes": 9}, "2 to 8 comparisons; set comparisons"),
        ([train(AB, deadline=2)], {}, "no clock for a deadline; under [stand_in]"),
        ([train(AB | {"task": "type"})], {}, "cannot type; under [stand_in]"),
        ([train(AB)], {"cards": {"A1": {"says": "dog"}}}, "has no ears; under [stand_in]"),
        ([train(AB)], {"cards": {"A": {"text": ["one", "two"]}}}, "the set has 3 members"),
        ([probe(AB, then="STAR")], {}, "without feedback nothing follows"),
        ([train(AB, then=["STAR", "MOON"])], {}, "give one card"),
        ([train(AB, then={"right": "Reward"})], {}, 'write "reward" in small letters'),
        ([train(AB, then="STAR")], {"tokens": {"STARS": 1}, "exchange": 1}, "did you mean 'STAR'"),
        ([train(AB)], {"exchange": 5}, "list them under [tokens]"),
        ([train(AVOID, observe=True)], {}, "none of its trials can have observe"),
        ([train(AVOID)], {"counterbalance": True}, "no two cards can exchange roles"),
        ([train({"correct": ["a", "a"], "task": "order"})], {}, "2 to 8 different cards"),
    ],
)
def test_what_cannot_be_given_is_refused_with_its_remedy(phases, fields, message):
    with pytest.raises(ScenarioError) as raised:
        load(*phases, **fields)
    assert message in str(raised.value)
