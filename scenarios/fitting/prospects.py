"""The yield of a protocol in any population, from the lives of a few simulated subjects.

A life gives the load of each test trial, and so the chance of passing under any limits. Limits
change a life only by the length of its training, so a fit simulates anew once it has moved them.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pydantic import BaseModel
from scipy.special import bdtr, expit, logit, ndtri
from scipy.stats.qmc import Sobol

from agent.wiring import Limits, Load, by_name
from scenarios import runner
from scenarios.episode import Episode
from scenarios.fitting.estimation import Array
from scenarios.population import Population
from scenarios.session.dialogue import probabilities
from scenarios.session.record import Record
from scenarios.session.summary import Summary, errors_allowed

DRAWS = 512  # evenly spread over the population, and shared out among the lives


class Test(BaseModel):
    """The test trials of one phase."""

    errors_allowed: int
    # The chances of a right answer, informed and blind, and then the load.
    trials: list[tuple[float, ...]]


class Life(BaseModel):
    """What one simulated subject leaves for the fit."""

    limits: dict[str, float]
    mastered: bool
    passed: bool
    tests: list[Test]


def live(episode: Episode) -> Life:
    summary = Summary(episode)
    trials: dict[str, list[tuple[float, ...]]] = {}
    with runner.start(episode) as records:
        for record in records:
            summary.add(record)
            if record.turn.kind == "test":
                trials.setdefault(record.turn.phase.name, []).append(_chances(record))
    tests = [
        Test(errors_allowed=errors_allowed(summary.tallies[name].phase, len(each)), trials=each)
        for name, each in trials.items()
    ]
    mastered = all(tally.mastered is not False for tally in summary.tallies.values())
    return Life(limits=episode.limits, mastered=mastered, passed=summary.passed, tests=tests)


class Prospects:
    """The yield that one protocol can be expected to have, under any population."""

    def __init__(self, lives: Sequence[Life]) -> None:
        self._tests = [
            [(test.errors_allowed, np.array(test.trials).T) for test in life.tests]
            for life in lives
        ]
        draws = Sobol(len(Limits._fields), seed=0).random(DRAWS)
        self._deviations = np.array_split(ndtri(draws), len(lives))
        chances = [self._passing(at, Limits(**life.limits)) for at, life in enumerate(lives)]
        # Of those who would pass the tests, the share who get through the training.
        able = sum(float(c[0]) for c, life in zip(chances, lives, strict=True) if life.mastered)
        self._mastery = (able + 1e-6) / (float(np.sum(chances)) + 1e-6)

    def expected_yield(self, population: Population) -> float:
        passing = []
        for life, deviations in enumerate(self._deviations):
            drawn: dict[str, Any] = {
                name: expit(logit(each.median) + each.spread * deviations[:, [index]])
                for index, name in enumerate(Limits._fields)
                if (each := population.distributions.get(name))
            }
            passing.append(self._passing(life, Limits(**drawn)).mean())
        return self._mastery * float(np.mean(passing))

    def _passing(self, life: int, limits: Limits) -> Array:
        """The number of errors is taken to be binomial, at the mean of the trials' chances."""
        passing = np.ones(1)
        for allowed, (informed, blind, *load) in self._tests[life]:
            success = np.atleast_2d(limits.success(Load(*load)))
            wrong = 1 - (success * informed + (1 - success) * blind).mean(axis=1)
            passing = passing * bdtr(allowed, len(informed), wrong.clip(0, 1))
        return passing


def _chances(record: Record) -> tuple[float, ...]:
    decision = record.choice.decision
    if not (decision and decision.odds):  # it kept still, as it is taken to do under any limits
        return float(record.outcome.correct), float(record.outcome.correct), *Load()
    odds, answers = decision.odds, set(record.turn.trial.answers)
    informed, blind = (probabilities(by_name(each)) for each in (odds.informed, odds.blind))
    right = (sum(each.get(answer, 0.0) for answer in answers) for each in (informed, blind))
    return *right, *odds.load
