"""What users can add from a file of their own: a sensor, a kind of card face, and a gesture."""

import io
import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from math import isfinite
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from scenarios.support.errors import ScenarioError
from scenarios.support.own_code import defined_in, guarded, name_of

if TYPE_CHECKING:
    from PIL.Image import Image

Point = tuple[float, float, float]
Traits = tuple[tuple[str, str], ...]
CARD_HEIGHT = 160  # pixels of the card that a sensor is given
SENSORS = "ocr", "picture", "color"  # ours


class Plugin(ABC):  # noqa: B024 (each kind has a method of its own)
    @property
    def name(self) -> str:
        """By which protocols and events know it: its class's name, in lower case."""
        return name_of(self).lower()


class Sensor(Plugin):
    """Reports one more thing about each card, as the event `<(left * VALUE) --> (loc * NAME)>`.

    NAME is the class's name in lower case. The sensor reads the camera's picture of the card, or
    in the symbolic world the card as it is printed. Where the two differ, that is a misread.

    Example:
        >>> class Shade(aarr.Sensor):
        ...     def read(self, card):
        ...         return "dark" if card.convert("L").getpixel((99, 80)) < 105 else "light"
        >>> aarr.run("discrimination", world="symbolic", plugin=Shade).passed
        True
    """

    @abstractmethod
    def read(self, card: "Image") -> str | None:
        """A word for the card, or None. It comes upright, in RGB, and 160 pixels high."""


class Face(Plugin):
    """Draws cards of a new kind. The camera then knows them as it knows any picture.

    Example:
        >>> from PIL import Image
        >>> class Ramp(aarr.Face):
        ...     def draw(self, name):
        ...         return Image.linear_gradient("L") if name == "A1" else None
        >>> aarr.Protocol.load("equivalence", plugin=Ramp).pictures
        ['A1']
    """

    @abstractmethod
    def draw(self, name: str) -> "Image | None":
        """The picture on the card of that name, or None if the card is not of this kind."""


@dataclass(frozen=True)
class Pose:
    """One step of a `Gesture`. A hand that is not given holds still.

    Args:
        left, right: Where that hand's fingertips go, in metres from the middle of the table: to
            the right, away from the reader, and up.
        tilt: In degrees: 0 points the hand down, and 180 up. By default, one that is in reach.
        seconds: How long the move takes, unless the arm's limits make it slower.

    Example:
        >>> aarr.Pose(right=(0.3, -0.1, 0.5)).seconds
        0.7
    """

    left: Point | None = None
    right: Point | None = None
    tilt: float | None = None
    seconds: float = 0.7

    def __post_init__(self) -> None:
        for tip in (self.left, self.right):
            if tip is not None and not (len(tip) == 3 and all(map(isfinite, tip))):
                raise ValueError(f"a hand is at {tip!r}; give three numbers")


class Gesture(Plugin):
    """A response for the arms to make. A protocol calls it by the class's name in lower case.

    It counts as made if the fingertips really passed through its poses, and nothing collided.

    Example:
        >>> class Bow(aarr.Gesture):
        ...     def poses(self):
        ...         return [aarr.Pose(right=(0.3, 0, height)) for height in (0.5, 0.2)]
        >>> bow = {"name": "bow", "kind": "train", "trials": [{"sample": "A1", "response": "bow"}]}
        >>> aarr.run(aarr.Protocol.from_dict({"phase": [bow]}), plugin=Bow).passed
        True
    """

    @abstractmethod
    def poses(self) -> Iterable[Pose]:
        """In order. The arms start from rest, and return there by themselves."""


KINDS = Sensor, Face, Gesture


class Plugins(NamedTuple):
    """All that a protocol was given."""

    sensors: tuple[Sensor, ...] = ()
    faces: tuple[Face, ...] = ()
    gestures: tuple[Gesture, ...] = ()

    def plus(self, given: Iterable[object]) -> "Plugins":
        """With these classes or their objects, and with those that these files define."""
        kinds: list[list[Any]] = [list(known) for known in self]
        for each in (each for item in given for each in _offered(item)):
            with guarded(f"--plugin {name_of(each)}"):
                plugin = each() if isinstance(each, type) else each
            alike = next(kinds[at] for at, kind in enumerate(KINDS) if isinstance(plugin, kind))
            taken = [*SENSORS, *(other.name for other in alike)]
            if plugin.name in taken or not re.fullmatch(r"\w+", plugin.name, re.ASCII):
                raise ScenarioError(f"--plugin: {plugin.name!r} is taken, or is no word; rename it")
            alike.append(plugin)
        return Plugins(*map(tuple, kinds))

    def drawn(self, names: Collection[str]) -> Iterator[tuple[str, bytes]]:
        """Those of the cards that a face draws, each with a PNG file's content."""
        for face in self.faces:
            with guarded(f"--plugin {face.name}"):
                images = {name: face.draw(name) for name in sorted(names)}
                files = {
                    name: png(each.convert("RGBA"))
                    for name, each in images.items()
                    if each is not None
                }
            if not files:
                raise ScenarioError(
                    f"--plugin {face.name} draws none of the cards; check the names"
                )
            yield from files.items()

    def traits(self, card: "Image") -> Traits:
        """What each sensor says of a card, with the sensor's name."""
        size = round(CARD_HEIGHT * card.width / card.height), CARD_HEIGHT
        found = []
        for sensor in self.sensors:
            with guarded(f"--plugin {sensor.name}"):
                word = sensor.read(card.convert("RGB").resize(size))
            if not (word is None or (isinstance(word, str) and word.strip())):
                raise ScenarioError(f"--plugin {sensor.name} gave {word!r}; return a word, or None")
            if word:
                found.append((sensor.name, word.strip()))
        return tuple(found)


def _offered(item: object) -> list[Any]:
    is_file = isinstance(item, str | Path)
    things = defined_in(Path(str(item))).values() if is_file else [item]
    plugins = [each for each in things if issubclass(_class_of(each), KINDS)]
    if not plugins:
        raise ScenarioError(
            f"--plugin: {item if is_file else name_of(item)} is no aarr.Sensor, aarr.Face or "
            "aarr.Gesture, and defines none; derive a class from one of them"
        )
    return plugins


def _class_of(thing: object) -> type:
    return thing if isinstance(thing, type) else type(thing)


def png(image: "Image") -> bytes:
    file = io.BytesIO()
    image.save(file, "PNG")
    return file.getvalue()
