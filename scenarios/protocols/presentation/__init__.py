"""A protocol as people get it: the `options` on offer, the `wording`, and `made_up` labels.

Where they get no options, `typed` makes out their answer. `telling` speaks of their feedback.
"""
