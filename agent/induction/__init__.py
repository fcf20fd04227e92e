"""Rules induced from the beliefs that hold: how relations entail, and how they carry functions."""

from agent.induction.tally import Induction

__all__ = ["Induction"]
