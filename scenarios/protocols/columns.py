"""The columns of a table of trials: what people call them, and what their cells may say."""

import re
from difflib import get_close_matches

from scenarios.errors import ScenarioError, suggest
from scenarios.protocols.sheets import key

SYNONYMS = {
    "phase": "stage phasename blockname",
    "block": "",  # names the phase, if no other column does
    "kind": "type trialtype phasetype phasekind mode",
    "cue": "rel context contextualcue",
    "sample": "samplestimulus",
    "comparisons": "comparison comp comps comparisonstimuli choices choice options option",
    "left": "leftcomparison comparisonleft compleft",
    "inner": "",
    "middle": "center centre middlecomparison comparisonmiddle compmiddle",
    "outer": "",
    "right": "rightcomparison comparisonright compright",
    "correct": "answer target splus expected correctcomp correctcomparison correctanswer "
    "correctchoice correctposition correctside",
    "foils": "foil distractor distractors incorrect wrong sminus",
    "response": "action function gesture correctresponse",
    "repeat": "repeats repetitions reps times count",
    "probe": "",
    "label": "relation",
    "feedback": "reinforcement reinforced",
    "criterion": "criteria mastery",
    "consecutive": "",
    "max_blocks": "",
    "blocks": "",
    "noise": "",
    "punish": "",
    "demonstrate": "",
    "shuffle": "",
    "pretraining": "",
    "notes": "note comment comments trial trialnumber trialno number id",
}
COLUMNS = {key(word): name for name, more in SYNONYMS.items() for word in (name, *more.split())}
SEVERAL = {"comparisons", "foils", "notes"}  # may be spread over columns: comp1, comp2
NEAR_MISS = 0.8

YES, NO = ("yes", "y", "true", "1", "x", "on"), ("no", "n", "false", "0", "off", "none")
KINDS = {
    **dict.fromkeys(("train", "training", "teach", "teaching", "baseline"), "train"),
    **dict.fromkeys(("test", "testing"), "test"),
    **dict.fromkeys(("probe", "probes"), "probe"),
}


def column(heading: str) -> str | None:
    word = key(heading)
    stem = COLUMNS.get(word.rstrip("0123456789"))
    return COLUMNS.get(word) or (stem if stem in SEVERAL else None)


def columns(header: list[str]) -> list[str | None]:
    """Each heading's column. A misspelt one is refused: to skip it would change the experiment."""
    names = [column(heading) for heading in header]
    seen: dict[str, str] = {}
    for heading, name in zip(header, names, strict=True):
        if not name and (near := get_close_matches(key(heading), COLUMNS, 1, NEAR_MISS)):
            raise ScenarioError(f"no column {heading!r}; did you mean {COLUMNS[near[0]]!r}?")
        if name in seen and name not in SEVERAL:
            raise ScenarioError(f"{seen[name]!r} and {heading!r} both give the {name}; remove one")
        seen[name or "notes"] = heading
    if not seen.keys() & {"correct", "response"}:
        raise ScenarioError("no column says what is right; add one named correct or response")
    return names if "phase" in seen else ["phase" if n == "block" else n for n in names]


def kind(cell: str) -> str:
    if cell.lower() not in KINDS:
        raise ScenarioError(f"{cell!r} is no kind; {suggest(cell, ('train', 'test', 'probe'))}")
    return KINDS[cell.lower()]


def flag(cell: str) -> bool:
    if cell.lower() not in YES + NO:
        raise ScenarioError(f"{cell!r} should be yes or no")
    return cell.lower() in YES


def whole(cell: str) -> int:
    if not (found := re.fullmatch(r"0*([1-9]\d{0,17})([.,]00?)?", cell)):
        raise ScenarioError(f"{cell!r} should be a whole number, 1 or more")
    return int(found[1])


def share(cell: str) -> float:
    if cell.lower() in YES + NO:
        return float(flag(cell))
    if found := re.fullmatch(r"((?:\d+|\d*[.,]\d+)(?:[eE][-+]?\d+)?) ?(%?)", cell):
        value = float(found[1].replace(",", ".")) / (100 if found[2] else 1)
        if value <= 1:
            return value
    raise ScenarioError(f"{cell!r} should be a share, such as 0.9 or 90%")


def several(cell: str) -> list[str]:
    """A list in one cell. Spaces part it only where nothing else does."""
    parts = re.split(r"[,;|:/]", cell)
    return [part.strip() for part in (parts if len(parts) > 1 else cell.split()) if part.strip()]
