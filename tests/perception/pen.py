"""Synthetic block capitals in pen: thin, uneven strokes that wobble and do not always meet."""

import cv2
import numpy as np

# Strokes are parted by commas. A point is two digits: rightward from 0 to 6, and down from 0 to 8.
RING = "30 11 04 17 38 57 64 51 30"
STROKES = {
    "A": "08 30, 30 68, 15 55",
    "B": "00 08, 00 40 52 43 14, 14 54 66 48 08",
    "C": "61 30 11 04 17 38 67",
    "D": "00 08, 00 30 52 64 56 38 08",
    "E": "00 08, 00 50, 04 44, 08 58",
    "F": "00 08, 00 50, 04 44",
    "G": "61 30 11 04 17 38 57 65, 35 65",
    "H": "00 08, 60 68, 04 64",
    "I": "00 08",
    "K": "00 08, 50 05, 14 58",
    "L": "00 08, 08 58",
    "M": "08 00, 00 35, 35 60, 60 68",
    "N": "08 00, 00 68, 68 60",
    "O": RING,
    "P": "00 08, 00 40 52 44 04",
    "R": "00 08, 00 40 52 44 04, 24 58",
    "S": "51 30 01 13 45 57 28 07",
    "T": "00 60, 30 38",
    "U": "00 05 17 38 57 65 60",
    "V": "00 38, 38 60",
    "W": "00 18, 18 32, 32 58, 58 60",
    "Y": "00 34, 60 34, 34 38",
    "1": "02 20, 20 28",
    "2": "02 20 41 43 08, 08 58",
}


def written(text, rng, paper, size=(400, 248), unrest=1.0):
    """A card's face with the text somewhere on it. `unrest` scales all that a hand gets wrong."""
    unit = min(rng.uniform(7, 12), 0.75 * size[0] / (8.5 * len(text)))
    strokes, left = [], 0.0
    slant, slope = rng.normal(0.05, 0.08 * unrest), rng.normal(0, 0.04 * unrest)
    for letter in text:
        scale = 1 + rng.normal(0, 0.08 * unrest, 2)
        drop = rng.normal(0, 0.35 * unrest)
        own = [_stroke(points, rng, unrest) * scale for points in STROKES[letter].split(",")]
        strokes += [np.add(stroke, (left, drop)) for stroke in own]
        left += max(stroke[:, 0].max() for stroke in own) + rng.uniform(1.5, 3.2)
    strokes = [stroke @ np.array([(1, slope), (-slant, 1)]) * unit for stroke in strokes]
    least, most = np.vstack(strokes).min(axis=0), np.vstack(strokes).max(axis=0)
    corner = (size - (most - least)) * rng.uniform(0.2, 0.8, 2) - least
    ink = np.zeros(size[::-1], np.uint8)
    breadth = rng.integers(3, 7)
    for stroke in strokes:
        pressure = rng.uniform(170, 255) * np.linspace(1, rng.uniform(0.7, 1), len(stroke))
        points = (stroke + corner).round().astype(int).tolist()
        for start, end, depth in zip(points, points[1:], pressure, strict=False):
            cv2.line(ink, start, end, depth, int(breadth), cv2.LINE_AA)
    share, colour = ink[..., None] / 255, [(25, 25, 25), (130, 45, 25)][rng.integers(2)]
    return (share * colour + (1 - share) * paper).astype(np.uint8)


def _stroke(points, rng, unrest):
    line = np.array([(int(x), int(y)) for x, y in points.split()], float)
    line += rng.normal(0, 0.22 * unrest, line.shape)
    line = np.linspace(*line, 4) if len(line) == 2 else line
    line += rng.normal(0, 0.08 * unrest, line.shape)
    for _ in range(3):  # cutting the corners makes a curve of it
        cuts = np.stack([3 * line[:-1] + line[1:], line[:-1] + 3 * line[1:]], axis=1) / 4
        line = np.vstack([line[:1], cuts.reshape(-1, 2), line[-1:]])
    return line
