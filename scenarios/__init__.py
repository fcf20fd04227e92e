"""The experimenter: protocols, the runner, its records and the `aarr` command.

Nothing is imported here, so that the command starts quickly.
"""
