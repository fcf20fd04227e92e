"""The report of one run, and its figures, as the texts of files."""

import platform
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from scenarios.episode import Episode
from scenarios.report import charts
from scenarios.report.curriculum import test_trials
from scenarios.report.network import network
from scenarios.report.notebook import Notebook, PhaseNotes, Score
from scenarios.report.style import render
from scenarios.report.thumbnails import Thumbnails
from scenarios.session.summary import Tally
from scenarios.support import command_lines
from scenarios.support.names import FIGURES, REPORT, START
from scenarios.support.own_code import name_of

CURVE, NETWORK, PRETRAINING, RULES = FIGURES
WORLDS = {
    "sim": "simulated table, camera and arms",
    "camera": "real cards under a camera, simulated arms",
    "symbolic": "symbolic: no camera and no arms",
}


class PhaseRow(NamedTuple):
    """A phase in the table of results."""

    number: int
    tally: Tally
    notes: PhaseNotes
    chance: float | None  # of its test trials, if it has any


def files(notebook: Notebook, folder: Path) -> dict[str, str]:
    """By their names. A figure with nothing to show is left out."""
    episode = notebook.episode
    missed = {link for link, score in notebook.links.items() if score.correct < score.trials}
    networks = {
        NETWORK: network(notebook.curriculum, pretraining=False, missed=missed),
        PRETRAINING: network(notebook.curriculum, pretraining=True, missed=missed),
    }
    drawn = {f"{name}.svg": draw().drawing() for name, draw in charts_of(notebook).items()}
    results = _phase_rows(notebook)
    scores = [result.notes.tests for result in results]
    page = render(
        "run.html",
        notebook=notebook,
        protocol=episode.protocol,
        results=results,
        thumbnails=Thumbnails(episode.protocol),
        tests=Score(sum(s.correct for s in scores), sum(s.trials for s in scores)),
        curve=drawn.get(CURVE),
        growth=drawn.get(RULES),
        network=networks[NETWORK],
        pretraining=networks[PRETRAINING],
        rules=[history.rule for history in notebook.close()],
        settings=_settings(episode),
        command=command(episode, folder),
    )
    figures = {name: each.svg() for name, each in networks.items() if each.panels}
    figures |= {name: each.wide for name, each in drawn.items()}
    return {REPORT: page, **figures}


def charts_of(notebook: Notebook) -> dict[str, Callable[[], charts.Chart]]:
    """What draws each chart that has something to show, by its name."""
    found: dict[str, Callable[[], charts.Chart]] = {}
    if any(notes.curve for notes in notebook.phases.values()):
        found["learning-curve"] = partial(charts.learning_curve, notebook)
    if notebook.trials and (rules := notebook.close()):
        found["rules"] = partial(charts.rule_growth, rules, notebook.trials)
    return found


def command(episode: Episode, folder: Path) -> str:
    """What repeats the run. It writes nothing, and holds no password."""
    protocol, source = episode.protocol, episode.camera
    words = ["aarr", "run", *(protocol.origin or [protocol.name]), "--seed", str(episode.seed)]
    if source:
        words += ["--camera", _public(source.address)]
        if source.mirror:
            words.append("--mirror")
        if source.rotate:
            words += ["--rotate", str(source.rotate)]
    else:
        words += ["--world", episode.world]
    if episode.ocr != Episode.ocr:
        words += ["--ocr", episode.ocr]
    if episode.command:
        words += ["--command", episode.command, "--timeout", f"{episode.timeout:g}"]
    elif episode.own is not None:
        words += ["--subject", episode.own_file or f"{name_of(episode.own)}.py"]
    elif episode.subject != Episode.subject:
        words += ["--subject", episode.subject]
    if episode.population:
        words += ["--population", episode.population.name]
    for name, value in episode.settings.items():
        words += ["--set", f"{name}={value}"]
    for mechanism in episode.without:
        words += ["--without", mechanism]
    if episode.load:  # the copy, since --save may have replaced the original
        words += ["--load", str(folder / START)]
    return command_lines.join(words)


def _public(address: str) -> str:
    from perception.wiring import redact

    may_hold_a_secret = ":" in address or "?" in address
    return redact(address) if may_hold_a_secret else address


def _phase_rows(notebook: Notebook) -> list[PhaseRow]:
    results = []
    for number, tally in enumerate(notebook.summary.tallies.values(), 1):
        phase = tally.phase
        tests = test_trials(phase)
        chance = notebook.curriculum.chance(tests) if tests else None
        results.append(PhaseRow(number, tally, notebook.phases[phase.name], chance))
    return results


def _settings(episode: Episode) -> dict[str, object]:
    by_default = "as saved" if episode.load else "nothing"
    settings: dict[str, object] = {
        "Scenario": episode.protocol.name,
        "Seed": episode.seed,
        "Version": f"aarr-robot {version('aarr-robot')}, Python {platform.python_version()}",
        "World": WORLDS.get(episode.world, episode.world),
        "Subject": episode.command or episode.subject,
        "Memory at the start": episode.load or "empty",
        "Switched off": ", ".join(episode.without) or by_default,
    }
    if limits := episode.limits:
        settings["Limits"] = ", ".join(f"{name} {value}" for name, value in limits.items())
    if episode.world != "symbolic":
        settings["OCR"] = episode.ocr
    return settings
