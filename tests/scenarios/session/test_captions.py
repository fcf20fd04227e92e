from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from shared_sensors import shared_sensors  # noqa: F401

from agent import Decision, Reasoner
from agent.wiring import Grounds
from scenarios import protocols, runner
from scenarios.episode import Episode
from scenarios.protocols import Response, Stimulus
from scenarios.session.captions import Caption, Score, deed, plain, seen
from scenarios.session.dialogue import Choice
from scenarios.session.procedure import Outcome, Turn
from scenarios.session.record import Record
from scenarios.session.summary import Summary
from scenarios.session.world import View
from scenarios.showing import panel
from scenarios.support.errors import ScenarioError

SCENE = (Stimulus("rel", "SAME"), Stimulus("sample", "A1"), Stimulus("left", "B1"))


class Listener(list):
    show = list.append

    def attend(self, simulation):
        self.simulation = simulation


def test_an_audience_follows_each_trial_and_changes_none(one_phase):
    episode = Episode(one_phase('{ relation = "A-B" }', "blocks = 1"))
    heard = Listener()
    with runner.start(episode, [heard]) as records:
        watched = list(records)
    with runner.start(episode) as records:
        assert [(r.sent, r.outcome) for r in records] == [(r.sent, r.outcome) for r in watched]
    assert [caption.stage for caption in heard] == ["read", "chosen", "scored"] * 4
    assert heard[-1].score == (sum(r.outcome.correct for r in watched), 4)
    assert [c.consequence for c in heard[2::3]] == [r.outcome.consequence for r in watched]
    assert (heard[0].picture != watched[0].view.picture).any()  # it is annotated


def test_the_symbolic_world_refuses_an_audience(tiny):
    episode = Episode(protocols.load(tiny), "symbolic")
    with pytest.raises(ScenarioError, match="no robot"), runner.start(episode, [Listener()]):
        pass


@pytest.mark.parametrize("name", ["opposition", "identity", "functional-equivalence"])
def test_captions_use_none_of_the_reasoners_jargon(name):
    protocol = protocols.load(name)
    with runner.start(Episode(protocol, "symbolic")) as records:
        captions = [Caption(read=r.view.scene).chosen(r.choice, protocol) for r in records]
    assert "derived" in {caption.basis for caption in captions}
    words = {
        w.strip("'\u201c\u201d.;,") for c in captions for w in f"{c.operation} {c.reason}".split()
    }
    assert words.isdisjoint({"G", "action", "op1", "op2", "rel", "x", "y"})


@pytest.mark.parametrize(
    ("told", "caption"),
    [
        (
            "<(<(left * G) --> (loc * ocr)> &/ <({SELF} * (sample * left)) --> ^match>) =/> G>.",
            "It was told that “match A1 with B1” earns a reward when it sees G on the left.",
        ),
        (
            "<(<(left * G) --> (loc * ocr)> &/ <({SELF} * #x) --> ^clap>) =/> H>.",
            "It was told that 'clap x' brings H when it sees G at left.",
        ),
    ],
)
def test_reasons_are_plain_and_claim_no_more_than_is_so(told, caption):
    reasoner = Reasoner()
    reasoner.tell(told)
    (belief,) = reasoner.beliefs()
    grounds = Grounds.of(Decision.because("^match", belief).why)
    assert plain(grounds, SCENE).sentence() == caption


def test_a_gesture_is_named_by_its_cards_and_a_button_by_itself():
    assert deed(Response("match", ("sample", "left")), SCENE) == "match A1 with B1"
    assert deed(Response("press", ("left",)), SCENE) == "press left"


def test_the_result_counts_the_tests(tiny):
    summary = Summary(Episode(protocols.load(tiny)))
    train, _, test = summary.episode.protocol.phases
    derived = Choice(decision=SimpleNamespace(basis="derived"))
    for phase, correct in [(train, True), (test, True), (test, False)]:
        turn, outcome = Turn(phase, 1, phase.trials[0]), Outcome(correct, None, None)
        summary.add(Record(1, turn, View(()), derived, None, outcome, ()))
    result = Caption(summary=summary).result()
    assert result.results == (("baseline", Score(1, 2)),)
    assert "1 of 2 test trials right. It worked out 1 " in result.reason


@pytest.mark.parametrize("stage", ["scored", "result"])
@pytest.mark.parametrize("size", [(360, 540), (500, 500), (300, 900)])
def test_long_texts_keep_within_the_margins(stage, size):
    long = "W" * 90 + " and so on;" * 60
    caption = Caption(stage, long, 10_000, read=SCENE * 9, operation=long, basis="derived")
    caption = replace(caption, reason=long, results=((long, Score(1, 2)),) * 40)
    pixels = np.asarray(panel.draw(caption, size, keys="space: pause   " * 6))
    inked = (pixels != panel.NIGHT).any(axis=2)
    assert inked.sum() == inked[4:-4, 8:-8].sum() > 0


def test_the_strength_of_a_wave_is_no_place():
    scene = (Stimulus("middle", "B2"),)
    assert deed(Response("wave", ("middle",)), scene) == "wave moderately"
    assert deed(Response("wave"), scene) == "wave"


def test_physical_relations_are_told_as_an_order(one_phase):
    cards = "[cards]\nA = { size = [0.4, 0.9, 0.4] }"
    entry = '{ sample = "A1", correct = "A2", foils = "A3" }'
    protocol = one_phase(entry, cards, top="classes = 3")
    scene = next(protocol.trials()).scene
    assert seen(protocol.relations(scene), scene) == "size: A2 > A1 = A3"
