"""Name the cards' places from a map: each card has the place that it is clearly nearest to."""

from collections.abc import Mapping, Sequence
from math import dist

from perception.geometry import Quad
from perception.places.standard import ROWS
from perception.reading import Point

OFF_PLACE = 0.7  # card heights by which a card may miss its place
ASTRAY = 1.3  # and beyond which it was meant for none
CLEAR_LEAD = 1.25  # how many times as far the next nearest place must be

# The middle lies half a card from each of these, so a table holds the one or the others.
_ODD, _EVEN = set(ROWS[3]) - set(ROWS[4]), set(ROWS[4]) - set(ROWS[3])


def claim(
    spots: Sequence[Point], reaches: Sequence[float], places: Mapping[str, Point]
) -> list[str | None]:
    """The place of each spot, if one is clearly nearest, within its reach, and nobody else's."""
    maps = [places]
    if _ODD & places.keys() and _EVEN & places.keys():
        maps = [{name: places[name] for name in places if name not in out} for out in (_EVEN, _ODD)]
    found = []
    for each in maps:
        claims = [_nearest(spot, reach, each) for spot, reach in zip(spots, reaches, strict=True)]
        found.append([place if claims.count(place) == 1 else None for place in claims])
    return min(found, key=lambda names: names.count(None))


def assign(cards: Sequence[Quad], places: Mapping[str, Point]) -> dict[Quad, str | None]:
    """The cards in reading order, each with the place that it clearly lies on, or None."""
    centres = {card: (float(card.centre[0]), float(card.centre[1])) for card in cards}
    reaches = [OFF_PLACE * card.height for card in centres]
    found = dict(zip(centres, claim(list(centres.values()), reaches, places), strict=True))

    def position(card: Quad) -> tuple[float, float]:
        x, y = places[place] if (place := found[card]) else centres[card]
        return y, x

    return {card: found[card] for card in sorted(cards, key=position)}


def is_off_the_map(card: Quad, places: Mapping[str, Point]) -> bool:
    """Whether it lies too far from every place to have been meant for one."""
    return all(dist(card.centre, at) > ASTRAY * card.height for at in places.values())


def _nearest(spot: Point, reach: float, places: Mapping[str, Point]) -> str | None:
    (gap, place), *others = sorted((dist(spot, at), name) for name, at in places.items())
    is_clear = gap <= reach and all(far > CLEAR_LEAD * gap for far, _ in others)
    return place if is_clear else None
