"""Synthetic films of a person at a table: a drawn hand lays each card, and later takes it away.

    frames = film([{"sample": "A1", "left": "B1", "right": face}], tremble=3)
    save(frames, tmp_path / "laid.avi")     # as a video file
    Feed(Live(frames), sensors, None, True) # as a live camera, whose clock is the film's
    stream(frames, server)                  # in real time, through an `MjpegServer`

Lengths on the table are in card widths from the middle of the picture, as complex numbers.
"""

import time
from itertools import chain

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from perception import Frame

RATE = 10  # frames a second
SPOTS = {
    "rel": -1.25j,
    "sample": -0.2j,
    "left": -1.2 + 0.95j,
    "middle": 0.95j,
    "right": 1.2 + 0.95j,
}
ROW_OF_FOUR = {
    place: (index - 1.5) * 1.25 + 0.95j
    for index, place in enumerate(("left", "inner", "outer", "right"))
}
LAP = 0.8 + 3.2j  # where the hand rests, out of view
SHOULDER = 1.5 + 7j
SKIN, SLEEVE = (125, 155, 205), (120, 70, 50)
BORDER = 0.15  # of the picture's width, by which the table reaches beyond it


def film(
    layouts,
    *,
    size=(960, 540),
    hold=2.0,
    reach=0.5,
    table=(50, 75, 110),
    grain=0.0,
    askew=4.0,
    tremble=0.0,
    drift=0.0,
    blurred=0.0,
    fidget=None,
    noise=2.0,
    seed=0,
):
    """BGR frames, `RATE` to the second, in which these layouts are laid one after the other.

    Args:
        layouts: Each maps places to cards, in the order of laying. A card is a text or a BGR face.
            A place is a standard name or a spot such as `-1.2 + 1j`.
        size: The frames' width and height.
        hold: Seconds for which each finished layout is left alone.
        reach: Seconds that the hand takes on its way in, and again on its way out.
        table: The table's colour.
        grain: The strength of its texture; 0.1 is that of wood.
        askew: The most degrees by which a card is turned.
        tremble: The most pixels by which the camera jumps, with a roll and zoom to match.
        drift: The most pixels by which it slowly wanders, likewise.
        blurred: The share of frames that its movement smears.
        fidget: Where something never stops moving, in shares of the frame, such as (0.05, 0.1).
        noise: The sensor's noise, in levels.
        seed: The same seed gives the same film.
    """
    rng = np.random.default_rng(seed)
    stage = _Stage(size, table, grain, rng)
    camera = _Camera(size, tremble, drift, blurred, noise, rng)
    for index, picture in enumerate(_acted(layouts, stage, hold, reach, askew, rng)):
        if fidget:
            stage.fidget(picture, fidget, index)
        yield camera.shoot(picture, index / RATE)


def save(frames, path):
    """Write them as a video, and return its path. It should end in .avi or .mp4."""
    first = next(frames := iter(frames))
    codec = cv2.VideoWriter.fourcc(*("mp4v" if str(path).endswith(".mp4") else "MJPG"))
    writer = cv2.VideoWriter(str(path), codec, RATE, first.shape[1::-1])
    for frame in chain([first], frames):
        writer.write(frame)
    writer.release()
    return path


def stream(frames, server):
    """Show them on an `MjpegServer` at their own pace. The last one stays."""
    for frame in frames:
        server.show(frame)
        time.sleep(1 / RATE)


class Live:
    """Stands in for a live `Camera`, without taking the film's time."""

    name, live = "synthetic camera", True

    def __init__(self, frames):
        self._frames = frames

    def __iter__(self):
        for index, pixels in enumerate(self._frames):
            yield Frame(pixels, self.name, index / RATE, still=False)


def printed(text):
    """The face of a white card with this text."""
    card = Image.new("RGB", (360, 240), (238, 240, 242))
    font = ImageFont.load_default(min(110, 480 // len(text)))
    ImageDraw.Draw(card).text((180, 120), text, (25, 25, 25), font, "mm")
    return np.asarray(card)


def _acted(layouts, stage, hold, reach, askew, rng):
    """The table in each frame, before the camera has its say."""
    steps = max(1, round(reach * RATE))
    shares = (1 - np.cos(np.pi * np.arange(1, steps + 1) / steps)) / 2
    way_in, way_out = shares, 1 - shares

    def move(way, spot, held=None):
        return (stage.picture(LAP + share * (spot - LAP), held) for share in way)

    def wait(seconds):
        return (stage.picture() for _ in range(round(seconds * RATE)))

    for layout in layouts:
        for spot in reversed(list(stage.cards)):
            yield from move(way_in, spot)
            yield from move(way_out, spot, stage.cards.pop(spot))
        yield from wait(0.8)
        spots = SPOTS | (ROW_OF_FOUR if "inner" in layout else {})
        for place, card in layout.items():
            face = printed(card) if isinstance(card, str) else card
            spot, held = spots.get(place, place), (face, rng.uniform(-askew, askew))
            yield from move(way_in, spot, held)
            stage.cards[spot] = held
            yield from move(way_out, spot)
        yield from wait(hold)


class _Stage:
    """The table from above, with a border for the camera to stray into."""

    def __init__(self, size, colour, grain, rng):
        self.size, self.cards = size, {}
        self.unit = min(size[1] / 4.0, size[0] / 6.0)
        self.border = round(BORDER * size[0])
        whole = [side + 2 * self.border for side in size]
        self.middle = complex(*whole) / 2
        streaks, specks = (
            cv2.resize(rng.standard_normal(shape, np.float32), whole, interpolation=cv2.INTER_CUBIC)
            for shape in ((150, 14), (200, 300))
        )
        shade = 1 + grain * (streaks + specks / 2)
        self.bare = (shade[..., None] * np.float32(colour)).clip(0, 255).astype(np.uint8)

    def picture(self, hand=None, held=None):
        picture = self.bare.copy()
        for spot, card in self.cards.items():
            self._card(picture, spot, *card)
        if held:
            self._card(picture, hand, *held)
        if hand is not None:
            self._hand(picture, hand)
        return picture

    def fidget(self, picture, where, index):
        centre = complex(*np.multiply(where, self.size)) + self.border * (1 + 1j)
        centre += 0.15 * self.unit * complex(np.sin(1.3 * index), np.cos(0.7 * index))
        cv2.circle(picture, _pixel(centre), round(0.3 * self.unit), SKIN, -1, cv2.LINE_AA)

    def _card(self, picture, spot, face, degrees):
        scale = self.unit / max(face.shape[:2])
        face = cv2.resize(face, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        middle = np.array(face.shape[1::-1]) / 2
        pose = cv2.getRotationMatrix2D(middle, degrees, 1)
        reach = round(self.unit)
        x, y = np.maximum(np.array(self._at(spot)) - reach, 0)
        patch = picture[y : y + 2 * reach, x : x + 2 * reach]
        if patch.size:
            pose[:, 2] += self._at(spot) - middle - (x, y)
            layer = np.dstack([face, np.ones(face.shape[:2])]).astype(np.float32)
            layer = cv2.warpAffine(layer, pose, patch.shape[1::-1])
            patch[:] = (patch * (1 - layer[..., 3:]) + layer[..., :3]).clip(0, 255)

    def _hand(self, picture, spot):
        """It holds a card by the lower edge."""
        palm = spot + 0.15 + 0.75j
        back = (SHOULDER - palm) / abs(SHOULDER - palm)
        limbs = [(palm, SHOULDER, 0.45, SKIN), (palm + 0.9 * back, SHOULDER, 0.6, SLEEVE)]
        limbs += [(palm, palm, 0.62, SKIN)]
        limbs += [(palm, palm - 0.6 * back * 1j ** (0.17 * n), 0.13, SKIN) for n in range(-2, 3)]
        for start, end, width, colour in limbs:
            ends = self._at(start), self._at(end)
            cv2.line(picture, *ends, colour, round(width * self.unit), cv2.LINE_AA)

    def _at(self, spot):
        return _pixel(self.middle + spot * self.unit)


class _Camera:
    """It may be held in a hand."""

    def __init__(self, size, tremble, drift, blurred, noise, rng):
        self.size, self.tremble, self.drift, self.blurred = size, tremble, drift, blurred
        self.rng, self.phases = rng, rng.uniform(0, 7, 4)
        self.noise = noise * rng.standard_normal((size[1] + 64, size[0] + 64, 3), np.float32)

    def shoot(self, picture, seconds):
        rng, (width, height) = self.rng, self.size
        wander = np.sin(np.array([0.9, 0.7, 0.5, 0.6]) * seconds + self.phases)
        x, y, roll, zoom = self.tremble * rng.uniform(-1, 1, 4) + self.drift * wander
        middle = np.array(picture.shape[1::-1]) / 2
        pose = cv2.getRotationMatrix2D(middle, np.degrees(roll / width), 1 + zoom / width)
        pose[:, 2] += np.array([x + width / 2, y + height / 2]) - middle
        frame = cv2.warpAffine(picture, pose, self.size, borderMode=cv2.BORDER_REFLECT)
        if rng.random() < self.blurred:
            frame = cv2.filter2D(frame, -1, _smear(max(3, self.tremble), rng.uniform(0, np.pi)))
        left, top = rng.integers(64, size=2)
        return cv2.add(frame, self.noise[top : top + height, left : left + width], dtype=cv2.CV_8U)


def _smear(length, angle):
    reach = int(length / 2) + 1
    middle, half = complex(reach, reach), length / 2 * np.exp(1j * angle)
    kernel = np.zeros((2 * reach + 1,) * 2, np.float32)
    cv2.line(kernel, _pixel(middle - half), _pixel(middle + half), 1)
    return kernel / kernel.sum()


def _pixel(point):
    return round(point.real), round(point.imag)
