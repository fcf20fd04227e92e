"""`aarr live`: free play at a real table."""

from contextlib import nullcontext
from pathlib import Path

import click

from scenarios.cli.flags import command_for
from scenarios.episode import Source
from scenarios.library.arguments import Kind, checked
from scenarios.library.reading import read
from scenarios.library.running import run
from scenarios.live import keyboard, loop, real_table
from scenarios.live.window import PlayWindow
from scenarios.showing.window import Screen


@checked(labels=Kind(metavar="A1,B1,..."))
def live(
    *,
    camera: str = "0",
    mirror: bool = False,
    rotate: int = 0,
    record: Path | None = None,
    labels: str | None = None,
    ocr: str = "tesserocr",
    seed: int = 1,
    gui: bool = False,
    without: tuple[str, ...] = (),
    load: Path | None = None,
    save: Path | None = None,
) -> None:
    """Play freely at a real table.

    Lay any cards, see what the robot does and why, and press y for right or n for wrong.
    The other keys are shown at the start.

    Args:
        camera: A device, a stream's address, a video, a picture or a folder of pictures.
        gui: Show the robot and the camera's picture in a window.
    """
    deck = [label.strip() for label in labels.split(",")] if labels else None
    source = Source(camera, mirror, rotate, record)
    way_round = "leave out --gui, or film a scenario with `aarr run --video FILE`"
    with (
        keyboard.standard_input() as keys,
        Screen(way_round) if gui else nullcontext() as screen,
        real_table.start(source, deck, ocr, seed, without, load, save) as (play, feed),
    ):
        if screen:
            PlayWindow(play, feed, screen, keys).run()
        else:
            loop.run(play, feed, keys)
    if save:
        click.echo(f"Saved to {save}.")


command = command_for(live, like=[read, run])
