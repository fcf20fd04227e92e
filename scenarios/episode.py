"""Everything that fixes one run."""

from dataclasses import dataclass

from perception import ENGINES
from scenarios.protocols import Protocol


@dataclass(frozen=True)
class Episode:
    protocol: Protocol
    world: str = "sim"
    subject: str = "reasoner"
    seed: int = 1
    ocr: str = ENGINES[0]
