"""A trial as lines of text: what the robot did and why, for the person at the table."""

from scenarios.protocols import Response, Scene
from scenarios.session.dialogue import Choice
from scenarios.session.record import Record

CONSEQUENCES = {"reward": ", rewarded", "punishment": ", punished", None: ""}


def account(scene: Scene, choice: Choice, response: Response | None) -> str:
    if response:
        cards = {stimulus.place: stimulus.name for stimulus in scene}
        touched = ", ".join(cards[place] for place in response.objects if place in cards)
        deed = f"Robot: {response} ({touched})" if touched else f"Robot: {response}"
    elif choice.operation:
        deed = f"Robot: tried to {choice.operation}, and the arms failed"
    else:
        deed = "Robot: no response"
    decision = choice.decision
    return f"{deed} [{decision.basis}]. {decision.reason}" if decision else f"{deed}."


def narrate(record: Record) -> str:
    turn, outcome = record.turn, record.outcome
    if turn.kind == "watch":
        return f"  Trial {record.number}, {turn.phase.name}: only watched."
    verdict = "right" if outcome.correct else "wrong"
    if turn.kind == "demonstration":
        verdict = "a demonstration"
    elif turn.kind == "correction":
        verdict += " in a correction"
    elif outcome.late:
        verdict = "too late"
    return (
        f"  {account(record.view.scene, record.choice, record.response)}\n"
        f"  Trial {record.number}, {turn.phase.name}: {verdict}{CONSEQUENCES[outcome.consequence]}."
    )
