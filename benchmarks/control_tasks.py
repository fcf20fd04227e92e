"""Control tasks of Gymnasium, Minigrid and ONA, and one with names that never recur.

A task calls its player, since the order of events, reward and goal is part of the task.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random
from statistics import fmean
from typing import Any, Protocol

import gymnasium
import numpy as np

GOAL = "G"
Environment = gymnasium.Env[Any, Any]
Sensors = Callable[[Any], dict[str, object]]  # from an unwrapped environment to its readings


class Player(Protocol):
    def see(self, event: str) -> None: ...
    def reward(self, amount: int) -> None: ...  # 1 or -1
    def act(self, goal: str) -> str | None: ...
    def pause(self, cut_off: bool) -> None: ...


@dataclass(frozen=True)
class Task:
    play: Callable[[Player, int, int], float]  # from a player, the steps and a seed to the score
    operations: Sequence[str]
    steps: int
    rewarded: bool = True


# Gymnasium and Minigrid. The operations are in the order of the environment's actions.

TAXI = "south", "north", "east", "west", "pickup", "dropoff"
LAKE = "left", "down", "right", "up"
# With no way to drop the key, the three sensors show the whole state.
DOOR_KEY = {"left": 0, "right": 1, "forward": 2, "pickup": 3, "toggle": 5}
ILLEGAL_MOVE, LAYOUT, LAST_STEPS, SWEEPS = -10, 1, 1_000, 300


def state_number(world: Any) -> dict[str, object]:
    return {"state": world.s}


def taxi_sensors(world: Any) -> dict[str, object]:
    return dict(zip(("row", "column", "rider", "target"), world.decode(world.s), strict=True))


def door_key_sensors(world: Any) -> dict[str, object]:
    x, y = world.agent_pos
    door = next(cell for cell in world.grid.grid if cell and cell.type == "door")
    return {
        "place": f"{x}_{y}_{world.agent_dir}",
        "hand": "key" if world.carrying else "empty",
        "door": "locked" if door.is_locked else "open" if door.is_open else "shut",
    }


def door_key_state(world: Any) -> dict[str, object]:
    return {"state": "_".join(map(str, door_key_sensors(world).values()))}


def successes(
    player: Player,
    env: Environment,
    sensors: Sensors,
    actions: dict[str, int],
    steps: int,
    limit: int,
    layout: int | None = None,
) -> list[bool]:
    """Whether each step was a success. To do nothing takes a step, and changes nothing."""
    history, age = [], 0
    for _ in range(steps):
        for sensor, reading in sensors(env.unwrapped).items():
            player.see(f"<{sensor} --> [{sensor}_{reading}]>")
        reward, ended = 0.0, False
        if operation := player.act(GOAL):
            _, paid, ended, _, _ = env.step(actions[operation])
            reward = float(paid)
        history.append(reward > 0)
        if reward > 0 or reward == ILLEGAL_MOVE:
            player.reward(1 if reward > 0 else -1)
        age += 1
        if ended or age == limit:
            if reward <= 0:
                player.pause(cut_off=not ended)
            env.reset(seed=layout)
            age = 0
    return history


def optimal_rate(world: Any) -> float:
    """The best policy's successes a step, by value iteration in which an end is a new start."""
    shape = world.observation_space.n, world.action_space.n
    success, leads_to = np.zeros(shape), np.zeros((*shape, shape[0]))
    for state, action in np.ndindex(shape):
        for chance, following, reward, ended in world.P[state][action]:
            success[state, action] += chance * (reward > 0)
            if ended:
                leads_to[state, action] += chance * world.initial_state_distrib
            else:
                leads_to[state, action, following] += chance
    values = before = np.zeros(shape[0])
    for _ in range(SWEEPS):
        before, values = values, (success + leads_to @ values).max(axis=1)
    return float(world.initial_state_distrib @ (values - before))


def toy_text(
    name: str, operations: Sequence[str], sensors: Sensors, player: Player, steps: int, seed: int
) -> float:
    """The successes of the last quarter, as a share of an optimal policy's."""
    env, scored = gymnasium.make(name), steps // 4
    assert env.spec and env.spec.max_episode_steps
    env.reset(seed=seed)
    actions = {operation: number for number, operation in enumerate(operations)}
    history = successes(player, env, sensors, actions, steps, env.spec.max_episode_steps)
    return sum(history[-scored:]) / (scored * optimal_rate(env.unwrapped))


def door_key(sensors: Sensors, player: Player, steps: int, seed: int) -> float:
    """The wins in the last steps. The seed changes only the player."""
    env = gymnasium.make("minigrid:MiniGrid-DoorKey-5x5-v0")
    env.reset(seed=LAYOUT)
    limit = env.get_wrapper_attr("max_steps")
    return sum(successes(player, env, sensors, DOOR_KEY, steps, limit, LAYOUT)[-LAST_STEPS:])


# ONA's system tests, after the rules of its version 0.9.3.

WIDTH, HEIGHT, BAT_REACH, BAT_SPEED = 50, 20, 4, 4
PUSH, GRAVITY, TOP_SPEED, UPRIGHT, SECTORS = 0.2, 0.2, 0.3, -math.pi / 2, 8


def pong(player: Player, steps: int, seed: int) -> float:
    """The share of the balls that were hit. The bat keeps moving, and a miss is not told."""
    random, hits = Random(seed), []
    x, y, across, down, bat, drift = WIDTH // 2, HEIGHT // 5, 1, 1, 20, 0
    for _ in range(steps):
        if x != bat:
            player.see("ball_left" if x < bat else "ball_right")
        if operation := player.act(GOAL):
            drift = -BAT_SPEED if operation == "left" else BAT_SPEED
        if x in (0, WIDTH - 1):
            across = 1 if x == 0 else -1
        if y == HEIGHT - 1:
            down = -1
        x, y = x + across, y + down
        if y == 0:
            hits.append(abs(x - bat) <= BAT_REACH)
            if hits[-1]:
                player.reward(1)
        if y == 0 or x in (0, WIDTH - 1):  # a ball that reaches a side is served anew too
            x, y = random.randrange(WIDTH), random.randrange(HEIGHT // 2, HEIGHT)
            across = random.choice((-1, 1))
        bat = min(max(bat + drift, 0), WIDTH - 1)
    return sum(hits) / len(hits)


def cartpole(player: Player, steps: int, seed: int) -> float:
    """The share of steps upright. Those with the pole aslant, but above level, do not count."""
    angle, speed, upright, fallen = UPRIGHT, 0.0, 0, 0
    for _ in range(steps):
        angle += speed
        speed = min(max(speed + GRAVITY * math.cos(angle), -TOP_SPEED), TOP_SPEED)
        if abs(angle) > math.pi:
            angle = -math.copysign(math.pi, angle)
        if abs(angle - UPRIGHT) <= 0.5:
            upright += 1
            player.reward(1)
        elif angle >= 0:
            fallen += 1
            player.reward(-1)
        player.see(f"sector{int(SECTORS * (angle + math.pi) / math.tau)}")
        if operation := player.act(GOAL):
            push = PUSH if operation == "right" else -PUSH
            speed += push if angle > 0 else -push  # a hanging pole turns the other way
    return upright / (upright + fallen)


PLACES, BEHIND_DOOR = ("s0", "s1", "s2", "s3", "l0", "l1"), ("s2", "l0")
CHAMBER = *(f"goto_{place}" for place in PLACES), "activate", "deactivate"
WIRING = {  # what each switch works, when it is off and when it is on
    "s1": ("door_is_closed", "door_is_open"),
    "s2": ("l0_is_0", "l0_is_1"),
    "s3": ("l1_is_0", "l1_is_1"),
}
# ONA's test is played by hand, so this follows the demonstration that its authors filmed. Each
# round shows some operations, and then gives a command for some steps, mostly the fewest that do.
ROUNDS = (
    ("goto_s1 activate goto_s2 activate deactivate goto_s1 deactivate goto_s0", "l0_is_1", 8),
    ("deactivate goto_s1 deactivate goto_s0 goto_s3 activate deactivate goto_s0", "l0_is_1", 4),
    ("deactivate goto_s1 deactivate goto_s0", "l1_is_1", 2),
    ("", "door_is_open", 2),
    ("goto_s0", "l1_is_0", 2),
    ("", "l0_is_1", 2),
    ("goto_s0", "door_is_closed", 2),
)
CHAMBER_STEPS = sum(len(shown.split()) + allowed for shown, _, allowed in ROUNDS)


def chamber(player: Player, steps: int, seed: int) -> float:
    """The share of the commands that were carried out. Only what is at hand can be seen."""
    place, switches = "s0", dict.fromkeys(WIRING, False)

    def do(operation: str | None) -> list[str]:
        nonlocal place
        switching = operation in ("activate", "deactivate")
        if operation and not switching:
            target = operation.removeprefix("goto_")
            if switches["s1"] or target not in BEHIND_DOOR:
                place = target
        events = [] if switching else [f"at_{place}"]
        if place in switches:
            if switching:
                switches[place] = operation == "activate"
            events += f"{place}_is_{switches[place]:d}", WIRING[place][switches[place]]
        for event in events:
            player.see(event)
        return events

    do(None)
    carried_out = 0
    for shown, command, allowed in ROUNDS:
        for operation in shown.split():
            player.see(f"^{operation}")
            do(operation)
        seen = [event for _ in range(allowed) for event in do(player.act(command))]
        carried_out += command in seen
    return carried_out / len(ROUNDS)


PAYING = {"red": "left", "green": "middle", "blue": "right"}


def new_names(player: Player, steps: int, seed: int) -> float:
    """The reward a step in the second half. Beside each cue is a name that never comes again."""
    random, history = Random(seed), []
    for step in range(steps):
        cue = random.choice(list(PAYING))
        player.see(cue)
        player.see(f"name{step}")
        history.append(player.act(GOAL) == PAYING[cue])
        if history[-1]:
            player.reward(1)
    return fmean(history[steps // 2 :])


TAXI_STEPS = 90_000  # Q-learning then scores about 0.75
TASKS = {
    "taxi": Task(partial(toy_text, "Taxi-v4", TAXI, state_number), TAXI, TAXI_STEPS),
    "taxi-sensors": Task(partial(toy_text, "Taxi-v4", TAXI, taxi_sensors), TAXI, TAXI_STEPS),
    "frozen-lake": Task(partial(toy_text, "FrozenLake-v1", LAKE, state_number), LAKE, 20_000),
    "door-key": Task(partial(door_key, door_key_state), tuple(DOOR_KEY), 12_000),
    "door-key-sensors": Task(partial(door_key, door_key_sensors), tuple(DOOR_KEY), 12_000),
    "pong": Task(pong, ("left", "right"), 10_000),
    "cartpole": Task(cartpole, ("left", "right"), 10_000),
    "chamber": Task(chamber, CHAMBER, CHAMBER_STEPS, rewarded=False),
    "new-names": Task(new_names, tuple(PAYING.values()), 4_000),
}
