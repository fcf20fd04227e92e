"""Pictures to a video file, one at a time, so that memory stays flat."""

import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path

import numpy as np
from PIL import GifImagePlugin, Image

from scenarios.support.children import SHELTERED
from scenarios.support.errors import ScenarioError

_CLEAR = 255  # the index in a GIF's palette of a pixel that stays as it was


def encoder_for(path: Path) -> "type[Gif | Mp4]":
    """The class that writes this kind of file. Its `add` shows a frame for so many periods."""
    suffix = path.suffix.lower()
    if suffix == ".gif":
        return Gif
    if suffix == ".mp4":
        ffmpeg()
        return Mp4
    raise ScenarioError(f"{path} is no kind of video that can be written; end it in .mp4 or .gif")


class Gif:
    """Pillow's own writer holds every frame. This one writes what changed, and forgets it."""

    def __init__(self, path: Path, size: tuple[int, int], rate: int) -> None:
        self._file, self._rate = path.open("wb"), rate
        self._last: np.ndarray | None = None
        self._beats = 0
        header, _ = GifImagePlugin.getheader(Image.new("P", size), info={"loop": 0})
        self._file.writelines(header)

    def add(self, frame: Image.Image, beats: int) -> None:
        pixels = np.asarray(frame)
        changed = np.ones(pixels.shape[:2], bool)
        if self._last is not None:
            changed = np.asarray((pixels != self._last).any(axis=2))
            if not changed.any():
                changed[0, 0] = True  # a frame cannot be empty
        box = Image.fromarray(changed).getbbox()
        assert box
        patch = frame.crop(box).quantize(_CLEAR, Image.Quantize.MEDIANCUT)
        palette = bytes(patch.getpalette() or ())
        patch.putpalette(palette.ljust(3 * 256, b"\0"))  # filled up, to reach the clear index
        patch.paste(_CLEAR, mask=Image.fromarray(~changed).crop(box))
        # A GIF counts in hundredths of a second, so round the clock and not each frame.
        start, end = (round(100 * n / self._rate) for n in (self._beats, self._beats + beats))
        blocks = GifImagePlugin.getdata(
            patch,
            box[:2],
            duration=10 * (end - start),
            disposal=1,
            transparency=_CLEAR,
            include_color_table=True,
        )
        self._file.write(b"".join(blocks))
        self._last, self._beats = pixels, self._beats + beats

    def close(self) -> None:
        with self._file:
            self._file.write(b";")


class Mp4:
    """H.264 in the one form that every browser plays, with its index first.

    `imageio_ffmpeg.write_frames` never looks at how FFmpeg ended. On a full disk it would let a
    broken film replace a whole one.
    """

    def __init__(self, path: Path, size: tuple[int, int], rate: int) -> None:
        self._complaints = tempfile.TemporaryFile()  # noqa: SIM115
        source = f"-f rawvideo -pix_fmt rgb24 -s {size[0]}x{size[1]} -r {rate} -i -"
        codec = "-c:v libx264 -preset veryfast -crf 22 -pix_fmt yuv420p -movflags +faststart"
        self._process = subprocess.Popen(
            [ffmpeg(), *f"-y -v error {source} {codec} -f mp4".split(), f"file:{path}"],
            stdin=subprocess.PIPE,
            stderr=self._complaints,
            **SHELTERED,  # out of Ctrl-C's reach: it ends when its input does
        )

    def add(self, frame: Image.Image, beats: int) -> None:
        assert self._process.stdin
        try:
            self._process.stdin.writelines([frame.tobytes()] * beats)
        except OSError:  # Windows reports a broken pipe as an invalid argument
            self.close()
            raise

    def close(self) -> None:
        if self._complaints.closed:
            return
        with self._complaints, suppress(BrokenPipeError):
            self._process.communicate()
            self._complaints.seek(0)
            said = self._complaints.read().decode(errors="replace").splitlines()
            if status := self._process.returncode:
                raise OSError(status, said[0] if said else f"FFmpeg ended with status {status}")


def ffmpeg() -> str:
    """The one that the user names, the system's, or else the build in imageio-ffmpeg."""
    if named := os.environ.get("IMAGEIO_FFMPEG_EXE"):
        return named
    if (installed := shutil.which("ffmpeg")) and _writes_h264(installed):
        return installed
    try:
        import imageio_ffmpeg

        return str(imageio_ffmpeg.get_ffmpeg_exe())
    except (ImportError, RuntimeError) as error:
        raise ScenarioError(
            f"an MP4 needs FFmpeg with libx264 ({error}); install it, run "
            "`pip install 'aarr-robot[video]'`, or end the name in .gif"
        ) from None


def _writes_h264(program: str) -> bool:
    """Some systems build FFmpeg without this encoder, for its licence."""
    try:
        listing = subprocess.run(
            [program, "-encoders"], stdin=subprocess.DEVNULL, capture_output=True, timeout=30
        )
    except (OSError, subprocess.TimeoutExpired):
        return False
    return b" libx264 " in listing.stdout
