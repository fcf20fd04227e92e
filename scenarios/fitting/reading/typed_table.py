"""Participants from anyone's table, in which each trial is a row with one choice among cards."""

from collections import defaultdict
from collections.abc import Sequence
from random import Random

from scenarios.fitting.participants import Data, Observation, refuse_misfits
from scenarios.fitting.reading import answers, names
from scenarios.fitting.reading.cells import NO, YES, fold, is_missing
from scenarios.fitting.reading.choices import Choice, Reading
from scenarios.fitting.reading.columns import Columns, Options, matching
from scenarios.fitting.reading.history import Loader, with_history
from scenarios.fitting.reading.tables import Table
from scenarios.protocols import Stimulus, Trial
from scenarios.protocols.entries import choosing, repeated, response
from scenarios.protocols.places import COMPARISONS, CUE, SAMPLE
from scenarios.session.procedure import Consequence
from scenarios.support.errors import some

WITH_FEEDBACK = {*YES, "train", "training", "practice", "right", *answers.OUTCOMES}
WITHOUT_FEEDBACK = {*NO, "test", "testing", "probe", "none"}


def read(table: Table, flags: Columns, options: Options, loader: Loader, by: Sequence[str]) -> Data:
    by = [table.column(name) for name in by]
    reading = Reading(table, flags, options, by)
    reading.drop_other_rows()
    names.name_people(reading)
    answers.find(reading)
    names.note_odd_cards(reading)
    _check_samples(reading)
    _check_comparisons(reading)
    tests = _find_tests(reading)
    misfits = [(choice.line, choice.fault) for choice in reading.choices if choice.fault]
    refuse_misfits(misfits, mend="Correct them, or name the rows of trials by --only COLUMN=VALUE")
    if sum(not choice.chosen for choice in reading.choices) > len(reading.choices) / 4:
        reading.notes.append(
            "Many rows have cards and no response. If they are pauses or feedback, name the rows "
            "of trials by --only COLUMN=VALUE."
        )

    observations: defaultdict[str, list[Observation]] = defaultdict(list)
    for choice in reading.choices:
        # Tables often list the right card first, and a learner would pick that up.
        places = Random(f"{choice.person} {len(observations[choice.person])}")
        observation = _observation(choice, choice.line in tests, places)
        levels = {column: choice.row[column] for column in by}
        observations[choice.person].append(observation._replace(levels=levels))
    data = with_history(observations, loader, reading.notes)
    return data._replace(understood=_understood(reading, tests))


def _check_samples(reading: Reading) -> None:
    """Trials without a sample may be a task of their own, but hardly among the same cards."""
    if not any(choice.sample for choice in reading.choices):
        reading.notes.append("No column has samples. If the trials had any, give --sample.")
    matched = {tuple(choice.offered) for choice in reading.choices if choice.sample}
    without = [choice for choice in reading.choices if not choice.sample]
    for choice in without:
        is_meant = reading.cell(choice.row, "sample").lower() in ("none", "-")
        if tuple(choice.offered) in matched and not is_meant:
            choice.refuse(
                "the sample is blank or NA, though these comparisons have one elsewhere "
                "(write none if there was none, and rename a card that is called NA)"
            )
    if matched and without:
        lines = some([choice.line for choice in without])
        reading.notes.append(f"Some trials are taken to have had no sample: {lines}.")


def _check_comparisons(reading: Reading) -> None:
    twice = []
    for choice in reading.choices:
        offered = choice.offered
        if not choice.right:
            choice.refuse("the right card is missing (a card that is called NA needs another name)")
        if len(offered) not in COMPARISONS:
            most = max(COMPARISONS)
            choice.refuse(f"there are not 2 to {most} comparisons, in columns or parted by |")
        if len({card.casefold() for card in offered}) < len(offered):
            choice.refuse("two cards differ only in their capitals")
        if repeated([*filter(None, choice.cards)]):
            twice.append(choice.line)
    if twice:
        reading.notes.append(f"A card that is on offer twice counts once: {some(twice)}.")


def _find_tests(reading: Reading) -> set[str]:
    """The lines of the trials without feedback."""
    conditions = reading.options.no_feedback
    tests = _without_feedback(reading) if reading.columns["feedback"] else set()
    for condition in conditions:
        tests |= matching(reading.table, reading.rows, [condition])
    if not (conditions or reading.columns["feedback"]):
        reading.notes.append(
            "No column says which trials had feedback, so all of them are taken to. "
            "--no-feedback COLUMN=VALUE names those that had none."
        )
    return tests


def _without_feedback(reading: Reading) -> set[str]:
    words = {each.line: fold(reading.cell(each.row, "feedback")) for each in reading.choices}
    without = {line for line, word in words.items() if word in WITHOUT_FEEDBACK}
    blank = []
    for choice in reading.choices:
        if choice.line in without or words[choice.line] in WITH_FEEDBACK:
            continue
        if not is_missing(words[choice.line]):
            choice.refuse("the feedback is neither 1 nor 0, yes nor no, train nor test")
        elif without and choice.chosen:  # so it is no column of ticks
            choice.refuse("the feedback is blank, though other rows say when there was none")
        blank.append(choice.line)
    if blank:
        reading.notes.append(f"Blank feedback is taken to mean none: {some(blank)}.")
    without.update(blank)
    errors = {each.line for each in reading.choices if each.chosen != each.right}
    if without and without == errors:
        reading.notes.append(
            "Only the errors are read as having had no feedback. If the column says what the "
            "feedback was, rather than whether there was any, give it another name."
        )
    return without


def _observation(choice: Choice, is_test: bool, places: Random) -> Observation:
    offered = choice.offered
    places.shuffle(offered)
    place_of = dict(zip(offered, COMPARISONS[len(offered)], strict=True))
    above = {place: card for place, card in ((CUE, choice.cue), (SAMPLE, choice.sample)) if card}
    laid = above | {place: card for card, place in place_of.items()}
    options = {card: response(choosing(place, SAMPLE in above)) for card, place in place_of.items()}
    trial = Trial(tuple(Stimulus(*card) for card in laid.items()), options[choice.right])
    made = options.get(choice.chosen)
    if is_test:
        return Observation(choice.line, trial, "test", made, None)
    consequence: Consequence = "reward" if choice.chosen == choice.right else "punishment"
    return Observation(choice.line, trial, "train", made, consequence if made else None)


def _understood(reading: Reading, tests: set[str]) -> list[str]:
    """The columns, the cards and one trial, for the user to check."""
    flags = []
    for role, columns in reading.columns.items():
        for heading in map(reading.table.heading, columns):
            flags.append(f'--{role} "{heading}"' if " " in heading else f"--{role} {heading}")
    cards = {card for each in reading.choices for card in (each.cue, each.sample, *each.cards)}
    first = reading.choices[0]
    above = {"cue": first.cue, "sample": first.sample}
    shown = [f"{role} {card}" for role, card in above.items() if card]
    shown.append(f"comparisons {', '.join(filter(None, first.cards))}")
    outcome = "no feedback" if first.line in tests else "feedback"
    return [
        f"The columns are read as {' '.join(flags)}.",
        f"The cards are {some(sorted(cards - {''}))}.",
        f"The first trial ({first.line}) has {'; '.join(shown)}. The right card is "
        f"{first.right}, and {first.chosen or 'nothing'} was chosen, with {outcome}.",
    ]
