"""The cycle of a trial, which joins a procedure, a world and a subject."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from scenarios.protocols import Protocol
from scenarios.session.commentary import Commentary, Spectator
from scenarios.session.dialogue import Choice, Dialogue, Subject
from scenarios.session.procedure import Procedure, Turn
from scenarios.session.record import Record
from scenarios.session.respondent import Respondent
from scenarios.session.world import Presenter, View, World
from scenarios.support.errors import SubjectLost


def run(
    protocol: Protocol,
    world: World,
    subject: Subject,
    seed: int,
    audience: Sequence[Spectator] = (),
    settings: Mapping[str, float] | None = None,
    limits: Mapping[str, float] | None = None,
    always_answers: bool = False,
) -> Iterator[Record]:
    """Each trial: the cards are shown, the subject chooses, the body acts, and that is scored.

    The `limits` begin after the pretraining, which stands for years of practice.
    """
    forced = {
        phase.name: phase.forced_choice or (always_answers and not phase.may_withhold)
        for phase in protocol.phases
    }
    procedure, dialogue = Procedure(protocol, seed), Dialogue(protocol, subject, settings)
    commentary = Commentary(protocol, audience)
    number = 0
    while turn := procedure.turn:
        number += 1
        if limits and not turn.phase.pretraining:
            dialogue.limit(limits)
            limits = None

        presenter = Presenter(protocol, world, turn.step)
        view = _present(turn, number, presenter, dialogue, commentary)
        seen = presenter.seen

        choice, response, late = Choice(), None, False
        if not presenter.void:
            choice = _choose(dialogue, subject, turn, view, seen, forced[turn.phase.name])
            late = _is_late(choice, turn, protocol.effort_ms)
            meant = Choice(turn.trial.answer) if turn.kind == "demonstration" else choice
            meant = Choice() if late else meant
            if turn.kind != "watch":
                commentary.chosen(replace(meant, operation=presenter.deed(meant.operation)))
            response = presenter.perform(meant.operation)
            if not (turn.scored or presenter.dropped):
                dialogue.demonstrate(view.scene, response, view.relations)

        attempted = choice.operation is not None and not late
        outcome = procedure.score(response, attempted, presenter.void, presenter.piles(), late)
        reinforcer = presenter.show_earned(outcome.reinforcer) if outcome.reinforcer else None
        lost = None
        try:
            dialogue.conclude(outcome.consequence, reinforcer.scene if reinforcer else ())
        except SubjectLost as error:
            lost = error  # its last response still counts
        mishaps = presenter.misreads, presenter.fumbles, presenter.unread
        record = Record(
            number, turn, seen, choice, response, outcome, dialogue.take_sent(), *mishaps
        )
        commentary.scored(record, reinforcer)
        if isinstance(subject, Respondent) and not record.unread:
            subject.learn(record)
        yield record
        if lost:
            raise lost


def _present(
    turn: Turn, number: int, presenter: Presenter, dialogue: Dialogue, commentary: Commentary
) -> View:
    """Show the trial's displays. Returns the last, of which the subject has not yet heard.

    Like a person, the robot observes because it is told to: its arm does so unasked.
    """
    trial = turn.trial
    first, *delayed = trial.displays
    if trial.observe and not delayed and not presenter.observe(trial.above, shown=False):
        commentary.seen("read", number, turn, presenter.seen)
        return presenter.seen
    view = presenter.show(first)
    commentary.seen("read", number, turn, view)
    for scene in delayed:
        dialogue.show(view.scene, view.relations, pause=trial.delay)
        if trial.observe and not presenter.observe(first, shown=True):
            break
        view = presenter.show(scene)
        commentary.seen("delayed", number, turn, presenter.seen)
    return view


def _is_late(choice: Choice, turn: Turn, effort_ms: float) -> bool:
    """Effort stands in for time. A subject that tells of none is never too slow."""
    if turn.trial.deadline is None or not turn.scored:
        return False
    effort = choice.decision.effort if choice.decision else 0
    return choice.operation is None or effort * effort_ms > 1000 * turn.trial.deadline


def _choose(
    dialogue: Dialogue, subject: Subject, turn: Turn, last: View, seen: View, forced: bool
) -> Choice:
    """The subject has heard of all that was `seen` but the `last` display."""
    choice = Choice()
    if turn.scored:
        choice = dialogue.ask(last.scene, turn.invites_guesses, last.relations, forced)
    if isinstance(subject, Respondent):
        guessing = turn.invites_guesses or (turn.scored and forced)
        choice = Choice(subject.respond(turn, seen, guessing))
    return choice
