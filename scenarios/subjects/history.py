"""The history of a verbal adult: one protocol, lived at no table, under names of its own."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from agent import Reasoner
from scenarios.protocols import Protocol, Response, Stimulus, Trial, loading
from scenarios.protocols.schema import ADULT
from scenarios.session.cycle import run
from scenarios.session.dialogue import Subject
from scenarios.subjects.reasoner import ReasonerSubject
from scenarios.worlds.symbolic import SymbolicWorld

FILE = loading.PRETRAINING / ADULT / f"{ADULT}.toml"
SEED = 1

# All that an experiment shares with the history, besides the places and the choices among them.
CUES = (
    *("SAME", "OPPOSITE", "DIFFERENT", "MORE", "LESS", "BIGGER", "INCLUDES", "BELONGS TO"),
    *("BEFORE", "AFTER", "LEFT", "RIGHT", "ABOVE", "BELOW"),
    *("I", "YOU", "HERE", "THERE", "NOW", "THEN", "I AM YOU", "HERE IS THERE", "NOW IS THEN"),
)
RESPONSES = "press YES", "press NO", "press GO", "action tov", "action zek", "action bam"
OWN = "__adult"  # the end of every other name
APART = "  (adult)"  # and as our reasoner knows it: no protocol can have two spaces in a name


class Child(ReasonerSubject):
    """Our reasoner while it lives the history, whose own names it hears kept `APART`."""

    def send(self, lines: Sequence[str]) -> list[str]:
        reply = super().send([_quoted(line) for line in lines])
        return [re.sub(rf'"(\w+){re.escape(APART)}"', rf"\1{OWN}", line) for line in reply]


def live(subject: Subject, settings: Mapping[str, float]) -> list[str]:
    """Give it every trial, and return the lines that it was sent."""
    history = protocol()
    records = run(history, SymbolicWorld(history), subject, SEED, settings=settings)
    return [line for record in records for line in record.sent]


def is_known_to(reasoner: Reasoner) -> bool:
    """Whether it has come to the last phase, whose cards no other has."""
    card = protocol().phases[-1].trials[0].row[0]
    return bool(reasoner.beliefs(about=_quoted(card.name)))


@cache
def protocol() -> Protocol:
    """The file's trials, under the history's own names."""
    written = loading.load(FILE)

    def apart(block: tuple[Trial, ...]) -> tuple[Trial, ...]:
        return tuple(_apart(trial, written) for trial in block)

    phases = (
        replace(phase, trials=apart(phase.trials), later=tuple(map(apart, phase.later)))
        for phase in written.phases
    )
    pictures = {name + OWN: picture for name, picture in written.pictures.items()}
    return replace(written, phases=tuple(phases), pictures=pictures, gestures={})


def _apart(trial: Trial, written: Protocol) -> Trial:
    def own(response: Response) -> Response:
        if written.reach(response) or str(response) in RESPONSES:
            return response
        return Response(response.name, tuple(word + OWN for word in response.arguments))

    answer, also = own(trial.answer) if trial.answer else None, tuple(map(own, trial.also))
    return replace(trial.with_cards(_own_card), answer=answer, also=also)


def _own_card(card: Stimulus) -> Stimulus:
    return card.renamed(tuple(name if name in CUES else name + OWN for name in card.names))


def _quoted(line: str) -> str:
    return re.sub(rf"(\w+){OWN}", rf'"\1{APART}"', line)
