"""From a PyMTS folder to a draft, in which each block that its configuration names is a phase."""

import json
from collections import Counter
from itertools import accumulate, count
from pathlib import Path, PureWindowsPath
from typing import Any

from scenarios.protocols.appearance import labels
from scenarios.protocols.attached import pictures
from scenarios.protocols.attached.reach import Reach
from scenarios.protocols.draft import Draft, Fields, Names
from scenarios.protocols.entries import choosing, rotated
from scenarios.protocols.imported.pymts import blocks
from scenarios.protocols.imported.pymts.blocks import BlockRow, trains
from scenarios.protocols.imported.sheets.delimited import CODE_PAGE, read_sheet
from scenarios.protocols.imported.sheets.sheet import Sheet, too_long
from scenarios.protocols.places import SAMPLE
from scenarios.protocols.schema import FORMAT, MAX_BLOCKS, MAX_TRIALS
from scenarios.support.errors import ScenarioError, located, suggest
from scenarios.support.text import decode

CONFIG, BLOCKS, STIMULI = "configData.json", "config", "stimuli"  # where PyMTS looks

Block = tuple[str, list[BlockRow], Fields]  # its name, its trials, and its criterion of mastery


def read_block(sheet: Sheet) -> Draft:
    """One block's file on its own, with the usual criterion."""
    home = sheet.path.absolute().parent
    if home.name.casefold() == BLOCKS and _child(home.parent, CONFIG).exists():
        home = home.parent
    block: Block = sheet.path.stem, blocks.read_rows(sheet), {}
    return _draft(sheet.path, home, [block], blocks.guesses_about(sheet))


def read_experiment(path: Path) -> Draft:
    """From the experiment's folder, or from its configuration file."""
    file = _child(path, CONFIG) if path.is_dir() else path
    if path.is_dir() and not file.exists():
        raise ScenarioError(
            f"{path}: is a folder without {CONFIG}; name a PyMTS folder or a protocol's file"
        )
    text, assumed = decode(file, fallback=CODE_PAGE)
    guesses = list(assumed)
    with located(file):
        config = _config(text)
        start = _whole(config.get("start_block", 0), "start_block", len(config["blocks"]) - 1)
    found, total = list[Block](), 0
    own, linked = Reach(file.parent), []
    for index, name in list(enumerate(config["blocks"]))[start:]:
        with located(file):
            source = _block_file(_child(file.parent, BLOCKS), name)
        if not own.holds(source):
            linked.append(source.name)
        sheet = read_sheet(source, blocks.column)
        rows = blocks.read_rows(sheet)
        guesses += blocks.guesses_about(sheet)
        with located(file):
            total += len(rows)
            if total > MAX_TRIALS:
                raise too_long()
            most = len(rows) if trains(rows) else MAX_TRIALS
            needed = _whole(config["criteria"][index], f"criteria of {name}", most)
            reruns = _whole(config["repetitions"][index], f"repetitions of {name}", 10**18)
        mastery = {"criterion": needed / len(rows), "max_blocks": min(reruns + 1, MAX_BLOCKS)}
        found.append((" ".join(name.split()), rows, mastery))

    draft = _draft(file.parent, file.parent, found, guesses)
    if linked:  # unlike a picture, it cannot be done without
        draft.note("A block is read through a link that leads out of the folder.", linked[0])
    if start:
        skipped = ", ".join(config["blocks"][:start])
        draft.note(f"start_block is {start}, which leaves out {skipped}.")
    if "pretraining" in config:
        draft.fields["pretraining"] = config["pretraining"]
    return draft


def _config(text: str) -> Fields:
    try:
        config = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ScenarioError(f"is not valid JSON: {error}; check its commas and quotes") from None
    if not isinstance(config, dict):
        raise ScenarioError('is no PyMTS configuration; it should hold { "blocks": [...], ... }')
    for name in ("blocks", "criteria", "repetitions"):
        if not (isinstance(config.get(name), list) and config[name]):
            raise ScenarioError(f"{name}: should be a list in [ ], with an item for each block")
        if len(config[name]) < len(config["blocks"]):
            raise ScenarioError(f"{name}: is shorter than blocks; give an item for each block")
    if not all(isinstance(name, str) for name in config["blocks"]):
        raise ScenarioError("blocks: should be names in quotes")
    return config


def _whole(value: Any, field: str, most: int) -> int:
    is_number = type(value) in (int, float)  # which true and false are not
    if not (is_number and 0 <= value <= most and value % 1 == 0):
        bare = ", without quotes" if isinstance(value, str) else ""
        raise ScenarioError(f"{field}: is {value!r}; write a whole number from 0 to {most:,}{bare}")
    return int(value)


def _child(folder: Path, name: str) -> Path:
    """As on Windows, where PyMTS runs, letter case does not matter."""
    children = sorted(folder.iterdir()) if folder.is_dir() else []
    alike = [child for child in children if child.name.casefold() == name.casefold()]
    return alike[0] if len(alike) == 1 else folder / name


def _block_file(folder: Path, name: str) -> Path:
    """The name is looked up among the folder's files, so that ../x cannot lead out of it."""
    files = {file.stem: file for file in folder.glob("*.[cC][sS][vV]") if file.is_file()}
    folded = {stem.casefold(): file for stem, file in files.items()}
    if found := files.get(name) or folded.get(name.strip().casefold()):
        return found
    mend = suggest(name, sorted(files)) if files else "add it"
    raise ScenarioError(f"blocks: {name!r} has no .csv file in {folder}; {mend}")


def _draft(path: Path, home: Path, found: list[Block], guesses: list[str]) -> Draft:
    """`home` is the experiment's folder."""
    draft = Draft(path, {"format": FORMAT}, home=home)
    rows = [row for _, own, _ in found for row in own]
    for guess in guesses:
        draft.guess(guess)
    for row in rows:
        for guess in row.guesses:
            draft.guess(guess, example=row.where)
    draft.fields["title"] = f"{draft.name}, from PyMTS"
    cards = _cards(rows, draft)
    names = Names()
    for name, own, mastery in found:
        settings: Fields = {"name": names.unique(name), "kind": "test"}
        if trains(own):
            settings |= {"kind": "train", **mastery}
            if not any(row.punished for row in own):
                settings["punish"] = False
            if not any(row.rewarded for row in own):
                settings["reward"] = False
        draft.add_phase(settings, _entries(own, cards, settings))
    return draft


def _cards(rows: list[BlockRow], draft: Draft) -> dict[str, str]:
    """The label that stands for each file."""
    files = [file for row in rows for file in row.above + row.comparisons]
    # Windows opens a1.png for A1.png, so the two are one stimulus.
    spellings = {file.casefold(): file for file in reversed(files)}
    cards = labels.for_files(spellings[file.casefold()] for file in files)
    for file, label in cards.items():
        if label != PureWindowsPath(file).stem:
            draft.note(f"The card {label!r} stands for {file}.")
        if pictures.is_named(file):
            draft.named[label] = [f"{STIMULI}/{file}", file]
    return {file: cards[spellings[file.casefold()]] for file in files}


def _entries(
    rows: list[BlockRow], cards: dict[str, str], phase: Fields
) -> list[tuple[str, Fields]]:
    """PyMTS shuffles the comparisons. Here the rows of one problem take the places in turn."""
    training = trains(rows)
    problems = Counter((row.above, row.comparisons) for row in rows)
    # With too few rows for that, a place could be learned instead of a card.
    scarce = training and any(n < len(shown) for (_, shown), n in problems.items())
    starts = accumulate(problems.values(), initial=0)
    turns = {problem: count(start) for problem, start in zip(problems, starts, strict=False)}
    entries = []
    for row in rows:
        above = [cards[file] for file in row.above]
        right = [cards[file] for file in row.right]
        foils = [cards[file] for file in row.foils]
        entry: Fields = dict(zip((SAMPLE, "cue"), above, strict=False))
        if scarce and len(row.comparisons) > 1:
            entry |= {"correct": _one_or_more(right), "foils": foils}
        else:
            entry["cards"] = rotated(right + foils, next(turns[row.above, row.comparisons]))
            places = [place for place, card in entry["cards"].items() if card in right]
            entry["response"] = _one_or_more([choosing(at, bool(row.above)) for at in places])
        if training and not trains([row]):
            entry["probe"] = True
        elif training:
            given = {"reward": row.rewarded, "punish": row.punished}
            entry |= {name: False for name in given if not given[name] and name not in phase}
        entries.append((row.where, entry))
    return entries


def _one_or_more(items: list[str]) -> str | list[str]:
    return items[0] if len(items) == 1 else items
