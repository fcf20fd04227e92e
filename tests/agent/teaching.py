"""A teacher who trains and tests a reasoner through its public interface alone."""

import pickle
from functools import wraps
from random import Random
from typing import NamedTuple

from agent import Reasoner, Settings

ROWS = {
    2: ["left", "right"],
    3: ["left", "middle", "right"],
    4: ["left", "inner", "outer", "right"],
}


class Problem(NamedTuple):
    cards: tuple  # of (place, label)
    operator: str | None  # None: the right answer is no response
    arguments: tuple = ()


def event(place, label, sensor="ocr"):
    return f"<({place} * {label}) --> (loc * {sensor})>"


def related(first, second, cue=None):
    if cue:
        return f"<({cue} * ({first} * {second})) --> (ocr * (ocr * ocr))>"
    return f"<({first} * {second}) --> (ocr * ocr)>"


def matching(sample, right, *wrong, cue=None):
    """The problem with its right card at each place in turn."""
    above = (*([("rel", cue)] if cue else []), ("sample", sample))
    row = ROWS[1 + len(wrong)]
    return [
        Problem(
            (*above, *zip(row, [*wrong[:i], right, *wrong[i:]], strict=True)),
            "^match",
            ("sample", place),
        )
        for i, place in enumerate(row)
    ]


def function(sample, response, cue=None):
    cards = (*([("rel", cue)] if cue else []), ("sample", sample))
    return [Problem(cards, "^action", (response,))]


def classes(pairs, count=2, cues=None, comparisons=None):
    """Problems for pairs of sets such as "AB AC". A cue shifts the right class by its number."""
    problems = []
    for one, other in (pair.split("-") if "-" in pair else pair for pair in pairs.split()):
        for cue, shift in (cues or {None: 0}).items():
            for i in range(count):
                cards = [
                    f"{other}{(i + shift + k) % count + 1}" for k in range(comparisons or count)
                ]
                problems += matching(f"{one}{i + 1}", *cards, cue=cue)
    return problems


class Teacher:
    def __init__(self, seed=1, *, punish=True, noise=0.0, concurrent=False, extra=None, **settings):
        self.agent = Reasoner(Settings(anticipation_confidence=0.02, **settings), seed=seed)
        self.rng, self.punish, self.noise = Random(seed), punish, noise
        self.concurrent, self.extra = concurrent, extra
        self.outcome = None  # gives the card that comes before the reward of a problem

    def present(self, problem, *, feedback=False):
        """Whether the response was right."""
        self.lay(problem)
        decision = self.agent.pursue("G! :|:")
        response = (decision.operator, decision.arguments) if decision else (None, ())
        right = response == problem[1:]
        if feedback and (decision or right):
            if right != (self.rng.random() < self.noise):
                if self.outcome:
                    self.agent.tell(f"{event('tray', self.outcome(problem))}. :|:")
                self.agent.tell("G. :|:")
            elif self.punish:
                self.agent.tell("G. :|: {0.0 0.9}")
        self.agent.wait(100)
        return right

    def lay(self, problem):
        cards = [*problem.cards, *(self.extra(self.rng) if self.extra else ())]
        for index, card in enumerate(cards):
            term = card if isinstance(card, str) else event(*card)
            self.agent.tell(f"{term}. :|:", concurrent=self.concurrent and index > 0)

    def train(self, problems, blocks=None):
        """For a number of blocks, or until one has no error."""
        self._register(problems)
        self.agent.configure(motor_babbling=0.9)
        for _ in range(blocks or 15):
            order = self.rng.sample(problems, len(problems))
            errors = sum(not self.present(problem, feedback=True) for problem in order)
            if not (errors or blocks):
                return self
        assert blocks, "not mastered"
        return self

    def show(self, problems):
        for problem in problems:
            self.witness(problem, paid=True)
        return self.train(problems * 2)

    def witness(self, problem, *, paid):
        """The problem's response is made for it, and is rewarded or punished."""
        self.lay(problem)
        self.agent.tell(f"<({{SELF}} * {_product(problem.arguments)}) --> {problem.operator}>. :|:")
        self.agent.tell("G. :|:" if paid else "G. :|: {0.0 0.9}")
        self.agent.wait(100)

    def watch(self, problems):
        for problem in problems:
            self.lay(problem)
            self.agent.wait(100)
        return self

    def score(self, problems):
        self._register(problems)
        self.agent.configure(motor_babbling=0)
        return sum(self.present(problem) for problem in problems) / len(problems)

    def responds(self, problems):
        """Whether any of the problems gets a response."""
        self._register(problems)
        return (
            self.score([problem._replace(operator=None, arguments=()) for problem in problems]) < 1
        )

    def believes(self, statement):
        answer = self.agent.ask(statement)
        return bool(answer and answer.truth.frequency > 0.8)

    def _register(self, problems):
        for operator, arguments in sorted({p[1:] for p in problems if p.operator}):
            self.agent.register(operator, arguments=[_product(arguments)] if arguments else [])


def once(lesson):
    """A lesson is given once for the same arguments, and each caller gets a copy of its result."""
    results = {}

    @wraps(lesson)
    def copy(*arguments):
        key = repr(arguments)
        if key not in results:
            results[key] = pickle.dumps(lesson(*arguments))
        return pickle.loads(results[key])

    return copy


def _product(terms):
    return terms[0] if len(terms) == 1 else f"({terms[0]} * {_product(terms[1:])})"


OPPOSED = {"SAME": 0, "OPPOSITE": 1}
SHARED_FUNCTIONS = [p for s in ("X1", "Y1", "X2", "Y2") for p in function(s, f"op{s[1]}")]
CUED_FUNCTIONS = [
    *function("X1", "op1", "SAME"),
    *function("Y1", "op1"),
    *function("X1", "op2", "OPPOSITE"),
    *function("Y2", "op2"),
]
FUNCTIONS = function("B1", "clap") + function("B2", "wave")
TRANSFER = function("C1", "clap") + function("C2", "wave")
TRANSFORMATION = [
    *function("C1", "clap", "SAME"),
    *function("C1", "wave", "OPPOSITE"),
    *function("C2", "wave", "SAME"),
    *function("C2", "clap", "OPPOSITE"),
]


def pretrain(teacher, cues=None, blocks=None):
    for pair in ("XY", "YX", "YZ", "XZ"):
        teacher.train(classes(pair, cues=cues), blocks)
    return teacher.show(CUED_FUNCTIONS if cues else SHARED_FUNCTIONS)


def train_network(teacher, cues=None, blocks=None):
    for pair in ("AB", "AC"):
        teacher.train(classes(pair, cues=cues), blocks)
    return teacher.show(FUNCTIONS)


@once
def pretrained(seed, cues):
    return pretrain(Teacher(seed), cues)


@once
def graduate(seed, cues):
    """A subject who was pretrained, and then taught the network."""
    return train_network(pretrained(seed, cues), cues)
