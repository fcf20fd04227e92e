"""How a phase's trials are given and what follows them, as clauses that phases may share."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from scenarios.protocols import Phase, Trial
from scenarios.protocols.model import Sequel
from scenarios.protocols.places import SAMPLE
from scenarios.report.method.prose import counted, listed, percent, quoted
from scenarios.session.procedure import MOST_CORRECTIONS

TASKS = {
    "watch": "watching cards",
    "yes-no": "judging a pair with yes or no",
    "go-no-go": "pressing a button for a pair that went together, and not for any other",
    "analogy": "matching a pair to an analogous pair",
    "type": "typing the name that went with a sample",
    "sort": "sorting a shuffled deck into piles, one card at a time",
    "collect": "collecting or leaving cards",
    "order": "choosing shuffled cards in their order",
}
AFTER = {"right": "a right response", "wrong": "a wrong response", "none": "no response"}


def rules(phase: Phase, step_ms: int | None) -> list[str]:
    """`step_ms` is how long people wait for each step of a delay."""
    return [
        *_presentation(phase),
        *_order(phase),
        *_timing(phase.asked, step_ms),
        *_feedback(phase),
    ]


def task(phase: Phase) -> str:
    """What the subject had to do."""
    details: defaultdict[str, set[object]] = defaultdict(set)
    for trial in phase.trials:
        wording, detail = _task(trial)
        details[wording].update(detail)
    tasks = (
        each.format(listed(sorted(details[each], key=str), "or") or "nothing") for each in details
    )
    return listed(tasks)


def _presentation(phase: Phase) -> Iterator[str]:
    if any(trial.step for trial in phase.trials):
        yield "the steps of a round stayed together, and each counted as a trial"
    if any(trial.answer is None and trial.task in ("respond", "collect") for trial in phase.asked):
        yield "on some trials it was right to do nothing"
    if phase.forced_choice:
        yield "a choice was forced"
    if phase.demonstrate:
        yield "the right responses were first demonstrated"
    if any(trial.novel for trial in phase.trials):
        yield "some stimuli were used in one trial only"
    elif phase.later:
        yield "each block had new stimuli"


def _task(trial: Trial) -> tuple[str, Iterable[object]]:
    """Its wording, and what fills the gap in that."""
    if trial.task in TASKS:
        return TASKS[trial.task], ()
    places = {card.place for card in trial.scene}
    chooses = not trial.answer or not places.isdisjoint(trial.answer.arguments[-1:])
    if len(trial.row) > 1 and chooses:
        matching = "matching to sample with {} comparisons"
        return matching if SAMPLE in places else "choosing among {} cards", [len(trial.row)]
    responses = [quoted(str(answer)) for answer in trial.answers if answer]
    return "responding to cards with {}", responses


def _order(phase: Phase) -> Iterator[str]:
    yield f"trials came in {'random' if phase.shuffle else 'a fixed'} order"
    if most := phase.max_run.sample:
        yield f"the same sample came on at most {counted(most, 'trial')} in a row"
    if most := phase.max_run.place:
        yield f"the right card lay in the same place on at most {counted(most, 'trial')} in a row"


def _timing(trials: Sequence[Trial], step_ms: int | None) -> Iterator[str]:
    def clause(text: str, having: int) -> str:
        return text if having == len(trials) else f"on some trials {text}"

    if observed := sum(trial.observe for trial in trials):
        yield clause("the comparisons came only once the sample had been touched", observed)
    if delays := sorted(trial.delay for trial in trials if trial.delay is not None):
        lengths = listed((f"{x * step_ms / 1000:g}" if step_ms else x for x in delays), "or")
        unit = "s" if step_ms else "time step" if lengths == "1" else "time steps"
        yield clause(f"the sample was removed {lengths} {unit} before the comparisons", len(delays))
    if deadlines := sorted(trial.deadline for trial in trials if trial.deadline):
        seconds = listed((f"{each:g}" for each in deadlines), "or")
        yield clause(f"a response after {seconds} s counted as none", len(deadlines))


def _feedback(phase: Phase) -> Iterator[str]:
    taught = [trial for trial in phase.asked if not trial.probe and phase.feedback]
    if phase.asked and not taught:
        yield "no feedback was given"
    elif taught:
        yield from _usual_feedback(phase, taught)
        if phase.schedule:
            yield "exactly {} of every {} trials had consequences".format(*phase.schedule)
        elif phase.feedback < 1:
            yield f"a trial had its consequences with a probability of {phase.feedback:g}"
        if phase.noise:
            yield f"feedback was reversed with a probability of {phase.noise:g}"
        if probes := len(phase.asked) - len(taught):
            yield f"{percent(probes / len(phase.asked))} of the trials were probes without feedback"
        if earned := [t.reinforcer.caption for t in taught if t.reinforcer and t.task != "collect"]:
            yield f"a right response produced that trial's own stimulus ({listed(earned, 'or')})"
    if phase.correction:
        yield (
            f"a wrong trial was repeated until it was right, up to {MOST_CORRECTIONS} times, "
            "and only its first try was scored"
        )
    yield from _sequels(phase)


def _usual_feedback(phase: Phase, taught: Sequence[Trial]) -> Iterator[str]:
    """Of the trials that name no consequence of their own."""
    has_own = [bool(t.then.right or (t.then.none and not t.answer)) for t in taught]
    rewarded = [
        phase.reward and t.reward and not own for t, own in zip(taught, has_own, strict=True)
    ]
    punished = [phase.punish and t.punish and not t.then.wrong for t in taught]
    kinds = ("right", "positive", rewarded), ("wrong", "negative", punished)
    given = [
        f"{'' if all(has) else 'some '}{response} responses had {sign} feedback"
        for response, sign, has in kinds
        if any(has)
    ]
    if given:
        yield listed(given)


def _sequels(phase: Phase) -> Iterator[str]:
    watched = [trial for trial in phase.trials if trial.task == "watch"]
    if followed := _followed(watched, "none"):
        yield f"watching was {followed}"
    for response, words in AFTER.items():
        if followed := _followed([trial for trial in phase.asked if not trial.probe], response):
            yield f"{words} was {followed}"


def _followed(trials: Sequence[Trial], response: str) -> str:
    """By what, and at which cards if they differ. It is empty if all is as usual."""
    cards: defaultdict[Sequel | None, list[str]] = defaultdict(list)
    for trial in trials:
        shown = sorted(card.caption for card in trial.above or trial.scene)
        cards[getattr(trial.then, response)].append("/".join(shown))
    named = []
    for sequel, where in cards.items():
        if sequel:
            parts = sequel.card and sequel.card.caption, sequel.consequence
            at = f" (at {listed(where, 'or', most=4)})" if len(cards) > 1 else ""
            named.append((" with ".join(filter(None, parts)) or "nothing") + at)
    return f"followed by {listed(named, 'or')}" if named else ""
