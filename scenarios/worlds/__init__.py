"""Where the trials take place. Start at `symbolic`, the smallest.

A world is a module here, whose name is a value of `--world`. Its context manager `start(episode)`
gives a `scenarios.session.world.World`. The `sim` and `camera` worlds share a `body`, and the
sensors of `places`. `feed` watches a real table, and `printing` makes the cards for one.
"""
