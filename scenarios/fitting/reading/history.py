"""What the model has learned before the first trial of a participant whose protocol is unknown."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from scenarios.fitting.participants import Data, Observation, Participant
from scenarios.protocols import Protocol, loading
from scenarios.protocols.model import CUE, SAMPLE


def with_history(
    groups: dict[str, list[Observation]], pretraining: Sequence[str], notes: list[str]
) -> Data:
    """Unless the user names one, it is the pretraining that suits the kind of trial."""
    observations = [each for rows in groups.values() for each in rows]
    if not pretraining and not any(each.pretraining for each in observations):
        places = {card.place for each in observations for card in each.trial.scene}
        pretraining = ["equivalence" if SAMPLE in places else "ranks"]
        advice = ", which teaches no cue" if CUE in places else ""
        notes.append(
            f"The model begins with the pretraining {pretraining[0]}{advice}. "
            "--pretraining names another."
        )
    history = _pretraining(tuple(pretraining))
    taken = {card.name for card in history.stimuli() if card.place != CUE}
    participants = [
        Participant(name, history, [_apart(each, taken) for each in rows])
        for name, rows in groups.items()
    ]
    return Data(participants, notes)


def history_of(protocol: Protocol) -> Protocol:
    return replace(protocol, phases=tuple(p for p in protocol.phases if p.pretraining))


@cache
def _pretraining(names: tuple[str, ...]) -> Protocol:
    return history_of(loading.load("discrimination", names))


def _apart(observation: Observation, taken: set[str]) -> Observation:
    """A participant's X1 is not the X1 of the pretraining."""
    scene = tuple(
        card._replace(name=f"{card.name} (own)")
        if card.place != CUE and card.name in taken
        else card
        for card in observation.trial.scene
    )
    return observation._replace(trial=replace(observation.trial, scene=scene))
