"""The mechanisms of the reasoner, and what takes the place of each when it is switched off.

`python mechanisms.py NAME ARGUMENT...` is `aarr ARGUMENT...` without one of them. As a plug-in of
pytest, it switches off the one that the variable WITHOUT names.
"""

import os
import runpy
import sys
from collections.abc import Callable
from functools import reduce
from importlib import import_module
from typing import Any

from agent.language.truth import Evidence
from agent.memory.experience import View


def always(value: object) -> Callable[..., Any]:
    return lambda *_, **__: value


def argument(position: int) -> Callable[..., Any]:
    return lambda *arguments: arguments[position]


NOTHING = always(())
MECHANISMS: dict[str, dict[str, object]] = {
    "none": {},
    # Attention
    "review of what matters": {"attention.attending:reviewed": argument(0)},
    "attending to what predicts a cue": {"attention.relevance:_look_ahead": always([])},
    "recall of what left the view": {
        "attention.attending:Attention.view": lambda _, seen, __: View(seen)
    },
    "silent runs are tests": {"attention.relevance:_telling": iter},
    "late rewards": {
        "attention.relevance:_delay": lambda table, _: (0, table.forecast(table.rewards))
    },
    "endless episodes": {"attention.relevance:_is_endless": always(False)},
    "best sensor names a card": {"attention.relevance:_with_best_sensor": argument(0)},
    "operations that point": {"attention.relevance:_pointing": always({})},
    "habituation to a cue": {"attention.attending:Attention.as_usual": always(None)},
    "responses suit layouts": {"attention.attending:Attention.is_out_of_place": always(False)},
    "reject control": {"attention.attending:rejections_tell": always(False)},
    # Learning
    "abstraction": {"learning.evidence:abstractions": NOTHING},
    "grounding": {"learning.evidence:Lessons.groundings": always({})},
    "doubt of grounding": {"learning.conditioning:Conditioning._doubt_grounding": NOTHING},
    "regret": {"learning.conditioning:Conditioning._rivals": NOTHING},
    "relief": {"learning.conditioning:Conditioning.relief": always(False)},
    "signals teach relations": {"learning.conditioning:Conditioning.relate": NOTHING},
    "resurgence": {"anticipation:superseded": NOTHING},
    "credit for earlier choices": {"anticipation:Anticipation._leading_up_to": NOTHING},
    "observation": {"learning.observation:Observation.note": NOTHING},
    "transitions": {"learning.conditioning:Conditioning._follow": always(None)},
    # Induction
    "laws of entailment": {"induction.entailment:Entailments.findings": NOTHING},
    "laws of worth": {"induction.entailment:comparisons": always(frozenset())},
    "laws of function": {"induction.transformation:Transformations.findings": NOTHING},
    "laws for any cue": {"induction.tally:Tally._poll": always(Evidence())},
    "exclusion of frames": {"induction.exclusion:Exclusions.of": always(set())},
    "silence counts against a law": {"induction.silence:Silences.count": NOTHING},
    "… unless it is trusted": {
        "memory.support:Support.is_on_trial": lambda support, *_: support.is_spoken_of
    },
    "rules for any name": {"induction.cases:_for_any_name": always(None)},
    "conditions of responding": {"induction.cases:propose": always([])},
    "… that are denials": {"induction.proposer:denial": always(None)},
    "… that are traits": {"induction.proposer:_View._traits": NOTHING},
    "… that are shared functions": {"induction.proposer:_View._equivalences": NOTHING},
    "… that are names": {"induction.proposer:_View._namings": NOTHING},
    "… on what is out of view": {
        "induction.proposer:_View._outward": NOTHING,
        "induction.proposer:_View._counterparts": NOTHING,
    },
    "withdrawal of blind rules": {"induction.cases:Cases.withdraw": NOTHING},
    # Acting
    "functional equivalence": {"acting.options:Options._equivalent": NOTHING},
    "worth of what is brought": {"acting.prospects:Prospects._brought": {}},
    "guessing wanes": {"acting.choice:Choice._unreliability": 1.0},
    "lesser evil": {"acting.prospects:Prospects._without_a_choice": always(0.0)},
    "a reason must single out": {
        "acting.options:Options._telling": lambda _, derived: [o for _, os in derived for o in os]
    },
    "better evidence first": {"acting.options:Options._by_evidence": lambda _, usable: [usable]},
    "a choice that is due": {"acting.options:Options._ignores_choice": always(False)},
    "a rule that only fails is left": {
        "attention.attending:Attention.has_only_failed": always(False)
    },
    "the latest event first": {"acting.planning:Planner._is_fresh": always(True)},
    "folding in any order": {"inference.chart:Chart._splits": NOTHING},
    "guesses at a relation": {"inference.guessing:Guess.best": always(None)},
    "rules of NAL": {"inference.prover:Prover._inferred": NOTHING},
}


def switch_off(mechanism: str) -> None:
    for target, stand_in in MECHANISMS[mechanism].items():
        module, path = target.split(":")
        *owners, name = path.split(".")
        owner = reduce(getattr, owners, import_module(f"agent.{module}"))
        getattr(owner, name)  # a mechanism that has moved must not pass for a needless one
        setattr(owner, name, stand_in)


def pytest_configure() -> None:
    switch_off(os.environ["WITHOUT"])


if __name__ == "__main__":
    switch_off(sys.argv.pop(1))
    runpy.run_module("scenarios", run_name="__main__")
