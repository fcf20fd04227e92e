"""What every source gives, and how large it may be."""

from dataclasses import dataclass

import numpy as np

from perception.geometry import Image
from perception.reading import PerceptionError

MAX_PIXELS = 64_000_000


@dataclass(frozen=True, eq=False)
class Frame:
    """One picture from a source.

    Example:
        >>> with Camera("table.png") as camera:
        ...     frame = next(camera)
        >>> frame.still, frame.pixels.ndim
        (True, 3)
    """

    pixels: Image
    """BGR, uint8."""
    name: str
    """The file or stream that it came from."""
    time: float
    """Seconds into the video, since a live source was opened, or the index in a folder."""
    still: bool
    """Whether it is a picture, which is a settled scene by itself."""
    page: int | None = None
    """Which picture it is, from 1, in a file that holds several."""


def check_size(name: str, width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise too_large(name)


def too_large(name: str) -> PerceptionError:
    return PerceptionError(
        f"{name}: is over the limit of {MAX_PIXELS // 10**6} megapixels; scale it down"
    )


def described(picture: object) -> str:
    """For a message on something that is no frame."""
    if isinstance(picture, np.ndarray):
        return f"{picture.dtype} of shape {picture.shape}"
    return type(picture).__name__
