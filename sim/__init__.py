"""The table: printed cards, a camera and two arms, under simulated physics.

Start at `simulation`. It puts the `table` and the `arms` into a world of the engine (`bullet`),
which a `window` can show; `selftest` tries both. Importing this package does not load PyBullet;
making a `Simulation` does.
"""

from sim.arms.gestures import GESTURES, Gesture
from sim.cards import Card
from sim.errors import SimulationError
from sim.layout import grid
from sim.simulation import Simulation

__all__ = ["GESTURES", "Card", "Gesture", "Simulation", "SimulationError", "grid"]
