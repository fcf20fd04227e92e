"""The reasoner as a model of one participant, whose trials it is led through.

Its limits decide whether it uses what it knows, but not what it learns from a given response. So
one replay gives the odds of every trial under any limits, and fitting needs no other.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from agent import Reasoner
from agent.wiring import Limits, Load, Odds, by_name, inherit, latest_odds
from scenarios import runner
from scenarios.fitting.estimation import FEWEST_LAPSES, Model, Parameter, Prediction, blind, mixed
from scenarios.fitting.participants import Participant, Scored, all_trials
from scenarios.protocols import Protocol
from scenarios.session import dialogue
from scenarios.subjects import adult
from scenarios.subjects.reasoner import ReasonerSubject
from scenarios.worlds.symbolic import SymbolicWorld

NAME = "reasoner"
# Each limit, with the part of the load without which it has no effect.
PARAMETERS = {
    Parameter("reach", 0.01, 1, 0.9): "nodes",
    Parameter("history", 0.01, 1, 0.9): "novelty",
    Parameter("fading", 0, 0.99, 0.02): "disuse",
    Parameter("interference", 0, 0.99, 0.1): "conflict",
    Parameter("choice_noise", FEWEST_LAPSES, 1, 0.05): None,
}
ANY_LIMITS = {"choice_noise": 0.5}  # an ideal reasoner would not reckon its loads


def model(participant: Participant, seed: int) -> Model:
    replayed = zip(participant.scored(), list(_odds(participant, seed)), strict=True)
    trials, odds = zip(*((trial, each) for trial, each in replayed if trial and each), strict=True)
    informed = Prediction(*np.array(list(map(_informed, trials, odds))).T)
    load, guessed = Load(*np.array([each.load for each in odds], float).T), blind(trials)
    parameters = [p for p, part in PARAMETERS.items() if not part or getattr(load, part).any()]

    def predict(values: Sequence[float]) -> Prediction:
        limits = Limits(**{p.name: value for p, value in zip(parameters, values, strict=True)})
        return mixed(limits.success(load), informed, guessed)

    return Model(NAME, parameters, predict)


def _odds(participant: Participant, seed: int) -> Iterator[Odds | None]:
    subject, history = ReasonerSubject(Reasoner(seed=seed)), participant.history
    if history.adult:
        inherit(subject.reasoner, adult.image())
    if history.phases:
        for _ in runner.run(history, SymbolicWorld(history), subject, seed, always_answers=True):
            pass
    protocol = _protocol(participant)
    experimenter, limited = dialogue.Dialogue(protocol, subject), False
    withholding = participant.withholding_phases()
    for each in participant.observations:
        if not (limited or each.pretraining):
            experimenter.limit(ANY_LIMITS)
            limited = True
        *earlier, scene = each.trial.displays
        for display in earlier:
            experimenter.show(display, protocol.relations(display), each.trial.delay)
        relations, odds = protocol.relations(scene), None
        if each.kind in ("watch", "demonstration"):
            experimenter.demonstrate(scene, each.response, relations)
        else:
            subject.reasoner.guide(dialogue.operation(each.response) if each.response else None)
            experimenter.ask(scene, each.kind == "train", relations, each.phase not in withholding)
            odds = latest_odds(subject.reasoner)
        earned = each.trial.reinforcer  # a table names it only where it was shown
        experimenter.conclude(each.consequence, (earned,) if earned else ())
        experimenter.take_sent()
        yield odds


def _protocol(participant: Participant) -> Protocol:
    """One that has the participant's cards and responses, for the dialogue to announce."""
    history, scored = participant.history, filter(None, participant.scored())
    responses = {option for each in scored for option in each.options}
    responses |= {each.response for each in participant.observations}
    return replace(
        history,
        phases=(),
        spares=frozenset(card for t in all_trials(participant.observations) for card in t.cards),
        distractions=tuple(filter(None, {*responses, *history.repertoire()})),
    )


def _informed(trial: Scored, odds: Odds) -> tuple[float, float]:
    """The chance of the response made, and of a right one, among the options that people had."""
    chances = dialogue.probabilities(by_name(odds.informed))
    weights = {option: chances.get(option, 0.0) for option in trial.options}
    if not (total := sum(weights.values())):
        weights, total = dict.fromkeys(weights, 1.0), len(weights)
    observation = trial.observation
    right = sum(weights.get(answer, 0.0) for answer in set(observation.trial.answers))
    return weights[observation.response] / total, right / total
