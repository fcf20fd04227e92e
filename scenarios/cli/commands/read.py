"""`aarr read`: what the sensors see in pictures, videos and cameras."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import click

from perception import ENGINES, CardReading, PerceptionError, Reading
from scenarios.cli.exit_status import BAD_INPUT
from scenarios.cli.options import allow_files_option, camera_options
from scenarios.support.errors import ScenarioError

if TYPE_CHECKING:
    from perception import Frame, Sensors


@click.command("read")
@click.argument("sources", metavar="SOURCE...", nargs=-1, required=True)
@click.option(
    "--labels",
    metavar="A1,B1,...",
    multiple=True,
    help="The deck: a card is one of these or unknown. Without them, any word is read.",
)
@click.option(
    "--deck",
    metavar="PROTOCOL",
    help="Know the cards and places of this scenario or protocol file, with its pictures.",
)
@allow_files_option
@click.option("--json", "as_json", is_flag=True, help="Print one JSON line for each reading.")
@click.option(
    "--annotate",
    "folder",
    type=click.Path(path_type=Path, file_okay=False),
    metavar="DIR",
    help="Save each picture there, with what was read drawn on it.",
)
@click.option(
    "--ocr",
    type=click.Choice(ENGINES, case_sensitive=False),
    default=ENGINES[0],
    help="The OCR engine.",
)
@camera_options
def command(
    sources: tuple[str, ...],
    labels: tuple[str, ...],
    deck: str | None,
    allow_files: tuple[str, ...],
    as_json: bool,
    folder: Path | None,
    ocr: str,
    mirror: bool,
    rotate: int,
) -> None:
    """Show what the sensors see.

    A SOURCE is a picture, a folder of pictures, a video, a camera's index or path, or an rtsp://
    or http:// address. Each picture or page gives one reading, and so does each layout that lies
    still before a camera or in a video. Ctrl-C stops a camera.
    """
    from scenarios.cli.annotated_pictures import AnnotatedPictures

    if deck is not None and labels:
        raise ScenarioError("--deck and --labels both name the cards; leave one out")
    try:
        sensors = _for_labels(labels, ocr) if deck is None else _for_deck(deck, allow_files, ocr)
    except PerceptionError as error:
        raise ScenarioError(str(error)) from error
    failed = False
    with sensors:
        annotated = AnnotatedPictures(folder, sources) if folder else None
        for source in sources:
            for result in _watch(source, sensors, mirror, rotate):
                if isinstance(result, PerceptionError):
                    click.echo(f"aarr: {result}", err=True)
                    failed = True
                    continue
                frame, reading = result
                click.echo(_json(frame, reading) if as_json else _text(frame, reading))
                if annotated:
                    annotated.add(frame, reading)
    if failed:
        raise SystemExit(BAD_INPUT)


def _for_labels(labels: tuple[str, ...], ocr: str) -> "Sensors":
    from perception import Sensors

    listed = [label.strip() for given in labels for label in given.split(",") if label.strip()]
    if labels and not listed:
        raise ScenarioError("--labels names no label; list them as A1,B1 or leave it out")
    return Sensors(listed or None, ocr)


def _for_deck(scenario: str, allow_files: tuple[str, ...], ocr: str) -> "Sensors":
    from scenarios.cli import advice
    from scenarios.protocols.review import review
    from scenarios.table.places import TableSensors

    reviewed = review(scenario, allow_files=allow_files)
    advice.announce(reviewed, strict=False, camera=True)
    protocol = reviewed.protocol
    return TableSensors(protocol, protocol.labels(), ocr)


def _watch(
    source: str, sensors: "Sensors", mirror: bool, rotate: int
) -> Iterator["tuple[Frame, Reading] | PerceptionError"]:
    """The source's readings, with each fault in its place so that none stops the batch."""
    from perception import Camera, Watcher

    watcher, seen, frames = Watcher(sensors), False, 0
    try:
        with Camera(source, mirror=mirror, rotate=rotate) as camera:
            if camera.live:
                click.echo(f"Watching {camera.name}; Ctrl-C stops.", err=True)
            while True:
                try:
                    frame = next(camera)
                    frames += 1
                    if reading := watcher.see(frame):
                        seen = True
                        yield frame, reading
                except StopIteration:
                    break
                except PerceptionError as fault:
                    seen = True
                    yield fault
            if not seen and frames == 1:  # FFmpeg plays the rarer kinds of picture as videos
                raise PerceptionError(
                    f"{camera.name}: is a single frame in a format that is not read as a picture; "
                    "save it as JPEG or PNG"
                )
            if not seen:
                click.echo(f"{camera.name}: no cards lay still for a moment", err=True)
    except PerceptionError as fault:
        yield fault


def _json(frame: "Frame", reading: Reading) -> str:
    time = {} if frame.still else {"time": round(frame.time, 3)}
    cards = [_fields(card) for card in reading.cards]
    page = _given({"page": frame.page})
    line = {"source": frame.name, **page, **time, "cards": cards, "events": reading.events}
    extras = {"mirrored": reading.mirrored, "rotation": reading.rotation, "notes": reading.notes}
    return json.dumps(line | _given(extras))


def _fields(card: CardReading) -> dict[str, object]:
    extras = {
        "color": card.color,
        "picture": card.picture,
        "parts": card.parts,
        "amounts": dict(card.amounts),
        "doubt": card.doubt,
        "stray": card.stray,
    }
    return {"location": card.location, "text": card.text} | _given(extras)


def _given(extras: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in extras.items() if value}


def _text(frame: "Frame", reading: Reading) -> str:
    name = click.format_filename(frame.name)
    if frame.page:
        name += f", page {frame.page}"
    lines = [name if frame.still else f"{name} at {frame.time:.1f} s"]
    width = max((len(card.location or "-") for card in reading.cards), default=0)
    lines += [f"  {card.location or '-':{width}}  {_face(card)}" for card in reading.cards]
    lines += [f"  Note: {note}." for note in reading.notes]
    if not reading.cards:
        lines.append("  no cards")
    return "\n".join(lines)


def _face(card: CardReading) -> str:
    if card.text:
        return f"{card.caption}"
    if card.picture:
        amounts = (f"{dimension} {amount:g}" for dimension, amount in card.amounts)
        return f"{card.picture} ({', '.join(('picture', *amounts))})"
    return f"{card.color} (colour)" if card.color else f"? {card.doubt}"
