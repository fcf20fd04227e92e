"""From rows to phases: which are tests, where their cards lie, and how often each row comes."""

from collections.abc import Iterator
from itertools import count, groupby

from scenarios.protocols.draft import Draft, Fields, Names
from scenarios.protocols.entries import choosing, repeated, rotated
from scenarios.protocols.imported.trial_table.answers import place_named
from scenarios.protocols.imported.trial_table.cells import SUGGESTS, kind_named
from scenarios.protocols.imported.trial_table.roles import PLACES
from scenarios.protocols.imported.trial_table.rows import SETTINGS, Row
from scenarios.protocols.places import COMPARISONS, SAMPLE

OF_A_PHASE = [name for name in (*SETTINGS, "feedback") if name != "block_trials"]
MASTERY = ("criterion", "consecutive", "max_blocks")
MEND = "Say train or test in a column named kind."


def add_all(rows: list[Row], draft: Draft) -> None:
    """A phase for each run of rows that name the same one."""
    said = [_said(row, draft) for row in rows]
    trains = "train" in said
    for row, kind in zip(rows, said, strict=True):
        row.cells["kind"] = kind or _hinted(row, trains, draft)
    titles = Names()
    for _, group in groupby(rows, lambda row: row.cells["phase"].casefold()):
        members = list(group)
        _add_phase(draft, titles.unique(members[0].cells["phase"]), members)


def _said(row: Row, draft: Draft) -> str | None:
    """A row's kind, from its column of kinds, or else the name of its phase, or its feedback."""
    phase, of_trial = row.cells["phase"], row.cells.get("type", "")
    named, stated = kind_named(phase), row.cells.get("kind")
    if kind_named(of_trial) == "test":
        stated = "test"
    if "feedback" in row.cells:
        return stated or named or ("train" if row.cells["feedback"] else "test")
    if named == "test" and stated == "train":
        draft.guess(
            f"The phase {phase!r} has training or baseline rows, which are given feedback until "
            "they are mastered. To say whether they have it, add a column named feedback."
        )
    derived = kind_named(of_trial, SUGGESTS) == "test" and not kind_named(phase, SUGGESTS)
    if named == "train" and derived and not stated:
        draft.guess(f"The {of_trial!r} rows of the phase {phase!r} are trained. {MEND}")
    return stated or named or kind_named(of_trial)


def _hinted(row: Row, trains: bool, draft: Draft) -> str:
    """A row's kind, from a word such as symmetry. `trains` is whether any row is said to train."""
    phase = row.cells["phase"]
    for name in (row.cells.get("type", ""), phase):
        kind = kind_named(name, SUGGESTS)
        # Beside a phase of training, a baseline is as often a test that comes before it.
        if kind and not (trains and "base" in name.lower()):
            draft.guess(f"{name!r} is taken to mean {kind}. {MEND}")
            return kind
    raise row.fault(
        f"the phase {phase!r} could be training or a test; say train or test in a column named kind"
    )


def _add_phase(draft: Draft, name: str, rows: list[Row]) -> None:
    kinds = {row.cells["kind"] for row in rows}
    settings: Fields = {"name": name, "kind": "train" if "train" in kinds else "test"}
    some_feedback = any(row.cells.get("feedback") for row in rows)
    single, turns, entries = list(map(_entry, rows)), count(), []
    for row, entry, trials in zip(rows, single, _trial_counts(rows, single, draft), strict=True):
        if trials and "repeat" in entry:
            raise row.fault("has both a number of trials and repeat; keep one of the two")
        made = _repeated(entry, trials, turns) if trials else [entry]
        stated = {setting: row.cells[setting] for setting in OF_A_PHASE if setting in row.cells}
        unfed = some_feedback and stated.get("feedback") == 0
        if row.cells["kind"] != settings["kind"] or row.cells.get("probe") or unfed:
            made = [entry | {"probe": True} for entry in made]
            stated.pop("feedback", None)
        for setting, value in stated.items():
            if settings["kind"] == "test" and setting in MASTERY:
                draft.guess(f"The {setting} of {name!r} is not used, since it is a test.")
            elif settings.setdefault(setting, value) != value:
                raise row.fault(f"{setting} differs within the phase; give it one value")
        entries += [(row.where, entry) for entry in made]
    draft.add_phase(settings, entries)


def _entry(row: Row) -> Fields:
    cells = row.cells
    entry: Fields = {name: cells[name] for name in ("cue", "sample", "repeat") if name in cells}
    if label := cells.get("label", cells.get("type")):
        entry["label"] = label
    correct = cells.get("correct")
    placed = {place: cells[place] for place in PLACES if place in cells}
    listed = cells.get("comparisons", []) + cells.get("foils", [])
    if placed and listed:
        raise row.fault("has comparisons both listed and in places; keep one of the two")
    if placed and tuple(placed) not in COMPARISONS.values():
        raise row.fault("fill left and right; for 3 also middle, for 4 inner and outer")
    if "foils" not in cells and (twice := repeated(row.choices())):
        raise row.fault(f"{twice} is twice among the comparisons; remove one")
    if not correct:
        if placed:
            entry["cards"] = placed
        elif listed:
            entry["foils"] = listed
        return entry | {"response": cells["response"]}

    foils = [card for card in dict.fromkeys(listed) if card != correct]
    if "position" in cells:
        placed = _placed(row, placed, foils)
    if not placed:
        return entry | {"correct": correct, "foils": foils}
    place = next(place for place, card in placed.items() if card == correct)
    return entry | {"cards": placed, "response": choosing(place, SAMPLE in entry)}


def _placed(row: Row, placed: dict[str, str], foils: list[str]) -> dict[str, str]:
    """The cards, with the right one where the row says that it lies."""
    correct, position = row.cells["correct"], row.cells["position"]
    places = COMPARISONS.get(len(placed) or len(foils) + 1)
    if not places:
        raise row.fault(f"a trial takes 2 to {max(COMPARISONS)} comparisons; add or drop some")
    numbered = {str(number): place for number, place in enumerate(places, 1)}
    place = numbered.get(position) or place_named(position)
    if place not in places:
        raise row.fault(f"position: {position!r} is no place; choose from {', '.join(places)}")
    if placed and placed[place] != correct:
        raise row.fault(
            f"the right card is {correct!r}, but at the right place, {place}, lies "
            f"{placed[place]!r}; make them agree"
        )
    others = iter(foils)
    return placed or {at: correct if at == place else next(others) for at in places}


def _cards(entry: Fields) -> list[str]:
    """The comparisons that take each place in turn."""
    right = [entry["correct"]] if entry.get("correct") else []
    return [*right, *entry.get("foils", [])]


def _trial_counts(rows: list[Row], single: list[Fields], draft: Draft) -> list[int | None]:
    """How many trials each row is to give, where the table says so."""
    phase = rows[0].cells["phase"]
    counts = [row.cells.get("trials") for row in rows]
    totals = {row.cells["block_trials"] for row in rows if "block_trials" in row.cells}
    if totals:
        total = max(totals)
        if any(counts) or len(totals) > 1:
            raise rows[0].fault("the phase has two numbers of trials; give it one")
        if total % len(rows):
            raise rows[0].fault(
                f"{total} trials cannot be shared evenly by the {len(rows)} rows of the phase; "
                "give each row its own number of trials"
            )
        return [total // len(rows)] * len(rows)
    if counts[0] and len(rows) > 1 and not any(counts[1:]):
        raise rows[0].fault(
            f"{counts[0]} trials could be this row's or the whole phase's; give each row its "
            "number, or name the column trials per block"
        )
    if (each := counts[0]) and len(rows) > 1 and len(set(counts)) == 1:
        note = f"Each row of {phase!r} gives {each} trials, so a block has {each * len(rows)}."
        if each % sum(len(_cards(entry)) or 1 for entry in single):
            draft.note(note)
        else:  # it would also make a balanced block
            draft.guess(f"{note} If a block has {each}, name the column trials per block.")
    return counts


def _repeated(entry: Fields, trials: int, turns: Iterator[int]) -> Iterator[Fields]:
    """Whole rounds of the places, and then single trials that take the places in turn."""
    cards = _cards(entry)
    one_round = len(cards) if len(cards) in COMPARISONS else 1
    rounds, rest = divmod(trials, one_round)
    if rounds:
        yield entry | {"repeat": rounds}
    for _ in range(rest):
        placed = rotated(cards, next(turns))
        fixed = {name: value for name, value in entry.items() if name not in ("correct", "foils")}
        if "correct" in entry:
            place = next(place for place, card in placed.items() if card == cards[0])
            fixed["response"] = choosing(place, SAMPLE in entry)
        yield fixed | {"cards": placed}
