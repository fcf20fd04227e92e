"""The models that ours is set beside. Each learner has lapses, as ours has."""

from collections.abc import Hashable, Sequence
from math import exp

import numpy as np

from scenarios.fitting import estimation
from scenarios.fitting.estimation import FEWEST_LAPSES, Array, Model, Parameter, Prediction
from scenarios.fitting.participants import Scored
from scenarios.protocols import Trial
from scenarios.protocols.model import Option
from scenarios.protocols.places import ROW

NAMES = CHANCE, ASSOCIATIVE, ELO = "chance", "associative", "RL-Elo"
LAPSES = Parameter("lapses", FEWEST_LAPSES, 1, 0.05)
OUTCOMES = {"reward": 1.0, "punishment": -1.0, None: None}


def rivals(trials: Sequence[Scored]) -> list[Model]:
    choices = _Choices(trials)
    learning = Parameter("learning_rate", 0, 1, 0.3), Parameter("sensitivity", 0, 50, 3), LAPSES
    found = [Model(CHANCE, (), lambda _: choices.blind)]
    found.append(Model(ASSOCIATIVE, learning, choices.associative))
    if all(map(_is_between_two_cards, trials)):
        found.append(Model(ELO, (Parameter("step", 0, 20, 1), LAPSES), choices.elo))
    return found


class _Choices:
    """A participant's trials as a rival sees them, with a number for each distinct option."""

    def __init__(self, trials: Sequence[Scored]) -> None:
        self.blind = estimation.blind(trials)
        self._numbers: dict[Hashable, int] = {}
        self._trials = []  # of each: its options, the one that was chosen, and the outcome
        offers = []  # of each option of each trial: the trial, and whether it was chosen and right
        for index, (seen, options) in enumerate(trials):
            numbers = [self._number(seen.trial, option) for option in options]
            chosen = numbers[options.index(seen.response)]
            self._trials.append((numbers, chosen, OUTCOMES[seen.consequence]))
            offers += [(index, o == seen.response, o in seen.trial.answers) for o in options]
        self._trial, self._is_chosen, self._is_right = map(np.array, zip(*offers, strict=True))

    def associative(self, values: Sequence[float]) -> Prediction:
        """Rescorla-Wagner: the chosen option's strength nears its outcome. Choice is a softmax."""
        rate, sensitivity, lapses = values
        strengths, weights = [0.0] * len(self._numbers), []
        for options, chosen, outcome in self._trials:
            for option in options:
                weights.append(exp(sensitivity * strengths[option]))
            if outcome is not None:
                strengths[chosen] += rate * (outcome - strengths[chosen])
        return self._prediction(np.array(weights), lapses)

    def elo(self, values: Sequence[float]) -> Prediction:
        """The winner takes rank from the loser, the more so the less it was expected to win.

        Its usual temperature is left out, since it would only rescale the step.
        """
        step, lapses = values
        ranks, weights = [0.0] * len(self._numbers), list[float]()
        for (first, second), chosen, outcome in self._trials:
            lead = max(-30.0, min(ranks[first] - ranks[second], 30.0))
            expected = 1 / (1 + exp(-lead))
            weights += expected, 1 - expected
            if outcome is not None:
                first_won = (chosen == first) == (outcome > 0)
                ranks[first] += step * (first_won - expected)
                ranks[second] -= step * (first_won - expected)
        return self._prediction(np.array(weights), lapses)

    def _prediction(self, weights: Array, lapses: float) -> Prediction:
        """From the weight of each option of each trial."""
        total = np.bincount(self._trial, weights)
        right = np.bincount(self._trial, weights * self._is_right)
        informed = Prediction(weights[self._is_chosen] / total, right / total)
        return estimation.mixed(1 - lapses, informed, self.blind)

    def _number(self, trial: Trial, option: Option) -> int:
        return self._numbers.setdefault(_association(trial, option), len(self._numbers))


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
