"""Which trials of anyone's table had feedback."""

from scenarios.fitting.participants import some
from scenarios.fitting.reading import columns, scores
from scenarios.fitting.reading.cells import NO, YES, fold, is_missing
from scenarios.fitting.reading.choices import Reading

WITH_FEEDBACK = {*YES, "train", "training", "practice", "right", *scores.OUTCOMES}
WITHOUT_FEEDBACK = {*NO, "test", "testing", "probe", "none"}


def find_tests(reading: Reading) -> set[str]:
    """The lines of the trials without feedback."""
    conditions = reading.options.no_feedback
    tests = _by_column(reading) if reading.columns["feedback"] else set()
    for condition in conditions:
        tests |= columns.matching(reading.table, reading.rows, [condition])
    if not (conditions or reading.columns["feedback"]):
        reading.notes.append(
            "No column says which trials had feedback, so all of them are taken to. "
            "--no-feedback COLUMN=VALUE names those that had none."
        )
    return tests


def _by_column(reading: Reading) -> set[str]:
    words = {each.line: fold(reading.cell(each.line, "feedback")) for each in reading.choices}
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
