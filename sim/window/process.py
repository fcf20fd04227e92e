"""The window's own process: frames come on standard input, and keys leave on standard output."""

import io
import os
import pickle
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import BinaryIO, NoReturn

import numpy as np
from PIL import Image

from sim.bullet.physics import Physics
from sim.bullet.props import Prop
from sim.window.handle import PANEL, SIZE

Frame = tuple[dict[str, Prop], Image.Image | None]

_IDLE = 0.1  # seconds between redrawings of a still scene; keys are noticed only in one
_FACE = (256, 160)  # texels; OpenGL wants rows of whole words
_BOARD = "panel"
_REACH = 0.05  # metres from the eye to the panel, so that nothing comes between them
_ROOM = {"red": 146, "green": 168, "blue": 190}
_HIDDEN = ("GUI", "SHADOWS", "MOUSE_PICKING", "KEYBOARD_SHORTCUTS")
# PyBullet's lens takes in 90 degrees. This is as near as shows both a raised hand and the buttons.
_DISTANCE, _PITCH, _TARGET = 0.78, -15.0, (0.42, 0.02, 0.48)


class Mirror(Physics):
    """A world that is never stepped: its bodies are put where another world's stand."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: dict[str, Prop] = {}
        self._canvases: dict[str, int] = {}
        self._held: set[int] = set()
        for feature in _HIDDEN:
            self._configure(feature, False)
        self.call("configureDebugVisualizer", lightPosition=(0, -30, 30))
        self.call("resetDebugVisualizerCamera", _DISTANCE, 0, _PITCH, _TARGET)
        self.add_plate(_BOARD, (2 * _REACH * PANEL[0] / PANEL[1], 2 * _REACH, 1e-6), (0, 0, -9))
        self.call("changeVisualShape", self._bodies[_BOARD], -1, specularColor=(0, 0, 0))
        self.redraw()  # or else each body that is added would wait for a drawing

    def copy(self, props: dict[str, Prop], panel: Image.Image | None) -> None:
        for name, prop in props.items():
            if (before := self._shown.get(name)) is None:
                getattr(self, prop.maker)(name, *prop.arguments)
            if prop.face and not (before and before.face == prop.face):
                self._print(name, Image.open(io.BytesIO(prop.face)).resize(_FACE))
            if prop.joints:
                self.assemble(name, range(len(prop.joints)), np.array(prop.joints))
            else:
                self.call("resetBasePositionAndOrientation", self._bodies[name], *prop.pose)
            self._shown[name] = prop
        if panel:
            self._print(_BOARD, panel.convert("RGB").resize(PANEL))

    def redraw(self) -> None:
        """Draw once. Left to itself, PyBullet draws without rest, and shows half-made frames."""
        self._hold_panel()
        self._configure("SINGLE_STEP_RENDERING", True)

    def pressed(self) -> list[str]:
        # A key that goes down and up between two drawings is reported only as released.
        events = self.call("getKeyboardEvents")
        codes = [code for code in events if code not in self._held]
        self._held = {c for c, state in events.items() if not state & self._bullet.KEY_WAS_RELEASED}
        names = {self._bullet.B3G_UP_ARROW: "up", self._bullet.B3G_DOWN_ARROW: "down"}
        names |= {code: chr(code) for code in range(32, 127)}
        return [names[code] for code in codes if code in names]

    def _hold_panel(self) -> None:
        """Keep the panel at the right edge, however the view is turned or the window sized."""
        width, height, view, *_ = self.call("getDebugVisualizerCamera")
        if not (width and height and any(view)):
            return
        to_world = np.linalg.inv(np.reshape(view, (4, 4)).T)
        across = _REACH * (width / height - PANEL[0] / PANEL[1])
        position = (to_world @ (across, 0, -_REACH, 1))[:3]
        right, up, back = to_world[:3, :3].T
        tilt, yaw = np.arctan2(up[2], back[2]), np.arctan2(right[1], right[0])
        turn = self._bullet.getQuaternionFromEuler((tilt, 0, yaw))
        self.call("resetBasePositionAndOrientation", self._bodies[_BOARD], position.tolist(), turn)

    def _print(self, name: str, picture: Image.Image) -> None:
        """Each body has one texture, which is overwritten: a loaded one is never freed."""
        if name not in self._canvases:
            self._canvases[name] = self.load_texture(picture)
            self.paint(name, self._canvases[name])
        self.call("changeTexture", self._canvases[name], picture.tobytes(), *picture.size)

    def _configure(self, feature: str, on: bool) -> None:
        self.call("configureDebugVisualizer", getattr(self._bullet, f"COV_ENABLE_{feature}"), on)

    def _connect(self) -> int:
        options = [f"--width={SIZE[0]}", f"--height={SIZE[1]}"]
        options += [f"--background_color_{name}={level / 255}" for name, level in _ROOM.items()]
        return int(self._bullet.connect(self._bullet.GUI, options=" ".join(options)))


def _receive(pipe: BinaryIO, frames: SimpleQueue[Frame]) -> NoReturn:
    try:
        while True:
            frames.put(pickle.load(pipe))
    finally:  # the parent has gone, however it ended
        os._exit(0)


def main() -> NoReturn:
    parent = os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(2, 1)  # PyBullet prints from C
    frames: SimpleQueue[Frame] = SimpleQueue()
    # On Windows, a library may hang as it loads while a thread waits on standard input itself.
    source = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    Thread(target=_receive, args=(source, frames), daemon=True).start()
    try:
        mirror = Mirror()
        print(file=parent)
        while True:
            with suppress(Empty):
                mirror.copy(*frames.get(timeout=_IDLE))
                print(file=parent)
            mirror.redraw()
            for key in mirror.pressed():
                if key == "q":  # here, so that it works whatever the parent is waiting for
                    os._exit(0)
                print(key, file=parent)
    finally:  # an orderly exit can hang on PyBullet's threads
        os._exit(1)


if __name__ == "__main__":
    main()
