"""Synthetic cards, toys and drawings, such as people bring to a table. We print none of them."""

import cv2
import numpy as np

INKS = {"blue": (190, 90, 30), "orange": (20, 110, 235), "green": (60, 140, 30)}
CORNERS = {"triangle": 3, "pentagon": 5}
SKINS = (150, 180, 225), (60, 85, 130)


def game_card(count=2, shape="triangle", ink="blue", shade=0.0):
    """A tall card of a game whose cards differ in number, shape, colour and shading."""
    card = np.full((330, 220, 3), 240, np.uint8)
    colour = np.array(INKS[ink])
    angles = 2 * np.pi * np.arange(CORNERS[shape]) / CORNERS[shape]
    for row in range(count):
        middle = 110, 165 + 92 * (row - (count - 1) / 2)
        points = (middle + np.c_[62 * np.cos(angles), 42 * np.sin(angles)]).astype(np.int32)
        cv2.fillPoly(card, [points], (240 + shade * (colour - 240)).tolist(), cv2.LINE_AA)
        cv2.polylines(card, [points], True, colour.tolist(), 5, cv2.LINE_AA)
    return card


def postcard(seed):
    """A picture that runs up to the card's edge."""
    rng = np.random.default_rng(seed)
    card = cv2.resize(rng.integers(110, 256, (3, 4, 3), np.uint8), (330, 220))
    for _ in range(14):
        centre, axes = rng.integers((330, 220)).tolist(), rng.integers(8, 45, 2).tolist()
        colour = rng.integers(256, size=3).tolist()
        cv2.ellipse(card, centre, axes, rng.uniform(0, 180), 0, 360, colour, -1, cv2.LINE_AA)
    return card


def drawing(seed):
    """A pen's wandering line, on white."""
    rng = np.random.default_rng(seed)
    sheet = np.full((240, 330, 3), 240, np.uint8)
    line = cv2.resize(rng.uniform((70, 45), (260, 195), (11, 2)), (2, 200), interpolation=2)
    return cv2.polylines(sheet, [line.astype(np.int32)], False, (90, 40, 30), 4, cv2.LINE_AA)


def toy(seed, colour=(40, 190, 230)):
    """In BGRA: a body with limbs and spots."""
    rng = np.random.default_rng(seed)
    body = cv2.ellipse(np.zeros((240, 240), np.uint8), (120, 120), (78, 55), 0, 0, 360, 255, -1)
    for angle in rng.uniform(0, 2 * np.pi, 3):
        tip = (120 + 92 * np.array([np.cos(angle), np.sin(angle)])).astype(int).tolist()
        cv2.line(body, (120, 120), tip, 255, int(rng.integers(25, 50)))
    skin = np.full((240, 240, 3), colour, np.uint8)
    for _ in range(6):
        spot = rng.integers(60, 180, 2).tolist()
        cv2.circle(skin, spot, int(rng.integers(9, 22)), rng.integers(130, size=3).tolist(), -1)
    return np.dstack([skin, body])


def in_other_light(card, light=(0.55, 0.7, 0.9), vividness=1.0):
    grey = card.mean(axis=2, keepdims=True)
    return ((grey + vividness * (card - grey)) * light).clip(0, 255).astype(np.uint8)


def held(frame, spot, skin=SKINS[0]):
    """With an arm from the lower edge, whose thumb ends at that pixel."""
    frame, (x, y) = frame.copy(), spot
    cv2.line(frame, (x + 40, y + 110), (x + 150, len(frame) + 50), skin, 80, cv2.LINE_AA)
    cv2.line(frame, (x, y), (x + 40, y + 110), skin, 30, cv2.LINE_AA)
    return cv2.line(
        frame, (x + 110, len(frame) - 30), (x + 150, len(frame) + 50), (130, 70, 40), 100
    )
