"""Cameras attached to this machine."""

import os
import sys
from pathlib import Path

import cv2

from perception.reading import PerceptionError
from perception.sources.video import OPEN_TIMEOUT, open_capture

SIZE = 1280, 720  # asked for, since most webcams would otherwise give 640x480
FORMAT = cv2.VideoWriter.fourcc(*"MJPG")  # uncompressed, USB carries few frames of that size
MAX_INDEX = 99  # OpenCV reads the hundreds as the number of a backend
LINUX, MACOS = sys.platform == "linux", sys.platform == "darwin"


class Device:
    """A camera by its index or its path, not yet opened."""

    def __init__(self, target: int | str) -> None:
        self.target = target
        self.name = f"camera {target}" if isinstance(target, int) else target
        if isinstance(target, int) and not 0 <= target <= MAX_INDEX:
            raise PerceptionError(f"{self.name}: there is no such camera; the first one is 0")

    def ask_permission(self) -> None:
        """macOS asks its user only if the main thread opens the camera (opencv#16427)."""
        if MACOS:
            open_capture(self.target, self.name, OPEN_TIMEOUT, cv2.CAP_ANY).release()

    def open(self, timeout: float) -> cv2.VideoCapture:
        """With compressed frames if it offers them, and else as it is."""
        backend = cv2.CAP_V4L2 if LINUX else cv2.CAP_ANY
        capture = open_capture(self.target, self.name, timeout, backend)
        # The sizes on offer depend on the format, so that comes first.
        is_compressed = capture.set(cv2.CAP_PROP_FOURCC, FORMAT)
        _set_size(capture)
        if is_compressed and not _gives_frames(capture):  # some agree, and then send nothing
            capture.release()
            capture = open_capture(self.target, self.name, timeout, backend)
            _set_size(capture)
        return capture

    def diagnose(self) -> str:
        """Why it gave no frame."""
        if not LINUX:
            return (
                "is missing, busy or barred; plug it in, close programs that use it, "
                "allow this terminal to use the camera, and try again"
            )
        node = Path(f"/dev/video{self.target}" if isinstance(self.target, int) else self.target)
        if not node.exists():
            others = ", ".join(sorted(map(str, Path("/dev").glob("video*"))))
            return "there is no such camera; " + (f"try {others}" if others else "plug one in")
        if not os.access(node, os.R_OK | os.W_OK):
            return "permission denied; add your user to the group `video`"
        return "is busy or is no camera; close programs that use it, or try another"


def _set_size(capture: cv2.VideoCapture) -> None:
    capture.set(cv2.CAP_PROP_FRAME_WIDTH, SIZE[0])
    capture.set(cv2.CAP_PROP_FRAME_HEIGHT, SIZE[1])


def _gives_frames(capture: cv2.VideoCapture) -> bool:
    try:
        return capture.read()[0]
    except cv2.error:  # an empty or broken JPEG
        return False
