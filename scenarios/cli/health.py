"""What works on this machine. Each part is put to work, since an import alone proves little."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from tempfile import TemporaryDirectory

from perception import ENGINES
from scenarios.support.errors import ScenarioError

ANEW = "install aarr-robot into a new environment"
EXTRAS = {  # the module that each extra brings, and what needs it
    "cluster": ("distributed", "aarr study --scheduler"),
    "gym": ("gymnasium", "the Gymnasium environment"),
    "heic": ("pillow_heif", "HEIC pictures"),
}


@dataclass(frozen=True)
class Finding:
    """How one part fared."""

    name: str
    required: bool
    """Whether a plain `aarr run` needs this part."""
    works: bool
    detail: str
    """What was seen to work, or else the cause and the mend."""


def examine() -> Iterator[Finding]:
    yield _attempt("physics", _physics, required=True)
    for engine in ENGINES:
        yield _attempt(engine, partial(_ocr, engine), required=engine == ENGINES[0])
    yield _attempt("detector", _detector, required=True)
    yield _attempt("cards", _cards, required=True)
    yield _attempt("recordings", _recordings)
    yield _attempt("memory", _memory)
    yield _attempt("display", _display)
    for extra in EXTRAS:
        yield _attempt(extra, partial(_extra, extra))
    yield _attempt("video", _video)


def _attempt(name: str, check: Callable[[], str], required: bool = False) -> Finding:
    try:
        return Finding(name, required, True, check())
    except Exception as error:  # a broken library may raise anything, and the rest is still due
        # Our own errors name the mend. They are told by their module, since `sim` may not load.
        is_ours = type(error).__module__.startswith(("perception.", "scenarios.", "sim."))
        detail = str(error) if is_ours else f"{type(error).__name__}: {error}; {ANEW}"
    return Finding(name, required, False, " ".join(detail.split()))


def _physics() -> str:
    from sim.wiring import selftest

    return f"{_release(selftest.check_physics())} rendered the table and clapped"


def _ocr(name: str) -> str:
    from perception.wiring import selftest

    selftest.check_engine(name)
    return f"{_release(name)} read a printed word"


def _detector() -> str:
    from perception.wiring import selftest

    selftest.check_networks()
    return f"{_release('rapidocr')} on {_release('onnxruntime')} found a printed word"


def _cards() -> str:
    import numpy as np

    from perception import Sensors
    from sim import Card, Simulation

    scene = {"rel": "SAME", "sample": "A1", "left": "B1", "right": "B2"}
    with Simulation(np.random.default_rng(0)) as simulation, Sensors() as sensors:
        simulation.lay({place: Card(text) for place, text in scene.items()})
        reading = sensors.read(simulation.picture())
    if {card.location: card.text for card in reading.cards} != scene:
        raise ScenarioError(f"the cards on the simulated table were not read; {ANEW}")
    return f"{_release('pillow')} drew four cards, and the camera read them"


def _recordings() -> str:
    from perception.wiring import selftest

    selftest.check_video()
    return f"{_release('opencv-python-headless')} read a video, for --camera"


def _memory() -> str:
    from agent import Reasoner

    taught = Reasoner()
    taught.tell("<a --> b>.")
    with TemporaryDirectory() as folder:
        path = Path(folder, "memory.json")
        taught.save(path)
        loaded = Reasoner.load(path)
    if loaded.ask("<a --> b>?") is None:
        raise ScenarioError(f"a saved memory came back without its belief; {ANEW}")
    return f"{_release('pydantic')} saved a memory and loaded it, for --save"


def _display() -> str:
    from sim.wiring import selftest

    selftest.check_window("use --video FILE in place of --gui")
    return "a window opened, for --gui"


def _extra(name: str) -> str:
    module, use = EXTRAS[name]
    mend = f"for {use}, run `pip install 'aarr-robot[{name}]'`"
    try:
        import_module(module)
    except ImportError as error:
        raise ScenarioError(f"{error}; {mend}") from error
    return f"{_release(module)} loaded, for {use}"


def _video() -> str:
    from scenarios.showing.encoders import ffmpeg

    return f"{ffmpeg()} was found, for MP4 films"


def _release(distribution: str) -> str:
    try:
        return f"{distribution} {version(distribution)}"
    except PackageNotFoundError:  # it came from a fork, or from the system
        return distribution
