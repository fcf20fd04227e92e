"""Small worlds that never pause. `act` says whether the goal came."""

from random import Random

from agent import Reasoner, Settings


class Corridor:
    """A key lies at one end, and the door that it opens at the other."""

    operators = ("^west", "^east", "^use")
    best_rate = 1 / 8

    def __init__(self):
        self.room, self.key, self.east = 3, False, "^east"

    def sense(self):
        return {"room": f"r{self.room}", "hand": "key" if self.key else "bare"}

    def act(self, operator):
        if operator in ("^west", "^east"):
            self.room = max(0, min(3, self.room + (1 if operator == self.east else -1)))
        elif operator == "^use" and self.room == 0:
            self.key = True
        elif operator == "^use" and self.room == 3 and self.key:
            self.key = False
            return True
        return False


class Ring:
    """Six stations lead round to the prize. A gate may open a way of two."""

    operators = ("^on", "^gate")

    def __init__(self):
        self.station, self.open = 0, False

    def sense(self):
        return {"station": f"s{self.station}"}

    def act(self, operator):
        if operator == "^gate" and self.open and self.station == 0:
            self.station = 5
        elif operator == "^on":
            self.station = (self.station + 1) % 6
            return self.station == 0
        return False


class Belt:
    """Parts are sorted by their colour, and a right one is paid for at the end of the belt."""

    operators = ("^keep", "^drop")

    def __init__(self, length):
        self.rng, self.part, self.belt = Random(length), "red", [False] * length

    def sense(self):
        return {"part": self.part}

    def act(self, operator):
        self.belt.append(operator == ("^drop" if self.part == "red" else "^keep"))
        self.part = self.rng.choice(["red", "green", "blue"])
        return self.belt.pop(0)


class Fork:
    """An arrow at the gate says which way to turn, two steps on."""

    operators = ("^on", "^up", "^down")

    def __init__(self, seed):
        self.rng, self.step, self.arrow = Random(seed), 0, "up"

    def sense(self):
        return {"path": f"p{self.step}"} | ({} if self.step else {"arrow": self.arrow})

    def act(self, operator):
        if self.step < 2 or operator not in ("^up", "^down"):
            self.step = min(self.step + (operator == "^on"), 2)
            return False
        right = operator == f"^{self.arrow}"
        self.step, self.arrow = 0, self.rng.choice(["up", "down"])
        return right


class Player:
    def __init__(self, world, seed=1, *, form="<{} --> [{}]>", idle=0, **settings):
        self.agent = Reasoner(Settings(**{"motor_babbling": 0.3} | settings), seed=seed)
        self.world, self.form, self.idle, self.rng = world, form, idle, Random(seed)
        self.pause = 0  # after each reward
        for operator in world.operators:
            self.agent.register(operator)

    def decide(self):
        noise = {f"dial{n}": f"v{self.rng.randrange(4)}" for n in range(self.idle)}
        for report in (self.world.sense() | noise).items():
            self.agent.tell(f"{self.form.format(*report)}. :|:")
        return self.agent.pursue("G! :|:")

    def play(self, steps):
        """The rewards for each step."""
        rewards = 0
        for _ in range(steps):
            decision = self.decide()
            if self.world.act(decision and decision.operator):
                rewards += 1
                self.agent.tell("G. :|:")
                self.agent.wait(self.pause)
        return rewards / steps
