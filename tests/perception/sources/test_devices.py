"""Webcams as Windows and macOS have them, played by a stand-in for OpenCV's capture."""

import threading
import time

import cv2
import numpy as np
import pytest

from perception import Camera, PerceptionError
from perception.sources import devices, live


class Webcam:
    """Opens slowly, and after each opening gives the next of these numbers of frames."""

    def __init__(self, opening, frames):
        self.opening, self.frames, self.openers = opening, iter(frames), []

    def open(self, *_):
        self.openers.append(threading.current_thread())
        time.sleep(self.opening)
        self.left = next(self.frames, 0)
        return self

    def read(self):
        time.sleep(0.01)
        self.left -= 1
        return self.left >= 0, np.full((4, 4, 3), len(self.openers), np.uint8)

    def isOpened(self):
        return True

    def set(self, *_):
        pass

    def release(self):
        pass


@pytest.fixture
def plug_in(monkeypatch):
    def plug(opening, *frames):
        webcam = Webcam(opening, frames)
        monkeypatch.setattr(devices, "open_capture", webcam.open)
        return webcam

    monkeypatch.setattr(live, "PATIENCE", 0.7)
    monkeypatch.setattr(live, "RETRY", 0.05)
    monkeypatch.setattr(devices, "MACOS", False)
    return plug


def test_opening_is_no_stall_at_first_or_after_a_dropout(plug_in):
    plug_in(1.0, 3, 1000)
    with Camera(0) as camera:
        assert any(frame.pixels.max() == 2 for frame in camera)


def test_a_webcam_that_opens_but_stays_dark_is_lost(plug_in):
    plug_in(0.1, 3)
    with pytest.raises(PerceptionError, match=r"no frame for 0\.7 s"), Camera(0) as camera:
        list(camera)


def test_a_webcam_that_never_opens_is_given_up(plug_in, monkeypatch):
    monkeypatch.setattr(live, "SLOWEST_OPENING", 0.1)
    plug_in(2.0, 1000)
    with pytest.raises(PerceptionError, match="stalled"), Camera(0):
        pass


def test_macos_is_asked_on_the_main_thread(plug_in, monkeypatch):
    monkeypatch.setattr(devices, "MACOS", True)
    webcam = plug_in(0, 0, 1000)
    with Camera(0):
        assert webcam.openers[0] is threading.main_thread()


class UsbWebcam(Webcam):
    """It takes the compressed format, refuses it, or takes it and then fails in some way."""

    def __init__(self, manner):
        super().__init__(0, [1000] * 2)
        self.manner = manner

    def open(self, *_):
        self.asked = []
        return super().open()

    def set(self, setting, _):
        self.asked.append(setting)
        return self.manner != "refuses"

    def read(self):
        if cv2.CAP_PROP_FOURCC in self.asked and self.manner == "garbles":
            raise cv2.error
        if cv2.CAP_PROP_FOURCC in self.asked and self.manner == "falls silent":
            return False, None
        return super().read()


@pytest.mark.parametrize(
    ("manner", "asks"),
    [("takes", True), ("refuses", True), ("garbles", False), ("falls silent", False)],
)
def test_compressed_frames_are_asked_for_before_the_size_unless_they_fail(
    monkeypatch, manner, asks
):
    webcam = UsbWebcam(manner)
    monkeypatch.setattr(devices, "open_capture", webcam.open)
    with Camera(0) as camera:
        assert next(camera).pixels.any()
    size = [cv2.CAP_PROP_FRAME_WIDTH, cv2.CAP_PROP_FRAME_HEIGHT]
    assert webcam.asked == [cv2.CAP_PROP_FOURCC] * asks + size
