"""From the tables of a file's phases to phases of trials, each in the light of those before it."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import replace

from scenarios.protocols.balance import runs
from scenarios.protocols.entries import Vocabulary
from scenarios.protocols.model import ANY_RUNS, AS_USUAL, JUDGING, Phase, RunLimits, Schedule, Trial
from scenarios.protocols.schema import MAX_TRIALS, Document, Included, PhaseTable
from scenarios.protocols.tasks.lessons import Lessons
from scenarios.protocols.tasks.pretests import pretests
from scenarios.protocols.tasks.problems import most_trials
from scenarios.protocols.validation import EntryError
from scenarios.support.errors import ScenarioError, located

# The fields that a phase takes from its table as they are.
AS_WRITTEN = {
    *("name", "kind", "consecutive", "noise", "reward", "punish", "demonstrate", "shuffle"),
    *("pass_mark", "forced_choice", "on_fail", "correction"),
}
RELATING = ("respond", "watch", "type", *JUDGING)  # the tasks that link a sample to a card

Tables = Sequence[tuple[PhaseTable, Vocabulary]]


def expand_phases(tables: Tables, known_cues: Collection[str]) -> tuple[Phase, ...]:
    _check_size(tables)
    lessons: dict[Vocabulary, Lessons] = {}
    phases, total = [], 0
    for table, words in tables:
        if words not in lessons:
            lessons[words] = Lessons(words.part, known_cues)
        # What is taught with new cards is lost with them.
        so_far = deepcopy(lessons[words]) if table.new and words.derives else lessons[words]
        _learn(so_far, table, words, by_word=False)
        asked = so_far
        looks_ahead = table.pretest or not so_far
        if looks_ahead and any(entry.words for entry in table.trials):
            asked = Lessons(words.part, known_cues)
            for later in (later for later, its_words in tables if its_words is words):
                _learn(asked, later, words, by_word=False)
        phases.append(_phase(table, words, asked))
        _learn(so_far, table, words, by_word=True)
        total += len(phases[-1].trials) * table.distinct_blocks
        _check_total(total, table)
    return _with_pretests(phases, {table.name for table, _ in tables if table.pretest is None})


def _learn(lessons: Lessons, table: PhaseTable, words: Vocabulary, by_word: bool) -> None:
    """Note what the phase teaches: by its entries that name their pairs, or else `by_word`."""
    for number, entry in enumerate(table.entries if words.derives else (), 1):
        is_taught = entry.task == "watch" or (table.kind == "train" and not entry.probe)
        is_taught &= not (entry.then and "punishment" in (entry.then.right or ()))
        if is_taught and entry.task in RELATING and not entry.new and bool(entry.words) == by_word:
            with _within(table, number):
                lessons.learn(list(words.problems(entry, lessons)))


def _with_pretests(phases: list[Phase], unsaid: Collection[str]) -> tuple[Phase, ...]:
    found = set(pretests([phase for phase in phases if not phase.pretraining])).intersection(unsaid)
    return tuple(
        replace(phase, pretest=True) if phase.name in found and phase.attempts == 1 else phase
        for phase in phases
    )


@contextmanager
def _within(table: PhaseTable, number: int) -> Iterator[None]:
    try:
        yield
    except ScenarioError as error:
        raise EntryError(table.name, number, str(error)) from None


def _check_size(tables: Tables) -> None:
    """Refuse too many trials before any is made, and blame the entry that passes the limit."""
    total = 0
    for table, words in tables:
        for number, entry in enumerate(table.entries, 1):
            with _within(table, number):
                for count in most_trials(entry, words.part):
                    total += count * table.distinct_blocks
                    _check_total(total, table)


def _check_total(total: int, table: PhaseTable) -> None:
    if total > MAX_TRIALS:
        mend = "fewer new blocks" if table.distinct_blocks > 1 else "blocks in place of repeat"
        raise ScenarioError(
            f"the protocol passes the limit of {MAX_TRIALS:,} expanded trials; "
            f"use fewer classes, or {mend}"
        )


def _phase(table: PhaseTable, words: Vocabulary, lessons: Lessons) -> Phase:
    first = _block(table, words, lessons)
    _check_total(len(first) * table.distinct_blocks, table)
    later = tuple(_block(table, words, lessons) for _ in range(1, table.distinct_blocks))
    feedback = table.feedback
    phase = Phase(
        trials=first,
        later=later,
        blocks=table.most_blocks,
        criterion=table.criterion if table.to_criterion else None,
        pretraining=not isinstance(words.part, Document | Included),
        feedback=feedback.given / feedback.trials if isinstance(feedback, Schedule) else feedback,
        schedule=feedback if isinstance(feedback, Schedule) else None,
        max_run=RunLimits(**dict(table.max_run)) if table.shuffle else ANY_RUNS,
        attempts=table.most_attempts,
        pretest=bool(table.pretest),
        **{name: getattr(table, name) for name in AS_WRITTEN},
    )
    with located(f"phase {table.name!r}"):
        _check(phase)
    return phase


def _check(phase: Phase) -> None:
    asked = phase.asked
    only_probes = phase.kind == "train" and all(trial.probe for trial in asked)
    if only_probes or not (phase.trials if phase.kind == "watch" else asked):
        raise ScenarioError(f"has nothing to {phase.kind}; add trials")
    if phase.criterion is not None and phase.consecutive > phase.blocks:
        raise ScenarioError("consecutive is over max_blocks; raise that")
    if phase.forced_choice and phase.may_withhold:
        raise ScenarioError("no response is a right answer here; remove forced_choice")
    if not phase.feedback and any(trial.then != AS_USUAL for trial in asked):
        raise ScenarioError("without feedback nothing follows; add feedback = 1, or remove then")
    if phase.max_run != ANY_RUNS:
        runs.check(phase)


def _block(table: PhaseTable, words: Vocabulary, lessons: Lessons) -> tuple[Trial, ...]:
    trials: list[Trial] = []
    for number, entry in enumerate(table.entries, 1):
        with _within(table, number):
            trials += words.trials(entry, lessons)
            _check_total(len(trials), table)
    with located(f"phase {table.name!r}"):
        return tuple(words.with_new_cards(trials, table.new))
