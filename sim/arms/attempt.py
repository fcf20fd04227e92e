"""One attempt at a gesture: its moves, the suction between them, and the way back to rest."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from sim.arms.arm import Arm
from sim.arms.gestures import REST, Move
from sim.arms.motion import awake, follow
from sim.arms.readback import Moment, observe
from sim.bullet.physics import Physics


@dataclass(frozen=True)
class Attempt:
    """The arms among the bodies that they may touch."""

    physics: Physics
    arms: Mapping[str, Arm]
    cards: Mapping[str, str | None]  # the place of each card's body
    caps: Mapping[str, str]  # the button of each cap's
    finely: bool  # whether every step is a fine one, as a carried card and a pile need
    tick: Callable[[float], None]  # called after each, with the force of its hardest touch

    def make(self, moves: Sequence[Move]) -> list[Moment]:
        """Make the moves, up to a collision or a grip that fails, and come back to rest."""
        used = [arm for arm in self.arms.values() if any(arm.side in move.poses for move in moves)]
        moments: list[Moment] = []
        with awake(used, self.physics):
            for moment in self._follow(moves, used):
                moments.append(moment)
                if moment.collided:
                    break
            for arm in used:
                arm.release()
            moments += self._follow([Move(REST)], used)
        for card in self.cards:
            self.physics.sleep(card)
        return moments

    def _follow(self, moves: Iterable[Move], used: Sequence[Arm]) -> Iterator[Moment]:
        fingertips = {side: arm.fingertip for side, arm in self.arms.items()}
        for move in moves:
            moving = [arm for arm in used if arm.side in move.poses]
            goals = {arm: arm.joints for arm in used}
            goals |= {arm: arm.solve(move.poses[arm.side]) for arm in moving}
            for touch in follow(goals, move.seconds, self.physics, self.finely):
                self.tick(touch.force)
                fingertips = fingertips | {arm.side: arm.fingertip for arm in moving}
                yield observe(fingertips, touch.contacts, self.cards, self.caps)
            for arm in moving:
                if move.suction is False:
                    arm.release()
                elif move.suction and not arm.grip(self.cards):
                    return  # no vacuum builds up, so it knows that it has missed
