"""The report of one run, and its figures, as the texts of files."""

import platform
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path

from scenarios.episode import Episode
from scenarios.report import charts
from scenarios.report.network import network
from scenarios.report.notebook import Notebook
from scenarios.report.style import render
from scenarios.report.thumbnails import Thumbnails
from scenarios.report.trials import assignment
from scenarios.support import command_lines
from scenarios.support.names import FIGURES, REPORT, START
from scenarios.support.own_code import name_of

CURVE, NETWORK, PRETRAINING, RULES = FIGURES
WORLDS = {
    "sim": "simulated table, camera and arms",
    "camera": "real cards under a camera, simulated arms",
    "symbolic": "symbolic: no camera and no arms",
}


def files(notebook: Notebook, folder: Path) -> dict[str, str]:
    """The text of each file, by its name. A figure with nothing to show is left out."""
    episode = notebook.episode
    networks = {
        name: network(notebook.curriculum, name == PRETRAINING, notebook.missed)
        for name in (NETWORK, PRETRAINING)
    }
    drawn = {f"{name}.svg": draw().drawing() for name, draw in charts_of(notebook).items()}
    page = render(
        "run.html",
        notebook=notebook,
        protocol=episode.protocol,
        thumbnails=Thumbnails(episode.protocol),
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
    if any(notes.curve for notes in notebook.attempts):
        found["learning-curve"] = partial(charts.learning_curve, notebook)
    if notebook.trials and (rules := notebook.close()):
        found["rules"] = partial(charts.rule_growth, rules, notebook.trials)
    return found


def command(episode: Episode, folder: Path) -> str:
    """The command that repeats the run, without `--out` and without any password."""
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
    if episode.scatter is not None:
        words += ["--scatter", str(episode.scatter)]
    if episode.camera_noise:
        words += ["--camera-noise", str(episode.camera_noise)]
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
    if episode.is_adult:
        settings["History"] = "a verbal adult's"
    if roles := assignment(episode.protocol):
        settings["Cards, by role"] = roles
    if limits := episode.limits:
        settings["Limits"] = ", ".join(f"{name} {value}" for name, value in limits.items())
    if episode.world != "symbolic":
        settings["OCR"] = episode.ocr
    if episode.scattered:
        settings["Scatter"] = f"{episode.scattered:g} cm"
    if episode.camera_noise:
        settings["Camera noise"] = episode.camera_noise
    return settings
