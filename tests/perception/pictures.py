"""A seeded generator of hard photographs of cards."""

from dataclasses import dataclass

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

TABLES = [
    (40, 60, 100),
    (25, 25, 30),
    (70, 110, 40),
    (120, 165, 205),
    (205, 210, 215),
    (140, 130, 125),
]
INKS = [(15, 15, 15), (40, 40, 40), (120, 30, 20), (30, 30, 150)]
SIZES = [(640, 480), (1280, 720), (1280, 960)]
ROWS = {
    0: (),
    2: ("left", "right"),
    3: ("left", "middle", "right"),
    4: ("left", "inner", "outer", "right"),
}
LAYOUTS = [
    (*column, *row)
    for column in [(), ("sample",), ("rel", "sample")]
    for row in ROWS.values()
    if column or row
]


@dataclass
class Photographer:
    """Prints cards in one typeface, lays them on a table and takes their picture."""

    rng: np.random.Generator
    typeface: str | None = None  # Pillow's own if None
    hardship: float = 1.0  # scales tilt, shadow, glare, blur and noise
    askew: float = 9.0  # degrees by which a card may be turned either way

    def font(self, size):
        if self.typeface:
            return ImageFont.truetype(self.typeface, size)
        return ImageFont.load_default(size)

    def face(self, text, small_print=None):
        """A card's face; `small_print` adds a frame, a rule and lesser lines."""
        rng = self.rng
        paper = tuple(int(c) for c in rng.uniform(228, 250) + rng.uniform(-12, 5, 3))
        ink = INKS[rng.integers(len(INKS))]
        card = Image.new("RGB", (360, 240), paper)
        draw = ImageDraw.Draw(card)
        size = rng.uniform(50, 60) if small_print or "\n" in text else rng.uniform(70, 120)
        length = draw.textbbox((0, 0), text, self.font(size))[2]
        font = self.font(size * min(1, 290 / max(length, 1)))
        draw.text((180, 150 if small_print else 120), text, ink, font, "mm", align="center")
        if small_print:
            draw.rounded_rectangle((14, 14, 346, 226), 12, outline=(130, 150, 160), width=3)
            draw.line((40, 100, 250, 100), (130, 150, 160), 3)
            draw.text((40, 72), small_print, (120, 130, 135), self.font(font.size * 0.7), "lm")
            draw.text((180, 206), "no. 17 of the set", ink, self.font(15), "mm")
        return np.asarray(card)

    def trial(self, scene, **options):
        """A picture of `scene`, which maps places of the standard layout to texts."""
        row = [place for place in scene if place not in ("rel", "sample")]
        pitch = self.rng.uniform(1.3, {2: 3.0, 3: 1.7}.get(len(row), 1.35))
        spots = {"rel": (0, -1.05), "sample": (0, -0.05)}
        spots |= {place: ((i - (len(row) - 1) / 2) * pitch, 1.05) for i, place in enumerate(row)}
        cards = [(self.face(text), spots[place]) for place, text in scene.items()]
        return self.shoot(cards, **options)

    def board(self, words, size=(1920, 1440), **options):
        """A picture of up to 25 word cards with small print, five to a row."""
        cards = [
            (self.face(word, small_print=word), ((i % 5 - 2) * 1.14, (i // 5 - 2) * 0.82))
            for i, word in enumerate(words)
        ]
        return self.shoot(cards, size, depth=5.4, untidiness=0.3, clutter=False, **options)

    def shoot(self, cards, size=None, table=None, depth=4.0, untidiness=1.0, clutter=True):
        """A picture of (face, centre) pairs, in BGR or BGRA. Lengths are in card widths."""
        rng = self.rng
        width, height = size or SIZES[rng.integers(len(SIZES))]
        unit = min(height / depth, width / 6.4)
        picture = self._table(width, height, table or TABLES[rng.integers(len(TABLES))])
        if clutter:
            self._clutter(picture, unit)
        camera = self._camera(width, height, unit)
        for face, centre in cards:
            pose = cv2.getRotationMatrix2D(
                (0, 0), rng.uniform(-self.askew, self.askew) * untidiness, 1
            )
            pose[:, 2] = centre + rng.uniform(-0.06, 0.06, 2) * untidiness
            self._lay(picture, face, camera @ np.vstack([pose, (0, 0, 1)]), unit)
        return self._expose(picture)

    def _table(self, width, height, colour):
        grain = self.rng.normal(0, self.rng.uniform(0.01, 0.06), (160, 12)).astype(np.float32)
        grain = cv2.resize(grain, (width, height), interpolation=cv2.INTER_CUBIC)
        return (1 + grain[..., None]) * np.array(colour, np.float32)

    def _clutter(self, picture, unit):
        """A mug, a pen and a phone, each there half of the time."""
        mug, pen, phone = self.rng.random(3) < 0.5
        width = picture.shape[1]

        def at(x, y):
            return round(x * unit) % width, round(y * unit)

        if mug:
            cv2.circle(picture, at(0.8, 0.7), round(0.4 * unit), (235, 235, 235), -1)
            cv2.circle(picture, at(0.8, 0.7), round(0.32 * unit), (20, 35, 60), -1)
        if pen:
            cv2.line(picture, at(-1.6, 0.3), at(-1.1, 1.5), (130, 40, 30), round(0.06 * unit))
        if phone:
            cv2.rectangle(picture, at(-0.9, 0.2), at(-0.2, 1.6), (22, 20, 20), -1)

    def _camera(self, width, height, unit):
        roll, lean, tilt = self.rng.uniform((-5, -0.02, -0.08), (5, 0.02, 0.01)) * self.hardship
        view = np.vstack([cv2.getRotationMatrix2D((0, 0), roll, 1), (lean, tilt, 1)])
        view[1] *= 1 + 2.5 * min(tilt, 0)
        return np.array([(unit, 0, width / 2), (0, unit, height / 2), (0, 0, 1)]) @ view

    def _lay(self, picture, face, pose, unit):
        scale = min(1, 1.5 * unit / face.shape[1])
        face = cv2.resize(face, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        h, w = face.shape[:2]
        warp = pose @ np.array([(1 / w, 0, -0.5), (0, 1 / w, -h / w / 2), (0, 0, 1)])
        corners = cv2.perspectiveTransform(np.float32([[(0, 0), (w, 0), (w, h), (0, h)]]), warp)
        x, y, across, down = cv2.boundingRect(corners)
        x, y = max(0, x - 4), max(0, y - 4)
        patch = picture[y : y + down + 8, x : x + across + 8]
        warp = np.array([(1, 0, -x), (0, 1, -y), (0, 0, 1)]) @ warp
        opaque = face[..., 3:] / 255 if face.shape[2] == 4 else np.ones((h, w, 1))
        layer = np.dstack([face[..., :3] * opaque, opaque]).astype(np.float32)
        layer = cv2.warpPerspective(layer, warp, patch.shape[1::-1])
        patch *= 1 - self.rng.uniform(0, 0.3) * np.roll(layer[..., 3:], (2, 1), (0, 1))
        patch[:] = patch * (1 - layer[..., 3:]) + layer[..., :3]

    def _expose(self, picture):
        rng, hardship = self.rng, self.hardship
        height, width = picture.shape[:2]
        y, x = np.mgrid[-1:1:120j, -1:1:160j].astype(np.float32)
        way, (u, v) = rng.uniform(0, 2 * np.pi), rng.uniform(-0.6, 0.6, 2)
        edge = (x * np.cos(way) + y * np.sin(way) - rng.uniform(-0.5, 0.5)) / rng.uniform(0.03, 0.3)
        shadow = 1 - rng.uniform(0, 0.55) * hardship * (1 + np.tanh(edge)) / 2
        light = shadow[..., None] * (1 + rng.uniform(-0.12, 0.12) * np.array([1, 0, -1]))
        light *= 1 - rng.uniform(-0.05, 0.45) * hardship
        glare = rng.uniform(-60, 110) * hardship * np.exp(-((x - u) ** 2 + (y - v) ** 2) / 0.06)
        picture *= cv2.resize(light.astype(np.float32), (width, height))
        picture += cv2.resize(glare.clip(0).astype(np.float32), (width, height))[..., None]
        blur = 0.3 + rng.uniform(0, 1.3) * hardship * height / 720
        picture = cv2.GaussianBlur(picture, (0, 0), blur)
        picture += rng.standard_normal(picture.shape, np.float32) * rng.uniform(1, 8) * hardship
        quality = (cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(55, 95)))
        _, jpeg = cv2.imencode(".jpg", picture.clip(0, 255).astype(np.uint8), quality)
        return cv2.imdecode(jpeg, cv2.IMREAD_COLOR)
