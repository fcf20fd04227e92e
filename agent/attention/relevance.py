"""What predicts what, by the record of experience, in trials and streams alike.

A channel matters if it tells something of the reward, or of the next report of a channel that
matters. One that is attended to is dropped only once it spoils such a forecast. The paper has no
such mechanism.

>>> from agent.language.truth import Evidence
>>> steps = [
...     Step(View((light, f"noise{n}")), "^peck", "food", n, Evidence(n % 2, 1 - n % 2))
...     for n, light in enumerate(["red", "green"] * 20)
... ]
>>> reviewed(StimulusControl(), steps).state(("red", "noise99"))
('red',)
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from agent.attention.forecast import LEAD, Column, Forecast
from agent.attention.stimulus_control import StimulusControl, kind_of
from agent.forms.contingencies import places_in
from agent.forms.events import past_of, placings, stimuli_of, stimulus_of
from agent.language.terms import Term
from agent.memory.experience import Scene, Step, View, credited
from agent.settings import EXEMPLARS, SPAN_OF_ATTENTION

_LONGEST_DELAY = 4
_MOSTLY = 0.75
_FEWEST_CHANGES = 8


class Sense(NamedTuple):
    """What a channel reports now or, if `lingering`, what it reported last."""

    channel: Term
    lingering: bool = False


class Table:
    """Steps as columns.

    If `passing`, a reward adds a row against each choice that was passed over, or in a trial with
    no choice against the other answers that such trials have had.
    """

    def __init__(self, control: StimulusControl, steps: Sequence[Step], *, passing: bool) -> None:
        self._control = replace(control, remembered=frozenset()) if control.remembered else control
        self._presumed: dict[Sense, bool] = {}
        self._kinds: list[Hashable] = []
        self._given: list[Hashable] = []
        self._rows: list[dict[Sense, Hashable]] = []
        self.rewards: list[int] = []
        answers: defaultdict[frozenset[Term], dict[Term | None, None]] = defaultdict(dict)
        for step in steps:
            others: Iterable[Term | None] = ()
            if passing and step.paid:
                others = control.alternatives(self._control.scene(step.view), step.operation)
            if passing and step.paid and not (others or step.following):
                usual = answers[frozenset(map(control.channels.of, step.view.seen))]
                others = [each for each in usual if each != step.operation][-SPAN_OF_ATTENTION:]
                usual[step.operation] = None
            for action in (step.operation, *others):
                self._add(step, action)
                self.rewards.append(step.sign if action == step.operation else -1)
        self.columns: dict[Sense, Column] = {}
        for sense in self._presumed:
            now = Sense(sense.channel)
            column = [row.get(now) or row.get(sense) for row in self._rows]
            if len(set(column)) > 1:
                self.columns[sense] = column
        self.presumed = [sense for sense in self.columns if self._presumed[sense]]
        attended = [sense for sense in self.columns if self._is_attended(sense, control)]
        # Of what has hardly changed yet, nobody can tell whether its changes matter.
        self.doubted = [
            sense for sense in attended if _changes(self.columns[sense]) >= _FEWEST_CHANGES
        ]

    def forecast(self, target: Column) -> Forecast[Sense]:
        return Forecast(target, self._kinds, self._given, self.columns)

    def _is_attended(self, sense: Sense, control: StimulusControl) -> bool:
        if sense.lingering:
            return sense.channel in control.remembered
        return control.attended.get(sense.channel, self._presumed[sense])

    def _add(self, step: Step, action: Term | None) -> None:
        control = self._control
        scene = control.scene(step.view)
        cues, foils, targets = control.divide(scene, action)
        optional, row = control.read(scene).optional, dict[Sense, Hashable]()
        for event in optional:
            row[sense := Sense(control.channels.of(event))] = event
            self._presumed[sense] = optional[event]
        for event in step.view.recalled:
            row[sense := Sense(control.channels.of(event), lingering=True)] = event
            self._presumed[sense] = False
        if action and foils:
            row[sense := Sense(kind_of(action))] = stimuli_of(foils)
            self._presumed[sense] = False
        self._rows.append(row)
        self._kinds.append((step.goal, kind_of(action) if action and targets else action))
        self._given.append(
            (*(cue for cue in cues if cue not in optional), *map(stimulus_of, targets))
        )


def reviewed(control: StimulusControl, steps: Sequence[Step]) -> StimulusControl:
    """The stimulus control that these steps call for. Where they say nothing, it stays as it is."""
    steps = list(_telling(steps))
    channels = control.channels.after(step.view.seen for step in steps)
    pointing = {**control.pointing, **_pointing(steps)}
    if channels != control.channels or pointing != control.pointing:
        control = replace(control, channels=channels, pointing=pointing)
    control = _with_best_sensor(control, steps)
    table = Table(control, steps, passing=True)
    delay, forecast = _delay(table, steps)
    needed = forecast.causes(table.presumed)
    spoilers = forecast.spoilers(needed, table.doubted)
    endless = delay > 0 or _is_endless(control, steps)
    onward = [step for step in steps if step.following and (endless or not step.paid)]
    if onward:
        spoilers += _look_ahead(control, onward, needed)
    attended = {sense.channel: False for sense in spoilers if not sense.lingering}
    attended |= {sense.channel: True for sense in needed}
    remembered = control.remembered - {sense.channel for sense in spoilers if sense.lingering}
    remembered |= {sense.channel for sense in needed if sense.lingering}
    attended = {**control.attended, **attended}
    return replace(control, attended=attended, remembered=remembered, delay=delay, endless=endless)


def _changes(column: Column) -> int:
    return sum(one != other for one, other in pairwise(column))


def _telling(steps: Sequence[Step]) -> Iterator[Step]:
    """Amid rewards, a missing one tells something. In a run of silent trials it is a test."""
    just_paid = False
    for step in steps:
        if step.feedback.total or step.following or just_paid:
            yield step
        just_paid = step.paid


def _look_ahead(
    control: StimulusControl, steps: Sequence[Step], needed: list[Sense]
) -> list[Sense]:
    """Extend `needed` by what tells how those change, and return what spoils that.

    What its own operations change is worth knowing before any reward has shown why. So is what
    stays the same throughout each episode, if it has only a few values.
    """
    table, spoilers = Table(control, steps, passing=False), []
    reports = [_reports(control, step.following) for step in steps if step.following]
    later = {sense: [report.get(sense.channel) for report in reports] for sense in table.columns}
    actions: Column = [step.operation for step in steps]
    for sense in table.presumed:
        changes = [
            now != then for now, then in zip(table.columns[sense], later[sense], strict=True)
        ]
        is_setting = not any(changes) and len(set(later[sense])) <= SPAN_OF_ATTENTION < len(steps)
        if sense not in needed and (is_setting or _tells(actions, changes)):
            needed.append(sense)
    for sense in needed:  # the list grows
        if sense in later and any(later[sense]):
            forecast = table.forecast(later[sense])
            # The last step tells a little of nearly anything, and would only split the states.
            causes = [each for each in forecast.causes(table.presumed) if not past_of(each.channel)]
            needed += [cause for cause in causes if cause not in needed]
            spoilers += forecast.spoilers(causes, table.doubted)
    return spoilers


def _reports(control: StimulusControl, view: View) -> dict[Term, Term]:
    events = (event for event in view.recalled + view.seen if not past_of(event))
    return {control.channels.of(event): event for event in events}


def _tells(column: Column, target: Column) -> bool:
    alike = [None] * len(target)
    return Forecast(target, alike, alike, {"it": column}).gain("it", []) > LEAD


def _is_endless(control: StimulusControl, steps: Sequence[Step]) -> bool:
    """Whether what follows a reward can be foreseen. If not, a new episode begins there."""
    sequels: dict[tuple[Scene, Term | None], Scene] = {}
    lead = 0
    for step in steps:
        if step.following and step.paid:
            deed = control.state(control.scene(step.view)), step.operation
            sequel = control.state(control.scene(step.following))
            if deed in sequels:
                lead += 1 if sequels[deed] == sequel else -1
            sequels[deed] = sequel
    return lead > LEAD if abs(lead) > LEAD else control.endless


def _delay(table: Table, steps: Sequence[Step]) -> tuple[int, Forecast[Sense]]:
    """The last step is presumed to cause a reward, unless an earlier one predicts far better."""
    found = 0, (forecast := table.forecast(table.rewards))
    if len(table.rewards) > len(steps) or not any(step.following for step in steps):
        return found
    least = forecast.score(forecast.causes(table.presumed)) / 2 + LEAD
    for delay in range(1, _LONGEST_DELAY + 1):
        if least >= 0:
            break
        rewards = [step.sign for step in credited(steps, delay)]
        forecast = table.forecast(rewards + [0] * (len(steps) - len(rewards)))
        if (score := forecast.score(forecast.causes(table.presumed))) > least:
            found, least = (delay, forecast), score
    return found


def _with_best_sensor(control: StimulusControl, steps: Sequence[Step]) -> StimulusControl:
    """Where several sensors report one place, the one that predicts best names the stimulus."""
    scenes = (control.read(step.view.seen) for step in steps)
    if len(control.sensors) < 2 or all(len(each.primary) == len(each.ordered) for each in scenes):
        return control

    def merit(candidate: StimulusControl) -> float:
        table = Table(candidate, steps, passing=True)
        forecast = table.forecast(table.rewards)
        attended = dict.fromkeys(table.presumed + forecast.causes(table.presumed))
        return forecast.score(list(attended)) + LEAD * (candidate == control)

    orders = (dict.fromkeys([first, *control.sensors]) for first in control.sensors)
    return max((replace(control, sensors=tuple(order)) for order in orders), key=merit)


def _pointing(steps: Sequence[Step]) -> dict[Term, Term]:
    """An operation that names no place still points at one, if it fetches whatever lies there.

    A copy of the card elsewhere is no evidence against that place. In a tie the later one wins,
    since cues are presumed to come before what is chosen.
    """
    origins: defaultdict[Term, Counter[Term]] = defaultdict(Counter)
    fetches: Counter[Term] = Counter()
    for step in steps:
        if step.operation and step.feedback.total and not places_in(step.operation):
            brought = stimuli_of(step.arrivals)
            wheres = reversed(placings(step.view.seen))
            if places := [where.place for where in wheres if where.stimulus in brought]:
                origins[step.operation].update(places)
                fetches[step.operation] += 1
    return {
        action: place
        for action, counts in origins.items()
        for place, count in counts.most_common(1)
        if count >= EXEMPLARS and count > _MOSTLY * fetches[action]
    }
