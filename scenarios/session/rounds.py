"""Trials at one table, where each response carries a card: sorting, collecting and ordering.

A round has as many steps as its protocol planned. What lies there at each follows from the steps
before, and a step is right if the cards then lie as they should.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from random import Random

from scenarios.protocols import Protocol, Response, Scene, Stimulus, Trial
from scenarios.protocols.model import Option, in_order
from scenarios.protocols.places import SAMPLE, STANDARD_PLACES, TRAY

Piles = Mapping[str, Scene]  # the cards on each place, from the bottom up


@dataclass(frozen=True)
class Step:
    """What a table with arms needs to know of one turn of a round."""

    dealt: Scene | None  # the cards that are added to the table; None where it is laid anew
    carries: Mapping[Option, Response]  # the gesture `put` that each response stands for
    tray: str | None = None  # its cards are no part of a scene


class Round(ABC):
    """Whoever holds it calls `turn` and `settle` once for each of the planned trials."""

    def __init__(self, planned: Sequence[Trial], protocol: Protocol) -> None:
        self._planned, self._protocol = planned, protocol
        self._meanings = {protocol.gesture(each): each for each in protocol.repertoire()}
        self._piles: Piles = {}
        self._goal: set[frozenset[Stimulus]] = set()  # the piles at the end, wherever they lie
        self._right: list[Piles] = []  # after the step at hand
        self._carries: Mapping[Option, Response] = {}

    @abstractmethod
    def _ask(self, number: int) -> tuple[list[Option], Step]:
        """Deal whatever is due, and give the right answers."""

    def turn(self, number: int) -> tuple[Trial, Step]:
        (answer, *also), step = self._ask(number)
        self._carries = step.carries
        self._right = [self._after(each) for each in (answer, *also)]
        known = {**STANDARD_PLACES, **self._protocol.places}
        places = sorted(self._piles.keys() - {step.tray}, key=known.__getitem__)
        scene = in_order(self._piles[place][-1] for place in places)
        others = tuple(filter(None, also))
        return replace(self._planned[number], scene=scene, answer=answer, also=others), step

    def settle(self, response: Option, lying: Piles | None) -> tuple[bool, Stimulus | None]:
        """Whether the cards lie rightly, and the one that was moved.

        A table with arms says how they are `lying`. Any other is taken at the response's word.
        """
        before = self._piles
        self._piles = self._after(response) if lying is None else lying
        grown = [pile for at, pile in self._piles.items() if len(pile) > len(before.get(at, ()))]
        return self._piles in self._right, grown[0][-1] if grown else None

    @property
    def complete(self) -> bool:
        return {_cards(pile) for pile in self._piles.values()} == self._goal

    def _after(self, response: Option) -> Piles:
        carry = self._carries.get(response) or self._carries.get(None)
        if carry is None:
            return self._piles
        start, end = carry.arguments
        *below, card = self._piles[start]
        raised = (*self._piles.get(end, ()), card._replace(place=end))
        piles = {**self._piles, start: tuple(below), end: raised}
        return {place: pile for place, pile in piles.items() if pile}

    def _choice(self, gesture: str, *places: str) -> Response:
        response = Response(gesture, places)
        return self._meanings.get(response, response)


class Sorting(Round):
    """A card is dealt as the sample. It joins the pile that it is matched with, or starts one."""

    def __init__(self, planned: Sequence[Trial], protocol: Protocol, order: Random) -> None:
        super().__init__(planned, protocol)
        self._places = [card.place for card in planned[-1].row]
        classes: dict[str, list[Stimulus]] = {}
        for trial in planned:
            place = protocol.target(trial.answer) or self._places[len(classes)]
            classes.setdefault(place, []).extend(trial.above)
        self._goal = {_cards(cards) for cards in classes.values()}
        self._deck = [card for trial in planned for card in trial.above]
        order.shuffle(self._deck)

    def _ask(self, number: int) -> tuple[list[Option], Step]:
        card = self._deck[number]
        self._piles = {**self._piles, SAMPLE: (card,)}
        (kin,) = [cards for cards in self._goal if _cards([card]) <= cards]
        carries: dict[Option, Response] = {}
        answers: list[Option] = []
        for place in self._places:
            pile = self._piles.get(place)
            choice = self._choice("match", SAMPLE, place) if pile else None
            carries.setdefault(choice, Response("put", (SAMPLE, place)))
            if pile and _cards(pile[-1:]) <= kin:
                answers.append(choice)
        return answers or [None], Step((card,) if number else None, carries)


class Collecting(Round):
    """A card that is selected goes on the tray."""

    def __init__(self, planned: Sequence[Trial], protocol: Protocol) -> None:
        super().__init__(planned, protocol)
        first = planned[0]
        self._piles = {card.place: (card,) for card in first.scene}
        self._good = {protocol.target(answer) for answer in first.answers}
        wanted = [card for card in first.scene if card.place in self._good]
        left = [[card] for card in first.scene if card not in wanted]
        self._goal = {_cards(pile) for pile in (wanted, *left) if pile}

    def _ask(self, number: int) -> tuple[list[Option], Step]:
        choices = {place: self._choice("select", place) for place in self._piles if place != TRAY}
        carries: dict[Option, Response] = {
            choice: Response("put", (place, TRAY)) for place, choice in choices.items()
        }
        answers: list[Option] = [choices[place] for place in sorted(choices) if place in self._good]
        return answers or [None], Step(() if number else None, carries, TRAY)


class Ordering(Round):
    """The cards lie shuffled, and each that is selected goes on the tray. The earliest is right."""

    def __init__(self, planned: Sequence[Trial], protocol: Protocol, order: Random) -> None:
        super().__init__(planned, protocol)
        cards = {card.place: card for card in planned[0].row}
        ranked = [cards.pop(protocol.target(trial.answer) or "") for trial in planned]
        ranked += cards.values()
        self._places = order.sample([card.place for card in ranked], len(ranked))
        shuffled = (card._replace(place=at) for card, at in zip(ranked, self._places, strict=True))
        self._piles = {card.place: (card,) for card in (*planned[0].above, *shuffled)}

    @property
    def complete(self) -> bool:
        return True  # each choice stands by itself, among the cards that are left

    def _ask(self, number: int) -> tuple[list[Option], Step]:
        left, tray = [at for at in self._places if at in self._piles], self._planned[0].tray
        carries: dict[Option, Response] = {
            self._choice("select", place): Response("put", (place, tray)) for place in left
        }
        return [self._choice("select", left[0])], Step(() if number else None, carries, tray)


def _cards(pile: Sequence[Stimulus]) -> frozenset[Stimulus]:
    return frozenset(card._replace(place="") for card in pile)
