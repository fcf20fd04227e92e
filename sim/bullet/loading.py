"""Loading PyBullet, quietly. No other module imports it."""

import os
import platform
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from sim.errors import SimulationError


def distribution() -> str:
    """The name under which pip has PyBullet for this machine, as in `pyproject.toml`."""
    is_newer_python = sys.version_info >= (3, 12) and platform.machine() == "x86_64"
    is_forked = platform.system() != "Linux" or is_newer_python
    return "pybullet-arm64" if is_forked else "pybullet"


@cache
def load() -> Any:
    try:
        with silence():
            import pybullet
    except (ImportError, OSError) as error:
        raise SimulationError(
            f"PyBullet cannot be loaded ({error}). Run `pip install {distribution()}` or "
            "`conda install -c conda-forge pybullet`, or use the symbolic world (--world symbolic)."
        ) from error
    return pybullet


def models() -> Path:
    """The folder of the robots that come with PyBullet."""
    import pybullet_data

    return Path(pybullet_data.getDataPath())


@contextmanager
def silence() -> Iterator[None]:
    """Discard what C code prints, which bypasses `sys.stdout` and `sys.stderr`."""
    sys.stdout.flush()
    sys.stderr.flush()
    originals = {stream: os.dup(stream) for stream in (1, 2)}
    try:
        with Path(os.devnull).open("wb") as nowhere:
            for stream in originals:
                os.dup2(nowhere.fileno(), stream)
        yield
    finally:
        for stream, original in originals.items():
            os.dup2(original, stream)
            os.close(original)
