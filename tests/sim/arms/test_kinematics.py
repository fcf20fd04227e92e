from math import dist, pi

import numpy as np
import pytest

from sim import SimulationError
from sim.arms.arm import _JOINTS
from sim.arms.kinematics import Pose, solve
from sim.layout import ARM_BASES

FINGER_BEYOND_MODEL_POINT = 0.0083


def test_solutions_agree_with_the_model_of_the_arm(simulation):
    rng = np.random.default_rng(0)
    for arm in simulation._arms.values():
        x, y = ARM_BASES[arm.side]
        for _ in range(50):
            tip = tuple(rng.uniform((x - 0.2, y - 0.7, 0.4), (x + 0.2, y - 0.55, 0.5)))
            pose = Pose(tip, tilt=rng.uniform(0.3, 0.4 * pi), roll=rng.uniform(-1, 1))
            simulation._physics.assemble(arm.side, _JOINTS, arm.solve(pose))
            assert dist(arm.fingertip, tip) == pytest.approx(FINGER_BEYOND_MODEL_POINT, abs=0.001)


@pytest.mark.parametrize(
    "pose",
    [
        pytest.param(Pose((0, -2, 0)), id="too far"),
        pytest.param(Pose((0, -0.4, 0.6), tilt=pi), id="past the wrist's limit"),
    ],
)
def test_a_pose_out_of_reach_is_refused(pose):
    with pytest.raises(SimulationError, match="cannot reach"):
        solve(pose, (0, 0))
