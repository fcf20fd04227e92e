"""A label that stands in two classes, as a word does that has two meanings."""

from collections.abc import Iterator

from scenarios.protocols.checks.flaw import Flaw, some
from scenarios.protocols.schema import Part
from scenarios.protocols.tasks.sets import find_pair


def shared_members(part: Part) -> Iterator[Flaw]:
    entries = (entry for phase in part.phase for entry in phase.trials)
    relations = dict.fromkeys(relation for entry in entries for relation in entry.relation)
    sets = {each.name: each for relation in relations for each in find_pair(part, relation)}
    orders: set[frozenset[str]] = set()
    classes: dict[str, int] = {}
    shared = []
    for each in sets.values():
        members = [each[index] for index in range(each.size)]
        if frozenset(members) in orders:  # the same cards in another order, as in a reversal
            continue
        orders.add(frozenset(members))
        for number, member in enumerate(members, 1):
            if classes.setdefault(member, number) != number:
                shared.append(f"{member!r} (classes {classes[member]} and {number})")
    if shared:
        message = (
            f"cards of one name are one stimulus, so two classes merge at {some(shared)}; "
            "give each its own label"
        )
        yield Flaw("shared-member", None, message)
