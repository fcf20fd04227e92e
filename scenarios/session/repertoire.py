"""The responses that are on offer to a subject who is told of them all."""

from collections.abc import Collection

from scenarios.protocols import Protocol, Response

Option = Response | None


class Repertoire:
    """Every response of a protocol, with doing nothing among them if that is ever right."""

    def __init__(self, protocol: Protocol) -> None:
        self.responses = protocol.repertoire()
        self._reach: dict[Option, set[str]] = {
            response: set(protocol.reach(response)) for response in self.responses
        }
        if any(phase.may_withhold for phase in protocol.phases):
            self._reach[None] = set()

    def possible(self, taken: Collection[str | None]) -> list[Option]:
        """The responses that reach only for places that are `taken` by a card."""
        return [option for option, places in self._reach.items() if places.issubset(taken)]

    def fitting(self, taken: Collection[str | None]) -> list[Option]:
        """Where the cards offer a choice, that choice; otherwise all that is possible."""
        possible = self.possible(taken)
        choice = [option for option in possible if self._reach[option]]
        if len(choice) <= 1:
            return possible or [None]
        return [*choice, None] if None in possible else choice
