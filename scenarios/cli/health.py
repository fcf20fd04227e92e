"""What works on this machine. Each part is put to work, since an import alone proves little."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from importlib.metadata import PackageNotFoundError, packages_distributions, version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from perception import ENGINES, PerceptionError
from scenarios.support.errors import ScenarioError

if TYPE_CHECKING:
    from numpy import uint8
    from numpy.typing import NDArray

WORD = "SAME"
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


class Unwell(Exception):
    """A part does not work. The message names the cause and the mend."""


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
    except (Unwell, PerceptionError, ScenarioError) as error:
        detail = str(error)
    except Exception as error:  # a broken library may raise anything, and the rest is still due
        detail = f"{type(error).__name__}: {error}; {ANEW}"
    return Finding(name, required, False, " ".join(detail.split()))


def _physics() -> str:
    import numpy as np

    from sim import Gesture, Simulation, SimulationError
    from sim.wiring import pybullet_distribution

    clap = Gesture("clap")
    try:
        with Simulation(np.random.default_rng(0)) as simulation:
            simulation.picture()
            made = simulation.perform(clap)
    except SimulationError as error:
        raise Unwell(error) from error
    if made != clap:
        raise Unwell(f"the arms failed to clap; {ANEW}")
    # conda's build goes by the plain name, even where pip would install the fork.
    (name, *_) = packages_distributions().get("pybullet", [pybullet_distribution()])
    return f"{_release(name)} rendered the table and clapped"


def _ocr(name: str) -> str:
    from perception.wiring import MENDS, open_engine

    engine = open_engine(name)
    try:
        (lattice,) = engine.recognise([_printed(WORD)])
    finally:
        engine.close()
    if WORD not in lattice.spellings:
        raise Unwell(f"{name} could not read a printed word; {MENDS[name]}")
    return f"{_release(name)} read a printed word"


def _detector() -> str:
    import numpy as np

    from perception.wiring import MEND, Testimony, find_lines

    word = _printed(WORD)
    boxes = find_lines(np.dstack([np.pad(word, 64, mode="edge")] * 3))
    if len(boxes) != 1 or Testimony(1 - word / np.float32(255)).text != WORD:
        raise Unwell(f"the networks could not find and confirm a printed word; {MEND}")
    return f"{_release('rapidocr')} on {_release('onnxruntime')} found a printed word"


def _cards() -> str:
    import numpy as np

    from perception import Sensors
    from sim import Card, Simulation, SimulationError

    scene = {"rel": WORD, "sample": "A1", "left": "B1", "right": "B2"}
    try:
        with Simulation(np.random.default_rng(0)) as simulation, Sensors() as sensors:
            simulation.lay({place: Card(text) for place, text in scene.items()})
            reading = sensors.read(simulation.picture())
    except SimulationError as error:
        raise Unwell(error) from error
    if {card.location: card.text for card in reading.cards} != scene:
        raise Unwell(f"the cards on the simulated table were not read; {ANEW}")
    return f"{_release('pillow')} drew four cards, and the camera read them"


def _recordings() -> str:
    import cv2
    import numpy as np

    from perception import Camera

    frames = [np.dstack([_printed(WORD)] * 3)] * 5
    height, width, _ = frames[0].shape
    with TemporaryDirectory() as folder:
        path = Path(folder, "recording.avi")
        writer = cv2.VideoWriter(str(path), cv2.VideoWriter.fourcc(*"MJPG"), 25, (width, height))
        for frame in frames:
            writer.write(frame)
        writer.release()
        with Camera(path) as camera:
            shapes = [frame.pixels.shape for frame in camera]
    if shapes != [frame.shape for frame in frames]:
        raise Unwell(f"a short video did not play to its end; {ANEW}")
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
        raise Unwell(f"a saved memory came back without its belief; {ANEW}")
    return f"{_release('pydantic')} saved a memory and loaded it, for --save"


def _printed(word: str) -> "NDArray[uint8]":
    import numpy as np
    from PIL import Image, ImageDraw, ImageFont

    paper = Image.new("L", (128, 48), "white")
    ImageDraw.Draw(paper).text((64, 24), word, "black", ImageFont.load_default(36), anchor="mm")
    return np.asarray(paper)


def _display() -> str:
    from sim import SimulationError
    from sim.wiring import Window, load_pybullet

    try:
        load_pybullet()
    except SimulationError as error:
        raise Unwell("the window needs PyBullet; mend the physics first") from error
    try:
        Window().close()
    except SimulationError as error:
        raise Unwell(f"{error}; use --video FILE in place of --gui") from error
    return "a window opened, for --gui"


def _extra(name: str) -> str:
    module, use = EXTRAS[name]
    try:
        import_module(module)
    except ImportError as error:
        raise Unwell(f"{error}; for {use}, run `pip install 'aarr-robot[{name}]'`") from error
    return f"{_release(module)} loaded, for {use}"


def _video() -> str:
    from scenarios.showing.encoders import ffmpeg

    return f"{ffmpeg()} was found, for MP4 films"


def _release(distribution: str) -> str:
    try:
        return f"{distribution} {version(distribution)}"
    except PackageNotFoundError:  # it came from a fork, or from the system
        return distribution
