"""What `scenarios` may use beyond the public names. Users are promised none of it."""

from sim.arms.gestures import Move
from sim.arms.kinematics import held_at
from sim.bullet.loading import distribution as pybullet_distribution
from sim.bullet.loading import load as load_pybullet
from sim.bullet.physics import TICK
from sim.cards import COLORS, PAPER, TYPEFACE, draw_face, lacking, slots
from sim.table.camera import OVERHEAD
from sim.window.handle import PANEL, Window

__all__ = [
    "COLORS",
    "OVERHEAD",
    "PANEL",
    "PAPER",
    "TICK",
    "TYPEFACE",
    "Move",
    "Window",
    "draw_face",
    "held_at",
    "lacking",
    "load_pybullet",
    "pybullet_distribution",
    "slots",
]
