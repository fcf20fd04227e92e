"""A Non-Axiomatic Reasoning System that learns to relate. Only the names here are public."""

from agent.decision import Decision
from agent.derivation import Derivation
from agent.errors import MemoryFileError, NarseseError
from agent.reasoner import Reasoner
from agent.settings import Settings
from agent.shell import Shell
from agent.truth import Truth

__all__ = [
    "Decision",
    "Derivation",
    "MemoryFileError",
    "NarseseError",
    "Reasoner",
    "Settings",
    "Shell",
    "Truth",
]
