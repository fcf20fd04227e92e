"""The places on the table that a protocol can name, and where each lies."""

from typing import NamedTuple

CUE, SAMPLE = "rel", "sample"
COMPARISONS = {  # five or more lie around the sample; all are listed in the order of reading
    2: ("left", "right"),
    3: ("left", "middle", "right"),
    4: ("left", "inner", "outer", "right"),
    5: ("flank_left", "flank_right", "left", "middle", "right"),
    6: ("flank_left", "flank_right", "left", "inner", "outer", "right"),
    7: ("corner_left", "corner_right", "flank_left", "flank_right", "left", "middle", "right"),
    8: (
        *("corner_left", "corner_right", "flank_left", "flank_right"),
        *("left", "inner", "outer", "right"),
    ),
}
LONE = "left"  # the place of a single comparison
PARTNER = "middle"  # the place of the card that is watched or judged together with the sample
ROW = frozenset(place for places in COMPARISONS.values() for place in places)


class Position(NamedTuple):
    """Where a place lies, in cards: rows count towards the comparisons, columns to the right."""

    row: float
    column: float


STANDARD_PLACES = {
    CUE: Position(1, 0),
    SAMPLE: Position(2, 0),
    "left": Position(3, -1.5),
    "inner": Position(3, -0.5),
    "middle": Position(3, 0),
    "outer": Position(3, 0.5),
    "right": Position(3, 1.5),
}
SURROUND = {  # a protocol has these places only if it has more than four comparisons
    "corner_left": Position(1, -1.5),
    "corner_right": Position(1, 1.5),
    "flank_left": Position(2, -1.5),
    "flank_right": Position(2, 1.5),
}
TRAY = SAMPLE  # where collected cards go
PATCH = {  # where they lie before, in a ring around it
    "far_left": Position(1, -1.5),
    "far_right": Position(1, 1.5),
    "mid_right": Position(2, 1.5),
    "right": STANDARD_PLACES["right"],
    "left": STANDARD_PLACES["left"],
    "mid_left": Position(2, -1.5),
}
