"""What a protocol's trials teach and ask, read from their cards and right answers alone."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import chain
from statistics import fmean
from typing import NamedTuple

from scenarios.protocols import Phase, Protocol, Response, Trial
from scenarios.protocols.model import CARRYING, JUDGING
from scenarios.protocols.places import CUE, ROW, SAMPLE
from scenarios.protocols.presentation.options import Repertoire


class Link(NamedTuple):
    """A relation from one stimulus to another, or else a function of the first."""

    cue: str  # empty if there is none
    stimulus: str
    target: str  # a stimulus, or a response
    is_function: bool


def test_trials(phase: Phase) -> list[Trial]:
    """All of a test phase's trials, and a training phase's probes."""
    return [trial for trial in phase.asked if trial.probe or phase.kind == "test"]


class Curriculum:
    """The links that a protocol trains, and how likely a blind choice is to be right."""

    def __init__(self, protocol: Protocol) -> None:
        self.protocol, self._repertoire = protocol, Repertoire(protocol)
        targets = (protocol.target(response) for response in self._repertoire.responses)
        self._pointed_at = ROW | {place for place in targets if place}
        self._order = {phase.name: index for index, phase in enumerate(protocol.phases)}
        ordered = (trial for trial in protocol.trials() if trial.task == "order")
        # An error leaves a card for a later step, so its rank is looked up and not counted.
        self._ranks = {self._in_sequence(trial): trial.step + 1 for trial in ordered}
        self._first_taught: dict[Link, int] = {}  # the index of the phase
        for index, phase in enumerate(protocol.phases):
            for trial in chain(phase.trials, *phase.later):
                is_trained = phase.kind == "train" and not (trial.probe or trial.unteaches)
                if trial.task == "watch" or is_trained:
                    for link in self._links(trial):
                        self._first_taught.setdefault(link, index)

    def _links(self, trial: Trial) -> Iterator[Link]:
        """All that the trial is about."""
        if link := self.link(trial):
            yield link

    def link(self, trial: Trial) -> Link | None:
        """What the trial is about. None if that is no one stimulus, or no comparison is right."""
        cards = {stimulus.place: stimulus.caption for stimulus in trial.scene}
        if trial.task in ("watch", *JUDGING):
            pair = trial.pairing
            return Link(cards.get(CUE, ""), *pair, is_function=False) if pair else None
        if trial.task == "sort" and not trial.answer:  # a new pile says nothing of one relation
            return None
        chosen, comparisons = self._pointed(trial, trial.answer), self._comparisons(trial)
        if trial.answer and chosen:
            context = {place: name for place, name in cards.items() if place not in comparisons}
            sample = context.pop(trial.answer.arguments[0], None) or context.pop(SAMPLE, None)
            cue = " + ".join(context.values())
            if sample:
                return Link(cue, sample, chosen, is_function=False)
            verb = "collect" if trial.task == "collect" else trial.answer.name
            if trial.task == "order":
                verb = f"position {self._ranks.get(self._in_sequence(trial), trial.step + 1)}"
            return Link(cue, chosen, verb, is_function=True)
        if not trial.answer and len(comparisons) > 1:
            return None
        if SAMPLE in cards:
            places = [SAMPLE]
        else:
            places = [place for place in cards if place != CUE] or [CUE]
        stimulus = " + ".join(cards.pop(place) for place in places)
        cue = " + ".join(cards.values())
        return Link(cue, stimulus, str(trial.answer or "no response"), is_function=True)

    def taught(self, link: Link, by: Phase | None = None) -> bool:
        """Whether the protocol trains it: at all, or no later than a phase."""
        first = self._first_taught.get(link)
        return first is not None and (by is None or first <= self._order[by.name])

    def chance(self, trials: Iterable[Trial]) -> float:
        """The share of these trials that a blind choice among the responses on offer gets."""
        shares = []
        for trial in trials:
            offered = self._repertoire.fitting(trial.scene)
            shares.append(fmean(option in trial.answers for option in offered))
        return fmean(shares)

    def in_words(self, trial: Trial, response: Response | None) -> str:
        """A response by the card that it points at, if any."""
        if response is None:
            return "no response"
        card = self._pointed(trial, response)
        return f"{response.name} {card}" if card else str(response)

    def rivals(self, trial: Trial) -> set[str]:
        """The places of the cards among which the subject chooses, if it does."""
        if trial.task in CARRYING:
            return self._comparisons(trial) - {SAMPLE}
        places = self._comparisons(trial)
        return places if len(places) > 1 else set()

    def _in_sequence(self, trial: Trial) -> Hashable:
        return trial.above, trial.label, self._pointed(trial, trial.answer)

    def _pointed(self, trial: Trial, response: Response | None) -> str | None:
        place = self.protocol.target(response)
        return next((card.caption for card in trial.scene if card.place == place), None)

    def _comparisons(self, trial: Trial) -> set[str]:
        places = {stimulus.place for stimulus in trial.scene} & self._pointed_at
        return places - {SAMPLE, CUE} or places
