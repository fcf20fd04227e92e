"""One PyBullet client: its bodies, their motors, and the passing of time."""

import io
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from sim.bullet.loading import load, models, silence
from sim.bullet.props import Prop, Quaternion
from sim.errors import SimulationError
from sim.layout import Point

TICK = 1 / 60  # seconds: the longest step, and the pace at which a motion is observed
# The most that the solver takes. With 10 a pressed card sinks into the table, and with 50 an
# upright arm, whose first and third joints are nearly one axis, jerks past its limits.
_ITERATIONS = 150
_FRICTION = 0.7  # of every box; that of two in contact is the product

Color = tuple[float, float, float]
Pixels = NDArray[np.uint8]
Vector = NDArray[np.float64]
Look = tuple[int, int, Sequence[float]]  # body, link and colour


class Contact(NamedTuple):
    """A link of one named body pressing on a link of another."""

    body: str
    link: int
    other: str
    other_link: int
    force: float  # in newtons


class Physics:
    """A headless world whose bodies go by name."""

    def __init__(self) -> None:
        self._bullet = load()
        with silence():
            self._client: int | None = self._connect()
        self._bodies: dict[str, int] = {}
        self._names: dict[int, str] = {}
        self.looks: list[Look] = []
        self._props: dict[str, Prop] = {}
        self._faces: dict[int, bytes] = {}
        self.clear()

    def close(self) -> None:
        if self._client is not None:
            self.call("disconnect")
            self._client = None

    def clear(self) -> None:
        """Remove every body and texture. Nothing else makes PyBullet free a texture."""
        self.call("resetSimulation")
        self._bodies.clear()
        self._names.clear()
        self.looks.clear()
        self._props.clear()
        self._faces.clear()
        self.call("setGravity", 0, 0, -9.81)
        self.call(
            "setPhysicsEngineParameter",
            numSolverIterations=_ITERATIONS,
            warmStartingFactor=1,  # or a pile of thin cards sinks into itself, and creeps
            deterministicOverlappingPairs=1,
        )
        self.pace(TICK)

    def pace(self, seconds: float) -> None:
        """Set the length of a step. Drive the motors anew: PyBullet keeps efforts as impulses."""
        self.call("setTimeStep", seconds)

    def step(self) -> None:
        self.call("stepSimulation")

    def add_robot(self, name: str, model: str, position: Point, yaw: float) -> None:
        """Bolt down a model of PyBullet's own."""
        with silence():
            body = self.call(
                "loadURDF",
                str(models() / model),
                position,
                self._turn(yaw),
                useFixedBase=True,
            )
        self._register(name, body)
        self._props[name] = Prop("add_robot", (model, position, yaw))

    def add_box(self, name: str, size: Point, position: Point, color: Color) -> None:
        """Add a fixed box, centred on `position`."""
        look = self.call(
            "createVisualShape",
            self._bullet.GEOM_BOX,
            halfExtents=[side / 2 for side in size],
            rgbaColor=(*color, 1),
        )
        self._add_solid(name, size, position, look, mass=0)
        self._props[name] = Prop("add_box", (size, position, color))

    def add_plate(self, name: str, size: Point, position: Point, mass: float = 0) -> None:
        """Add a flat box that shows only its top, under a texture. Without mass it is fixed."""
        x, y, z = (side / 2 for side in size)
        look = self.call(
            "createVisualShape",
            self._bullet.GEOM_MESH,
            vertices=[(-x, -y, z), (x, -y, z), (x, y, z), (-x, y, z)],
            uvs=[(0, 0), (0.9999, 0), (0.9999, 0.9999), (0, 0.9999)],  # 1 would wrap round to 0
            normals=[(0, 0, 1)] * 4,
            indices=[0, 1, 2, 0, 2, 3],
            rgbaColor=(1, 1, 1, 1),
        )
        self._add_solid(name, size, position, look, mass)
        self._props[name] = Prop("add_plate", (size, position))

    def move(self, name: str, position: Point, yaw: float = 0.0) -> None:
        self.call("resetBasePositionAndOrientation", self._bodies[name], position, self._turn(yaw))

    def pose(self, name: str) -> tuple[Point, Quaternion]:
        position, orientation = self.call("getBasePositionAndOrientation", self._bodies[name])
        return position, orientation

    def set_solid(self, name: str, solid: bool) -> None:
        """Nothing touches a box that is not solid."""
        self.call("setCollisionFilterGroupMask", self._bodies[name], -1, solid, -solid)

    def soften(self, name: str, link: int, stiffness: float, damping: float) -> None:
        """Let a link yield where it touches, in N/m and N s/m."""
        body = self._bodies[name]
        self.call("changeDynamics", body, link, contactStiffness=stiffness, contactDamping=damping)

    def sleep(self, name: str) -> None:
        """Spare the engine a body at rest, until one that moves comes near it."""
        bullet = self._bullet
        state = bullet.ACTIVATION_STATE_ENABLE_SLEEPING | bullet.ACTIVATION_STATE_SLEEP
        self.call("changeDynamics", self._bodies[name], -1, activationState=state)

    def wake(self, name: str) -> None:
        bullet = self._bullet
        state = bullet.ACTIVATION_STATE_DISABLE_SLEEPING | bullet.ACTIVATION_STATE_WAKE_UP
        self.call("changeDynamics", self._bodies[name], -1, activationState=state)

    def bind(self, name: str, link: int, other: str, strength: float) -> int:
        """Hold a box to a link as they now stand, with at most so many newtons."""
        body = self._bodies[name]
        from_world = self._bullet.invertTransform(*self.call("getLinkState", body, link)[:2])
        offset, turn = self._bullet.multiplyTransforms(*from_world, *self.pose(other))
        nowhere, fixed = (0, 0, 0), self._bullet.JOINT_FIXED
        ends = body, link, self._bodies[other], -1
        bond = self.call("createConstraint", *ends, fixed, nowhere, offset, nowhere, turn)
        self.call("changeConstraint", bond, maxForce=strength)
        return int(bond)

    def unbind(self, bond: int) -> None:
        self.call("removeConstraint", bond)

    def load_texture(self, image: Image.Image) -> int:
        """A texture that is valid until `clear`."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "texture.bmp")
            image.save(path)
            # The cache of files belongs to the process, and would hold the texture for ever.
            self.call("setPhysicsEngineParameter", enableFileCaching=0)
            texture = self.call("loadTexture", str(path))
            self.call("setPhysicsEngineParameter", enableFileCaching=1)
        image.save(png := io.BytesIO(), "png", compress_level=1)
        self._faces[texture] = png.getvalue()
        return int(texture)

    def paint(self, name: str, texture: int) -> None:
        self.call("changeVisualShape", self._bodies[name], -1, textureUniqueId=texture)
        self._props[name] = replace(self._props[name], face=self._faces[texture])

    def props(self) -> dict[str, Prop]:
        """Every body as the engine has it, for a window or a browser to copy."""
        props = {}
        for name, body in self._bodies.items():
            prop = self._props[name]
            if joints := range(self.call("getNumJoints", body)):
                # The engine gives the pose of a robot's centre of mass, and not of its foot.
                _, position, yaw = prop.arguments
                angles = tuple(self.joint_positions(name, joints).tolist())
                props[name] = replace(prop, pose=(position, self._turn(yaw)), joints=angles)
            else:
                props[name] = replace(prop, pose=self.pose(name))
        return props

    def assemble(self, name: str, joints: Sequence[int], positions: Vector) -> None:
        """Set the joints of a robot that has just been added."""
        for joint, position in zip(joints, positions, strict=True):
            self.call("resetJointState", self._bodies[name], joint, position)

    def drive(
        self,
        name: str,
        joints: Sequence[int],
        positions: Sequence[float],
        velocities: Sequence[float],
        efforts: Sequence[float],
    ) -> None:
        """Tell the motors where they should be now, and how fast they should go in this step."""
        self.call(
            "setJointMotorControlArray",
            self._bodies[name],
            joints,
            self._bullet.POSITION_CONTROL,
            targetPositions=positions,
            targetVelocities=velocities,
            forces=efforts,
            positionGains=[0.3] * len(joints),
        )

    def joint_positions(self, name: str, joints: Sequence[int]) -> Vector:
        states = self.call("getJointStates", self._bodies[name], joints)
        return np.array([state[0] for state in states])

    def link_position(self, name: str, link: int) -> Point:
        position: Point = self.call("getLinkState", self._bodies[name], link)[0]
        return position

    def contacts(self, name: str) -> list[Contact]:
        """Wherever this body bore a force in the last step."""
        contacts = []
        for point in self.call("getContactPoints", self._bodies[name]):
            _, _, other, link, other_link, _, _, _, _, force, *_ = point
            if force > 0:
                contacts.append(Contact(name, link, self._names[other], other_link, force))
        return contacts

    def call(self, function: str, *arguments: Any, **options: Any) -> Any:
        # PyBullet reuses a closed client's number, which would then reach another world.
        if self._client is None:
            raise SimulationError("This simulation is closed. Make a new one.")
        return getattr(self._bullet, function)(*arguments, **options, physicsClientId=self._client)

    def _connect(self) -> int:
        return int(self._bullet.connect(self._bullet.DIRECT))

    def _add_solid(self, name: str, size: Point, position: Point, look: int, mass: float) -> None:
        shape = self.call(
            "createCollisionShape", self._bullet.GEOM_BOX, halfExtents=[side / 2 for side in size]
        )
        # As a plain rigid body, it is left out of the dynamics that jointed ones need at each step.
        body = self.call("createMultiBody", mass, shape, look, position, useMaximalCoordinates=True)
        self.call("changeDynamics", body, -1, lateralFriction=_FRICTION)
        self._register(name, body)

    def _register(self, name: str, body: int) -> None:
        self._bodies[name] = body
        self._names[body] = name
        for _, link, _, _, _, _, _, rgba, *_ in self.call("getVisualShapeData", body):
            self.looks.append((body, link, rgba))

    def _turn(self, yaw: float) -> Any:
        return self._bullet.getQuaternionFromEuler((0, 0, yaw))
