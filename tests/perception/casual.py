"""Seeded layouts as a person lays them: off their spots, askew, and of any shape of card."""

import cmath
from itertools import combinations
from math import radians

import numpy as np

from perception.geometry import Quad
from perception.places.standard import COLUMN, ROWS

SHAPES = {"landscape": (1, 0.66), "portrait": (0.68, 1), "round": (0.85, 0.85)}
TRIALS = [(*COLUMN[first:], *row) for first in (1, 0) for row in ROWS.values() if row]


def casual(places, rng, shape="landscape", scatter=0.2, askew=25, roll=8):
    """Each card's outline, with the place that it was meant for. No two overlap.

    `scatter` is the deviation in card sizes; `askew` and the camera's `roll` are the most degrees.
    """
    width, height = SHAPES[shape]
    row = [place for place in places if place not in COLUMN]
    while True:
        pitch = width * rng.uniform(1.25, 3 if len(row) == 2 else 1.8)
        drop = height * rng.uniform(1.3, 2.1)
        spots = {"rel": -2j * drop, "sample": -1j * drop}
        spots |= {place: (index - (len(row) - 1) / 2) * pitch for index, place in enumerate(row)}
        view = cmath.rect(100, radians(rng.uniform(-roll, roll)))
        cards = {}
        for place in places:
            centre = spots[place] + complex(*rng.normal(0, scatter * (width * height) ** 0.5, 2))
            turn = cmath.rect(1, radians(rng.uniform(-askew, askew)))
            corners = [complex(x * width, y * height) / 2 for x in (-1, 1) for y in (-1, 1)]
            points = view * (centre + turn * np.array(corners))
            cards[Quad.through(np.column_stack([points.real, points.imag]))] = place
        if not any(a.share_in(b) for a, b in combinations(cards, 2)):
            return cards
