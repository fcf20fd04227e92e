"""The responses on offer, to a person and to a subject that is told of them all.

They go by the layout, so they betray no answer.
"""

from collections import defaultdict

from scenarios.protocols import Phase, Protocol, Response, Scene, Trial
from scenarios.protocols.entries import choosing, response
from scenarios.protocols.model import CARRYING, JUDGING, Option
from scenarios.protocols.places import ROW, SAMPLE

Layout = tuple[str, tuple[str, ...]]  # a task, and the places that hold a card


class Options:
    """For each layout of a phase: every kind of response that is right for any such trial."""

    def __init__(self, protocol: Protocol) -> None:
        self.protocol, self._repertoire = protocol, protocol.repertoire()
        self._offered: dict[tuple[str, Layout], list[Option]] = {}
        for phase in protocol.phases:
            answers: defaultdict[Layout, set[Option]] = defaultdict(set)
            for trial in phase.asked:
                if trial.task not in ("type", "order"):
                    answers[_layout(trial)].update(trial.answers)
            may_withhold = phase.may_withhold
            for layout, right in answers.items():
                fewest = 1 if may_withhold else 2  # a lone button would be no choice
                offered: list[Option] = [*self._responses(layout, set(filter(None, right)), fewest)]
                if may_withhold or len(offered) < fewest:
                    offered.append(None)
                self._offered[phase.name, layout] = offered

    def of(self, trial: Trial, phase: Phase) -> list[Option]:
        """An answer that is typed counts as one of these, though people are not shown them."""
        if trial.task in ("type", "order"):
            return [response(choosing(card.place, trial.task == "type")) for card in trial.row]
        if trial.task in CARRYING:  # its layouts follow from the responses
            places, is_sort = _layout(trial)[1], trial.task == "sort"
            choices = [response(choosing(place, is_sort)) for place in places if place != SAMPLE]
            return [*choices, None]
        return self._offered.get((phase.name, _layout(trial)), [])

    def place(self, option: Option, trial: Trial) -> str | None:
        """The place of the card that a response chooses, if it chooses one."""
        return self._place(option, _layout(trial)[1])

    def _responses(self, layout: Layout, right: set[Response], fewest: int) -> list[Response]:
        task, places = layout
        if task in JUDGING:
            return list(filter(None, JUDGING[task]))
        row = [place for place in places if place in ROW]
        if not right and len(row) > 1:
            return [response(choosing(place, SAMPLE in places)) for place in row]
        choices = {each for each in right if self._place(each, places)}
        offered = right | {Response(c.name, (*c.arguments[:-1], p)) for c in choices for p in row}
        operators = {each.name for each in choices}
        reach, distractions = self.protocol.reach, self.protocol.distractions
        possible = [each for each in self._repertoire if set(places).issuperset(reach(each))]
        offered |= {each for each in possible if each.name in operators or each in distractions}
        if len(offered) < fewest:
            offered |= {each for each in possible if not reach(each)}
        return sorted(offered, key=lambda each: self._rank(each, places))

    def _place(self, option: Option, places: tuple[str, ...]) -> str | None:
        reached = self.protocol.reach(option) if option else []
        return reached[-1] if reached and reached[-1] in places else None

    def _rank(self, option: Response, places: tuple[str, ...]) -> tuple[int, Response]:
        place = self._place(option, places)
        return places.index(place) if place else len(places), option


def _layout(trial: Trial) -> Layout:
    task = trial.task if trial.task in (*JUDGING, "watch") else "respond"
    return task, tuple(card.place for card in trial.scene)


class Repertoire:
    """Every response of a protocol, with doing nothing among them if that is ever right."""

    def __init__(self, protocol: Protocol) -> None:
        self.responses = protocol.repertoire()
        self._reach: dict[Option, set[str]] = {
            response: set(protocol.reach(response)) for response in self.responses
        }
        if any(phase.may_withhold for phase in protocol.phases):
            self._reach[None] = set()

    def possible(self, scene: Scene) -> list[Option]:
        """The responses that reach only for places that hold a card."""
        taken = {card.place for card in scene}
        return [option for option, places in self._reach.items() if places.issubset(taken)]

    def fitting(self, scene: Scene) -> list[Option]:
        """Where the cards offer a choice, that choice; otherwise all that is possible."""
        possible = self.possible(scene)
        choice = [option for option in possible if self._reach[option]]
        if len(choice) <= 1:
            return possible or [None]
        return [*choice, None] if None in possible else choice
