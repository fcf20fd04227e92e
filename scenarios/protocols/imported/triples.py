"""A table of knowledge: each row is a subject, a relation and an object."""

import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from scenarios.protocols.imported.sheets import delimited
from scenarios.protocols.imported.sheets.sheet import HEADER_WITHIN, NumberedRow, key
from scenarios.support.errors import ScenarioError, located
from scenarios.support.text import decode

Triple: TypeAlias = tuple[str, str, str]

MOST_BYTES = 32_000_000
HEADINGS = {
    "subject": ("subject", "head", "source", "from", "first", "entity1"),
    "relation": ("relation", "relationship", "predicate", "property", "type", "label"),
    "object": ("object", "tail", "target", "to", "second", "entity2"),
}
_ROLES = {heading: role for role, headings in HEADINGS.items() for heading in headings}
_MEND = "give three cells in each row, or a header with subject, relation and object"


class TableError(ScenarioError, ValueError):
    """A table that cannot be read."""


def read_triples(path: str | PathLike[str]) -> list[Triple]:
    """Read a table of facts. Whatever had to be assumed is a warning.

    Args:
        path: A CSV or TSV file. Without a header, its columns are subject, relation and object.

    Returns:
        The rows, for `Reasoner.tell_triples`. A bad file raises a `ValueError` that names its line.

    Example:
        >>> read_triples("facts.csv")
        [('ann', 'knows', 'bo')]
    """
    try:
        text, notes = decode(Path(path), delimited.CODE_PAGE, MOST_BYTES)
        with located(path):
            if "\0" in text:
                raise ScenarioError("is not text; save the table as CSV")
            separator = max(delimited.SEPARATORS, key=partial(_wide_rows, text))
            triples, assumed = _triples(list(delimited.rows_of(text, separator)))
    except ScenarioError as error:
        raise TableError(str(error)) from None
    for note in (*notes, *(f"{path}: {each}" for each in assumed)):
        warnings.warn(note, stacklevel=2)
    return triples


def _wide_rows(text: str, separator: str) -> int:
    return sum(len(cells) >= len(HEADINGS) for _, cells in delimited.opening(text, separator))


def _triples(rows: Sequence[NumberedRow]) -> tuple[list[Triple], list[str]]:
    """The facts, and notes on what was assumed."""
    top = next((i for i, (_, row) in enumerate(rows[:HEADER_WITHIN]) if _columns(row)), None)
    header = list(HEADINGS) if top is None else rows[top][1]
    body = rows if top is None else rows[top + 1 :]
    columns, triples = _columns(header), []
    for line, cells in body:
        if any(cells[len(header) :]):
            raise ScenarioError(f"line {line}: has too many cells; {_MEND}")
        if cells == header:  # as where tables were joined
            continue
        first, relation, second = (cells[i] if i < len(cells) else "" for i in columns)
        if not (first and relation and second):
            raise ScenarioError(f"line {line}: a subject, relation or object is missing; {_MEND}")
        triples.append((first, relation, second))
    if not triples:
        raise ScenarioError(f"holds no facts; {_MEND}")
    unread = [heading for i, heading in enumerate(header) if heading and i not in columns]
    notes = [f"the column {name!r} is not read, so each row counts as true" for name in unread]
    return triples, [*notes, *_look_alikes(triples), *(_doubts(triples) if top is None else ())]


def _look_alikes(triples: Sequence[Triple]) -> Iterator[str]:
    spellings: dict[str, list[str]] = {}
    for name in dict.fromkeys(name for triple in triples for name in triple):
        spellings.setdefault(key(name) or name, []).append(name)
    if alike := [names for names in spellings.values() if names[1:]]:
        examples = "; ".join(f"{one!r} and {other!r}" for one, other, *_ in alike[:3])
        yield f"names that differ only in case or punctuation are kept apart, such as {examples}"


def _doubts(triples: Sequence[Triple]) -> Iterator[str]:
    """Notes where a table without a header may not be laid out as is presumed."""
    first, *rest = triples
    if rest and all(set(first).isdisjoint(triple) for triple in rest):
        yield "its first row is taken as a fact; if that is a header, remove it"
    subjects, relations, objects = map(set, zip(*triples, strict=True))
    if relations & (subjects | objects) and not subjects & objects:
        yield "its middle column is taken for the relation; if it is not, add a header"


def _columns(cells: Sequence[str]) -> list[int]:
    """If the row is a header, where the subject, the relation and the object stand."""
    roles = {i: _ROLES.get(key(cell)) for i, cell in enumerate(cells) if cell}
    named = {role: i for i, role in reversed(roles.items()) if role}
    if len(named) == len(HEADINGS):
        return [named[role] for role in HEADINGS]
    is_plain = any(key(cells[i]) in HEADINGS["relation"][:3] for i in roles)
    if len(roles) != len(HEADINGS) or not (len(named) > 1 or is_plain):
        return []
    others = (i for i in roles if i not in named.values())
    return [named[role] if role in named else next(others) for role in HEADINGS]
