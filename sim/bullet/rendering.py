"""Pictures of a world, by PyBullet's software renderer."""

import struct
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from sim.bullet.framing import corners_seen, out_of_view, patches
from sim.bullet.loading import load
from sim.bullet.physics import Look, Physics, Pixels, Vector
from sim.layout import Point

_EMPTY = 1 - 1e-6  # the depth where no body shows is 1, but for rounding


@dataclass(frozen=True)
class View:
    """A pinhole camera. It sees what lies between the distances `near` and `far`."""

    eye: Point
    target: Point
    up: Point
    field: float  # vertical, in degrees
    size: tuple[int, int]  # width and height, in pixels
    near: float
    far: float


def render(physics: Physics, view: View, backdrop: Pixels) -> Pixels:
    """The bodies by the software renderer, in BGR, before a backdrop of the view's size."""
    width, height = view.size
    pose = np.reshape(load().computeViewMatrix(view.eye, view.target, view.up), (4, 4))
    lens = np.reshape(
        load().computeProjectionMatrixFOV(view.field, width / height, view.near, view.far),
        (4, 4),
    )
    boxes = np.array([physics.call("getAABB", body, link) for body, link, _ in physics.looks])
    corners = corners_seen(boxes, pose @ lens)
    unseen = out_of_view(corners)
    picture = backdrop.copy()
    with _hiding(physics, list(compress(physics.looks, unseen))):
        for patch in patches(corners[~unseen], view.size):
            rgba, covered = _expose(physics, patch.size, pose, patch.narrow(lens, view.size))
            area = picture[patch.top : patch.bottom, patch.left : patch.right]
            for channel in range(3):  # one at a time is several times faster than all at once
                np.copyto(area[..., channel], rgba[..., 2 - channel], where=covered)
    return picture


def _expose(
    physics: Physics, size: tuple[int, int], pose: Vector, lens: Vector
) -> tuple[Pixels, NDArray[np.bool_]]:
    """An RGBA picture, and which of its pixels show a body."""
    width, height = size
    _, _, rgba, depth, _ = physics.call(
        "getCameraImage",
        width,
        height,
        pose.ravel().tolist(),
        lens.ravel().tolist(),
        lightDirection=(-0.6, -1.0, 2.4),
        lightAmbientCoeff=0.6,
        lightDiffuseCoeff=0.4,
        lightSpecularCoeff=0.0,
        shadow=False,
        flags=load().ER_NO_SEGMENTATION_MASK,
        renderer=load().ER_TINY_RENDERER,
    )
    if isinstance(rgba, tuple):
        # A PyBullet without NumPy gives flat tuples, which NumPy itself is slow to convert.
        rgba = np.frombuffer(bytearray(rgba), np.uint8)
        depth = np.frombuffer(struct.pack(f"{len(depth)}d", *depth))
    return rgba.reshape(height, width, 4), depth.reshape(height, width) < _EMPTY


@contextmanager
def _hiding(physics: Physics, looks: Sequence[Look]) -> Iterator[None]:
    """Spare the renderer these links: it skips only what is transparent."""
    try:
        for body, link, _ in looks:
            physics.call("changeVisualShape", body, link, rgbaColor=(0, 0, 0, 0))
        yield
    finally:
        for body, link, rgba in looks:
            physics.call("changeVisualShape", body, link, rgbaColor=rgba)
