"""A protocol as people get it: the `options` on offer, the `wording`, and `made_up` labels."""
