"""The history of a verbal adult: one protocol, lived at no table, under names of its own."""

import json
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from agent import Reasoner
from scenarios.protocols import Protocol, Response, Stimulus, Trial, loading
from scenarios.protocols.schema import ADULT
from scenarios.session.cycle import run
from scenarios.session.dialogue import Subject
from scenarios.support.errors import ScenarioError
from scenarios.worlds.symbolic import SymbolicWorld

FILE = loading.PRETRAINING / ADULT / f"{ADULT}.toml"
SEED = 1

# All that an experiment shares with the history, besides the places and the ways to choose.
CUES = (
    *("SAME", "OPPOSITE", "DIFFERENT", "MORE", "LESS", "BIGGER", "INCLUDES", "BELONGS TO"),
    *("BEFORE", "AFTER", "LEFT", "RIGHT", "ABOVE", "BELOW"),
    *("I", "YOU", "HERE", "THERE", "NOW", "THEN", "I AM YOU", "HERE IS THERE", "NOW IS THEN"),
)
RESPONSES = "press YES", "press NO", "press GO", "action tov", "action zek", "action bam"
MARK = "  (adult)"  # the end of any other card's name; in a protocol, two spaces are read as one
GESTURE = "adult_gesture"  # the operator of any other response


def live(subject: Subject, settings: Mapping[str, float]) -> None:
    history = protocol()
    for _ in run(history, SymbolicWorld(history), subject, SEED, settings=settings):
        pass


def is_known_to(reasoner: Reasoner) -> bool:
    """Whether it has lived the history to its end, where it met a card for the first time."""
    last = protocol().phases[-1].trials[0].scene[0].name
    return bool(reasoner.beliefs(about=json.dumps(last)))


def check(experiment: Protocol) -> None:
    if any(response.name == GESTURE for response in experiment.repertoire()):
        raise ScenarioError(f"{GESTURE} is a response in the adult's history; choose another name")


@cache
def protocol() -> Protocol:
    """The file's trials, with the names that the subject is told."""
    written = loading.load(FILE)

    def apart(block: tuple[Trial, ...]) -> tuple[Trial, ...]:
        return tuple(_apart(trial, written) for trial in block)

    phases = (
        replace(phase, trials=apart(phase.trials), later=tuple(map(apart, phase.later)))
        for phase in written.phases
    )
    pictures = {_own_name(name): picture for name, picture in written.pictures.items()}
    return replace(written, phases=tuple(phases), pictures=pictures, gestures={})


def _apart(trial: Trial, written: Protocol) -> Trial:
    def own(response: Response) -> Response:
        if written.reach(response) or str(response) in RESPONSES:
            return response
        return Response(GESTURE, ("_".join((response.name, *response.arguments)),))

    answer, also = own(trial.answer) if trial.answer else None, tuple(map(own, trial.also))
    return replace(trial.with_cards(_own_card), answer=answer, also=also)


def _own_card(card: Stimulus) -> Stimulus:
    return card.renamed(tuple(map(_own_name, card.names)))


def _own_name(name: str) -> str:
    return name if name in CUES else name + MARK
