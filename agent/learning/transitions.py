"""Where the world runs on: what each operation leads to, and what each state is worth (NAL-8).

A state is wanted as far as it leads to the goal, and the sooner the more. While it explores, one
with an untried operation is taken to be nearly the best there can be, and so is worth a journey.

>>> from agent.settings import Settings
>>> world = Transitions(Memory(Settings(motor_babbling=0)))
>>> door, hall = State("food", ("door",)), State("food", ("hall",))
>>> _ = world.learn(door, "^open", 1.0, None, options=["^open"])
>>> _ = world.learn(hall, "^walk", 0.0, door, options=["^walk"])
>>> world.worth(world.nodes[hall].records["^walk"])
0.95
"""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from agent.forms.contingencies import Contingency
from agent.language.terms import PARALLEL, Term, join
from agent.language.truth import Evidence
from agent.memory.beliefs import outliving
from agent.memory.experience import Scene
from agent.memory.store import Memory
from agent.settings import AT_HAND

OPTIMISM = 0.9  # what an untried operation is hoped to bring, as a share of the most there can be
_SETTLED = 0.002  # a change of value, as a share of it, that is not worth passing on
_NEGLECT = 30  # for each try of an operation, the visits after which it is tried again
_FOREVER = 10**9
_SLIGHT = 0.01  # the share of the tries below which a sequel is forgotten


class State(NamedTuple):
    """What matters of a scene, while one goal is pursued."""

    goal: Term
    events: Scene


@dataclass(slots=True)
class Record:
    """The tries of one operation in one state."""

    tries: float = 0.0
    gain: float = 0.0  # rewards less punishments
    following: dict[State, float] = field(default_factory=dict)
    surprises: int = 0  # tries in a row that ended otherwise than they nearly always had
    neglect: int = 0  # the visits to the state since the last try
    loss: float = 0.0  # the punishments alone

    @property
    def is_due(self) -> bool:
        """Whether it is time to try again, in case the world has changed or luck was bad."""
        return self.neglect > self.tries * _NEGLECT

    @property
    def variance(self) -> float:
        """Of the reward, if that is always whole."""
        return max((self.gain + 2 * self.loss) / self.tries - (self.gain / self.tries) ** 2, 0.0)

    def miss(self, reward: float) -> float:
        """How unlikely the reward was, and how unlikely the punishment: the greater of the two."""
        rewards, punishments = (self.gain + self.loss) / self.tries, self.loss / self.tries
        return min(max(abs(max(reward, 0) - rewards), abs(max(-reward, 0) - punishments)), 1.0)

    def evidence_on(self, state: State) -> Evidence:
        weight = self.following.get(state, 0.0)
        return Evidence(weight, max(self.tries - weight, 0.0))


@dataclass(slots=True)
class Node:
    """A state from which the world has run on."""

    number: int
    inviting: bool = True  # whether an operation waits to be tried in it, or tried again
    value: float = 0.0
    records: dict[Term | None, Record] = field(default_factory=dict)


class Transitions:
    """Passes each change of value back through the states, a few at each step."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self.nodes: dict[State, Node] = {}
        self.unsettled: OrderedDict[State, None] = OrderedDict()
        self.volatility = 0.0  # how unforeseen rewards and punishments have been
        self.endless = False  # whether more rewards can follow one, in the same episode
        self.drought = 0  # steps since the last reward
        self._leading_to: dict[State, set[State]] = {}

    @property
    def ceiling(self) -> float:
        """The most that a state can be worth."""
        return 1 / (1 - self._discount) if self.endless else 1.0

    @property
    def is_barren(self) -> bool:
        """Whether it has been through its states, and more than once, with no reward."""
        return self.drought > 2 * len(self.nodes)

    def learn(
        self,
        state: State,
        action: Term | None,
        reward: float,
        following: State | None,
        options: Collection[Term],
    ) -> bool:
        """Whether it was a surprise. If nothing is `following`, the episode has ended."""
        node = self.nodes.get(state) or self.add(state, Node(self._next_number(), value=self._hope))
        for other in node.records.values():
            other.neglect += 1
        record = node.records.setdefault(action, Record())
        was_waiting = not record.tries or record.is_due
        miss = self._revise(record, reward, following)
        if following:
            self._leading_to.setdefault(following, set()).add(state)
        waiting = (each not in node.records or node.records[each].is_due for each in options)
        # If it passed over what was waiting, it had a reason to, and will again.
        node.inviting = (was_waiting or not self._hope) and any(waiting)
        self.unsettled[state] = None
        self.unsettled.move_to_end(state, last=False)
        self.settle(AT_HAND)
        self.drought = 0 if reward > 0 else self.drought + 1
        if self.drought > max(AT_HAND, len(self.nodes)) and node.value < _SLIGHT < self._hope:
            self._doubt()
        return miss > 0.5

    def _doubt(self) -> None:
        """Nothing pays, and nothing is left to hope for. So what was seldom tried may be wrong."""
        self.drought = 0
        for node in self.nodes.values():
            for record in node.records.values():
                record.neglect = min(2 * record.neglect + _NEGLECT + 1, _FOREVER)
                node.inviting |= record.is_due
        self.reconsider()

    def add(self, state: State, node: Node) -> Node:
        while len(self.nodes) > self._memory.settings.capacity // 10:
            self.forget(next(iter(self.nodes)))
        self.nodes[state] = node
        for record in node.records.values():
            for following in record.following:
                self._leading_to.setdefault(following, set()).add(state)
        return node

    def forget(self, state: State) -> None:
        node = self.nodes.pop(state, None)
        for action, record in node.records.items() if node else ():
            for following in record.following:
                self._leading_to.get(following, set()).discard(state)
                self.publish(state, action, following, Evidence())

    def publish(
        self, state: State, action: Term | None, following: State, weight: Evidence
    ) -> None:
        """Have a belief say what an operation leads to."""
        if following.events and following != state and (state.events or action):
            self._memory.assess(contingency(state, action, following), weight)

    def worth(self, record: Record) -> float:
        """The rewards to be expected from a tried operation, now and later."""
        later = 0.0
        for state, weight in record.following.items():
            node = self.nodes.get(state)
            later += weight * (node.value if node else self._hope)
        return (record.gain + self._discount * later) / record.tries

    def reconsider(self) -> None:
        """Find every value anew, after a change in what an untried operation is worth."""
        for node in self.nodes.values():
            node.value = 0.0
        self.unsettled = OrderedDict.fromkeys(reversed(self.nodes))
        self.settle(AT_HAND * len(self.nodes))

    def settle(self, effort: int) -> None:
        nodes, unsettled = self.nodes, self.unsettled
        while unsettled and effort:
            state, _ = unsettled.popitem(last=False)
            effort -= 1
            if (node := nodes.get(state)) is None:
                continue
            value = self._value(state, node)
            if abs(value - node.value) > _SETTLED * (abs(value) + _SLIGHT):
                node.value = value
                unsettled.update(dict.fromkeys(self._sources(state)))

    def _sources(self, state: State) -> list[State]:
        sources = [each for each in self._leading_to.get(state, ()) if each in self.nodes]
        return sorted(sources, key=lambda each: self.nodes[each].number)

    def _value(self, state: State, node: Node) -> float:
        best = self._hope if node.inviting and self._hope else -self.ceiling / (1 - self._discount)
        for record in node.records.values():
            # What leaves the state as it is may be repeated for as long as it does.
            staying = self._discount * record.following.get(state, 0.0) / record.tries
            best = max(best, (self.worth(record) - staying * node.value) / (1 - staying))
        return best

    def _revise(self, record: Record, reward: float, following: State | None) -> float:
        """Returns how far the step was from what the record expected, from 0 to 1."""
        settings, miss = self._memory.settings, 1.0
        if record.tries:
            miss = record.miss(reward)
            if following:
                miss = max(miss, 1 - record.following.get(following, 0.0) / record.tries)
            if reward:
                self.volatility += (1 - settings.retention) * (miss - self.volatility)
        # In a world of chance, a miss is no sign of change.
        is_news = miss * record.tries > settings.rule_frequency * (record.tries + 1)
        is_news = is_news or (record.surprises > 0 and miss > 0.5)
        record.surprises = record.surprises + 1 if is_news else 0
        # A step is a small part of an episode, and takes less from what came before than a trial.
        kept = outliving(1.0 if is_news else 0.1, record.surprises, settings)
        record.tries, record.gain = record.tries * kept + 1, record.gain * kept + reward
        record.loss, record.neglect = record.loss * kept + max(-reward, 0), 0
        for state, weight in list(record.following.items()):
            record.following[state] = weight * kept
            if weight < _SLIGHT * record.tries / 10:
                del record.following[state]
        if following:
            record.following[following] = record.following.get(following, 0.0) + 1
        return miss

    def _next_number(self) -> int:
        return next(reversed(self.nodes.values())).number + 1 if self.nodes else 0

    @property
    def _discount(self) -> float:
        return min(self._memory.settings.projection, 0.99)

    @property
    def _hope(self) -> float:
        return OPTIMISM * self.ceiling if self._memory.settings.motor_babbling else 0.0


def contingency(state: State, action: Term | None, following: State) -> Term:
    return Contingency(state.events, action, join(PARALLEL, following.events)).term
