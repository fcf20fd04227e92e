"""The row of `trials.csv` for one trial."""

from scenarios.episode import Episode
from scenarios.report.nodality import Nodality
from scenarios.session.dialogue import probabilities
from scenarios.session.record import Record
from scenarios.session.scenes import describe
from scenarios.support.workbooks import inert

FORMAT = 1
COLUMNS = (
    *("format", "scenario", "world", "seed", "trial", "phase", "pretraining", "kind", "block"),
    *("label", "cards", "read", "looks", "misreads", "expected", "chosen", "response", "correct"),
    *("consequence", "basis", "frequency", "confidence", "steps", "delay", "reinforcer"),
    *("relation", "nodes", "probability", "effort", "relaid", "fumbles"),
)


def row(episode: Episode, record: Record, nodality: Nodality) -> list[str | int | None]:
    """A cell for each of the `COLUMNS`."""
    turn, decision = record.turn, record.choice.decision
    reinforcer = record.outcome.reinforcer
    cells: dict[str, object] = {
        "format": FORMAT,
        "scenario": episode.protocol.name,
        "world": episode.world,
        "seed": episode.seed,
        "trial": record.number,
        "phase": turn.phase.name,
        "pretraining": int(turn.phase.pretraining),
        "kind": turn.kind,
        "block": turn.block,
        "label": turn.trial.label,
        "cards": describe(turn.trial.scene),
        "read": describe(record.view.scene),
        "looks": record.view.looks,
        "misreads": record.misreads,
        "relaid": record.view.relaid,
        "fumbles": record.fumbles,
        "expected": turn.trial.expected or None,
        "chosen": record.choice.operation,
        "response": record.response,
        "correct": None if turn.kind == "watch" else int(record.outcome.correct),
        "consequence": record.outcome.consequence,
        "delay": turn.trial.delay,
        "reinforcer": reinforcer.caption if reinforcer else None,
    }
    if turn.kind == "test":
        cells |= nodality.of(turn.trial, turn.phase)._asdict()
    if decision:
        cells["basis"], cells["effort"] = decision.basis, decision.effort
        if chance := probabilities(decision.probabilities).get(record.choice.operation):
            cells["probability"] = f"{chance:.6g}"
    if decision and decision.basis != "guess":
        cells["frequency"] = f"{decision.truth.frequency:.6g}"
        cells["confidence"] = f"{decision.truth.confidence:.6g}"
        cells["steps"] = decision.steps
    guarded = (inert(cells.get(column)) for column in COLUMNS)
    return [cell if cell is None or isinstance(cell, int) else str(cell) for cell in guarded]
