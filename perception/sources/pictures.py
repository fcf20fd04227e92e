"""Picture files as BGR pixels, the way a viewer shows them."""

import re
import warnings
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import cv2
import numpy as np
import PIL.Image
import PIL.ImageOps

from perception.geometry import Image
from perception.reading import PerceptionError
from perception.sources.frames import check_size, too_large

# Pillow's other formats are not photographs, and some would start an external program.
FORMATS = ("JPEG", "PNG", "WEBP", "TIFF", "BMP", "GIF", "PPM", "JPEG2000", "AVIF", "HEIF")
SUFFIXES = re.compile(r"\.(jpe?g|jfif|png|webp|tiff?|bmp|gif|p[bgnp]m|jp2|avif|hei[cf])", re.I)
HEIF_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"mif1", b"msf1")


class NoPicture(PerceptionError):
    """The file is in no picture format. It may yet be a video."""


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


def load_picture(path: Path) -> Image:
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            head = file.read(12)
            if not head:
                raise PerceptionError(f"{path}: is empty; copy or save it again")
            if head[4:8] == b"ftyp" and head[8:] in HEIF_BRANDS:
                _enable_heif(path)
            PIL.Image.init()
            formats = [name for name in FORMATS if name in PIL.Image.OPEN]
            with PIL.Image.open(file, formats=formats) as picture:
                check_size(str(path), *picture.size)  # only the header has been read
                picture.load()
                with suppress(ValueError, SyntaxError, TypeError):  # bad EXIF spoils no pixels
                    PIL.ImageOps.exif_transpose(picture, in_place=True)
                return _bgr(picture)
    except PIL.Image.DecompressionBombError:
        raise too_large(str(path)) from None
    except PIL.UnidentifiedImageError:
        raise NoPicture(f"{path}: is no picture; save it as JPEG or PNG") from None
    except (OSError, ValueError, SyntaxError, EOFError, RuntimeError) as error:
        if isinstance(error, OSError) and error.strerror:
            raise PerceptionError(f"{path}: cannot be read: {error.strerror}") from error
        raise PerceptionError(f"{path}: is truncated or damaged; copy or save it again") from error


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
