"""What the simulator raises."""


class SimulationError(Exception):
    """A request that the simulator cannot meet. The message names the cause and the mend."""
