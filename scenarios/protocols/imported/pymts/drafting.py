"""From PyMTS blocks to phases, and from the files of stimuli to labels."""

from collections import Counter
from itertools import accumulate, count
from pathlib import Path, PureWindowsPath

from scenarios.protocols.appearance import labels
from scenarios.protocols.attached import pictures
from scenarios.protocols.draft import Draft, Fields, Names
from scenarios.protocols.entries import choosing, rotated
from scenarios.protocols.imported.pymts.blocks import Block, BlockRow, trains
from scenarios.protocols.model import SAMPLE
from scenarios.protocols.schema import FORMAT

STIMULI = "stimuli"  # the folder in which PyMTS looks


def draft_of(path: Path, home: Path, blocks: list[Block], guesses: list[str]) -> Draft:
    """`home` is the experiment's folder."""
    draft = Draft(path, {"format": FORMAT}, home=home)
    rows = [row for block in blocks for row in block.rows]
    for guess in guesses:
        draft.guess(guess)
    for row in rows:
        for guess in row.guesses:
            draft.guess(guess, example=row.where)
    draft.fields["title"] = f"{draft.name}, from PyMTS"
    cards = _cards(rows, draft)
    names = Names()
    for block in blocks:
        settings = {"name": names.unique(block.name)} | _settings(block)
        draft.add_phase(settings, _entries(block.rows, cards, settings))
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


def _settings(block: Block) -> Fields:
    if not trains(block.rows):
        return {"kind": "test"}
    settings: Fields = {"kind": "train"}
    if block.needed is not None:
        settings["criterion"] = block.needed / len(block.rows)
        settings["max_blocks"] = block.reruns + 1
    if not any(row.punished for row in block.rows):
        settings["punish"] = False
    if not any(row.rewarded for row in block.rows):
        settings["reward"] = False
    return settings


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
