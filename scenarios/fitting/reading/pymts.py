"""What PyMTS saves: a file for each person, which does not say where there was feedback."""

import re
from dataclasses import replace
from pathlib import Path

from scenarios.fitting.reading import cells
from scenarios.protocols.imported.pymts import blocks
from scenarios.protocols.imported.pymts.blocks import Files
from scenarios.protocols.imported.sheets.delimited import read_sheet
from scenarios.protocols.imported.sheets.sheet import Sheet, key
from scenarios.support.errors import ScenarioError

HEADINGS = "Block", "Sample", "Sample_Sound", "Comps", "Selcted_Comp"  # as PyMTS spells them
TEST_NAME = re.compile("test|probe|sonda", re.IGNORECASE)


def is_output(sheet: Sheet) -> bool:
    return set(map(key, HEADINGS)) <= set(map(key, sheet.header))


def completed(sheet: Sheet) -> Sheet:
    """With one card in Sample, and with the columns participant, cue and feedback."""
    keys = list(map(key, sheet.header))
    rows = {line: dict(zip(keys, row, strict=True)) for line, row in sheet.rows}
    titles = {key(title[0]): title[1] for title in sheet.above if len(title) > 1}
    person = titles.get("participant", sheet.path.stem)
    designs = _designs(sheet.path, {row["block"] for row in rows.values()})
    samples = [(_files(row["sample"]), _files(row["samplesound"])) for row in rows.values()]

    added = [name for name in ("participant", "cue", "feedback") if name not in keys]
    guesses, filled = dict.fromkeys(sheet.guesses), []
    for (line, row), above in zip(rows.items(), blocks.cards_above(samples), strict=True):
        if len(above) > 2:
            raise ScenarioError(f"{sheet.at(line)}: has more than a sample and one cue; delete it")
        sample, cue, *_ = *above, "", ""
        feedback = _feedback(designs.get(row["block"].casefold(), []), above, _files(row["comps"]))
        if feedback is None:
            feedback = not TEST_NAME.search(row["block"])
            if "feedback" in added:
                guesses[_guess(row["block"], feedback)] = None
        row = {"participant": person, "cue": cue, "feedback": str(feedback), **row}
        row["sample"] = sample
        filled.append((line, [row[name] for name in (*keys, *added)]))
    return replace(sheet, header=[*sheet.header, *added], rows=filled, guesses=tuple(guesses))


def _files(cell: str) -> Files:
    return tuple(name for name in cells.bracketed(cell) or [cell] if name not in blocks.NO_FILE)


def _designs(data: Path, names: set[str]) -> dict[str, list[blocks.BlockRow]]:
    """The rows of those blocks, if the folder config still lies beside the folder of the data."""
    wanted = set(map(str.casefold, names))
    files = (data.resolve().parent.parent / "config").glob("*.csv")
    return {
        file.stem.casefold(): blocks.read_rows(read_sheet(file, blocks.column))
        for file in files
        if file.stem.casefold() in wanted
    }


def _feedback(design: list[blocks.BlockRow], above: Files, offered: Files) -> bool | None:
    shown = set(above), set(offered)
    alike = [row for row in design if (set(row.above), set(row.comparisons)) == shown]
    return blocks.trains(alike) if alike else None


def _guess(block: str, feedback: bool) -> str:
    return (
        f"By its name, the block {block!r} is taken to have had {'' if feedback else 'no '}"
        "feedback, unless --no-feedback Block=NAME names the blocks that had none."
    )
