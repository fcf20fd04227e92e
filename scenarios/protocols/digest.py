"""A protocol's digest, by which a study's folder knows it again in any later release."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import MISSING, Field, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from scenarios.protocols.attached.pictures import Copy
from scenarios.protocols.balance.roles import as_written
from scenarios.protocols.model import Protocol, Stimulus

# These fields always count. One that was added later counts only where it is not at its default.
_FIRST_FIELDS = {
    "Protocol": "name title phases places gestures distractions concurrent spares",
    "Phase": "name kind trials blocks criterion consecutive feedback noise punish demonstrate "
    "shuffle pretraining",
    "Trial": "scene answer probe label",
}


def digest(protocol: Protocol) -> str:
    protocol = as_written(protocol)
    if protocol.typeface:  # the font counts, and not where it lies
        font = hashlib.sha256(Path(protocol.typeface).read_bytes())
        protocol = replace(protocol, typeface=font.hexdigest())
    return fingerprint(protocol)


def fingerprint(value: object) -> str:
    """A digest of anything that is made of a protocol's parts."""
    return hashlib.sha256(json.dumps(_plain(value)).encode()).hexdigest()


def _plain(value: object) -> object:
    """As JSON that is the same in every process, which the order of a set is not."""
    if is_dataclass(value):
        first = _FIRST_FIELDS.get(type(value).__name__, "").split()
        later = [f.name for f in fields(value) if f.name not in first and _counts(f, value)]
        return {name: _plain(getattr(value, name)) for name in (*first, *sorted(later))}
    if isinstance(value, Copy):
        return value.original_sha256
    if isinstance(value, bytes):
        return hashlib.sha256(value).hexdigest()
    if isinstance(value, Stimulus) and not value.traits:  # as it was before it had more fields
        return _plain(value[:5] if value.parts or value.ground else value[:3])
    if isinstance(value, Mapping):
        return _plain(frozenset(value.items()))
    if isinstance(value, set | frozenset):
        return sorted(map(_plain, value), key=json.dumps)
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return value


def _counts(field: Field[Any], owner: object) -> bool:
    default = field.default if field.default_factory is MISSING else field.default_factory()
    return field.compare and getattr(owner, field.name) != default
