"""The camera of a browser, whose page sends its frames as JPEG files."""

import math
import time
from collections.abc import Iterator
from io import BytesIO
from threading import Condition

import PIL.Image

from perception import Frame, PerceptionError
from perception.wiring import Image, as_frame
from scenarios.episode import Source
from scenarios.support.errors import ScenarioError
from scenarios.web.server import MAKE_CERTIFICATE

BROWSER = "browser"  # as a source
MAX_FRAME, MAX_SIDE = 2_000_000, 2048  # bytes and pixels; the page sends well under either
SILENCE = 3.0  # seconds, after which a tab has stopped sending; a hidden one sends once a second
FOR_A_PHONE = (
    "A browser gives its camera only to localhost or to HTTPS. For a phone or another computer, "
    f"run `{MAKE_CERTIFICATE}`, and start again with `--host 0.0.0.0 --certificate aarr.pem`."
)


class BrowserCamera:
    """Keeps the newest frame. It takes them from one tab, for as long as that goes on sending."""

    name, live = "the browser's camera", True

    def __init__(self, source: Source) -> None:
        self._source = source
        self._newest: Frame | None = None
        self._tab, self._heard = "", -math.inf
        self._news = Condition()

    def receive(self, tab: str, jpeg: bytes) -> bool:
        """From any thread. Gives whether it is this tab's turn."""
        pixels = self._decoded(jpeg)
        with self._news:
            if tab != self._tab and not self.silence:
                return False
            self._tab, self._heard = tab, time.monotonic()
            self._newest = Frame(pixels, self.name, self._heard, still=False)
            self._news.notify_all()
        return True

    @property
    def silence(self) -> str | None:
        """Why no frames come, if none do."""
        if time.monotonic() < self._heard + SILENCE:
            return None
        if self._tab:
            return "the camera's tab has stopped sending; bring it to the front, or start a camera"
        return "no camera is on; press Start camera on the device that looks at the table"

    def has_frame(self, patience: float | None) -> bool:
        with self._news:
            return self._news.wait_for(lambda: self._newest is not None, patience)

    def __iter__(self) -> Iterator[Frame]:
        while self.has_frame(patience=None):
            with self._news:
                frame, self._newest = self._newest, None
            assert frame
            yield frame

    def _decoded(self, jpeg: bytes) -> Image:
        try:
            picture = PIL.Image.open(BytesIO(jpeg), formats=["JPEG"])  # which reads only its head
            if max(picture.size) <= MAX_SIDE:
                return as_frame(picture, self._source.mirror, self._source.rotate)
        except (OSError, PIL.Image.DecompressionBombError, PerceptionError):
            pass
        raise ScenarioError(f"Send a frame as a whole JPEG file, at most {MAX_SIDE} pixels a side.")
