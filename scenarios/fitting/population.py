"""One population, fitted to the yields of several groups by maximum likelihood."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, logit
from scipy.stats import binom

from scenarios.episode import Episode
from scenarios.fitting.estimation import Array
from scenarios.fitting.folder import Workshop
from scenarios.fitting.prospects import Life, Prospects, live
from scenarios.fitting.reading.groups import Group
from scenarios.population import LogitNormal, Population
from scenarios.study.statistics import Estimate, wilson
from scenarios.study.worker import Job
from scenarios.support.errors import ScenarioError

SPREAD = "spread"  # as a free parameter, one for all the distributions
ROUNDS = 2  # of simulating and fitting, after which the result is simulated once more
LOG_ODDS, SPREADS = (-7.0, 7.0), (0.0, 3.0)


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
