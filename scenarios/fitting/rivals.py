"""The models that ours is set beside. Each learner has lapses, as ours has."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from math import exp
from typing import NamedTuple

import numpy as np

from scenarios.fitting import models
from scenarios.fitting.models import FEWEST_LAPSES, Model, Parameter, Prediction
from scenarios.fitting.participants import Scored
from scenarios.protocols import Trial
from scenarios.protocols.model import ROW, Option

NAMES = CHANCE, ASSOCIATIVE, ELO = "chance", "associative", "RL-Elo"
LAPSES = Parameter("lapses", FEWEST_LAPSES, 1, 0.05)
OUTCOMES = {"reward": 1.0, "punishment": -1.0, None: None}


class Choice(NamedTuple):
    """A trial as a rival sees it."""

    options: list[Hashable]  # each a card or a response, together with the cards above it
    chosen: int
    right: list[int]
    outcome: float | None


def rivals(trials: Sequence[Scored]) -> list[Model]:
    blind, choices = models.blind(trials), list(map(_choice, trials))

    def associative(values: Sequence[float]) -> Prediction:
        rate, sensitivity, lapses = values
        return models.mixed(1 - lapses, _rescorla_wagner(choices, rate, sensitivity), blind)

    def elo(values: Sequence[float]) -> Prediction:
        rate, lapses = values
        return models.mixed(1 - lapses, _elo(choices, rate), blind)

    learning = Parameter("learning_rate", 0, 1, 0.3), Parameter("sensitivity", 0, 50, 3), LAPSES
    found = [Model(CHANCE, (), lambda _: blind), Model(ASSOCIATIVE, learning, associative)]
    if all(map(_is_between_two_cards, trials)):
        found.append(Model(ELO, (Parameter("step", 0, 20, 1), LAPSES), elo))
    return found


def _rescorla_wagner(choices: Sequence[Choice], rate: float, sensitivity: float) -> Prediction:
    """The strength of what was chosen moves towards its outcome, and choice is a softmax."""
    strengths: defaultdict[Hashable, float] = defaultdict(float)
    predicted = []
    for choice in choices:
        weights = [exp(sensitivity * strengths[option]) for option in choice.options]
        predicted.append(_shares(weights, choice))
        if choice.outcome is not None:
            chosen = choice.options[choice.chosen]
            strengths[chosen] += rate * (choice.outcome - strengths[chosen])
    return Prediction(*np.array(predicted).T)


def _elo(choices: Sequence[Choice], step: float) -> Prediction:
    """The winner takes rank from the loser, the more so the less it was expected to win.

    Its usual temperature is left out, since it would only rescale the step.
    """
    ranks: defaultdict[Hashable, float] = defaultdict(float)
    predicted = []
    for choice in choices:
        first, second = choice.options
        lead = max(-30.0, min(ranks[first] - ranks[second], 30.0))
        expected = 1 / (1 + exp(-lead))
        predicted.append(_shares([expected, 1 - expected], choice))
        if choice.outcome is not None:
            first_won = (choice.chosen == 0) == (choice.outcome > 0)
            ranks[first] += step * (first_won - expected)
            ranks[second] -= step * (first_won - expected)
    return Prediction(*np.array(predicted).T)


def _shares(weights: list[float], choice: Choice) -> tuple[float, float]:
    total = sum(weights)
    return weights[choice.chosen] / total, sum(weights[index] for index in choice.right) / total


def _choice(scored: Scored) -> Choice:
    observation, options = scored
    trial = observation.trial
    return Choice(
        [_association(trial, option) for option in options],
        options.index(observation.response),
        [index for index, option in enumerate(options) if option in trial.answers],
        OUTCOMES[observation.consequence],
    )


def _association(trial: Trial, option: Option) -> Hashable:
    """A card is the same wherever it lies. Any other response belongs to the whole scene."""
    row = {card.place: card.caption for card in trial.scene if card.place in ROW}
    above = tuple(card.caption for card in trial.scene if card.place not in ROW)
    if option and option.objects and option.objects[-1] in row:
        return above, row[option.objects[-1]]
    return above, tuple(row.values()), option


def _is_between_two_cards(scored: Scored) -> bool:
    """With a sample above them, each sample has ranks of its own."""
    row = [card for card in scored.observation.trial.scene if card.place in ROW]
    return len(row) == len(scored.options) == 2
