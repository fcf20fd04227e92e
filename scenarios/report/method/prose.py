"""Lists, counts and sentences in English."""

from collections.abc import Iterable

MOST_LISTED = 12


def listed(items: Iterable[object], conjunction: str = "and", most: int = MOST_LISTED) -> str:
    """Each item once, in its order: a, b and c."""
    words = list(dict.fromkeys(map(str, items)))
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} others"]
    return f" {conjunction} ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def counted(number: int, noun: str) -> str:
    return f"one {noun}" if number == 1 else f"{number:,} {noun}s"


def percent(share: float) -> str:
    return f"{100 * share:.3g}%"


def sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}."


def quoted(name: str) -> str:
    return f"“{name}”"
