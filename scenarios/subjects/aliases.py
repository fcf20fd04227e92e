"""Names for cards that any program can tell apart.

ONA knows no quotes: it ends a name at a space or a sign, and keeps only its first 31 bytes.
"""

import re
from collections.abc import Iterable
from itertools import count

LONGEST = 31  # bytes
ROOM_FOR_NUMBER = 7


class Aliases:
    """The name that an outside program is told for each card."""

    def __init__(self, names: Iterable[str]) -> None:
        """Plain names stand for themselves, so no other card may get one of them as its alias."""
        self._given = {name: name for name in names if _is_plain(name)}
        self._taken = set(self._given)

    def of(self, name: str) -> str:
        """`red_car` for `red car`. A card that was misread gets a name of its own too."""
        if name not in self._given:
            self._given[name] = self._free(name)
            self._taken.add(self._given[name])
        return self._given[name]

    def _free(self, name: str) -> str:
        stem = re.sub(r"\W", "_", name)
        if _is_plain(stem) and stem not in self._taken:
            return stem
        stem = stem.encode()[: LONGEST - ROOM_FOR_NUMBER].decode(errors="ignore")
        numbered = (f"{stem}_{number}" for number in count(2))
        return next(alias for alias in numbered if alias not in self._taken)


def _is_plain(name: str) -> bool:
    # A lone underscore is one of ONA's connectors.
    return bool(re.fullmatch(r"\w+", name)) and name != "_" and len(name.encode()) <= LONGEST
