"""One population, fitted to the yields of several groups by maximum likelihood.

The life of a simulated subject gives the load of each test trial, and so its chance of passing
under any limits. A few lives thus give a protocol's yield in any population. Limits change a life
only by the length of its training, so the fit simulates anew once it has moved them.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from pydantic import BaseModel
from scipy.optimize import minimize
from scipy.special import bdtr, expit, logit, ndtri
from scipy.stats import binom, qmc

from agent.wiring import Limits, Load, by_name
from scenarios import runner
from scenarios.episode import Episode
from scenarios.fitting.estimation import Array
from scenarios.fitting.folder import Workshop
from scenarios.fitting.reading.groups import Group
from scenarios.population import LogitNormal, Population
from scenarios.session.dialogue import probabilities
from scenarios.session.record import Record
from scenarios.session.summary import Summary
from scenarios.study.statistics import Estimate, wilson
from scenarios.study.worker import Job
from scenarios.support.errors import ScenarioError

SPREAD = "spread"  # as a free parameter, one for all the distributions
ROUNDS = 2  # of simulating and fitting, after which the result is simulated once more
LOG_ODDS, SPREADS = (-7.0, 7.0), (0.0, 3.0)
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
            if record.turn.kind == "test" and not record.turn.phase.pretest:
                trials.setdefault(record.turn.phase.name, []).append(_chances(record))
    tests = [
        Test(errors_allowed=summary.tallies[name].phase.errors_allowed(len(each)), trials=each)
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
        draws = qmc.Sobol(len(Limits._fields), seed=0).random(DRAWS)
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


class Yield(NamedTuple):
    """One group beside the population."""

    group: Group
    expected: float
    simulated: int  # subjects of the fitted population, with seeds that the fit did not use
    passed: int

    @property
    def people(self) -> Estimate:
        return wilson(self.group.passed, self.group.subjects)

    @property
    def inside(self) -> bool:
        return self.people.low <= self.expected <= self.people.high


class PopulationFit(NamedTuple):
    population: Population
    free: Sequence[str]
    log_likelihood: float
    yields: list[Yield]


def jobs_needed(groups: Sequence[Group], subjects: int) -> int:
    return (ROUNDS + 1) * subjects * len({id(group.protocol) for group in groups})


def fit_population(
    groups: Sequence[Group],
    start: Population,
    free: Sequence[str],
    seeds: range,
    workshop: Workshop,
) -> PopulationFit:
    for name in set(free) - {SPREAD, *start.distributions}:
        raise ScenarioError(f"--free {name}: the population lacks it; add it to {start.name}")
    population = start
    for round_ in range(ROUNDS):
        lives = _lives(groups, population, seeds, f"round-{round_ + 1}", workshop)
        population = _likeliest(groups, list(map(Prospects, lives)), population, free)
    fresh = range(seeds.stop, seeds.stop + len(seeds))
    lives = _lives(groups, population, fresh, "check", workshop)
    expected = [Prospects(each).expected_yield(population) for each in lives]
    yields = [
        Yield(group, share, len(each), sum(life.passed for life in each))
        for group, share, each in zip(groups, expected, lives, strict=True)
    ]
    return PopulationFit(population, free, _log_likelihood(groups, expected), yields)


def _lives(
    groups: Sequence[Group], population: Population, seeds: range, stage: str, workshop: Workshop
) -> list[list[Life]]:
    """The simulated subjects of each group. Groups of one protocol share theirs."""
    jobs: dict[str, Job] = {}
    keys: dict[int, list[str]] = {}
    for number, group in enumerate(groups, 1):
        if id(group.protocol) not in keys:
            keys[id(group.protocol)] = [f"{stage}-group-{number}-seed-{seed}" for seed in seeds]
            for key, seed in zip(keys[id(group.protocol)], seeds, strict=True):
                episode = Episode(group.protocol, "symbolic", seed=seed, population=population)
                jobs[key] = Job(f"seed {seed} of {group.name}", live, episode)
    lives = workshop.results(jobs, Life)
    return [[lives[key] for key in keys[id(group.protocol)]] for group in groups]


def _likeliest(
    groups: Sequence[Group], prospects: Sequence[Prospects], start: Population, free: Sequence[str]
) -> Population:
    def population(values: Array) -> Population:
        fitted = dict(zip(free, values.tolist(), strict=True))
        distributions = {
            name: LogitNormal(
                float(expit(fitted[name])) if name in fitted else each.median,
                fitted.get(SPREAD, each.spread),
            )
            for name, each in start.distributions.items()
        }
        return replace(start, distributions=distributions)

    def surprise(values: Array) -> float:
        yields = [each.expected_yield(population(values)) for each in prospects]
        return -_log_likelihood(groups, yields)

    spread = np.mean([each.spread for each in start.distributions.values()] or [0])
    bounds = [SPREADS if name == SPREAD else LOG_ODDS for name in free]
    values = [spread if n == SPREAD else logit(start.distributions[n].median) for n in free]
    within = np.clip(values, *np.array(bounds).T)
    return _rounded(population(minimize(surprise, within, method="L-BFGS-B", bounds=bounds).x))


def _log_likelihood(groups: Sequence[Group], yields: Sequence[float]) -> float:
    passed, subjects = np.array([(group.passed, group.subjects) for group in groups]).T
    return float(np.sum(binom.logpmf(passed, subjects, np.clip(yields, 1e-9, 1 - 1e-9))))


def _rounded(population: Population) -> Population:
    distributions = {
        name: LogitNormal(round(median, 4), round(spread, 2))
        for name, (median, spread) in population.distributions.items()
    }
    return replace(population, distributions=distributions)
