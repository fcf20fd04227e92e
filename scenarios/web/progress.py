"""How far a participant has come, for the bar at the top of the page."""

from itertools import accumulate

from scenarios.protocols import Phase, Protocol

USUAL_BLOCKS = 3  # to a criterion


class Progress:
    """The share of a protocol that lies before a turn."""

    def __init__(self, protocol: Protocol) -> None:
        lengths = [_expected_turns(phase) for phase in protocol.phases]
        starts = accumulate(lengths, initial=0)
        self._starts = {phase.name: at for phase, at in zip(protocol.phases, starts, strict=False)}
        self._length = sum(lengths)

    def at(self, phase: Phase, done: int) -> float:
        """Nobody knows when a criterion will be met, so there the bar moves ever more slowly."""
        expected = _expected_turns(phase)
        covered = done if phase.criterion is None else expected * done / (done + expected / 2)
        return (self._starts[phase.name] + covered) / self._length


def _expected_turns(phase: Phase) -> int:
    blocks = phase.blocks if phase.criterion is None else min(phase.blocks, USUAL_BLOCKS)
    return len(phase.trials) * (blocks + phase.demonstrate)
