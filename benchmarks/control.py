"""Control tasks that others wrote, played by the reasoner and by tabular Q-learning."""

import argparse
import time
from collections import defaultdict
from collections.abc import Sequence
from random import Random
from statistics import fmean

from control_tasks import GOAL, TASKS, Task

from agent import Reasoner, Settings

BABBLING, PAUSE = 0.3, 100
LEARNING_RATE, DISCOUNT, EPSILON = 0.1, 0.95, 0.1


class OutOfTime(Exception):
    pass


class Ours:
    def __init__(self, operations: Sequence[str], seed: int, cap: float) -> None:
        self.reasoner = Reasoner(Settings(motor_babbling=BABBLING), seed=seed)
        self.deadline = time.process_time() + cap
        for operation in operations:
            self.reasoner.register(f"^{operation}")

    def see(self, event: str) -> None:
        self.reasoner.tell(f"{event}. :|:")

    def reward(self, amount: int) -> None:
        self.reasoner.tell(f"{GOAL}. :|:" if amount > 0 else f"{GOAL}. :|: {{0.0 0.9}}")

    def act(self, goal: str) -> str | None:
        if time.process_time() > self.deadline:
            raise OutOfTime
        decision = self.reasoner.pursue(f"{goal}! :|:")
        return decision.operator.removeprefix("^") if decision else None

    def pause(self, cut_off: bool) -> None:
        self.reasoner.wait(PAUSE)


class QLearner:
    """Epsilon-greedy. Its state is all that it has seen since it last acted."""

    def __init__(self, operations: Sequence[str], seed: int) -> None:
        self.operations = operations
        self.random = Random(f"player {seed}")  # not the numbers that the task draws
        self.table = defaultdict[tuple[str, ...], dict[str, float]](
            lambda: dict.fromkeys(operations, 0.0)
        )
        self.events: list[str] = []
        self.earned = 0
        self.last: tuple[dict[str, float], str] | None = None  # a row of the table, and the choice

    def see(self, event: str) -> None:
        self.events.append(event)

    def reward(self, amount: int) -> None:
        self.earned += amount

    def act(self, goal: str) -> str:
        values = self.table[tuple(self.events)]
        self.learn(max(values.values()))
        choices, best = self.operations, max(values.values())
        if self.random.random() >= EPSILON:
            choices = [operation for operation in choices if values[operation] == best]
        operation = self.random.choice(choices)
        self.events, self.last = [], (values, operation)
        return operation

    def pause(self, cut_off: bool) -> None:
        if not cut_off:  # a time limit says nothing of what the last step was worth
            self.learn(0.0)
        self.earned, self.last = 0, None

    def learn(self, future: float) -> None:
        if self.last:
            values, operation = self.last
            target = self.earned + DISCOUNT * future
            values[operation] += LEARNING_RATE * (target - values[operation])
        self.earned = 0


def our_score(task: Task, seeds: range, cap: float) -> tuple[str, str]:
    """The mean score, and the CPU seconds of one run."""
    started = time.process_time()
    try:
        scores = [task.play(Ours(task.operations, seed, cap), task.steps, seed) for seed in seeds]
    except OutOfTime:
        return "stopped", f"over {cap:g}"
    return f"{fmean(scores):.2f}", f"{(time.process_time() - started) / len(seeds):.1f}"


def q_score(task: Task, seeds: range) -> str:
    if not task.rewarded:
        return "n/a"
    scores = [task.play(QLearner(task.operations, seed), task.steps, seed) for seed in seeds]
    return f"{fmean(scores):.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="*", metavar="TASK", help=f"of {', '.join(TASKS)} (all)")
    parser.add_argument("--seeds", type=int, default=1, metavar="N", help="runs to average (1)")
    parser.add_argument("--cap", type=int, default=600, help="CPU s for one run (%(default)s)")
    options = parser.parse_args()
    if unknown := [name for name in options.tasks if name not in TASKS]:
        parser.error(f"there is no task {unknown[0]}; give any of {', '.join(TASKS)}")
    if options.seeds < 1:
        parser.error(f"--seeds is {options.seeds}; give 1 or more")
    seeds = range(1, options.seeds + 1)
    print("| task | steps | our score | Q-learning's | our CPU s |\n|---|--:|--:|--:|--:|")
    for name in options.tasks or TASKS:
        task = TASKS[name]
        score, seconds = our_score(task, seeds, options.cap)
        cells = f"`{name}`", f"{task.steps:,}", score, q_score(task, seeds), seconds
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
