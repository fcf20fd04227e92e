"""The phases in their order, with their criteria. What phases have in common is said once."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from scenarios.protocols import Phase, Protocol
from scenarios.report.method.prose import counted, listed, percent, quoted, sentence
from scenarios.report.method.rules import rules, task
from scenarios.report.nodality import KINDS, Nodality

EVERY = {"train": "every training phase", "test": "every test", "watch": "every phase of watching"}
PAIR_OF_SETS = re.compile(r"\w+-[^\W\d]\w*")  # the label of a relation, such as A-B


def procedure(protocol: Protocol, step_ms: int | None) -> Iterator[str]:
    phases = [phase for phase in protocol.phases if not phase.pretraining]
    unsaid = {phase.name: rules(phase, step_ms) for phase in phases}
    yield f"The experiment had {counted(len(phases), 'phase')}."
    tasks, nodality = {phase.name: task(phase) for phase in phases}, Nodality(protocol)
    usual = next((each for each, times in Counter(tasks.values()).most_common() if times > 1), None)
    if usual:
        unless = "" if len(set(tasks.values())) == 1 else "unless stated otherwise, "
        yield sentence(f"{unless}the task was {usual}")
    yield from _shared("throughout", phases, unsaid)
    for kind, words in EVERY.items():
        yield from _shared(f"in {words}", [each for each in phases if each.kind == kind], unsaid)
    for number, phase in enumerate(phases, 1):
        yield f"Phase {number}, {quoted(phase.name)}, {_blocks(phase, nodality)}."
        own = [] if tasks[phase.name] == usual else [f"the task was {tasks[phase.name]}"]
        if own := own + unsaid[phase.name]:
            yield f"Here, {'; '.join(own)}."
        yield from _retraining(phase)
    yield from _tokens(protocol)
    yield from _verdict(phases)


def _shared(where: str, phases: Sequence[Phase], unsaid: dict[str, list[str]]) -> Iterator[str]:
    """Says the rules that all these phases have, and takes them from the `unsaid`."""
    owns = [unsaid[phase.name] for phase in phases]
    if owns[1:] and (common := [rule for rule in owns[0] if all(rule in own for own in owns)]):
        yield sentence(f"{where}, {'; '.join(common)}")
        for own in owns:
            own[:] = [rule for rule in own if rule not in common]


def _trials(phase: Phase, nodality: Nodality) -> str:
    """A block's size, its relations, and in a test their kinds."""
    words = counted(len(phase.trials), "trial")
    pairs = [found[0] for trial in phase.trials if (found := PAIR_OF_SETS.match(trial.label))]
    if pairs:
        words += f" {'of' if len(pairs) == len(phase.trials) else 'that included'} {listed(pairs)}"
    kinds = {nodality.of(trial, phase).relation for trial in phase.asked}
    has_one_cue = all(len(trial.above) <= 2 for trial in phase.asked)  # more may turn a relation
    if phase.kind == "test" and has_one_cue and kinds.isdisjoint(("other", phase.name)):
        words += f" ({listed(sorted(kinds, key=KINDS.index))})"
    return words


def _blocks(phase: Phase, nodality: Nodality) -> str:
    size = _trials(phase, nodality)
    fixed = f"{counted(phase.blocks, 'block')} of {size}"
    if phase.kind == "watch":
        return f"showed {fixed}"
    if phase.pretest:
        return f"was a pretest with {fixed}, which could be neither passed nor failed"
    if phase.kind == "test":
        return f"was a test with {fixed}, and a pass mark of {percent(phase.pass_mark)} right"
    if phase.criterion is None:
        return f"was training for {fixed}, with no criterion"
    streak = "a block" if phase.consecutive == 1 else f"{phase.consecutive} consecutive blocks"
    return (
        f"was training in blocks of {size}, to a criterion of {percent(phase.criterion)} right "
        f"in {streak}, for at most {counted(phase.blocks, 'block')}"
    )


def _retraining(phase: Phase) -> Iterator[str]:
    if phase.attempts > 1:
        again = "took it again"
        if phase.on_fail not in (None, phase.name):
            again = f"went back to {quoted(str(phase.on_fail))} and on from there"
        yield (
            f"A subject who failed it {again}, for up to {phase.attempts} attempts in all, "
            "of which the last decided."
        )


def _tokens(protocol: Protocol) -> Iterator[str]:
    if protocol.tokens:
        values = listed(f"{card} was worth {value:+}" for card, value in protocol.tokens.items())
        yield f"A running total of tokens was kept, in which {values}."
    if protocol.exchange:
        yield f"A reward was given in exchange for {counted(protocol.exchange, 'token')}."


def _verdict(phases: Sequence[Phase]) -> Iterator[str]:
    demands = []
    if any(phase.criterion is not None for phase in phases):
        yield "A subject who did not meet a criterion went on all the same."
        demands.append("met every criterion")
    if any(phase.kind == "test" and not phase.pretest for phase in phases):
        demands.append("reached every pass mark")
    if any(trial.probe for phase in phases if phase.kind == "train" for trial in phase.trials):
        demands.append("answered every probe in training rightly")
    if demands:
        yield f"To pass was to have {listed(demands)}."
