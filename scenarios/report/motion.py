"""The file of `--motion`: the arms' joints and their hardest touch, as the engine reports them."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING

from scenarios.session.captions import Caption
from scenarios.support.errors import Cutoff, ScenarioError
from scenarios.support.files import replacing
from scenarios.support.names import MOTION_COLUMNS, SIDES
from scenarios.support.ownership import check_file

if TYPE_CHECKING:
    from sim import Simulation


class MotionLog:
    """A spectator that writes a row for each sixtieth of a second in which an arm moves."""

    def __init__(self, file: IO[str]) -> None:
        self._file = file
        file.write(",".join(MOTION_COLUMNS) + "\n")

    def attend(self, simulation: "Simulation") -> None:
        def write(seconds: float) -> None:
            angles = (f"{angle:.7f}" for side in SIDES for angle in simulation.angles(side))
            self._file.write(f"{seconds:.9f},{','.join(angles)},{simulation.force:.3f}\n")

        simulation.watch(write)

    def show(self, caption: Caption) -> None:
        pass


def check_target(path: Path, overwrite: bool) -> None:
    if path.is_dir():
        raise ScenarioError(f"{path} is a folder; give --motion a file's name")
    check_file(path, ".csv", "--motion")
    if path.is_file() and path.stat().st_size and not overwrite:
        raise ScenarioError(f"{path} exists; choose another --motion, or add --overwrite")


@contextmanager
def logging_motion(path: Path) -> Iterator[MotionLog]:
    """An interrupted run keeps its rows. One that fails leaves any earlier file as it was."""
    interruption = None
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as file:
        try:
            yield MotionLog(file)
        except (KeyboardInterrupt, Cutoff) as end:
            interruption = end
    if interruption:
        raise interruption
