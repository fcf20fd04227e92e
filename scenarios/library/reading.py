"""`aarr.read`: what the sensors see in a picture."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from perception import CardReading, PerceptionError, Reading
from scenarios.library import frontend, protocol
from scenarios.library.arguments import Kind, checked
from scenarios.protocols.model import Protocol
from scenarios.protocols.plugins import Plugins
from scenarios.support.errors import ScenarioError

if TYPE_CHECKING:
    from perception import Frame, Sensors


@checked(
    source=Kind(metavar="SOURCE"), labels=Kind(metavar="A1,B1,..."), deck=Kind(metavar="PROTOCOL")
)
def read(
    source: object,
    *,
    labels: Sequence[str] | None = None,
    deck: object = None,
    allow_files: Sequence[str | Path] = (),
    plugin: object = (),
    ocr: str = "tesserocr",
    mirror: bool = False,
    rotate: int = 0,
) -> list[CardReading]:
    """Find the cards in a picture, name their places and read them.

    The arguments that are not listed here are those of `run`.

    Args:
        source: A picture's file, a Pillow image, or an array in BGR as OpenCV gives it.
        labels: The deck: a card is one of these, or unknown. Without them, any word is read.
        deck: Know the cards and places of this scenario, protocol or deck, with its pictures.

    Returns:
        The cards, from top to bottom and left to right. Each has a `location` and a `text`, or
        else None and a `doubt` that says why.

    Example:
        >>> import numpy, sim
        >>> with sim.Simulation(numpy.random.default_rng(1)) as table:
        ...     table.lay({"rel": sim.Card("SAME"), "sample": sim.Card("A1")})
        ...     picture = table.picture()
        >>> [(card.location, card.text) for card in aarr.read(picture)]
        [('rel', 'SAME'), ('sample', 'A1')]
    """
    from perception.wiring import as_frame  # OpenCV is slow to import

    with sensors_for(labels, deck, allow_files, plugin, ocr) as sensors:
        if isinstance(source, str | Path):
            reading = _only(watch(str(source), sensors, mirror, rotate), source)
        else:
            try:
                frame = as_frame(source, mirror, rotate)
            except PerceptionError as error:
                raise ScenarioError(f"--source: {error}") from None
            reading = sensors.read(frame)
    for note in reading.notes:
        frontend.current().remark(note)
    return list(reading.cards)


def sensors_for(
    labels: Any, deck: object, allow_files: Sequence[str | Path], plugin: Any, ocr: str
) -> "Sensors":
    from scenarios.worlds.places import TableSensors

    if deck is not None and labels is not None:
        raise ScenarioError("--deck and --labels both name the cards; leave one out")
    if deck is not None:
        known = protocol.deck_of(deck, allow_files, plugin)
        return TableSensors(known, known.labels(), ocr, closed=True)
    parts = (
        labels
        if hasattr(labels, "__iter__") and not isinstance(labels, str)
        else str(labels).split(",")
    )
    listed = [str(label).strip() for label in parts if str(label).strip()]
    if not listed:
        raise ScenarioError("--labels names no label; list them as A1,B1 or leave it out")
    bare = Protocol("", "", (), plugins=Plugins().plus(plugin))
    return TableSensors(bare, None if labels is None else listed, ocr)


def watch(
    source: str, sensors: "Sensors", mirror: bool, rotate: int
) -> Iterator["tuple[Frame, Reading] | PerceptionError"]:
    """The source's readings, with each fault in its place so that none stops a batch."""
    from perception import Camera
    from perception.wiring import Laying

    seen, frames, said = False, 0, None
    try:
        with Camera(source, mirror=mirror, rotate=rotate) as camera:
            if camera.live:
                frontend.current().remark(f"Watching {camera.name}; Ctrl-C stops.", kind="")
            laying = Laying(sensors, camera.live, patient=False)
            hindrances = laying.hindrances
            while True:
                try:
                    laying.see(next(camera))
                    frames += 1
                except StopIteration:
                    break
                except PerceptionError as fault:
                    seen = True
                    yield fault
                while laying.finished:
                    layout, seen = laying.finished.popleft(), True
                    yield layout.frame, layout.reading
                # Cards that stay as they were read hinder nobody here.
                if (lasting := hindrances.lasting) and lasting != said and not lasting.idle:
                    frontend.current().remark(f"{camera.name}: {lasting.words}", kind="")
                said = lasting
            if not seen and frames == 1:  # FFmpeg plays the rarer kinds of picture as videos
                raise PerceptionError(
                    f"{camera.name}: is a single frame in a format that is not read as a picture; "
                    "save it as JPEG or PNG"
                )
            if not seen and hindrances.chief != said:
                frontend.current().remark(f"{camera.name}: {hindrances.chief.words}", kind="")
    except PerceptionError as fault:
        yield fault


def _only(results: Any, source: object) -> Reading:
    with closing(results):
        first, *more = list(islice(results, 2)) or [(None, Reading(()))]
    if isinstance(first, PerceptionError):
        raise first
    if more:
        raise ScenarioError(
            f"--source: {source} holds several pictures or layouts; give one at a time, "
            "or follow it with perception.Camera and perception.Watcher"
        )
    reading: Reading = first[1]
    return reading
