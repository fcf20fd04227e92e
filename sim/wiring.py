"""What `scenarios` may use beyond the public names. Users are promised none of it."""

from sim import selftest
from sim.arms.gestures import Move
from sim.arms.kinematics import held_at
from sim.bullet.loading import models
from sim.bullet.physics import TICK
from sim.cards import (
    CARD_HEIGHT,
    CARD_WIDTH,
    COLORS,
    TYPEFACE,
    draw_face,
    lacking,
    sentence_size,
    slots,
)
from sim.layout import Lie
from sim.simulation import Outlines
from sim.table.camera import OVERHEAD
from sim.table.laying import extent
from sim.table.sheets import draw_sheets
from sim.window.handle import PANEL, Window

__all__ = [
    "CARD_HEIGHT",
    "CARD_WIDTH",
    "COLORS",
    "OVERHEAD",
    "PANEL",
    "TICK",
    "TYPEFACE",
    "Lie",
    "Move",
    "Outlines",
    "Window",
    "draw_face",
    "draw_sheets",
    "extent",
    "held_at",
    "lacking",
    "models",
    "selftest",
    "sentence_size",
    "slots",
]
