"""The tasks in which cards are carried, step by step as a faultless subject would meet them.

A subject that errs meets other steps, which `scenarios.session.rounds` makes from these.
"""

from collections.abc import Iterator, Mapping
from itertools import chain, product, zip_longest
from typing import NamedTuple

from scenarios.protocols.places import COMPARISONS, PATCH
from scenarios.protocols.schema import Entry, Part
from scenarios.protocols.tasks.problems import Problem
from scenarios.protocols.tasks.sets import StimulusSet, find_pair, find_set
from scenarios.support.errors import ScenarioError

MOST_SORTED = 24  # cards. A higher pile would reach out of the camera's picture


class Plan(NamedTuple):
    """One step: what is asked, the cards that lie beside any sample, and its number from 0."""

    problem: Problem
    lying: Mapping[str, str]
    step: int


def plans(entry: Entry, part: Part) -> Iterator[Plan]:
    if entry.task == "order":
        return _order(entry, part)
    return _sort(entry, part) if entry.task == "sort" else _collect(entry)


def _sort(entry: Entry, part: Part) -> Iterator[Plan]:
    """Each card is the sample once. It goes on the pile of its class, or else starts that."""
    sets = _sets(entry, part)
    deck = [(each[index], index) for each in sets for index in range(each.size)]
    if len({card for card, _ in deck}) < len(deck):
        raise ScenarioError("a card is in the deck twice; sort sets that share no card")
    places, tops = COMPARISONS[sets[0].size], dict[str, str]()
    for step, (card, index) in enumerate(deck):
        right = [tops[places[index]]] if places[index] in tops else []
        yield Plan(Problem(None, card, right, (), "sort"), dict(tops), step)
        tops[places[index]] = card


def _sets(entry: Entry, part: Part) -> list[StimulusSet]:
    """Those that it names, or else all that any entry relates."""
    pairs = entry.pairs or [pair for other in part.entries for pair in other.pairs]
    named = {each.name: each for pair in pairs for each in find_pair(part, pair)}
    sizes = {each.size for each in named.values()}
    if len(named) < 2 or len(sizes) > 1 or not sizes <= COMPARISONS.keys():
        raise ScenarioError(
            f"a sort takes two or more sets of one size, from 2 to {max(COMPARISONS)} classes; "
            "change the sets"
        )
    if len(named) * max(sizes) > MOST_SORTED:
        raise ScenarioError(f"a sort takes at most {MOST_SORTED} cards; name fewer sets")
    return list(named.values())


def _collect(entry: Entry) -> Iterator[Plan]:
    """A round for each way to shift the cards along the patch. The foils get one step together."""
    mixed = [card for card in chain(*zip_longest(entry.correct, entry.foils)) if card]
    if len(mixed) > len(PATCH) or len(set(mixed)) < len(mixed):
        raise ScenarioError(f"a patch holds up to {len(PATCH)} different cards; remove one")
    places = list(PATCH)
    for shift in range(len(places)):
        lying = dict(zip(places[shift:] + places[:shift], mixed, strict=False))
        for step in range(len(entry.correct) + bool(entry.foils)):
            gone, right = entry.correct[:step], entry.correct[step:]
            left = {place: card for place, card in lying.items() if card not in gone}
            yield Plan(Problem(None, None, right, (), "collect"), left, step)


def _order(entry: Entry, part: Part) -> Iterator[Plan]:
    """As many rounds as a sequence has cards. The last card is left, since it needs no choice."""
    listed = [StimulusSet("order", len(entry.correct), entry.correct)] if entry.correct else []
    sequences = [find_set(part, name) for name in entry.ranked] or listed
    for cue, sequence in product(entry.cues, sequences):
        places = COMPARISONS.get(sequence.size, ())
        cards = [sequence[index] for index in range(len(places))]
        if not cards or len(set(cards)) < len(cards):
            raise ScenarioError(
                f"an order takes 2 to {max(COMPARISONS)} different cards; give such"
            )
        for shift, step in product(range(len(cards)), range(len(cards) - 1)):
            lying = dict(zip((places[shift:] + places[:shift])[step:], cards[step:], strict=True))
            yield Plan(Problem(cue, None, [cards[step]], (), sequence.name), lying, step)
