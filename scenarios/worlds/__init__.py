"""A world shows a scene, senses it, and performs a response.

Each module here has a context manager `start(episode)` that gives a `World`, and is a value of
`--world`.
"""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from perception.geometry import Image
    from scenarios.protocols import Response, Scene


@dataclass(frozen=True, slots=True)
class View:
    scene: "Scene"  # as it was sensed, which need not be as it was laid
    looks: int = 0  # pictures taken until the sensors were sure
    picture: "Image | None" = field(default=None, compare=False)  # the last one, BGR


class World(Protocol):
    def show(self, scene: "Scene") -> View:
        """Lay the cards, and sense them."""

    def perform(self, response: "Response") -> "Response | None":
        """Attempt a response, and return what came of it."""
