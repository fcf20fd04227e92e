"""The parts of one subject's session, which `scenarios.runner` joins.

Start at `procedure`, which sets the trials, some of them in `rounds`, and `dialogue`, which puts
them to the subject. Each trial leaves a `record`, and the `summary` counts those. `world` says what
a world must offer, and `commentary` tells spectators of each moment, in `captions`.
"""
