"""Memories of earlier versions, rewritten as the next version would have stored them."""

from __future__ import annotations

from typing import Any, TypeAlias

from agent.forms.contingencies import as_contingency, as_schemas
from agent.forms.events import placings
from agent.forms.laws import as_laws
from agent.language.narsese import restore_term
from agent.language.terms import Term, is_ground

Fields: TypeAlias = dict[str, Any]

_SENSOR = "sensor "
_FEEDBACK = {1: (0.81, 0.0), 0: (0.0, 0.0), -1: (0.0, 0.81)}  # by a stream's reward


def from_version_1(saved: Fields) -> None:
    """Its laws were tied to the sensors that they were learned from.

    They are induced anew, for any sensor, so the old ones keep only what was told of them.
    """
    if saved["settings"].get("surprise_retention") == 0.6:  # its default, which nobody set
        del saved["settings"]["surprise_retention"]
    for belief in saved["beliefs"]:
        if _is_induced(restore_term(belief["term"])):
            belief.pop("learned", None)
    saved["beliefs"] = [each for each in saved["beliefs"] if "told" in each or "learned" in each]
    channels = placings(map(restore_term, saved["attention"]["record"]["order"]))
    saved["places"] = [(str(where.place), str(where.place_kind)) for where in channels]


def _is_induced(term: Term) -> bool:
    premises = [premise for schema in as_schemas(term) for premise in schema.premises]
    return not is_ground(term) and bool(as_laws(term) or any(map(as_contingency, premises)))


def from_version_2(saved: Fields) -> None:
    """It kept trials and streams apart, each with its own record and attention."""
    saved["desires"]["pursued"] = saved.pop("goals")
    saved["anticipation"] = _anticipation(saved.pop("trial"))
    saved["attention"] = _attention(saved["attention"])
    saved["steps"] = [
        _step(each, each["consequence"]) | {"feedback": each["evidence"]}
        for each in saved.pop("episodes")
    ]
    for stream in (saved.pop("pace", None) or {"streams": []})["streams"]:
        _merge(stream, saved)
    saved["steps"].sort(key=lambda step: step["time"])
    cases: dict[tuple[str, ...], Fields] = {}
    for case in saved.get("cases", ()):  # a problem had one for each description
        earlier = cases.pop(key := (case["consequence"], case["layout"], case["problem"]), case)
        cases[key] = case | {"conditions": earlier["conditions"] + case["conditions"]}
    saved["cases"] = list(cases.values())


def _step(old: Fields, goal: str | None) -> Fields:
    view, outcomes = (old["scene"], ()), old.get("outcomes", ())
    return {"view": view, "goal": goal, "outcomes": outcomes} | _of(old, "operation", "time")


def _of(old: Fields, *names: str) -> Fields:
    return {name: old[name] for name in names}


def _anticipation(trial: Fields | None) -> Fields:
    if trial is None or trial["goal"] not in (None, *trial["awaited"]):
        return {}
    awaited = [term for term in trial["awaited"] if term != trial["goal"]]
    step, asked = _step(trial, trial["goal"]), trial["goal"] is not None
    return {"step": step, "asked": asked, "awaited": awaited, "answered": trial["answered"]}


def _attention(old: Fields) -> Fields:
    """An operator was overturned if its foils mattered, and anything else if it did not."""
    ranks, overturned = old["record"]["order"], old["overturned"]
    names = sorted(ranks, key=lambda name: (name in overturned and _SENSOR in name, ranks[name]))
    heeded = {name: name.startswith("^") for name in overturned if not name.startswith(_SENSOR)}
    heeded |= dict.fromkeys(old.get("proven", ()), True)
    control = {
        "operations": old["operations"],
        "order": [name for name in names if not name.startswith(_SENSOR)],
        "sensors": [name.removeprefix(_SENSOR) for name in names if name.startswith(_SENSOR)],
        "channels": [(name, name) for name in heeded if name not in ranks and name[0] != "^"],
        "heeded": [(name, is_heeded) for name, is_heeded in heeded.items() if name != "^"],
    }
    return {"control": control, "paying": list(old["record"].get("paying", ()))}


def _merge(stream: Fields, saved: Fields) -> None:
    control, goal = saved["attention"]["control"], stream["goal"]
    control |= {"delay": stream["delay"], "endless": True}
    for name in stream["idle"] + stream["heeded"]:
        control["channels"].append((name, name))
        control["heeded"].append((name, name in stream["heeded"]))
    for step in stream["steps"] + stream["recent"]:
        following = None if step["following"] is None else (step["following"], ())
        feedback = _FEEDBACK[step["reward"]]
        saved["steps"].append(_step(step, goal) | {"feedback": feedback, "following": following})
    for state in stream["states"]:
        records = [
            _of(each, "operation", "tries", "following")
            | {"gain": each["rewards"] - each["penalties"], "loss": each["penalties"]}
            for each in state["records"]
        ]
        untried = set(stream["repertoire"]) - {None, *(each["operation"] for each in records)}
        known = _of(state, "events", "value") | {"goal": goal, "inviting": bool(untried)}
        saved.setdefault("states", []).append(known | {"records": records})
        saved.setdefault("unsettled", []).append((goal, state["events"]))
