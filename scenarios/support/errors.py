"""Faults that the user can put right, and help with their wording."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from functools import partial

MAX_LISTED = 12


class ScenarioError(Exception):
    """Bad input. The message is one line that names the cause and the remedy."""


class UsersFile(ScenarioError):
    """A file of the user's lies where one of ours would go."""


class Cutoff(ScenarioError):
    """The frames ran out between two trials. All that was learned so far is sound, and is kept."""


class SubjectLost(Cutoff):
    """An outside program hung, died or broke the protocol. The trials so far are kept."""


@contextmanager
def located(where: object) -> Iterator[None]:
    """Puts a file, line or field before the message of any fault within."""
    try:
        yield
    except ScenarioError as error:
        raise ScenarioError(f"{where}: {error}") from None


def describe_fault(error: OSError) -> str:
    """A fault of the system, in one line that names the file."""
    where = f"{os.fsdecode(error.filename)}: " if error.filename else ""
    return f"{where}{error.strerror or error}"


def suggest(word: str, known: Iterable[str]) -> str:
    """The remedy for an unknown word: its nearest neighbour, or else what there is."""
    names = {name.casefold(): name for name in known}
    if near := get_close_matches(word.casefold(), names, n=1):
        return f"did you mean {names[near[0]]!r}?"
    listed = list(names.values())
    if not listed:
        return "none is declared"
    if len(listed) > MAX_LISTED:
        listed = [*listed[:MAX_LISTED], "..."]
    return "choose from " + ", ".join(listed)


def briefly(value: object) -> str:
    """For a message on a value of the wrong type."""
    text = repr(value)
    return text if len(text) < 40 and "\n" not in text else f"a {type(value).__name__}"


def some(things: Iterable[object], joint: str = ", ", most: int = 20) -> str:
    """The first so many different ones, and a count of the rest."""
    names = list(dict.fromkeys(map(str, things)))
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return joint.join(names[:most]) + more


a_few = partial(some, most=3)
