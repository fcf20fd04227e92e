"""The scenes in the column `cards` of our own table, whose labels may hold any character."""

import re
from collections import defaultdict
from collections.abc import Collection
from itertools import pairwise

from scenarios.protocols import Protocol, Scene, Stimulus
from scenarios.protocols.imported.sheets.sheet import clean
from scenarios.protocols.model import STANDARD_PLACES
from scenarios.session.scenes import describe

NEXT_CARD = re.compile(r" \| (?=\w+: )")


def by_names(texts: Collection[str]) -> dict[str, Scene]:
    """The scene of each text that is well formed, with every card as a plain name."""
    # What looks like a card at a place of the protocol's own is part of a label if it moves about
    # with the card before it.
    places_before = defaultdict(set)
    for text in texts:
        for before, card in pairwise(_pieces(text)):
            if card.place not in STANDARD_PLACES:
                places_before[before.name, card].add(before.place)
    inside = {card.place for (_, card), places in places_before.items() if len(places) > 1}
    scenes = {text: _joined(_pieces(text), inside) for text in texts}
    return {text: scene for text, scene in scenes.items() if _is_well_formed(scene)}


def by_protocol(texts: Collection[str], protocol: Protocol) -> dict[str, Scene]:
    """The scene of each text that has only the protocol's cards.

    It need not be one of the protocol's trials, since releases differ in the foils that they lay.
    """
    own = {clean(describe(trial.scene)): trial.scene for trial in protocol.trials()}
    cards = {clean(card.caption): card for card in sorted(protocol.stimuli())}
    places = {*STANDARD_PLACES, *protocol.places}
    scenes = {}
    for text in texts:
        pieces = _pieces(text)
        laid = _joined(pieces, {card.place for card in pieces} - places)
        if text in own:
            scenes[text] = own[text]
        elif _is_well_formed(laid) and all(card.name in cards for card in laid):
            scenes[text] = tuple(cards[card.name]._replace(place=card.place) for card in laid)
    return scenes


def _pieces(text: str) -> list[Stimulus]:
    parts = (piece.partition(": ") for piece in NEXT_CARD.split(text))
    return [Stimulus(place, name) for place, _, name in parts]


def _joined(pieces: list[Stimulus], inside: Collection[str]) -> Scene:
    """A piece that begins with a word from `inside` goes back into the label before it."""
    cards = pieces[:1]
    for piece in pieces[1:]:
        if piece.place in inside:
            cards[-1] = cards[-1]._replace(name=f"{cards[-1].name} | {piece.place}: {piece.name}")
        else:
            cards.append(piece)
    return tuple(cards)


def _is_well_formed(scene: Scene) -> bool:
    has_own_places = len({card.place for card in scene}) == len(scene)
    return has_own_places and all(card.place.isidentifier() and card.name for card in scene)
