"""What a spectator is told about a trial, in everyday words."""

from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import TYPE_CHECKING, Literal, NamedTuple

from agent.wiring import Citation, CitedContingency, Grounds, listed
from scenarios.protocols import Protocol, Response, Scene
from scenarios.protocols.places import CUE, SAMPLE, TRAY
from scenarios.session.dialogue import REWARD, Choice, Relations
from scenarios.session.procedure import Consequence, TurnKind
from scenarios.session.summary import Summary

if TYPE_CHECKING:
    from perception.wiring import Image

Stage = Literal["read", "delayed", "chosen", "scored", "result"]
Basis = Literal["guess", "trained", "derived"]

_VERBS = {"raise": "raise its hands"}  # where a gesture's name is not enough
_STRENGTHS = {"weak": "gently", "middle": "moderately", "strong": "strongly"}
_WHERE = {CUE: "", SAMPLE: "", "left": " on the left", "right": " on the right"}


class Score(NamedTuple):
    right: int = 0
    trials: int = 0

    def __str__(self) -> str:
        return f"{self.right} of {self.trials}"


@dataclass(frozen=True)
class Caption:
    """One moment of a trial. What is not known yet keeps its default."""

    stage: Stage = "read"
    phase: str = ""
    trial: int = 0  # from 1, through the whole run
    kind: TurnKind = "train"
    picture: "Image | None" = field(default=None, compare=False)  # annotated, BGR
    read: Scene = ()
    operation: str | None = None  # in words; from the stage "chosen" on, None is no response
    basis: Basis | None = None
    reason: str = ""
    grounds: Grounds | None = None  # the reason in its parts
    consequence: Consequence | None = None
    score: Score | None = None  # of this phase so far
    correct: bool | None = None  # None where nobody judges
    results: tuple[tuple[str, Score], ...] = ()  # by phase, at the stage "result"
    relations: Relations = ()  # among the cards that were read
    reinforcer: Scene = ()  # the card that the response earned
    summary: Summary | None = field(default=None, compare=False)  # the run's, kept up to date

    @property
    def derived_in_a_test(self) -> bool:
        return self.kind == "test" and self.basis == "derived"

    def chosen(self, choice: Choice, protocol: Protocol | None = None) -> "Caption":
        """This caption once the subject has decided. The protocol gives the gestures' names."""
        operation, decision = choice.operation, choice.decision
        if operation and protocol:
            operation = protocol.gesture(operation)
        grounds = plain(Grounds.of(decision.why), self.read, protocol) if decision else None
        return replace(
            self,
            stage="chosen",
            operation=deed(operation, self.read) if operation else None,
            basis=decision.basis if decision else None,
            reason=grounds.sentence() if grounds else "",
            grounds=grounds,
        )

    def scored(self, consequence: Consequence | None, correct: bool | None = None) -> "Caption":
        return replace(self, stage="scored", consequence=consequence, correct=correct)

    def result(self, finished: bool = True) -> "Caption":
        """The caption that a window or a film ends on, if this one was the last."""
        return _result(self.summary, finished) if self.summary else Caption("result")


def _result(summary: Summary, finished: bool) -> Caption:
    """The scores of the tests, or those of the training if there was no test."""
    scores = {}
    for name, tally in summary.tallies.items():
        if tally.tests:
            scores[name] = Score(tally.tests - tally.failed_tests, tally.tests)
        elif tally.trials and not summary.test_trials:
            scores[name] = Score(tally.correct, tally.trials)
    total = Score(*map(sum, zip(*scores.values(), strict=True)))
    if summary.test_trials:
        reason = f"It got {total} test trials right."
    elif scores:
        reason = f"It got {total} training trials right. No test trial was given."
    else:
        reason = "No trial was scored."
    if derived := sum(tally.derived_tests for tally in summary.tallies.values()):
        reason += f" It worked out {derived} of those answers by itself."
    if misread := summary.misread_trials:
        trials = "1 trial" if misread == 1 else f"{misread} trials"
        reason = f"Not a clean result: it misread cards in {trials}. {reason}"
    if not finished:
        reason = f"The run was stopped early. {reason}"
    title = summary.episode.protocol.title
    return Caption("result", title, reason=reason, results=tuple(scores.items()))


def deed(gesture: Response, scene: Scene) -> str:
    """A gesture by the cards that it touches: `match A1 with B1`."""
    if gesture.name == "wave":
        return " ".join(["wave", *(_STRENGTHS.get(word, word) for word in gesture.arguments)])
    cards = {} if gesture.name == "press" else {card.place: card.name for card in scene}
    if gesture.name == "put" and len(gesture.arguments) == 2:
        card, end = cards.get(gesture.arguments[0], "a card"), gesture.arguments[1]
        if end in cards:
            return f"put {card} on {cards[end]}"
        return f"collect {card}" if end in (TRAY, CUE) else f"start a pile with {card}"
    objects = [cards.get(place, place) for place in gesture.arguments]
    if gesture.name == "point" and objects:
        return f"point at {objects[0]}"
    return f"{_VERBS.get(gesture.name, gesture.name)} {' with '.join(objects)}".strip()


def plain(grounds: Grounds, scene: Scene, protocol: Protocol | None = None) -> Grounds:
    """The grounds with the gestures' names for the operations, and a reward for the goal."""
    # A contingency that is only cited may be about other cards than those that lie there.
    cards = scene if grounds.taught else ()
    cited = []
    for citation in grounds.cited:
        contingency = citation.contingency
        if contingency and contingency.consequence == REWARD:
            gesture = Response(contingency.operator, contingency.arguments)
            if protocol:
                gesture = protocol.gesture(gesture)
            cited.append(Citation(_what_pays(gesture, contingency, cards), contingency))
        elif citation.words.endswith(f" is followed by {REWARD}"):
            cited.append(Citation(f"{citation.words.removesuffix(REWARD)}a reward"))
        else:
            cited.append(citation)
    return grounds._replace(cited=tuple(cited))


def _what_pays(gesture: Response, contingency: CitedContingency, cards: Scene) -> str:
    stimuli = [stimulus for stimulus, _ in contingency.scene]
    places = tuple(place for _, place in contingency.scene)
    alike = len(stimuli) == 2 and stimuli[0] == stimuli[1]
    if contingency.general and alike and places == gesture.arguments:
        return f"\u201c{gesture.name}\u201d earns a reward with any two cards that are alike"
    words = f"\u201c{deed(gesture, cards)}\u201d earns a reward"
    seen = [name + _WHERE.get(place, f" at {place}") for name, place in contingency.scene]
    return f"{words} when it sees {listed(seen)}" if seen else words


def seen(relations: Relations, scene: Scene) -> str:
    """Physical relations as an order of the cards: `size: B > A = C`."""
    names = {card.place: card.name for card in scene}
    orders = []
    for dimension in sorted({relation.dimension for relation in relations}):
        at_least = [(each.place, each.other) for each in relations if each.dimension == dimension]
        rank = Counter(place for place, _ in at_least)
        compared = {place for pair in at_least for place in pair}
        places = sorted((place for place in names if place in compared), key=lambda p: -rank[p])
        order = names[places[0]]
        for place, other in pairwise(places):
            if (other, place) in at_least:
                order += f" = {names[other]}"
            else:
                order += f" > {names[other]}" if (place, other) in at_least else f", {names[other]}"
        orders.append(f"{dimension}: {order}")
    return "; ".join(orders)
