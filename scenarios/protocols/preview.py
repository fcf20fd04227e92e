"""`aarr check`: a protocol's phases, trials and flaws, as data and as text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from scenarios.protocols.checks.flaw import Flaw
from scenarios.protocols.model import CARRYING, Phase, Protocol, Trial, captions

FORMAT = 1


def as_data(protocol: Protocol, flaws: Sequence[Flaw], notes: Sequence[str]) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "scenario": protocol.name,
        "title": protocol.title,
        "trials": sum(len(phase.trials) for phase in protocol.phases),
        "labels": protocol.labels(),
        "pictures": sorted(protocol.pictures),
        "adult": protocol.adult,
        "counterbalanced": list(map(list, protocol.counterbalanced)),
        "phases": list(map(_phase, protocol.phases)),
        "notes": list(notes),
        "warnings": [flaw._asdict() for flaw in flaws],
    }


def as_lines(
    protocol: Protocol, flaws: Sequence[Flaw], notes: Sequence[str], most: int | None
) -> Iterator[str]:
    """At most `most` different trials of each phase are listed."""
    yield ": ".join(filter(None, (protocol.name, protocol.title)))
    if protocol.adult:
        yield "The subject is an adult, whose history `aarr show adult` prints."
    for group in protocol.counterbalanced:
        yield f"These exchange roles between subjects: {', '.join(group)}"
    for number, phase in enumerate(protocol.phases, 1):
        yield f"\n{number}. {phase.name} ({', '.join(_terms(phase))})"
        trials = list(Counter(phase.trials).items())
        for trial, times in trials[:most]:
            cards = " | ".join(f"{card.place}: {card.caption}" for card in trial.scene)
            yield "  ".join(["   ", cards, "->", *_marks(phase, trial, times)])
        if most and len(trials) > most:
            yield f"     and {sum(times for _, times in trials[most:])} more (--all lists them)"
    yield ""
    yield from (f"note: {note}" for note in notes)
    yield from (f"warning: {flaw}" for flaw in flaws)
    verdict = _count(len(flaws), "warning") if flaws else "no flaws found"
    trial_count = _count(sum(len(phase.trials) for phase in protocol.phases), "trial")
    phase_count = _count(len(protocol.phases), "phase")
    yield f"Valid: {phase_count}, {trial_count} in one block of each, {verdict}."


def _marks(phase: Phase, trial: Trial, times: int) -> Iterator[str]:
    yield "only watched" if trial.task == "watch" else (trial.expected or "no response")
    if trial.delay is not None:
        yield f"delay {trial.delay}"
    if trial.task in CARRYING:
        yield f"step {trial.step + 1} of a faultless {trial.task}"
    elif trial.reinforcer and phase.teaches(trial):
        yield f"earns {trial.reinforcer.caption}"
    for case, sequel in _sequels(trial).items():
        yield f"{'then' if trial.task == 'watch' else case}: {', '.join(sequel) or 'nothing'}"
    if trial.task == "type":
        yield "typed"
    if trial.observe:
        yield "observed"
    if trial.deadline:
        yield f"within {trial.deadline:g} s"
    if trial.probe:
        yield "probe"
    if trial.label.endswith(")"):  # a kind of relation, which the cards do not show
        yield trial.label
    if times > 1:
        yield f"x{times}"


def _sequels(trial: Trial) -> dict[str, list[str]]:
    """In words, what follows each kind of response for which the trial has its own."""
    cases = {"none": trial.then.none} if trial.task == "watch" else trial.then._asdict()
    return {
        case: list(filter(None, [sequel.card and sequel.card.caption, sequel.consequence]))
        for case, sequel in cases.items()
        if sequel
    }


def _phase(phase: Phase) -> dict[str, Any]:
    settings = {name: value for name, value in vars(phase).items() if name != "later"}
    return settings | {"trials": len(phase.trials), "block": list(map(_trial, phase.trials))}


def _trial(trial: Trial) -> dict[str, Any]:
    return {
        "cards": captions(trial.scene),
        "expected": str(trial.answer) if trial.answer else None,
        "also": list(map(str, trial.also)),
        "probe": trial.probe,
        "label": trial.label,
        "task": trial.task,
        "delay": trial.delay,
        "reinforcer": trial.reinforcer.caption if trial.reinforcer else None,
        "then": _sequels(trial),
        "observe": trial.observe,
        "deadline": trial.deadline,
    }


def _terms(phase: Phase) -> Iterator[str]:
    yield "pretraining" if phase.pretraining else "pretest" if phase.pretest else phase.kind
    size, blocks = _count(len(phase.trials), "trial"), _count(phase.blocks, "block")
    if phase.criterion is None:
        yield f"{blocks} of {size}"
    else:
        streak = f" {phase.consecutive} times in a row" if phase.consecutive > 1 else ""
        yield f"up to {blocks} of {size}, until {phase.criterion:.0%} are right{streak}"
    usual_feedback = 1.0 if phase.kind == "train" else 0.0
    if phase.schedule:
        yield f"feedback on {phase.schedule.given} of every {phase.schedule.trials}"
    elif phase.feedback != usual_feedback:
        yield f"{phase.feedback:.0%} feedback"
    if phase.later:
        yield "new cards in each"
    if phase.noise:
        yield f"{phase.noise:.0%} noise"
    if not phase.reward:
        yield "no rewards"
    if phase.pass_mark < 1:
        yield f"passed at {phase.pass_mark:.0%}"
    if phase.forced_choice:
        yield "forced choice"
    if phase.demonstrate:
        yield "demonstrated"
    if phase.correction:
        yield "with correction"
    for what, most in phase.max_run._asdict().items():
        if most:
            yield f"one {what} at most {most} in a row"
    if phase.attempts > 1:
        again = f" from {phase.on_fail}" if phase.on_fail else ""
        yield f"up to {phase.attempts} attempts{again}"


def _count(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"
