"""An event or a goal that has next to no evidence changes nothing but the time."""

import pytest

from agent import Reasoner, Settings, Shell

RULE = "<(horn &/ ^pull) =/> milk>."
SLIGHT = ["{1 0}", "{1 0.001}", "{0.5005 0.9}"]


def acts(script, truth):
    shell = Shell(Reasoner(Settings(motor_babbling=0.0)))
    replies = [
        reply for line in script.split(";") for reply in shell.feed(line.replace("@", truth))
    ]
    return any(reply.startswith("^") for reply in replies)


@pytest.mark.parametrize(
    "script",
    [
        f"{RULE};horn. :|: @;milk! :|:",
        f"{RULE};(horn &| lamp). :|: @;milk! :|:",
        f"{RULE};milk!;horn. :|: @;1",
        f"{RULE};milk! @;horn. :|:;1",
        "<(<$x --> ripe> &/ (^pick,{SELF},$x)) =/> milk>.;<fig --> ripe>. :|: @;milk! :|:",
        "horn. :|:;^pull. :|: @;milk. :|:;100;horn. :|:;milk! :|:",
    ],
)
def test_only_evidence_leads_to_an_operation(script):
    assert acts(script, "{1 0.9}") and acts(script, "{1 0.1}")
    assert not any(acts(script, truth) for truth in [*SLIGHT, "{0 0.9}", "{0.4 0.9}"])


@pytest.mark.parametrize(
    "script",
    [
        f"{RULE};horn. :|:;(! horn). :|: @;milk! :|:",
        f"{RULE};<(horn &/ ^pull) =/> pain>.;(! pain)! @;horn. :|:;milk! :|:",
    ],
)
def test_only_evidence_holds_an_operation_back(script):
    assert acts(script, "{1 0}") and not acts(script, "{1 0.9}")


def test_a_higher_threshold_asks_for_more_evidence_but_does_not_blind():
    assert not acts(f"*decisionthreshold=0.6;{RULE};horn. :|: @;milk! :|:", "{1 0.1}")
    shown = "horn. :|:;^pull. :|:;milk. :|:;100"
    assert acts(f"*decisionthreshold=1;{shown};*decisionthreshold=0.501;horn. :|:;milk! :|:", "")


@pytest.mark.parametrize("truth", [*SLIGHT, "{0 0}"])
def test_a_stream_takes_a_slight_event_for_neither_reward_nor_scene(truth):
    def life(rumours):
        reasoner, room, done = Reasoner(), 0, []
        for operator in ("^on", "^back"):
            reasoner.register(operator)
        for _ in range(150):
            reasoner.tell(f"room{room}. :|:")
            for rumour in rumours:
                reasoner.tell(f"{rumour}. :|: {truth}", concurrent=True)
            decision = reasoner.pursue("milk")
            done.append(decision and decision.operator)
            room = max(room + {"^on": 1, "^back": -1}.get(done[-1], 0), 0)
            if room == 3:
                room = 0
                reasoner.tell("milk. :|:")
        return done

    assert life(["milk", "room2"]) == life([])
