"""Participants from the `trials.csv` of a run, a study or a collection."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean
from typing import cast, get_args

from scenarios.fitting.participants import Data, Observation, Participant, refuse_misfits
from scenarios.fitting.reading.cells import YES, fold, whole
from scenarios.fitting.reading.history import Loader, history_of, with_history
from scenarios.fitting.reading.tables import FILE, Row, Table, open_table
from scenarios.protocols import Protocol, Response, Scene, Stimulus, Trial
from scenarios.protocols.entries import response
from scenarios.protocols.imported.sheets.sheet import clean, key
from scenarios.protocols.places import SAMPLE, STANDARD_PLACES
from scenarios.session.procedure import Consequence, TurnKind
from scenarios.session.scenes import describe
from scenarios.study.spreadsheets import SUBJECTS
from scenarios.support.errors import ScenarioError
from scenarios.support.names import TRIALS, WORKBOOK

HEADINGS = "scenario", "phase", "kind", "cards", "expected", "response", "consequence"
OPTIONAL = "world", "group", "subject", "seed", "pretraining", "delay", "reinforcer", "trial"
CURVES = "relation", "nodes"
PERSON, SCRIPT = "browser", "script"  # the worlds of a collection
NEXT_CARD = re.compile(r" \| (?=\w+: )")  # in the column cards, whose labels may hold any character


def read(
    table: Table,
    protocols: Mapping[str, Protocol],
    loader: Loader,
    by: Sequence[str],
    keep: Collection[str],
) -> Data:
    """`protocols` say, by scenario, what the cards are. A card of any other is a plain name."""
    by = [table.column(name) for name in by] or [name for name in CURVES if table.has(name)]
    shown = _scenes(table, protocols)
    observations: defaultdict[str, list[Observation]] = defaultdict(list)
    scenarios, worlds, misfits = dict[str, str](), dict[str, str](), []
    for line, row in _in_order(table.rows([*HEADINGS, *OPTIONAL, *by])):
        name, scenario = _name(row), row["scenario"]
        worlds[name] = row.get("world", PERSON)
        scenarios.setdefault(name, scenario)
        try:
            observation = _observation(line, row, shown[scenario], protocols.get(scenario))
        except ScenarioError as fault:
            misfits.append((line, str(fault)))
            continue
        levels = {column: row[column] for column in by}
        observations[name].append(observation._replace(levels=levels))
    refuse_misfits(misfits)

    known, unknown, notes = [], {}, list(table.notes)
    left_out = _left_out(table, worlds, keep, notes)
    for name in left_out:
        observations.pop(name, None)
    if simulated := sum(worlds[name] != PERSON for name in observations):
        count = f"{simulated:,} of the {len(observations):,}"
        notes.append(f"{count} participants are simulated subjects or scripts, not people.")
    for name, rows in observations.items():
        if protocol := protocols.get(scenarios[name]):
            lived = any(each.pretraining for each in rows)
            history = replace(protocol, phases=()) if lived else history_of(protocol)
            known.append(Participant(name, history, rows))
        else:
            unknown[name] = rows
    if not unknown:
        return Data(known, notes, left_out)
    notes.append(
        "Cards are known by their names alone. "
        "If any has two parts, a colour or a size, give its file with --protocol."
    )
    return Data(known + with_history(unknown, loader, notes).participants, notes, left_out)


def is_of(table: Table, protocol: Protocol) -> bool:
    """Whether most rows of that scenario have its cards. A user's file may have a built-in name."""
    texts = [row["cards"] for _, row in table.rows(HEADINGS) if row["scenario"] == protocol.name]
    known = _by_protocol(set(texts), protocol)
    return fmean(text in known for text in texts) > 0.95


def _in_order(rows: Iterable[tuple[str, Row]]) -> list[tuple[str, Row]]:
    """Each participant's trials by their numbers, since the user may have sorted the table."""
    by_name = defaultdict(list)
    for line, row in rows:
        by_name[_name(row)].append((line, row))
    for own in by_name.values():
        numbers = [whole(row.get("trial", "")) for _, row in own]
        # Numbers that come twice are those of several runs, which follow one another.
        if all(map(str.isdecimal, numbers)) and len(set(numbers)) == len(numbers):
            own.sort(key=lambda each: int(whole(each[1]["trial"])))
    return [each for own in by_name.values() for each in own]


def _name(row: Row) -> str:
    parts = row.get(key(FILE)), row.get("group"), whole(row.get("subject") or row.get("seed", ""))
    return " ".join(filter(None, parts)) or "1"


def _left_out(
    table: Table, worlds: Mapping[str, str], keep: Collection[str], notes: list[str]
) -> dict[str, str]:
    """The scripts and the unfinished of a collection, with the reason, unless nobody would stay."""
    left_out = {}
    if PERSON in worlds.values() and "scripts" not in keep:
        reason = "was a script (--keep scripts fits those too)"
        left_out = {name: reason for name, world in worlds.items() if world == SCRIPT}
    subjects = table.path.with_name(SUBJECTS)
    is_served = not {PERSON, SCRIPT}.isdisjoint(worlds.values())
    is_listed = table.path.name in (TRIALS, WORKBOOK) and subjects.is_file()
    if "unfinished" in keep or not (is_served and is_listed):
        return left_out
    headings = "group", "subject", "seed", "lost"
    rows = open_table(subjects, headings).rows(headings)
    unfinished = [_name(row) for _, row in rows if row.get("lost")]
    if worlds.keys() <= {*left_out, *unfinished}:
        notes.append("Nobody has finished, so the trials of those who left are fitted.")
        return left_out
    reason = "left before the end (--keep unfinished fits those too)"
    return dict.fromkeys(unfinished, reason) | left_out


def _observation(
    line: str, row: Row, shown: Mapping[str, Scene], protocol: Protocol | None
) -> Observation:
    kind, consequence = row["kind"].lower(), row["consequence"].lower()
    if kind not in get_args(TurnKind):
        raise ScenarioError(f"the kind is none of {', '.join(get_args(TurnKind))}")
    if consequence not in ("", *get_args(Consequence)):
        raise ScenarioError("the consequence is neither reward, punishment nor empty")
    if not (scene := shown.get(row["cards"])):
        if protocol:
            raise ScenarioError("the protocol has no trial with these cards")
        raise ScenarioError(
            "the cards are not written as in 'sample: A1 | left: B1', or a label looks like that "
            "and needs --protocol"
        )
    answer, *also = [_response(words) for words in row["expected"].split(" or ")]
    made, delay = _response(row["response"]), whole(row.get("delay", ""))
    if delay and not delay.isdecimal():
        raise ScenarioError("the delay is no whole number")
    for each in filter(None, (made, answer)):
        reached = (protocol or Protocol("", "", ())).reach(each)
        if not {card.place for card in scene}.issuperset(reached):
            raise ScenarioError("a response reaches for a place that holds no card")
    trial = Trial(
        scene,
        answer,
        also=tuple(filter(None, also)),
        delay=int(delay) if delay else None,
        reinforcer=_reinforcer(row.get("reinforcer", ""), protocol),
    )
    followed = cast(Consequence | None, consequence or None)
    early = fold(row.get("pretraining", "")) in YES
    return Observation(line, trial, cast(TurnKind, kind), made, followed, row["phase"], early)


def _response(words: str) -> Response | None:
    if not all(word.replace("_", "a").isalnum() and word.isascii() for word in words.split()):
        raise ScenarioError("a response is not written as in 'match sample left'")
    return response(words) if words else None


def _reinforcer(caption: str, protocol: Protocol | None) -> Stimulus | None:
    if not caption:
        return None
    earned = (card for trial in protocol.trials() for card in trial.following) if protocol else ()
    # A label's own apostrophe cannot be told from the one that guards against formulas.
    alike = (card for card in earned if clean(card.caption) in (caption, f"'{caption}"))
    return next(alike, Stimulus(SAMPLE, caption))


def _scenes(table: Table, protocols: Mapping[str, Protocol]) -> dict[str, dict[str, Scene]]:
    """For each scenario, the scenes by their texts."""
    texts = defaultdict(set)
    for _, row in table.rows(["scenario", "cards"]):
        texts[row["scenario"]].add(row["cards"])
    return {
        name: _by_protocol(own, protocols[name]) if name in protocols else scenes_by_names(own)
        for name, own in texts.items()
    }


def scenes_by_names(texts: Collection[str]) -> dict[str, Scene]:
    """The scene of each text that is well formed, with every card as a plain name."""
    # What looks like a card at a place of the protocol's own is part of a label if it moves about
    # with the card before it.
    places_before = defaultdict(set)
    for text in texts:
        for before, card in pairwise(_pieces(text)):
            if card.place not in STANDARD_PLACES:
                places_before[before.name, card].add(before.place)
    inside = {card.place for (_, card), places in places_before.items() if len(places) > 1}
    scenes = {text: _joined(_pieces(text), inside) for text in texts}
    return {text: scene for text, scene in scenes.items() if _is_well_formed(scene)}


def _by_protocol(texts: Collection[str], protocol: Protocol) -> dict[str, Scene]:
    """The scene of each text that has only the protocol's cards.

    It need not be one of the protocol's trials, since releases differ in the foils that they lay.
    """
    own = {clean(describe(trial.scene)): trial.scene for trial in protocol.trials()}
    cards = {clean(card.caption): card for card in sorted(protocol.stimuli())}
    places = {*STANDARD_PLACES, *protocol.places}
    scenes = {}
    for text in texts:
        pieces = _pieces(text)
        laid = _joined(pieces, {card.place for card in pieces} - places)
        if text in own:
            scenes[text] = own[text]
        elif _is_well_formed(laid) and all(card.name in cards for card in laid):
            scenes[text] = tuple(cards[card.name]._replace(place=card.place) for card in laid)
    return scenes


def _pieces(text: str) -> list[Stimulus]:
    parts = (piece.partition(": ") for piece in NEXT_CARD.split(text))
    return [Stimulus(place, name) for place, _, name in parts]


def _joined(pieces: list[Stimulus], inside: Collection[str]) -> Scene:
    """A piece that begins with a word from `inside` goes back into the label before it."""
    cards = pieces[:1]
    for piece in pieces[1:]:
        if piece.place in inside:
            cards[-1] = cards[-1]._replace(name=f"{cards[-1].name} | {piece.place}: {piece.name}")
        else:
            cards.append(piece)
    return tuple(cards)


def _is_well_formed(scene: Scene) -> bool:
    has_own_places = len({card.place for card in scene}) == len(scene)
    return has_own_places and all(card.place.isidentifier() and card.name for card in scene)
