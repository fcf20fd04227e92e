"""Puts each library that the sensors need to work. A check raises an error if it fails."""

from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from perception.faces.text.engines import MENDS, open_engine
from perception.faces.text.second_opinion import SecondOpinion
from perception.finding.detector import find_lines
from perception.networks import MEND
from perception.reading import PerceptionError
from perception.sources.camera import Camera

WORD = "SAME"


def check_engine(name: str) -> None:
    with closing(open_engine(name)) as engine:
        (lattice,) = engine.recognise([_printed(WORD)])
    if WORD not in lattice.spellings:
        raise PerceptionError(f"{name} could not read a printed word; {MENDS[name]}")


def check_networks() -> None:
    word = _printed(WORD)
    boxes = find_lines(np.dstack([np.pad(word, 64, mode="edge")] * 3))
    if len(boxes) != 1 or SecondOpinion(1 - word / np.float32(255)).text != WORD:
        raise PerceptionError(f"the networks could not find and confirm a printed word; {MEND}")


def check_video() -> None:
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
        raise PerceptionError(
            "a short video did not play to its end; install aarr-robot into a new environment"
        )


def _printed(word: str) -> NDArray[np.uint8]:
    paper = Image.new("L", (128, 48), "white")
    ImageDraw.Draw(paper).text((64, 24), word, "black", ImageFont.load_default(36), anchor="mm")
    return np.asarray(paper)
