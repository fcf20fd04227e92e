"""Learning a relational frame: rules that are induced from cases.

Laws lead from the network to the network. `entailment` finds their cases among relations and
worths, `transformation` among responses, and `tally` turns those into beliefs. Other rules lead
from the network to a response: the `proposer` offers their conditions, and `cases` weighs them.
"""
