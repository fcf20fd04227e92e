"""`events.nal`: every line that the subject was sent, for `aarr shell` to replay."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from scenarios.episode import Episode
from scenarios.outputs import Consumer
from scenarios.runner import Record


@contextmanager
def start(folder: Path, episode: Episode) -> Iterator[Consumer]:
    with (folder / "events.nal").open("w", encoding="utf-8", newline="\n") as file:
        file.write(f"// Replay with: aarr shell --seed {episode.seed} events.nal\n")

        def write(record: Record) -> None:
            file.write("\n".join([f"// trial {record.number}", *record.sent, ""]))
            file.flush()

        yield write
