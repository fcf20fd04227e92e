"""What the model has learned before a participant's first trial."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from scenarios.fitting.participants import Data, Observation, Participant
from scenarios.protocols import Protocol, loading
from scenarios.protocols.places import CUE, SAMPLE


class Loader(NamedTuple):
    """How one fit loads all its protocols."""

    pretraining: Sequence[str]
    allow_files: Sequence[str | Path]
    fixed_foils: bool  # for a fit that was begun before foils varied

    def load(self, scenario: loading.Source) -> Protocol:
        return loading.load(scenario, self.pretraining, self.allow_files, self.fixed_foils)


def with_history(groups: dict[str, list[Observation]], loader: Loader, notes: list[str]) -> Data:
    """For an unknown protocol: the user's pretraining, or that which suits the kind of trial."""
    pretraining = loader.pretraining
    observations = [each for rows in groups.values() for each in rows]
    if not pretraining and not any(each.pretraining for each in observations):
        places = {card.place for each in observations for card in each.trial.scene}
        pretraining = ["equivalence" if SAMPLE in places else "ranks"]
        advice = ", which teaches no cue" if CUE in places else ""
        notes.append(
            f"The model begins with the pretraining {pretraining[0]}{advice}. "
            "--pretraining names another."
        )
    history = history_of(loader._replace(pretraining=pretraining).load("discrimination"))
    taken = {card.name for card in history.stimuli() if card.place != CUE}
    participants = [
        Participant(name, history, [_apart(each, taken) for each in rows])
        for name, rows in groups.items()
    ]
    return Data(participants, notes)


def history_of(protocol: Protocol) -> Protocol:
    return replace(protocol, phases=tuple(p for p in protocol.phases if p.pretraining))


def _apart(observation: Observation, taken: set[str]) -> Observation:
    """A participant's X1 is not the X1 of the pretraining."""
    scene = tuple(
        card._replace(name=f"{card.name} (own)")
        if card.place != CUE and card.name in taken
        else card
        for card in observation.trial.scene
    )
    return observation._replace(trial=replace(observation.trial, scene=scene))
