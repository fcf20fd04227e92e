"""Judge a label by the other cards on the table, which show what a whole one looks like."""

from collections.abc import Sequence
from typing import NamedTuple

from perception.faces.ink.cover import is_centred, rooms
from perception.faces.ink.lifting import Print
from perception.faces.ink.line import AT_EDGE, OFF_CENTRE
from perception.geometry import Quad

SAME_SHAPE = 1.08  # the ratio of two lengths that slant and a loose outline account for
SAME_SIZE = 1.25  # the same for two heights, one of which may be further from the camera
SAME_PLACE = 0.04  # of a card's height, by which print of one make may stand elsewhere


class Labelled(NamedTuple):
    """A card whose edge was seen."""

    label: Print
    outline: Quad

    @property
    def length(self) -> float:
        """In its own height."""
        return self.outline.width / self.outline.height

    @property
    def level(self) -> float:
        """How far its print stands below its middle, in its own height."""
        return self.outline.offset(self.label.box.centre).imag / self.outline.height

    @property
    def margin(self) -> float:
        """The narrower one beside its print, in its own height."""
        return min(rooms(*self)) * self.label.height / self.outline.height

    @property
    def centred_length(self) -> float:
        """What its length would be with that margin on both sides."""
        return self.label.box.width / self.outline.height + 2 * self.margin


def compared(cards: Sequence[Labelled]) -> list[Print]:
    """Their labels, each with the flaw that it has in the light of the others."""
    whole = [card for card in cards if not card.label.line.flaw]
    return [_judged(card, whole) for card in cards]


def _judged(card: Labelled, whole: list[Labelled]) -> Print:
    flaw = card.label.line.flaw
    if flaw not in (None, AT_EDGE) or (not flaw and is_centred(*card)):
        return card.label
    others = (other for other in whole if other is not card)
    peers = [o for o in others if _alike(o.outline.height, card.outline.height, SAME_SIZE)]
    twins = [peer for peer in peers if _alike(card.length, peer.length, SAME_SHAPE)]
    if _is_odd(card, peers, twins):
        return card.label.flawed(OFF_CENTRE)
    # No cover has shortened a card that is as long as a whole one.
    return card.label.flawed(None) if twins else card.label


def _is_odd(card: Labelled, peers: list[Labelled], twins: list[Labelled]) -> bool:
    """Whether it was surely printed as its peers were, and yet its print is not centred."""
    of_one_make = all(is_centred(*p) and abs(p.level - card.level) < SAME_PLACE for p in peers)
    if not (peers and of_one_make) or is_centred(*card):
        return False
    if not twins:  # its outline may have taken in a sheet that only touches it
        return not any(_alike(card.centred_length, peer.length, SAME_SHAPE) for peer in peers)
    # One peer may be centred by chance, and so may long words that are set from the left.
    return len(peers) > 1 and any(abs(p.margin - card.margin) > SAME_PLACE for p in peers)


def _alike(one: float, other: float, ratio: float) -> bool:
    return 1 / ratio < one / other < ratio
