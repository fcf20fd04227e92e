"""Importing this says so if a module of the user's hides one of our packages."""

from scenarios.support.own_code import hiding_ours

for path in hiding_ours():
    raise ImportError(f"{path} hides a package of aarr-robot that has its name; rename yours")
