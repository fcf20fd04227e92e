"""What jsPsych saves: a row or a JSON object for each screen, with its stimuli in HTML."""

import html
import json
import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path

from scenarios.fitting.reading import cells
from scenarios.protocols.imported.sheets.sheet import MAX_CELLS, Sheet, clean, key
from scenarios.support.errors import ScenarioError
from scenarios.support.text import decode

HEADINGS = "trial_type", "stimulus"
BUTTONS = ["0", "1", "2", "3"]  # a response is the number of its button
IMAGE = re.compile(r"""<img\b[^<>]*?\bsrc=["']?([^"'<> ]+)[^<>]*>""")
TAG = re.compile(r"</?[a-zA-Z][^<>]*>")


def is_output(sheet: Sheet) -> bool:
    return {"trialtype", "timeelapsed"} <= set(map(key, sheet.header))


def read_json(path: Path, most_bytes: int) -> Sheet:
    """The same sheet as jsPsych's CSV gives. JSON that lists no objects gives no rows."""
    try:
        saved = json.loads(decode(path, most=most_bytes).text or "[]")
    except (ValueError, RecursionError) as error:
        raise ScenarioError(f"{path}: is not valid JSON ({error}); export it again") from None
    entries = saved.get("trials") if isinstance(saved, dict) else saved
    if not (isinstance(entries, list) and all(isinstance(entry, dict) for entry in entries)):
        entries = []
    names = list(dict.fromkeys(name for entry in entries for name in entry))
    if len(names) * len(entries) > MAX_CELLS:
        raise ScenarioError(f"{path}: has over {MAX_CELLS:,} values; save each person by itself")
    rows = [[_cell(entry.get(name, "")) for name in names] for entry in entries]
    return Sheet(path, [], list(map(clean, names)), 0, list(enumerate(rows, 1)), unit="entry")


def without_markup(sheet: Sheet) -> Sheet:
    """Without its HTML, which differs between a card as a sample and the same on a button."""
    rows = [(line, row.copy()) for line, row in sheet.rows]
    for index in range(len(sheet.header)):
        shown = {row[index]: _shown(row[index]) for _, row in rows if TAG.search(row[index])}
        # Where stimuli differ only in their markup, as by colour, it has to stay.
        if len(set(shown.values())) == len(shown):
            for _, row in rows:
                row[index] = shown.get(row[index]) or row[index]
    return replace(sheet, rows=rows)


def sample(rows: Collection[Mapping[str, str]], comparisons: list[str]) -> list[str]:
    """The stimulus above the buttons is a sample, unless it is always the same question."""
    if comparisons != ["choices"]:
        return []
    shown = {row.get("stimulus") for row in rows if _has_buttons(row) and row["choices"]}
    return ["stimulus"] if len(shown) > 1 else []


def lists_keys(rows: Collection[Mapping[str, str]], comparisons: list[str]) -> bool:
    """The choices of a keyboard plugin are its keys, and not what was shown."""
    plugins = {row.get("trialtype", "") for row in rows if row.get("choices")}
    return comparisons == ["choices"] and all("keyboard-response" in each for each in plugins)


def keys(trials: Collection[Mapping[str, str]], chosen: list[str]) -> list[str]:
    return BUTTONS if chosen == ["response"] and all(map(_has_buttons, trials)) else []


def _has_buttons(row: Mapping[str, str]) -> bool:
    return row.get("trialtype", "").endswith("button-response")


def _cell(value: object) -> str:
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return clean(text.encode(errors="replace").decode())  # JSON may hold half of a character


def _shown(cell: str) -> str:
    """Its text, with the files of its pictures."""
    if items := cells.bracketed(cell):
        return json.dumps([_shown(item) or item for item in items], ensure_ascii=False)
    return clean(html.unescape(TAG.sub(" ", IMAGE.sub(r" \1 ", cell))))
