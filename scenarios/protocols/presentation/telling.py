"""What people are told of feedback: before a phase, and after a response. It must be true."""

from collections.abc import Iterator

from scenarios.protocols.model import AS_USUAL, Consequence, Phase, Protocol, Sequel, Trial


def introductions(protocol: Protocol, again: bool = False) -> dict[str, str]:
    """By phase, the text that comes before it: the protocol's own, or else one on its feedback."""
    page, names = protocol.page, announcements(protocol, again)
    announced = {phase: getattr(page.words, name).strip() for phase, name in names.items()}
    return announced | page.phases


def announcements(protocol: Protocol, again: bool = False) -> dict[str, str]:
    """By phase, the name of the words that tell of its feedback, wherever that changes.

    A phase that is begun `again` may follow any other, so it is always announced. Whoever writes
    the instructions also decides what people are told of feedback.
    """
    if "instructions" in protocol.page.model_fields_set:
        return {}
    announced, last = {}, None
    for phase in protocol.phases:
        feedback = _feedback(phase)
        if (again or feedback != last) and phase.name not in protocol.page.phases:
            announced[phase.name] = feedback
        last = feedback
    return announced


def verdict(
    trial: Trial, phase: Phase, consequence: Consequence | None, correct: bool, late: bool
) -> str | None:
    """The name of the word that follows a trial. It is right or wrong only where that is so.

    A phase with `noise` is meant to mislead.
    """
    rewarded = consequence == "reward"
    if late and not rewarded and _tells_of_lateness(trial, phase):
        return "late"
    if consequence is None:
        return None
    is_contrary = trial.then != AS_USUAL and rewarded != correct and not phase.noise
    if is_contrary or trial.task == "watch":
        return "won" if rewarded else "lost"
    return "right" if rewarded else "wrong"


def verdicts(trial: Trial, phase: Phase, exchange: bool) -> Iterator[str]:
    """The words beside right and wrong that may follow a trial. An `exchange` may reward any."""
    if trial.deadline and _tells_of_lateness(trial, phase):
        yield "late"
    for sequel, correct in zip(trial.then, (True, False, None in trial.answers), strict=True):
        if sequel:
            consequence = sequel.consequence or ("reward" if exchange and sequel.card else None)
            yield from filter(None, [verdict(trial, phase, consequence, correct, late=False)])


def _tells_of_lateness(trial: Trial, phase: Phase) -> bool:
    """Where the protocol says what follows no response, we add no verdict of our own."""
    own = trial.then.none
    is_ours = own is None or own.consequence == "punishment"
    return is_ours and _has_feedback(trial, phase) and None not in trial.answers


def _has_feedback(trial: Trial, phase: Phase) -> bool:
    has_sequels = any(sequel and any(sequel) for sequel in trial.then)
    may_follow = has_sequels or any(_tells(trial, phase))
    return bool(phase.feedback) and not trial.probe and may_follow


def _tells(trial: Trial, phase: Phase) -> tuple[bool, bool]:
    """Whether a right response is called right, and whether a wrong one is called wrong."""
    right, wrong, _ = trial.then
    return (
        _is_verdict(right or Sequel(None, "reward"), True, trial, phase),
        _is_verdict(wrong or Sequel(None, "punishment"), False, trial, phase),
    )


def _tells_of_waiting(trial: Trial, phase: Phase) -> bool:
    """To do nothing where a response was due has no consequence, unless it is too slow."""
    is_right = None in trial.answers
    if own := trial.then.none:
        return _is_verdict(own, is_right, trial, phase)
    return _tells(trial, phase)[0] if is_right else trial.deadline is not None


def _is_verdict(sequel: Sequel, correct: bool, trial: Trial, phase: Phase) -> bool:
    if correct:
        return sequel.consequence == "reward" and phase.reward and trial.reward
    return sequel.consequence == "punishment" and phase.punish and trial.punish


def _feedback(phase: Phase) -> str:
    asked, may_withhold = phase.asked, phase.may_withhold
    if not asked:
        return "watching"
    followed = [trial for trial in asked if _has_feedback(trial, phase)]
    if not followed:
        return "no_feedback"
    told = [each for trial in followed for each in _tells(trial, phase)]
    waits = [
        _tells_of_waiting(trial, phase) for trial in followed if may_withhold or trial.deadline
    ]
    if not any(told):
        return "sequels"
    is_certain = phase.feedback == 1 and asked == followed and all(told) and all(waits)
    return "feedback" if is_certain else "some_feedback"
