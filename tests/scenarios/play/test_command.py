"""`aarr play` as a process, driven as its page drives it."""

import math
import socket

import pytest
from playing import playing

from agent import Reasoner
from scenarios.play.table import SPOTS

PAIR = {"sample": "A1", "left": "B1", "right": "B2"}


@pytest.fixture(scope="module")
def play(tmp_path_factory):
    with playing(tmp_path_factory.mktemp("play"), "--no-pretraining") as started:
        started.granted("speed", speed="inf")
        yield started


def links(state):
    return {(link["first"], link["second"]) for link in state["network"]["links"]}


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["equivalense"], "did you mean 'equivalence'"),
        (["--pretraining", "opposite"], "did you mean 'opposition'"),
        (["--load", "absent.json"], "absent.json"),
        (["--save", "."], "is not a file"),
        (["--load", "m.json", "--pretraining", "opposition"], "leave out"),
        (["--no-pretraining", "--port", "BUSY"], "give another --host or --port"),
    ],
)
def test_bad_arguments_are_refused_before_any_link_is_printed(inline, arguments, said):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        done = inline("play", *(port if each == "BUSY" else each for each in arguments))
    assert (done.returncode, done.stdout) == (2, "")
    assert said in done.stderr


@pytest.mark.slow
def test_bad_cards_get_a_cause_and_a_remedy(play):
    refusals = {
        "Keep to 24 characters": {"sample": "W" * 25},
        "cannot print '猫'": {"sample": "猫"},
        "cannot print '\\x00'": {"sample": "A\0"},
        "Add a letter": {"sample": "?!"},
        "could take 'Al' for the card 'A1'": {"sample": "Al"},
        "would overlap": {"inner": "A1", "middle": "A2"},
        "The table is empty": {"sample": " "},
    }
    before = play.granted("stop")["choices"]
    for said, cards in refusals.items():
        state = play.granted("ask", cards=cards)
        assert said in state["notice"]["text"]
        assert state["choices"] == before
    assert "lies there" in play.granted("show", cards=PAIR, response="middle")["notice"]["text"]
    assert "no such scenario" in play.granted("run", scenario="mine.toml")["notice"]["text"]


@pytest.mark.slow
def test_only_its_own_page_is_obeyed(play):
    asked = play.granted("stop")["asked"]
    assert play.request("/wish", {"do": "save"}, Origin="http://example.org")[0] == 403
    assert play.request("/wish", {"do": "save"}, Origin="null")[0] == 403
    assert play.request("/state/0", Host="example.org")[0] == 403
    assert play.request("/", Host="localhost:1")[0] == 200
    malformed = [b"\xff", [], {"do": "dance"}, {"do": "lay", "cards": {"floor": "A1"}}]
    assert [play.request("/wish", body)[0] for body in malformed] == [400] * 4
    assert play.request("/wish", {"do": "lay", "cards": {"sample": "A" * 9999}})[0] == 413
    assert play.granted("stop")["asked"] == asked + 1


@pytest.mark.slow
def test_a_card_lies_where_it_was_dropped_and_the_arms_find_it(play):
    x, y = SPOTS["right"]
    state = play.granted("show", cards=PAIR, at={"right": (x - 0.03, y + 0.01)}, response="right")
    assert state["choices"][-1]["made"] == "match A1 with B2"
    spots = [position[:2] for position, _, _ in state["poses"].values()]
    assert min(math.dist(spot, (x - 0.03, y + 0.01)) for spot in spots) < 0.005
    assert ("A1", "B2") in links(state)


@pytest.mark.slow
def test_no_lesson_is_lost_to_a_new_subject_or_to_ctrl_c(tmp_path):
    with playing(tmp_path, "--no-pretraining", "--save", "kept.json") as play:
        play.granted("speed", speed="inf")
        play.granted("show", cards={"sample": "niño"}, response="wave")
        assert "memory-1.json" in play.granted("new")["notice"]["text"]
        play.granted("speed", speed="inf")
        play.granted("show", cards=PAIR, response="left")
        play.granted("speed", speed="0.25")
        play.wish("ask", cards=PAIR)
        resting = play.state["poses"]
        play.until(lambda state: state["poses"] != resting)
        status, printed = play.interrupt()
    assert (status, "Saved to kept.json" in printed) == (130, True)
    assert Reasoner.load(tmp_path / "memory-1.json").beliefs('"niño"')
    kept = Reasoner.load(tmp_path / "kept.json")
    assert kept.beliefs("B1")
    assert not kept.beliefs('"niño"')


@pytest.mark.slow
def test_a_scenario_can_be_stepped_and_leaves_the_subject_that_aarr_run_does(tiny, inline):
    folder = tiny.parent
    assert inline("run", tiny, "--world", "symbolic", "--save", "run.json").returncode == 0
    with playing(folder, tiny) as play:
        play.until(lambda state: state["running"])
        play.wish("step")
        trial = play.until(lambda state: state["pace"]["paused"] and state["trial"])["trial"]
        for _ in range(3):  # a trial is read, chosen and scored
            play.wish("step")
            play.until(lambda state: state["pace"]["paused"])
        play.until(lambda state: state["trial"]["number"] == trial["number"] + 1)
        play.wish("ask", cards=PAIR)
        assert "Stop it" in play.until(lambda state: state["notice"])["notice"]["text"]

        play.wish("speed", speed="inf")
        play.wish("resume")
        state = play.until(lambda state: state["done"])
        assert "4 of 4 test trials" in state["result"]["text"]
        assert links(state) == {("A1", "B1"), ("A2", "B2")}
        play.granted("save")
        assert (folder / "memory-1.json").read_bytes() == (folder / "run.json").read_bytes()

        play.granted("speed", speed="inf")
        choice = play.granted("ask", cards={"sample": "B2"})["choices"][-1]
        assert (choice["made"], choice["basis"]) == ("wave", "trained")
        play.wish("run", scenario="equivalence", present_subject=True)
        play.until(lambda state: state["running"])
        play.wish("pause")
        state = play.granted("stop")
        assert "stopped early" in state["result"]["text"]
        assert ("A1", "B1") in links(state)
