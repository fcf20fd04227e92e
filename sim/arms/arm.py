"""One Franka Panda, with soft pads on its hand and suction at its fingertips."""

from collections.abc import Collection, Sequence

from sim.arms.kinematics import BASE_YAW, Pose, solve
from sim.bullet.physics import Contact, Physics, Vector
from sim.layout import ARM_BASES, Point

# Indices in the Panda's model.
FINGERS = frozenset({9, 10})
_PALM = 8
HAND = FINGERS | {_PALM}
_BETWEEN_FINGERTIPS = 11
_JOINTS = (0, 1, 2, 3, 4, 5, 6, 9, 10)

# The published limits of the seven joints and the two fingers, in radians or metres.
TOP_SPEEDS = (2.175, 2.175, 2.175, 2.175, 2.61, 2.61, 2.61, 0.05, 0.05)
TOP_ACCELERATIONS = (15, 7.5, 10, 12.5, 15, 20, 20, 1, 1)  # the fingers' is our own
_EFFORTS = (87, 87, 87, 87, 12, 12, 12, 20, 20)  # in N m and N

_PAD = (2000, 5)  # stiffness in N/m, and damping in N s/m: soft rubber
_SUCTION = 10  # newtons


class Arm:
    """Once assembled, an arm moves only by its motors. Its body is named for its side."""

    def __init__(self, physics: Physics, side: str, pose: Pose) -> None:
        self._physics = physics
        self.side = side
        self._bond: int | None = None
        physics.add_robot(side, "franka_panda/panda.urdf", (*ARM_BASES[side], 0), BASE_YAW)
        for link in HAND:
            physics.soften(side, link, *_PAD)
        physics.assemble(side, _JOINTS, self.solve(pose))
        self.hold()
        physics.sleep(side)

    def solve(self, pose: Pose) -> Vector:
        return solve(pose, ARM_BASES[self.side])

    def drive(self, positions: Sequence[float], velocities: Sequence[float]) -> None:
        self._physics.drive(self.side, _JOINTS, positions, velocities, _EFFORTS)

    def hold(self) -> None:
        self.drive(self.joints.tolist(), [0] * len(_JOINTS))

    def grip(self, loose: Collection[str]) -> bool:
        """Suction takes hold only of a loose body that a finger presses on."""
        for contact in self.contacts():
            if contact.link in FINGERS and contact.other in loose:
                self._bond = self._physics.bind(self.side, _PALM, contact.other, _SUCTION)
                return True
        return False

    def release(self) -> None:
        if self._bond is not None:
            self._physics.unbind(self._bond)
            self._bond = None

    def contacts(self) -> list[Contact]:
        return self._physics.contacts(self.side)

    @property
    def joints(self) -> Vector:
        return self._physics.joint_positions(self.side, _JOINTS)

    @property
    def fingertip(self) -> Point:
        return self._physics.link_position(self.side, _BETWEEN_FINGERTIPS)
