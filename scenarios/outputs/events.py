"""`events.nal`: every line that the subject was sent, for `aarr shell` to replay."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from scenarios.episode import Episode
from scenarios.outputs import EVENTS, START, Consumer
from scenarios.runner import Record


def _replay(episode: Episode) -> str:
    origin = f"--load {START}" if episode.load else f"--seed {episode.seed}"
    without = [f"--without {mechanism}" for mechanism in episode.without]
    return " ".join(["aarr shell", origin, *without, EVENTS])


@contextmanager
def start(folder: Path, episode: Episode) -> Iterator[Consumer]:
    if episode.load:
        # The replay needs the memory as it was, and `--save` may be about to replace it.
        with suppress(shutil.SameFileError):
            shutil.copyfile(episode.load, folder / START)
    with (folder / EVENTS).open("w", encoding="utf-8", newline="\n") as file:
        file.write(f"// Replay with: {_replay(episode)}\n")

        def write(record: Record) -> None:
            file.write("\n".join([f"// trial {record.number}", *record.sent, ""]))
            file.flush()

        yield write
