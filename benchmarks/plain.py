"""A simulated trial done the plain way, as a yardstick: stock models, and Tesseract's command."""

import os
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from sim.bullet import load, silence
from sim.cards import CARD_HEIGHT, CARD_WIDTH, Card, draw_face
from sim.layout import ARM_BASES, PLACES, Spot

CARDS = {"rel": "SAME", "sample": "A1", "left": "B1", "right": "B2"}
WIDTH, HEIGHT, STEPS = 640, 480, 480
TOP, ABOVE = 0.63, 0.6  # metres: the stock table's height, and the camera's over it
SCALE = HEIGHT / (2 * ABOVE * np.tan(np.radians(30)))  # pixels a metre, with a field of 60 degrees


def build(bullet: Any, folder: str) -> None:
    import pybullet_data

    bullet.setAdditionalSearchPath(pybullet_data.getDataPath())
    bullet.setGravity(0, 0, -9.81)
    bullet.loadURDF("plane.urdf")
    bullet.loadURDF("table/table.urdf")
    for x, y in ARM_BASES.values():
        bullet.loadURDF("franka_panda/panda.urdf", (x, y, TOP), useFixedBase=True)
    x, y = CARD_WIDTH / 2, CARD_HEIGHT / 2
    for place, label in CARDS.items():
        shape = bullet.createVisualShape(
            bullet.GEOM_MESH,
            vertices=[(-x, -y, 0), (x, -y, 0), (x, y, 0), (-x, y, 0)],
            uvs=[(0, 0), (0.9999, 0), (0.9999, 0.9999), (0, 0.9999)],
            normals=[(0, 0, 1)] * 4,
            indices=[0, 1, 2, 0, 2, 3],
        )
        card = bullet.createMultiBody(0, -1, shape, (*PLACES[place], TOP))
        draw_face(Card(label), 256).save(face := Path(folder, f"{place}.png"))
        bullet.changeVisualShape(card, -1, textureUniqueId=bullet.loadTexture(str(face)))


def crop(picture: Image.Image, spot: Spot) -> Image.Image:
    x, y = WIDTH / 2 + SCALE * spot[0], HEIGHT / 2 - SCALE * spot[1]
    across, down = 0.45 * SCALE * CARD_WIDTH, 0.45 * SCALE * CARD_HEIGHT
    return picture.crop((x - across, y - down, x + across, y + down))


def trial(bullet: Any) -> list[str]:
    """Render, read and step, and give the texts that were read."""
    import pytesseract

    view = bullet.computeViewMatrix((0, 0, TOP + ABOVE), (0, 0, TOP), (0, 1, 0))
    lens = bullet.computeProjectionMatrixFOV(60, WIDTH / HEIGHT, 0.05, 5)
    rgba = bullet.getCameraImage(WIDTH, HEIGHT, view, lens, renderer=bullet.ER_TINY_RENDERER)[2]
    picture = Image.fromarray(np.asarray(rgba, np.uint8).reshape(HEIGHT, WIDTH, 4)).convert("RGB")
    texts = [
        pytesseract.image_to_string(crop(picture, PLACES[place]), config="--psm 7").strip()
        for place in CARDS
    ]
    for _ in range(STEPS):
        bullet.stepSimulation()
    return texts


def seconds_a_trial(trials: int = 10) -> float:
    """CPU time, Tesseract's included. Start-up is left out, in the plain way's favour."""
    os.environ["OMP_THREAD_LIMIT"] = "1"  # or its idle threads would spin, and be counted
    bullet = load()
    with tempfile.TemporaryDirectory() as folder, silence():
        bullet.connect(bullet.DIRECT)
        build(bullet, folder)
    trial(bullet)
    started = sum(os.times()[:4])
    for _ in range(trials):
        if not any(trial(bullet)):
            raise RuntimeError("the plain way read no card")
    seconds = sum(os.times()[:4]) - started
    bullet.disconnect()
    return seconds / trials
