"""People's trials, whatever table they came from."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import sqrt
from statistics import fmean
from typing import NamedTuple

from scenarios.protocols import Protocol, Response, Trial
from scenarios.protocols.model import Option
from scenarios.protocols.places import ROW
from scenarios.session.procedure import Consequence, TurnKind
from scenarios.support.errors import ScenarioError, some

FEWEST_TRIALS = 5


class Observation(NamedTuple):
    """One row: a trial, what was done, and what followed."""

    line: str
    trial: Trial
    kind: TurnKind
    response: Option
    consequence: Consequence | None
    phase: str = ""
    pretraining: bool = False
    levels: Mapping[str, str] = {}  # in the columns by which curves are drawn


class Scored(NamedTuple):
    """A trial that counts towards the likelihood."""

    observation: Observation
    options: tuple[Option, ...]  # what the participant could choose among

    @property
    def correct(self) -> bool:
        return self.observation.response in self.observation.trial.answers


@dataclass
class Participant:
    """`history` holds the phases that the model takes beforehand, and the deck's dimensions."""

    name: str
    history: Protocol
    observations: list[Observation] = field(default_factory=list)

    def withholding_phases(self) -> set[str]:
        asked = (each for each in self.observations if each.kind != "watch")
        return {each.phase for each in asked if each.trial.answer is None}

    def scored(self) -> list[Scored | None]:
        """For each observation. It is None for history, for guidance, and for a missed trial."""
        gestures: defaultdict[str, set[Option]] = defaultdict(set)
        for each in self.observations:
            if each.kind != "watch" and not _choices(each):
                gestures[each.phase].update(each.trial.answers, filter(None, [each.response]))
        withholding, found = self.withholding_phases(), list[Scored | None]()
        for each in self.observations:
            options = set(_choices(each) or gestures[each.phase])
            options |= {each.response} - {None}
            options |= {None} if each.phase in withholding else set()
            counts = each.kind in ("train", "test") and not each.pretraining
            if counts and each.response in options:
                found.append(Scored(each, tuple(sorted(options, key=str))))
            else:
                found.append(None)
        return found


class Data(NamedTuple):
    """All that a table held, with notes on how it was understood."""

    participants: list[Participant]
    notes: list[str]
    left_out: Mapping[str, str] = {}  # why, by each one's name
    understood: Sequence[str] = ()  # sentences by which the user can check the reading

    def checked(self) -> "Data":
        """With a note on every row that will count for nothing."""
        notes, kept, missed, answers = self.notes.copy(), [], [], {}
        left_out = dict(self.left_out)
        for reason in dict.fromkeys(left_out.values()):
            names = [name for name in left_out if left_out[name] == reason]
            notes.append(f"Left out, since each {reason}: {some(names)}.")
        for participant in self.participants:
            scored = participant.scored()
            for each, score in zip(participant.observations, scored, strict=True):
                if each.kind in ("train", "test") and not (score or each.pretraining):
                    missed.append(each.line)
            if sum(map(bool, scored)) >= FEWEST_TRIALS:
                kept.append(participant)
                answers[participant.name] = list(filter(None, scored))
            else:
                lines = some([each.line for each in participant.observations])
                left_out[participant.name] = f"answered fewer than {FEWEST_TRIALS} trials"
                notes.append(
                    f"Participant {participant.name} answered fewer than {FEWEST_TRIALS} trials, "
                    f"and is not fitted ({lines})."
                )
        if missed:
            notes.append(f"Trials without a response are replayed, but not scored: {some(missed)}.")
        if not kept:
            raise ScenarioError(
                f"no participant has answered {FEWEST_TRIALS} trials; "
                "check the columns of the participants and of their choices"
            )
        return Data(kept, notes, left_out, [*self.understood, *_tally(answers)])


def refuse_misfits(
    misfits: Sequence[tuple[str, str]],
    complaint: str = "fit no trial",
    mend: str = "Correct or delete them",
) -> None:
    """Each is a line and its fault. To leave one out would change all that follows it."""
    lines: defaultdict[str, list[str]] = defaultdict(list)
    for line, fault in misfits:
        lines[fault].append(line)
    if misfits:
        faults = some([f"{some(where)}: {fault}" for fault, where in lines.items()], "; ")
        raise ScenarioError(f"some rows {complaint}. {faults}. {mend}")


def all_trials(observations: Iterable[Observation]) -> tuple[Trial, ...]:
    return tuple(dict.fromkeys(each.trial for each in observations))


def _tally(scored: Mapping[str, Sequence[Scored]]) -> Iterator[str]:
    """The share of right answers, which is the quickest sign of a table that was misread."""
    trials = [trial for own in scored.values() for trial in own]
    right = sum(trial.correct for trial in trials)
    tests = sum(trial.observation.kind == "test" for trial in trials)
    chance = fmean(len(set(each.observation.trial.answers)) / len(each.options) for each in trials)
    yield (
        f"There are {len(trials):,} answers, with {tests:,} in tests. Of them all, {right:,} are "
        f"right ({right / len(trials):.0%}), where chance gives {chance:.0%}."
    )
    if len(scored) > 1:
        shares = {name: fmean(trial.correct for trial in own) for name, own in scored.items()}
        worst = min(shares, key=shares.__getitem__)
        yield f"The lowest share is {shares[worst]:.0%}, that of participant {worst}."
    if right / len(trials) < chance + 0.5 / sqrt(len(trials)):  # about one standard error
        yield "The answers are not clearly better than chance, so check how the table was read."


def _choices(observation: Observation) -> list[Option]:
    """If the trial is one of choosing a card, a response for each."""
    row = [card.place for card in observation.trial.scene if card.place in ROW]
    for response in (observation.trial.answer, observation.response):
        if response and response.objects[-1:] and response.objects[-1] in row:
            *before, _ = response.arguments
            return [Response(response.name, (*before, place)) for place in row]
    return []
