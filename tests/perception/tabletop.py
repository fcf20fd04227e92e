"""Synthetic tables on which things may lie on the cards, and cards may differ in size."""

import cv2
import numpy as np
from PIL import Image, ImageDraw

SIZE = 960, 600
SKINS = [(189, 214, 245), (150, 180, 228), (110, 150, 200), (70, 105, 160), (38, 56, 90)]
COVERS = ["paper", "card", "hand", "finger", "sleeve", "table"]


class Tabletop:
    """A table seen from above. Lengths are in pixels, from the middle of a thing."""

    def __init__(self, photographer, colour=(50, 70, 100)):
        self.photographer, self.rng, self.colour = photographer, photographer.rng, colour
        self.paper = self.rng.uniform(225, 245) + self.rng.uniform(-6, 4, 3)
        self.pixels = np.full((*SIZE[::-1], 3), colour, np.float32)

    def face(self, text, size=(200, 124), height=40, shift=(0, 0)):
        """A printed card, drawn at twice its size. Long print is made to fit."""
        card = Image.new("RGB", (2 * size[0], 2 * size[1]), tuple(map(int, self.paper)))
        length = self.photographer.font(2 * height).getlength(text)
        font = self.photographer.font(2 * height * min(1, 1.66 * size[0] / max(length, 1)))
        middle = size[0] + 2 * shift[0], size[1] + 2 * shift[1]
        ImageDraw.Draw(card).text(middle, text, (20, 20, 20), font, "mm")
        return np.array(card)

    def lay(self, face, centre, degrees=0, shadow=0.15, mask=None):
        rows, columns = face.shape[:2]
        mask = np.ones((rows, columns)) if mask is None else mask
        layer = np.dstack([face * mask[..., None], mask]).astype(np.float32)
        layer = cv2.resize(layer, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        middle = np.array((columns, rows)) / 4
        pose = cv2.getRotationMatrix2D(middle, degrees, 1)
        pose[:, 2] += centre - middle
        layer = cv2.warpAffine(layer, pose, SIZE)
        shade = cv2.GaussianBlur(np.roll(layer[..., 3], (2, 1), (0, 1)), (0, 0), 1.5)
        self.pixels *= (1 - shadow * shade[..., None]) * (1 - layer[..., 3:])
        self.pixels += layer[..., :3]

    def cover(self, kind, tip, side):
        """Lay a thing that reaches as far as `tip`, from the right (1) or from the left (-1)."""
        rng = self.rng
        length, breadth = {
            "paper": rng.uniform((110, 100), (190, 190)),
            "card": (200, 124),
            "hand": (330, rng.uniform(110, 170)),
            "finger": (300, rng.uniform(45, 70)),
            "sleeve": (400, rng.uniform(140, 190)),
            "table": (170, 170),
        }[kind]
        colour = {
            "paper": self.paper + rng.uniform(-8, 6),
            "card": self.paper,
            "sleeve": rng.uniform(20, 230, 3),
            "table": self.colour,
        }.get(kind, SKINS[rng.integers(len(SKINS))])
        columns, rows = 2 * round(length), 2 * round(breadth)
        mask = np.ones((rows, columns), np.uint8)
        if kind in ("hand", "finger"):
            radius = int(rows * rng.uniform(0.25, 0.5))
            mask[:, :radius] = mask[:, -radius:] = 0
            for x in (radius, columns - radius):
                cv2.line(mask, (x, radius), (x, rows - radius), 1, 2 * radius)
        straight = kind == "table"
        degrees = 0 if straight else rng.uniform(-10, 10)
        centre = np.add(tip, (side * length / 2, rng.uniform(-14, 14)))
        shadow = 0 if straight else rng.choice([0, 0.1, 0.25])
        self.lay(np.full((rows, columns, 3), colour), centre, degrees, shadow, mask)

    def picture(self):
        hardship = self.photographer.hardship
        lean, tilt = self.rng.uniform((-1, -3), (1, 0)) * hardship * 1e-4
        to_middle = np.array([(1, 0, -SIZE[0] / 2), (0, 1, -SIZE[1] / 2), (0, 0, 1)])
        view = np.array([(1, 0, 0), (0, 1 + 500 * tilt, 0), (lean, tilt, 1)])
        warp = np.linalg.inv(to_middle) @ view @ to_middle
        seen = cv2.warpPerspective(self.pixels, warp, SIZE, borderMode=cv2.BORDER_REPLICATE)
        return self.photographer._expose(seen)


def ends_of_print(face):
    """Where its ink begins and ends, from the middle of the card as it is laid."""
    inked = np.flatnonzero(face.min(axis=(0, 2)) < 128)
    return (inked[[0, -1]] - face.shape[1] / 2) / 2
