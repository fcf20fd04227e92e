"""`aarr run`: one subject, trained and tested."""

import json
from typing import Any

from rich.text import Text

from scenarios.cli.flags import command_for
from scenarios.cli.tables import print_table
from scenarios.cli.terminal import at_terminal
from scenarios.library.running import run
from scenarios.session.summary import Summary, Tally

STYLES = {"passed": "green", "failed": "red", "not mastered": "red", "interrupted": "yellow"}
HEADINGS = {"Passed:": "bold green", "Training finished:": "bold"}
HEADINGS |= {"Not a clean result:": "bold yellow", "Interrupted.": "bold yellow"}


def call(as_json: bool, **arguments: Any) -> None:
    with at_terminal(print_json if as_json else print_summary):
        run(**arguments)


command = command_for(run, call)


def print_json(summary: Summary) -> None:
    print(json.dumps(summary.as_json()))


def print_summary(summary: Summary) -> None:
    episode = summary.episode
    conditions = [f"{episode.world} world", f"seed {episode.seed}"]
    if episode.scattered:
        conditions.append(f"scatter {episode.scattered:g} cm")
    if episode.camera_noise:
        conditions.append(f"camera noise {episode.camera_noise:g}")
    if episode.subject != "reasoner":
        conditions.append(f"subject {episode.command or episode.subject}")
    settings = {**episode.settings, **episode.limits}
    conditions += [f"{name}={value}" for name, value in settings.items()]
    conditions += [f"without {mechanism}" for mechanism in episode.without]
    if episode.load:
        conditions.append(f"from {episode.load}")
    print(f"{episode.protocol.name}: {', '.join(conditions)}")

    reached = [tally for tally in summary.attempts if tally.trials or tally.watched]
    heading, facts = summary.verdict()
    misreads = f"Misread cards: {summary.misreads}."
    if episode.camera:  # a trial starts only once the reading is the scene that is due
        misreads = "Misreads cannot be counted at a real table."
    elif summary.misreads:
        misreads += " The subject acted on those wrong readings."
    words = " ".join(filter(None, [facts, misreads, summary.mishaps()]))
    verdict = Text.assemble((heading, HEADINGS.get(heading, "bold red")), " ", words)
    print_table(["phase", "kind", ">right", "result", "answers"], map(_row, reached), verdict)


def _row(tally: Tally) -> list[str | Text]:
    phase, status = tally.phase, tally.status if tally.finished else "interrupted"
    score = f"{tally.correct}/{tally.trials}" if tally.trials else ""
    bases = tally.bases.most_common() if phase.kind == "test" else []
    answers = ", ".join(f"{count} {basis}" for basis, count in bases)
    return [tally.title, phase.kind, score, Text(status, STYLES.get(status, "")), answers]
