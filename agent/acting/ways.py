"""The likely way from a state to the goal, as a chain of contingencies (NAL-8).

>>> from agent import Reasoner
>>> reasoner, room = Reasoner(), 0
>>> for operator in ("^on", "^back"):
...     reasoner.register(operator)
>>> for _ in range(100):  # food lies two rooms on, and then it starts again
...     _ = reasoner.tell(f"room{room}. :|:")
...     decision = reasoner.pursue("food")
...     room = max(room + {"^on": 1, "^back": -1}.get(decision and decision.operator, 0), 0)
...     if room == 2:
...         room, _ = 0, reasoner.tell("food. :|:")
>>> reasoner.ask("<(room0 &/ ^on) =/> room1>?").holds
True
"""

from __future__ import annotations

from functools import reduce

from agent.explanation.derivation import SUBGOAL, Derivation
from agent.forms.contingencies import Contingency
from agent.language.terms import Term
from agent.language.truth import Evidence, deduction
from agent.learning.transitions import State, Transitions, contingency
from agent.memory.beliefs import Belief
from agent.memory.store import Memory


def way(memory: Memory, world: Transitions, state: State, action: Term | None) -> Derivation | None:
    """Why the operation leads to the goal; None if it only leads on to what is unexplored."""
    whole = Contingency(state.events, action, state.goal).term
    links: list[Derivation] = []
    passed = {state}
    while (record := world.nodes[state].records[action]).gain < 0.5:
        onward = [each for each in record.following if each in world.nodes and each not in passed]
        if not onward:
            return None
        following = max(onward, key=lambda each: (world.nodes[each].value, record.following[each]))
        if following.events and (state.events or action):
            term = contingency(state, action, following)
            links.append(_link(memory.get(term), term, record.evidence_on(following)))
        passed.add(state := following)
        records = world.nodes[state].records
        action = max(records, key=lambda each: world.worth(records[each]))
    if state.events or action:
        last = Contingency(state.events, action, state.goal)
        known = (b for b, c in memory.repertoire.given(state.events) if c.outcome == last.outcome)
        evidence = Evidence(record.gain, record.tries - record.gain)
        links.append(_link(next(known, None), last.term, evidence))
    if len(links) < 2:
        return next(iter(links), None)
    return Derivation(
        whole, reduce(deduction, (each.truth for each in links)), SUBGOAL, tuple(links)
    )


def _link(belief: Belief | None, term: Term, evidence: Evidence) -> Derivation:
    """What has been seen only once is not yet among the beliefs."""
    return Derivation.of(belief or Belief(term, learned=evidence))
