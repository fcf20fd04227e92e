"""The table, its mat, and the camera's stand."""

from sim.bullet.physics import Physics
from sim.layout import CAMERA_HEIGHT

_MAT_TOP = 0.0005

_WOOD, _FELT, _STEEL = (0.8, 0.64, 0.46), (0.15, 0.19, 0.24), (0.3, 0.32, 0.36)
_FURNITURE = {  # size, centre and colour
    "table": ((1.4, 0.95, 0.05), (0, 0.135, -0.025), _WOOD),
    "mat": ((0.76, 0.52, 2 * _MAT_TOP), (0, 0, 0), _FELT),
    "post": ((0.025, 0.025, CAMERA_HEIGHT + 0.07), (0, 0.56, CAMERA_HEIGHT / 2 + 0.035), _STEEL),
    "boom": ((0.02, 0.56, 0.02), (0, 0.28, CAMERA_HEIGHT + 0.06), _STEEL),
    "camera": ((0.08, 0.06, 0.05), (0, 0, CAMERA_HEIGHT + 0.05), _FELT),
    "lens": ((0.035, 0.035, 0.025), (0, 0, CAMERA_HEIGHT + 0.0135), _STEEL),
    **{
        f"leg at {x}, {y}": ((0.06, 0.06, 0.7), (x, y, -0.4), _WOOD)
        for x in (-0.62, 0.62)
        for y in (-0.26, 0.53)
    },
}


def furnish(physics: Physics) -> None:
    for name, (size, centre, color) in _FURNITURE.items():
        physics.add_box(name, size, centre, color)
    physics.set_solid("mat", False)  # it is only a colour, raised enough for a renderer to show it
