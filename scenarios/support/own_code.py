"""Users' own Python: loading it from a file, and saying where it went wrong."""

import os
import runpy
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from scenarios.support.errors import ScenarioError

_MODULE = "<user's file>"  # no such module can be imported, so its classes reach a worker whole
_HOME = Path(__file__).parents[1]


def defined_in(path: Path) -> dict[str, Any]:
    """Run the file, and give the public classes and functions that it defines itself."""
    path = Path(os.path.expanduser(path))  # noqa: PTH111 (Path's may raise)
    if not path.is_file():
        raise ScenarioError(f"{path} is no file; give the path of a Python file")
    if (folder := str(path.absolute().parent)) not in sys.path:
        sys.path.append(folder)  # for the modules beside it, and last, so that none hides ours
    with guarded(str(path)):
        found = runpy.run_path(str(path), run_name=_MODULE)
    own = {name: each for name, each in found.items() if callable(each) and name[0] != "_"}
    return {name: each for name, each in own.items() if each.__module__ == _MODULE}


def name_of(code: object) -> str:
    """Of a function or a class, or else of an object's class."""
    return getattr(code, "__name__", type(code).__name__)


@contextmanager
def guarded(name: str, fault: type[ScenarioError] = ScenarioError) -> Iterator[None]:
    """Turns whatever the user's code raises into one line, which says where it was raised."""
    try:
        yield
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        ours = [at for at, each in enumerate(frames) if Path(each.filename).is_relative_to(_HOME)]
        theirs = (each for each in frames[ours[-1] + 1 :] if "<frozen " not in each.filename)
        first = next(theirs, None)
        where = f" at line {first.lineno} of {first.filename}" if first else ""
        raise fault(f"{name} raised {type(error).__name__}{where}: {error}") from error


def hiding_ours() -> Iterator[Path]:
    """The user's modules that come first on the path under the name of one of our packages."""
    for name in ("agent", "perception", "sim"):
        spec = find_spec(name)
        if spec and spec.origin and Path(spec.origin).parent != _HOME.with_name(name):
            yield Path(spec.origin)
