"""The operations that the reasoner knows of."""

from __future__ import annotations

from dataclasses import dataclass, field

from agent.language.terms import Term, argument_of, operation, operator_of

MOST_OPERATORS = MOST_ARGUMENTS = 256
# What ONA can do until it is told otherwise, in the order of its slots.
_DEFAULTS = "^left ^right ^up ^down ^say ^pick ^drop ^go ^activate ^deactivate"


@dataclass
class Slot:
    """An operator, with the arguments to try."""

    operator: str
    arguments: dict[int, Term] = field(default_factory=dict)

    @property
    def operations(self) -> list[Term]:
        arguments = [self.arguments[index] for index in sorted(self.arguments)]
        return [operation(self.operator, argument) for argument in arguments] or [self.operator]


class Operations:
    """Numbered from 1, as in ONA's `*setopname` and `*setoparg`."""

    def __init__(self) -> None:
        self.slots: dict[int, Slot] = {}
        self.babbling_slots = MOST_OPERATORS  # guesses come from the slots up to this one
        self.known: dict[Term, int] = {}  # each operation, with its slot
        self._defaults = dict(enumerate(_DEFAULTS.split(), 1))  # those that no name has displaced
        self._offered = False

    @property
    def defaults(self) -> dict[int, str]:
        """The default operators by slot; none until they are asked for."""
        return self._defaults if self._offered else {}

    @property
    def guessed(self) -> list[Term]:
        return [action for action, slot in self.known.items() if slot <= self.babbling_slots]

    def offer_defaults(self, babbling_slots: int | None = None) -> None:
        """Let the default operators stand in for the slots that have no name."""
        if not self._offered:
            self._defaults = {i: name for i, name in self._defaults.items() if i not in self.slots}
        self._offered = True
        if babbling_slots is not None:
            self.babbling_slots = babbling_slots
        self._refresh()

    def set_operator(self, index: int, operator: str) -> None:
        """As in ONA, to name a default operator is to drop it and all defaults after it."""
        end = next((i for i, name in self._defaults.items() if name == operator), MOST_OPERATORS)
        self._defaults = {i: name for i, name in self._defaults.items() if i != index and i < end}
        self._place(index, operator)
        self._refresh()

    def set_argument(self, index: int, position: int, argument: Term) -> None:
        if index not in self.slots:
            self._place(index, self._defaults.pop(index))
        self.slots[index].arguments[position] = argument
        self._refresh()

    def add(self, action: Term) -> None:
        """Know an operation from now on, unless there is no room for it."""
        operator, argument = operator_of(action), argument_of(action)
        if operator is None or (action in self.known and operator not in self.defaults.values()):
            return
        slots = (index for index, slot in self.slots.items() if slot.operator == operator)
        index = next(slots, max(self.slots, default=0) + 1)
        if index <= MOST_OPERATORS:
            self._place(index, operator)
            position = max(self.slots[index].arguments, default=0) + 1
            is_new = action not in self.slots[index].operations
            if argument and is_new and position <= MOST_ARGUMENTS:
                self.slots[index].arguments[position] = argument
            self._refresh()

    def clear(self) -> None:
        """Take every named operation away."""
        self.slots = {}
        self._refresh()

    def _place(self, index: int, operator: str) -> None:
        if index not in self.slots or self.slots[index].operator != operator:
            self.slots = {i: slot for i, slot in self.slots.items() if slot.operator != operator}
            self.slots[index] = Slot(operator)

    def _refresh(self) -> None:
        self.known = {}
        for index in sorted(self.slots):
            self.known |= dict.fromkeys(self.slots[index].operations, index)
        placed = {slot.operator: slot for slot in self.slots.values()}
        for index, operator in self.defaults.items():
            if index <= self.babbling_slots:
                self.known |= dict.fromkeys(placed.get(operator, Slot(operator)).operations, index)
