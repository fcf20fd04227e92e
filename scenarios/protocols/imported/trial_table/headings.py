"""The columns of a table of trials, and the headings that people give them."""

import re
from difflib import get_close_matches

from scenarios.protocols.imported.sheets.sheet import key, spelt_out

# The words of a heading may come in any order, and with any of the FILLERS. If they are typed
# as one word, they must be just as they are here.
SYNONYMS = {
    "phase": "stage, fase, etapa, phase name, block name",
    "block": "block number, phase number, bloco, bloque",
    "kind": "type, trial type, phase type, phase kind, mode, block type, train test, training test,"
    " training testing, tipo",
    "cue": "rel, context, contextual, contextual cue, context cue, relational cue, crel, contexto",
    "sample": "model, modelo, muestra, sample stimulus",
    "comparisons": "comparison, array, comparison array, comparacao, comparacoes, comparacion,"
    " comparison stimuli",
    "left": "left comparison, left position, comparison left, comp left",
    "inner": "inner comparison",
    "middle": "middle comparison, middle position, comparison middle, comp middle",
    "outer": "outer comparison",
    "right": "right comparison, right position, comparison right, comp right",
    "correct": "answer, target, splus, expected, correct comparison, correct answer, right answer,"
    " expected answer, expected comparison, target comparison, splus comparison, correct splus,"
    " correct splus comparison, positive comparison, correct match, correct key, answer key,"
    " correct number, correct comparison number, reinforced comparison, sd, correta, correto,"
    " correcta, correcto, corr ans, correct comp, correct choice",
    "position": "correct position, correct comparison position, splus position, target position,"
    " correct side",
    "foils": "foil, distractor, incorrect, wrong, sminus, incorrect comparison, wrong comparison,"
    " sminus comparison, negative comparison, foil comparison, distractor comparison, incorrect"
    " answer, wrong answer, incorrect sminus, incorrect sminus comparison, lure, incorreta",
    "response": "correct response, expected response, target response, required response",
    "action": "function, gesture, operation, correct action",
    "repeat": "repetition, reps, times, count, number repetition, number repeat, number reps",
    "trials": "number trials, presentations, number presentations, trial count, n trials",
    "block_trials": "trials per block, number trials per block, trials block, block size,"
    " block length, total trials, trials per phase",
    "probe": "probe trial",
    "label": "relation, relation type, relation tested, trial label",
    "feedback": "reinforcement, reinforced, feedback given, reinforcement probability,"
    " feedback probability, reinforcement schedule, reinforcement rate",
    "criterion": "criteria, mastery, mastery criterion, mastery criteria, pass criterion,"
    " passing criterion, accuracy criterion, learning criterion, pass mark, criterio",
    "consecutive": "consecutive blocks",
    "max_blocks": "max number blocks",
    "blocks": "number blocks",
    "noise": "",
    "reward": "",
    "punish": "",
    "demonstrate": "",
    "shuffle": "shuffled, randomize, randomise, randomized, randomised, random order",
    "pretraining": "",
    "notes": "note, comment, remarks, trial, trial number, trial no, trial id, number, id",
}
SPELLINGS = {
    spelling: word
    for word, spellings in {
        "comparison": "comparisons comp comps cmp co choice choices option options alternative"
        " alternatives",
        "position": "pos side location place",
        "number": "no n nr num",
        "middle": "center centre mid",
        "correct": "corr",
        "answer": "ans answers",
        "response": "resp",
        "max": "maximum",
        "distractor": "distractors distracter distracters",
        **{word: f"{word}s" for word in ("foil", "lure", "repeat", "repetition", "comment")},
        "sample": "samples",
    }.items()
    for spelling in spellings.split()
}
FILLERS = {"stimulus", "stimuli", "stim", "card", "cards", "picture", "image", "word", "name"}
FILLERS |= {"the", "of", "or", "estimulo", "de"}
INDICES = {
    word: index
    for words in (
        "1 2 3 4 5 6 7 8",
        "a b c d e f g h",
        "first second third fourth fifth sixth seventh eighth",
        "1st 2nd 3rd 4th 5th 6th 7th 8th",
    )
    for index, word in enumerate(words.split(), 1)
}
SEVERAL = {"comparisons", "foils", "notes"}  # may be spread over columns: comp1, comp2
NUMBERED = {*SEVERAL, "sample", "correct", "left", "middle", "right"}  # Comparison 1 (left)
LONGEST = 100
NEAR_MISS = 0.8
NEAR_OTHER_WORDS = {"times", "count", "mode", "relation", "operation"}  # time, reaction
NEAR_OTHER_WORDS |= {"splus", "sminus"}  # which nobody types: they stand for S+ and S-


def words(heading: str) -> list[str]:
    """The words of `corrAns`, `Comp_1` or `Trial #`, each in one spelling."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading[:LONGEST]).replace("#", " number ")
    found = re.findall(r"\d+(?:st|nd|rd|th)?|[^\W\d]+", spelt_out(parted))
    return [SPELLINGS.get(word, word) for word in found if word not in FILLERS]


_PHRASES = {
    phrase: name
    for name, more in SYNONYMS.items()
    for phrase in (name, *more.split(", "))
    if phrase
}
_BY_WORDS = {frozenset(words(phrase)): name for phrase, name in _PHRASES.items()}
_BY_KEY = {key(phrase): name for phrase, name in _PHRASES.items()}


def column(heading: str) -> str | None:
    """What a heading means. What it has in brackets may be a part of it, or just a hint."""
    if len(heading) > LONGEST:
        return None
    return _meaning(heading) or _meaning(re.sub(r"[(\[].*", "", heading))


def index(heading: str) -> int | None:
    """Which one of several a heading names: 2 for Comp 2, Comp B and Second comparison."""
    return next((INDICES[word] for word in words(heading) if word in INDICES), None)


def near_miss(heading: str) -> str | None:
    """The column whose heading this may be a slip for."""
    stem = key(heading[:LONGEST]).rstrip("0123456789")
    known = [word for word in _PHRASES if " " not in word and word not in NEAR_OTHER_WORDS]
    near = get_close_matches(stem, known, 1, NEAR_MISS)
    return _PHRASES[near[0]] if near else None


def _meaning(heading: str) -> str | None:
    found = frozenset(words(heading))
    if name := _BY_KEY.get(key(heading)) or _BY_WORDS.get(found):
        return name
    stem = frozenset(word for word in found if word not in INDICES and not word.isdigit())
    name = _BY_WORDS.get(stem) or _BY_KEY.get(key(heading).rstrip("0123456789"))
    return name if name in NUMBERED else None
