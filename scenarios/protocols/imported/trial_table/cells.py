"""What the cells of a table of trials may say."""

import re
from difflib import get_close_matches
from functools import lru_cache

from scenarios.support.errors import ScenarioError, suggest

YES = ("yes", "y", "true", "1", "x", "on", "\u2713", "\u2714", "sim", "sí", "si", "ja", "oui")
NO = ("no", "n", "false", "0", "off", "none", "não", "nao", "nein", "nej", "nei", "non")
SCHEDULES = {
    **dict.fromkeys(("crf", "fr1", "fr 1", "continuous", "reinforced", "feedback"), 1.0),
    **dict.fromkeys(("ext", "extinction", "unreinforced", "no feedback"), 0.0),
}
KINDS = {
    **dict.fromkeys(("train", "training", "teach", "teaching", "baseline"), "train"),
    **dict.fromkeys(("test", "testing"), "test"),
    **dict.fromkeys(("probe", "probes"), "probe"),
}
# Words by which a name says its kind outright, and words that usually go with one kind.
SAYS = {
    "test": re.compile(r"test|probe|prueba|sonda", re.IGNORECASE),
    "train": re.compile(
        r"(?<!un)(?<!post)(?<!post[- ])(?<!no )train|teach|trein|entren|ensino", re.IGNORECASE
    ),
}
SUGGESTS = {
    "test": re.compile(
        r"symmetr|transitiv|equivalence|entail|derived|emergent|untrained|generali[sz]|transfer"
        r"|transformation|extinction",
        re.IGNORECASE,
    ),
    "train": re.compile(r"base ?line|learn|acquisition|practice", re.IGNORECASE),
}

CODE = re.compile(r"[A-Z]\d+")  # how the field names its stimuli
DASHES = re.compile(r"[-\u2010-\u2015\u2212]*")
BLANK_WORDS = re.compile(
    r"[(\[]?(n[/.]? ?a\.?|none|null|nil|nan|blank|empty|no (cue|sample)|not applicable)[)\]]?|\.",
    re.IGNORECASE,
)
DITTO = ('"', "''", "\u3003", "\u201d", "ditto", "same as above", "as above")
ERROR = re.compile(r"#(N/A|REF!|NAME\?|VALUE!|DIV/0!|NUM!|NULL!|SPILL!)|Err:\d+")


@lru_cache(maxsize=256)  # a column repeats a few words, and slips are slow to look for
def kind(cell: str) -> str | None:
    """None for a word that is no kind, and no slip for one."""
    if cell.lower() in KINDS:
        return KINDS[cell.lower()]
    if not kind_named(cell) and get_close_matches(cell.lower(), KINDS, 1, 0.75):
        raise ScenarioError(f"{cell!r} is no kind; {suggest(cell, KINDS)}")
    return None


def kind_named(name: str, patterns: dict[str, re.Pattern[str]] = SAYS) -> str | None:
    """The kind that a name tells of, if it tells of just one."""
    found = [kind for kind, pattern in patterns.items() if pattern.search(name)]
    return found[0] if len(found) == 1 else None


def tells_kind(name: str) -> bool:
    return bool(kind_named(name) or kind_named(name, SUGGESTS))


def flag(cell: str) -> bool:
    if cell.lower() not in YES + NO:
        raise ScenarioError(f"{cell!r} should be yes or no")
    return cell.lower() in YES


def whole(cell: str) -> int:
    found = re.fullmatch(r"x? ?0*([1-9]\d{0,17})([.,]00?)? ?(x|times|trials?|blocks?)?", cell)
    if not found:
        raise ScenarioError(f"{cell!r} should be a whole number, 1 or more")
    return int(found[1])


def share(cell: str) -> float:
    """From 0.9, 90%, at least 90% correct, 9/10, 9 out of 10, yes or no."""
    text = re.sub(r"^(\u2265|>=|at least) ?| correct$", "", cell.lower())
    if text in YES + NO:
        return 1.0 if flag(text) else 0.0
    if found := re.fullmatch(r"(\d{1,9}) ?(?:/|of|out of) ?([1-9]\d{0,8})", text):
        value = int(found[1]) / int(found[2])
    elif found := re.fullmatch(r"((?:\d+|\d*[.,]\d+)(?:e[-+]?\d+)?) ?(%?)", text):
        value = float(found[1].replace(",", ".")) / (100 if found[2] else 1)
    if not found or value > 1:
        raise ScenarioError(f"{cell!r} should be a share, such as 0.9, 90% or 9/10")
    return value


def is_percentage(cell: str) -> bool:
    """Whether a bare number is too large for a share."""
    return bool(re.fullmatch(r"\d+([.,]\d+)?", cell)) and float(cell.replace(",", ".")) > 1


def feedback(cell: str) -> float:
    return SCHEDULES[cell.lower()] if cell.lower() in SCHEDULES else share(cell)
