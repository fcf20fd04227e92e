"""The physics engine. Start at `physics`, a world whose bodies go by name.

`loading` is the one module that imports PyBullet. `rendering` makes pictures, of those parts that
`framing` picks, and `props` describes a world as plain data.
"""

from sim.bullet.loading import load, silence

__all__ = ["load", "silence"]
