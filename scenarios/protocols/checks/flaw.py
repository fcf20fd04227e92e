"""A warning about a protocol that still runs."""

from typing import NamedTuple


class Flaw(NamedTuple):
    """A warning about a design, with a code for programs to tell it by."""

    code: str
    phase: str | None
    message: str

    def __str__(self) -> str:
        return f"phase {self.phase!r}: {self.message}" if self.phase else self.message
