"""Picture files as BGR pixels, the way a viewer shows them."""

import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import IO

import cv2
import numpy as np
import PIL.Image
import PIL.ImageOps

from perception.geometry import Image, turn_picture
from perception.reading import PerceptionError
from perception.sources.frames import check_size, described, too_large

# Pillow's other formats are not photographs, and some would start an external program.
FORMATS = ("JPEG", "PNG", "WEBP", "TIFF", "BMP", "GIF", "PPM", "JPEG2000", "AVIF", "HEIF")
SUFFIXES = re.compile(r"\.(jpe?g|jfif|png|webp|tiff?|bmp|gif|p[bgnp]m|jp2|avif|hei[cf])", re.I)
HEIF_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"mif1", b"msf1")
# FFmpeg would play whatever JPEGs lie inside these as a video.
DOCUMENTS = {
    "a PDF": rb"\W*%PDF-",
    "a document or an archive": rb"PK\x03\x04|\xd0\xcf\x11\xe0|%!PS",
}
SUBFILE_TYPE, THUMBNAIL_OR_MASK = 254, 0b101  # a tag of TIFF, and two of its bits


class NoPicture(PerceptionError):
    """The file is in no picture format. It may yet be a video."""


_CHANNELS: dict[tuple[int, ...], int | list[int]] = {(1,): 0, (3,): [2, 1, 0], (4,): [2, 1, 0, 3]}


def pictures_in(folder: Path) -> list[Path]:
    """The folder's pictures by name, with 2 before 10. Hidden files are left out."""
    paths = [
        path
        for path in folder.iterdir()
        if SUFFIXES.fullmatch(path.suffix) and not path.name.startswith(".") and not path.is_dir()
    ]
    if not paths:
        raise PerceptionError(f"{folder}: holds no pictures; name the folder that they lie in")
    return sorted(paths, key=_natural_order)


def _natural_order(path: Path) -> tuple[str, str]:
    return re.sub(r"\d+", lambda number: number[0].zfill(20), path.name.casefold()), path.name


def load_pages(path: Path) -> Iterator[tuple[int | None, Image]]:
    """Each page of a TIFF or frame of an animation, with its number if there are several."""
    with ExitStack() as stack:
        with _explained(str(path)):
            picture = stack.enter_context(_open(stack.enter_context(path.open("rb")), path))
            # A phone's JPEG also holds previews and depth maps, which Pillow counts as frames.
            several = picture.format != "MPO" and getattr(picture, "is_animated", False)
            pixels = _pixels(picture, str(path))
        yield (1 if several else None), pixels
        page = 2
        while several:
            name = f"{path}, page {page}"
            with _explained(name):
                if not _turn_page(picture):
                    return
                pixels = _pixels(picture, name)
            yield page, pixels
            page += 1


def as_frame(picture: object, mirror: bool = False, rotate: int = 0) -> Image:
    """A Pillow image, or an array of bytes in grey, BGR or BGRA, turned as a camera's would be."""
    if isinstance(picture, np.ndarray) and picture.dtype == np.uint8 and picture.size:
        channels = picture.shape[2:]
        if picture.ndim == 2 or channels in _CHANNELS:
            picture = PIL.Image.fromarray(
                picture[..., _CHANNELS[channels]] if channels else picture
            )
    if not isinstance(picture, PIL.Image.Image):
        raise PerceptionError(
            f"is {described(picture)}; give a path, a Pillow image, or a uint8 array in BGR"
        )
    with _explained("the picture"):
        return turn_picture(_pixels(picture, "the picture"), mirror, rotate // 90)


def _open(file: IO[bytes], path: Path) -> PIL.Image.Image:
    head = file.read(1024)
    if not head:
        raise PerceptionError(f"{path}: is empty; copy or save it again")
    if head[4:8] == b"ftyp" and head[8:12] in HEIF_BRANDS:
        _enable_heif(path)
    for kind, signature in DOCUMENTS.items():
        if re.match(signature, head):
            raise PerceptionError(f"{path}: is {kind}; save its pictures as JPEG, PNG or TIFF")
    PIL.Image.init()
    return PIL.Image.open(file, formats=[name for name in FORMATS if name in PIL.Image.OPEN])


def _turn_page(picture: PIL.Image.Image) -> bool:
    """False after the last one."""
    try:
        picture.seek(picture.tell() + 1)
        while getattr(picture, "tag_v2", {}).get(SUBFILE_TYPE, 0) & THUMBNAIL_OR_MASK:
            picture.seek(picture.tell() + 1)
    except EOFError:
        return False
    return True


def _pixels(picture: PIL.Image.Image, name: str) -> Image:
    check_size(name, *picture.size)  # only the header has been read
    picture.load()
    with suppress(ValueError, SyntaxError, TypeError):  # bad EXIF spoils no pixels
        picture = PIL.ImageOps.exif_transpose(picture)
    return _bgr(picture)


@contextmanager
def _explained(name: str) -> Iterator[None]:
    """Pillow's faults, as messages for the user."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except PerceptionError:
        raise
    except PIL.Image.DecompressionBombError:
        raise too_large(name) from None
    except PIL.UnidentifiedImageError:
        raise NoPicture(f"{name}: is no picture; save it as JPEG or PNG") from None
    except Exception as error:  # a damaged page can make Pillow raise almost anything
        if isinstance(error, OSError) and error.strerror:
            raise PerceptionError(f"{name}: cannot be read: {error.strerror}") from error
        raise PerceptionError(f"{name}: is truncated or damaged; copy or save it again") from error


def _enable_heif(path: Path) -> None:
    try:
        import_module("pillow_heif").register_heif_opener()
    except ImportError:
        raise PerceptionError(
            f"{path}: is a HEIC picture; run `pip install 'aarr-robot[heic]'`, or save it as JPEG"
        ) from None


def _bgr(picture: PIL.Image.Image) -> Image:
    if picture.mode.startswith(("I", "F")):
        # Pillow would clip deep grey at 255, and a 12-bit sensor fills only part of 16 bits.
        grey = np.nan_to_num(np.asarray(picture, np.float32)).clip(0)
        peak = float(grey.max())
        white = next((2**bits - 1 for bits in (1, 8, 10, 12, 14, 16) if peak < 2**bits), peak)
        picture = PIL.Image.fromarray((grey * (255 / white)).round().clip(0, 255).astype(np.uint8))
    elif picture.has_transparency_data:
        paper = PIL.Image.new("RGBA", picture.size, "white")
        picture = PIL.Image.alpha_composite(paper, picture.convert("RGBA"))
    return cv2.cvtColor(np.asarray(picture.convert("RGB")), cv2.COLOR_RGB2BGR)
