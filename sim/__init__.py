"""The table: printed cards, a camera and two arms, under simulated physics.

Importing this package does not load PyBullet; making a `Simulation` does.
"""

from sim.cards import Card
from sim.errors import SimulationError
from sim.gestures import GESTURES, Gesture
from sim.layout import grid
from sim.simulation import Simulation

__all__ = ["GESTURES", "Card", "Gesture", "Simulation", "SimulationError", "grid"]
