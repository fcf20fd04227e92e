"""Puts PyBullet to work. A check raises an error if it fails."""

from importlib.metadata import packages_distributions

import numpy as np

from sim.arms.gestures import Gesture
from sim.bullet import loading
from sim.errors import SimulationError
from sim.simulation import Simulation
from sim.window.handle import Window


def check_physics() -> str:
    """Render the table and clap. Returns the name of the distribution that did it."""
    clap = Gesture("clap")
    with Simulation(np.random.default_rng(0)) as simulation:
        simulation.picture()
        made = simulation.perform(clap)
    if made != clap:
        raise SimulationError("the arms failed to clap; install aarr-robot into a new environment")
    # conda's build goes by the plain name, even where pip would install the fork.
    name, *_ = packages_distributions().get("pybullet", [loading.distribution()])
    return name


def check_window(way_round: str) -> None:
    """Open a window. The `way_round` tells the user what to do if there is no display for one."""
    try:
        loading.load()
    except SimulationError as error:
        raise SimulationError("the window needs PyBullet; mend the physics first") from error
    try:
        Window().close()
    except SimulationError as error:
        raise SimulationError(f"{error}; {way_round}") from error
