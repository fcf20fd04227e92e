"""Protocols: what an experiment is, and how it is read from TOML. See docs/protocols.md."""

from scenarios.protocols.loading import builtin_names, load
from scenarios.protocols.model import Phase, Protocol, Response, Scene, Stimulus, Trial
from scenarios.protocols.selection import select

__all__ = [
    "Phase",
    "Protocol",
    "Response",
    "Scene",
    "Stimulus",
    "Trial",
    "builtin_names",
    "load",
    "select",
]
